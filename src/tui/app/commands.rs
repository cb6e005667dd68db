//! What each command does.

use std::ops::Range;

use super::runs::{ask_condition, ask_watch};
use super::services::Event;
use super::{App, Wish, choices, mending};
use crate::editor::{Editing, Selection};
use crate::ide;
use crate::locale::{Msg, Phrase, phrase};
use crate::report::Subject;
use crate::sys::signals::has_job_control;
use crate::tui::command::Command;
use crate::tui::effect::{CodeEffect, Effects, Reported, RunEffect, Then};
use crate::tui::popups::{
    FilePicker, FindBar, FindInFiles, Manual, Menus, Prompt, TablePopup, TracePopup, TreePopup, help, palette,
};
use crate::tui::widgets::layout::Pane;
use crate::vm::Step;

impl App {
    pub(super) fn execute(&mut self, command: Command) {
        let App { workspace, runs, desk, .. } = self;
        let (active, count) = (workspace.active(), workspace.tabs().len());
        match command {
            Command::Run => runs.run_or_resume(Step::Continue, workspace, desk),
            Command::RunAnyway => runs.run_anyway(workspace, desk),
            Command::Repl => runs.open_repl(workspace, desk),
            Command::Stop => runs.stop(desk),
            Command::CheckWork => super::checking::check_my_work(workspace, desk, self.events.clone()),
            Command::SwitchPane => desk.set_focus(if desk.focus == Pane::Code { Pane::Console } else { Pane::Code }),
            Command::ClearConsole => runs.console.clear(),
            Command::CopyConsole => self.copy_console(None),
            Command::FindInConsole => self.find(Pane::Console, false),
            Command::GrowConsole => desk.grow_console(if desk.is_console_beside() { 6 } else { 2 }),
            Command::ShrinkConsole => desk.grow_console(if desk.is_console_beside() { -6 } else { -2 }),

            Command::New => workspace.new_tab(workspace.tab().document.language(), desk),
            Command::Open => desk.show(FilePicker::opening(workspace.folder())),
            Command::Save => workspace.save(Then::Nothing, desk),
            Command::SaveAs => workspace.pick_save_name(Then::Nothing, desk),
            Command::SaveAll => workspace.save_all(desk),
            Command::Versions => workspace.show_versions(desk),
            Command::Close => workspace.close_tab(desk),
            Command::ReopenTab => workspace.reopen_closed_tab(desk),
            Command::NextTab => workspace.activate((active + 1) % count, desk),
            Command::PreviousTab => workspace.activate((active + count - 1) % count, desk),
            Command::PickTab => desk.show(choices::tabs(workspace.tabs(), active)),
            Command::NewFile | Command::NewFolder | Command::RenameFile | Command::DeleteFile | Command::UndoDelete => {
                self.browser.begin(command, workspace, desk)
            }
            Command::Quit => workspace.quit(desk),

            Command::Errors => self.open_report(command, Subject::Errors),
            Command::Ast => self.open_report(command, Subject::Ast),
            Command::Symbols => self.open_report(command, Subject::Symbols),
            Command::Trace => self.open_trace(),
            Command::Tokens => self.open_report(command, Subject::Tokens),
            Command::Flowchart => {
                if let Some(analysis) = self.analysis_or_retry(command) {
                    self.desk.show(super::export::flowchart_formats(analysis, self.desk.locale()));
                }
            }
            Command::NextError | Command::PreviousError => {
                if self.analysis_or_retry(command).is_some() {
                    self.jumps.go_to_error(self.workspace.tab_mut(), command == Command::NextError, &mut self.desk);
                }
            }

            Command::Undo => self.edit_or_say(|editing| editing.undo(), Msg::NothingToUndo),
            Command::Redo => self.edit_or_say(|editing| editing.redo(), Msg::NothingToRedo),
            Command::Cut | Command::Paste => {
                desk.set_focus(Pane::Code);
                let tab = workspace.tab_mut();
                let news = if command == Command::Cut { desk.clipboard.cut(tab) } else { desk.clipboard.paste(tab) };
                self.tell(news);
            }
            Command::Copy => self.copy_or_stop(),
            Command::SelectAll if desk.focus == Pane::Console => runs.console.select_all(),
            Command::SelectAll => self.edit(|editing| editing.select_all()),
            Command::Indent => self.edit(|editing| editing.indent()),
            Command::Outdent => self.edit(|editing| editing.outdent()),
            Command::ToggleComment => self.edit(|editing| editing.toggle_comment()),
            Command::DuplicateLine => self.edit(|editing| editing.duplicate_lines()),
            Command::DeleteLine => self.edit(|editing| editing.delete_lines()),
            Command::MoveLineUp => self.edit(|editing| editing.move_lines(true)),
            Command::MoveLineDown => self.edit(|editing| editing.move_lines(false)),
            Command::Complete => {
                if self.analysis_or_retry(command).is_some()
                    && !self.code.open_menu(self.workspace.tab(), true, self.desk.locale())
                {
                    self.desk.inform(Msg::NoCompletions);
                }
            }
            Command::QuickFix | Command::Format | Command::Rename => {
                let Some(analysis) = self.analysis_or_retry(command) else { return };
                let (tab, desk) = (self.workspace.tab_mut(), &mut self.desk);
                match command {
                    Command::QuickFix => mending::offer_fixes(&analysis, tab, desk),
                    Command::Format => mending::format(&analysis, tab, desk),
                    _ => mending::ask_new_name(&analysis, tab, desk),
                }
            }

            Command::Find if desk.focus == Pane::Console => self.find(Pane::Console, false),
            Command::Find => self.find(Pane::Code, false),
            Command::Replace => self.find(Pane::Code, true),
            Command::FindInFiles => {
                let events = self.events.clone();
                desk.show(FindInFiles::new(workspace.tabs(), workspace.tab(), move || _ = events.send(Event::Wake)));
            }
            Command::GoToLine => {
                let label = phrase!(AskLine, last = workspace.tab().document.text().len_lines());
                desk.show(Prompt::new(label, "", |typed| CodeEffect::GoToLine(typed).into()));
            }
            Command::GoToDefinition => self.go_to_definition(),
            Command::GoBack => self.jumps.go_back(workspace, desk),
            Command::GoToBracket => {
                workspace.tab_mut().document.parse_if_quick();
                self.edit(|editing| {
                    if let Some([_, partner]) = editing.matching_brackets(editing.cursor()) {
                        editing.select(Selection::at(partner));
                    }
                });
            }

            Command::StepInto => runs.run_or_resume(Step::Into, workspace, desk),
            Command::StepOver => runs.run_or_resume(Step::Over, workspace, desk),
            Command::StepOut => runs.run_or_resume(Step::Out, workspace, desk),
            Command::StepBack => runs.step_back(workspace, desk),
            Command::RunBack => runs.run_back(workspace, desk),
            Command::ValueOrigin => runs.go_to_origin(workspace, desk),
            Command::StepExpression => runs.run_or_resume(Step::Part, workspace, desk),
            Command::Restart => runs.restart(workspace, desk),
            Command::ToggleBreakpoint => {
                desk.effects.push(RunEffect::ToggleBreakpoint { line: workspace.tab().cursor_line() })
            }
            Command::BreakpointCondition => {
                if let Some(analysis) = self.analysis_or_retry(command) {
                    ask_condition(&analysis, self.workspace.tab(), &mut self.desk);
                }
            }
            Command::ClearBreakpoints => {
                workspace.tab_mut().document.clear_breakpoints();
                runs.send_breakpoints(workspace);
            }
            Command::Watch => ask_watch(workspace.tab(), desk),
            Command::ClearWatches => runs.clear_watches(desk.locale()),
            Command::RunToCursor => runs.run_to_cursor(workspace, desk),
            Command::Pause => runs.pause(desk),
            Command::Inspect => runs.focus_inspector(desk),

            Command::Menus => desk.show(Menus::new(0)),
            Command::Manual => desk.show(Manual::new(
                workspace.tab().document.language(),
                &workspace.tab().topic_at_cursor(),
                desk.context(),
            )),
            Command::OpenExample => desk.show(choices::examples(workspace.tab().document.language())),
            Command::Palette => desk.show(palette(desk.context())),
            Command::Help => desk.show(help(desk.context())),
            Command::ToggleWrap => {
                desk.preferences.settings.wrap ^= true;
                desk.inform(if desk.preferences.settings.wrap { Msg::WrapOn } else { Msg::WrapOff });
            }
            Command::Split => {
                self.code.cycle_split(workspace.tab());
                desk.set_focus(Pane::Code);
                let [split, other] =
                    [Command::Split, Command::OtherView].map(|command| desk.context().key_or_palette(command));
                desk.inform(phrase!(SplitKeys, split = split, other = other));
            }
            Command::OtherView => match self.code.cross(workspace.tabs_mut(), active) {
                Some(index) => workspace.activate(index, desk),
                None => desk.inform(phrase!(NoOtherView, key = desk.context().key_or_palette(Command::Split))),
            },
            Command::FileTree => self.browser.toggle(workspace, desk),
            Command::PickLanguage => desk.show(choices::languages(workspace.tab().document.language())),
            Command::PickTheme => desk.show(choices::themes(&desk.preferences)),
            Command::PickLocale => desk.show(choices::locales(desk.locale())),
            Command::OpenSettings => workspace.open_settings(desk),
            Command::Suspend if has_job_control() => self.wish = Some(Wish::Suspend),
            Command::Suspend => desk.warn(Msg::NoShellToSuspendTo),
            Command::Redraw => self.wish = Some(Wish::Repaint),
        }
    }

