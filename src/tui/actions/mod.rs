//! What each command and event does to the state.

mod answering;
mod assist;
mod background;
mod clipboard;
mod debugging;
mod input;
mod mouse;
mod preferences;
mod recovering;
mod reports;
mod running;
mod saving;
mod startup;
mod tabs;

pub use assist::CompletionMenu;
pub use background::Timers;
pub use mouse::MouseState;
pub use reports::Reported;
pub use running::{Execution, State};
use saving::Then;

use super::app::App;
use super::command::Command;
use super::layout::{Arrangement, Pane, arrangement};
pub use super::overlay::Finding;
use super::overlay::{FindBar, help, palette};
use crate::editor::{Editing, Selection};
use crate::locale::Msg;
use crate::report::Subject;
use crate::vm::Step;

impl App {
    pub fn execute(&mut self, command: Command) {
        self.tab_mut().document.parse_if_quick();
        match command {
            Command::Run => self.run_or_resume(Step::Continue),
            Command::RunAnyway => self.start_run(Step::Continue, true, None),
            Command::Stop => self.stop(),
            Command::SwitchPane => self.set_focus(if self.focus == Pane::Code { Pane::Console } else { Pane::Code }),
            Command::ClearConsole => self.clear_console(),
            Command::CopyConsole => self.copy_console(self.console.numbers()),
            Command::FindInConsole => FindBar::open(self, Pane::Console, false),
            Command::GrowConsole => self.resize_console(1),
            Command::ShrinkConsole => self.resize_console(-1),

            Command::New => self.new_tab(self.tab().document.language()),
            Command::Open => self.pick_file(self.folder_of_tab()),
            Command::Save => self.save(Then::Nothing),
            Command::SaveAs => self.save_as(Then::Nothing),
            Command::Close => self.close_tab(),
            Command::ReopenTab => self.reopen_closed_tab(),
            Command::NextTab => self.activate((self.active + 1) % self.tabs.len()),
            Command::PreviousTab => self.activate((self.active + self.tabs.len() - 1) % self.tabs.len()),
            Command::PickTab => self.pick_tab(),
            Command::Quit => self.quit(),

            Command::Errors => self.open_report(Subject::Errors),
            Command::Ast => self.open_report(Subject::Ast),
            Command::Symbols => self.open_report(Subject::Symbols),
            Command::Tokens => self.open_report(Subject::Tokens),
            Command::NextError => self.when_analysed(|app| app.go_to_error(true)),
            Command::PreviousError => self.when_analysed(|app| app.go_to_error(false)),

            Command::Undo => self.edit_or_say(|document| document.undo(), Msg::NothingToUndo),
            Command::Redo => self.edit_or_say(|document| document.redo(), Msg::NothingToRedo),
            Command::Cut => self.cut(),
            Command::Copy => self.copy_or_stop(),
            Command::Paste => self.paste(),
            Command::SelectAll => self.select_all(),
            Command::Indent => self.edit(|document| document.indent()),
            Command::Outdent => self.edit(|document| document.outdent()),
            Command::ToggleComment => self.edit(|document| document.toggle_comment()),
            Command::DuplicateLine => self.edit(|document| document.duplicate_lines()),
            Command::DeleteLine => self.edit(|document| document.delete_lines()),
            Command::MoveLineUp => self.edit(|document| document.move_lines(true)),
            Command::MoveLineDown => self.edit(|document| document.move_lines(false)),
            Command::Complete => self.when_analysed(|app| app.open_completion(true)),
            Command::Rename => self.when_analysed(App::ask_new_name),

            Command::Find => {
                FindBar::open(self, if self.focus == Pane::Console { Pane::Console } else { Pane::Code }, false)
            }
            Command::Replace => FindBar::open(self, Pane::Code, true),
            Command::GoToLine => self.ask_line(),
            Command::GoToDefinition => self.when_analysed(App::go_to_definition),
            Command::GoBack => self.go_back(),
            Command::GoToBracket => self.edit(|document| {
                document
                    .matching_brackets(document.cursor())
                    .into_iter()
                    .for_each(|[_, partner]| document.select(Selection::at(partner)));
            }),

            Command::StepInto => self.run_or_resume(Step::Into),
            Command::StepOver => self.run_or_resume(Step::Over),
            Command::StepOut => self.run_or_resume(Step::Out),
            Command::ToggleBreakpoint => self.toggle_breakpoint(self.tab().cursor_line()),
            Command::ClearBreakpoints => self.clear_breakpoints(),
            Command::RunToCursor => self.run_to_cursor(),
            Command::Pause => self.pause(),
            Command::Inspect => self.focus_inspector(),

            Command::Palette => self.show(palette(self)),
            Command::Help => self.show(help(self)),
            Command::PickLanguage => self.pick_language(),
            Command::PickTheme => self.pick_theme(),
            Command::PickLocale => self.pick_locale(),
            Command::OpenSettings => self.open_settings(),
            Command::Suspend if crate::sys::signals::has_job_control() => self.wants_to_suspend = true,
            Command::Suspend => self.warn(Msg::NoShellToSuspendTo),
            Command::Redraw => self.needs_repaint = true,
        }
    }

    /// Does something to the active document, with the code in front and the cursor in view.
    pub fn edit<T>(&mut self, work: impl FnOnce(&mut Editing) -> T) -> T {
        self.set_focus(Pane::Code);
        work(&mut self.tab_mut().edit())
    }

    fn edit_or_say(&mut self, work: fn(&mut Editing) -> bool, failure: Msg) {
        if !self.edit(work) {
            self.inform(failure);
        }
    }

    fn resize_console(&mut self, steps: i16) {
        let step = if arrangement(self.layout.screen) == Arrangement::Beside { 6 } else { 2 };
        self.grow_console(steps * step);
    }

    /// Keeps only as much of the change as the window has room for.
    fn grow_console(&mut self, cells: i16) {
        let size = |app: &App| {
            let is_beside = arrangement(app.layout.screen) == Arrangement::Beside;
            (if is_beside { app.layout.console.width } else { app.layout.console.height }) as i16
        };
        let (growth, before) = (self.console_growth, size(self));
        self.console_growth += cells;
        self.arrange();
        self.console_growth = growth + size(self) - before;
    }
}