    pub(super) fn tell(&mut self, news: Option<Phrase>) {
        if let Some(news) = news {
            self.desk.inform(news);
        }
    }

    fn edit_or_say(&mut self, work: impl FnOnce(&mut Editing) -> bool, failure: Msg) {
        if !self.edit(work) {
            self.desk.inform(failure);
        }
    }

    /// With no `lines`, all of it.
    fn copy_console(&mut self, lines: Option<Range<usize>>) {
        let transcript = &self.runs.console.transcript;
        let lines = lines.unwrap_or(transcript.numbers());
        let news = phrase!(CopiedLines, count = lines.len());
        let news = self.desk.clipboard.copy(transcript.text_of(lines), Some(news));
        self.tell(news);
    }

    fn copy_or_stop(&mut self) {
        let (is_in_console, lines) = (self.desk.focus == Pane::Console, self.runs.console.selected());
        let has_selection =
            if is_in_console { lines.is_some() } else { !self.workspace.tab().view.selection().is_empty() };
        if self.runs.has_something_to_stop(self.desk.focus) && !has_selection {
            self.runs.stop(&mut self.desk);
        } else if is_in_console {
            self.copy_console(lines);
        } else {
            let news = if has_selection { Msg::Copied } else { Msg::CopiedLine };
            let news = self.desk.clipboard.copy_code(self.workspace.tab(), Some(news.into()));
            self.tell(news);
        }
    }

    fn find(&mut self, pane: Pane, replaces: bool) {
        let mut effects = Effects::default();
        let bar = FindBar::new(pane, replaces, self.last_search.clone(), self.scene(), &mut effects);
        self.desk.show(bar);
        self.apply_all(effects);
    }

    fn open_report(&mut self, command: Command, subject: Subject) {
        let Some(analysis) = self.analysis_or_retry(command) else { return };
        let (tab, locale) = (self.workspace.tab(), self.desk.locale());
        let reported = Reported { subject, analysis, run: tab.current_run().cloned().unwrap_or_default() };
        match subject {
            Subject::Ast => self.desk.show(TreePopup::new(reported, tab.view.cursor(), locale)),
            _ => self.desk.show(TablePopup::new(reported, locale)),
        }
    }

    fn open_trace(&mut self) {
        let Some(analysis) = self.analysis_or_retry(Command::Trace) else { return };
        let (desk, events) = (&mut self.desk, self.events.clone());
        if analysis.has_errors() {
            return desk.warn(phrase!(TraceNeedsNoErrors, key = desk.context().key_or_palette(Command::Errors)));
        }
        let answers = self.workspace.tab().answers.clone();
        desk.show(TracePopup::new(analysis, answers, desk.locale(), move || _ = events.send(Event::Wake)));
    }

    fn go_to_definition(&mut self) {
        let Some(analysis) = self.analysis_or_retry(Command::GoToDefinition) else { return };
        match ide::definition(&analysis, self.workspace.tab().view.cursor()) {
            Some(name) => self.desk.effects.push(CodeEffect::Jump(name.start as usize)),
            None => self.desk.inform(Msg::NoNameHere),
        }
    }
}
