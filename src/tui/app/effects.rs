//! Applying what panes, popups and the app's own parts ask for.

use std::sync::Arc;

use super::{App, Wish, choices, export, mending};
use crate::diagnostic;
use crate::editor::Editing;
use crate::ide;
use crate::lang::{Analysis, Language};
use crate::locale::{Msg, phrase};
use crate::tui::command::Command;
use crate::tui::effect::{CodeEffect, Effect, Effects, RunEffect};
use crate::tui::popups::Page;
use crate::tui::widgets::layout::Pane;

impl App {
    pub(super) fn apply_all(&mut self, mut effects: Effects) {
        for effect in effects.take() {
            self.apply(effect);
        }
    }

    /// Also applies whatever that asks for in its turn.
    pub(super) fn apply(&mut self, effect: Effect) {
        let (workspace, desk) = (&mut self.workspace, &mut self.desk);
        let locale = desk.locale();
        match effect {
            Effect::Nothing => {}
            Effect::Command(command) => self.execute(command),
            Effect::Warn(message) => desk.warn(message),
            Effect::Focus(pane) => desk.set_focus(pane),
            Effect::RefuseEditing => {
                desk.inform(phrase!(NotInTheCode, key = desk.context().key_label(Command::SwitchPane)))
            }
            Effect::File(effect) => workspace.apply(effect, desk),
            Effect::Tree(effect) => self.browser.apply(effect, workspace, desk),
            Effect::Code(effect) => self.apply_to_code(effect),
            Effect::Run(RunEffect::ToggleBreakpoint { line }) => self.toggle_breakpoint(line),
            Effect::Run(effect) => self.runs.apply(effect, workspace, desk),
            Effect::Preference(effect) => choices::apply(effect, workspace, desk),
            Effect::RememberSearch(last) => self.last_search = last,
            Effect::Explain(code) => desk.show(Page::new(
                Msg::TitleExplanation,
                diagnostic::explain(code, Language::of_examples(code).name, locale),
            )),
            Effect::ExportFlowchart(analysis, format) => {
                desk.show(export::flowchart(&analysis, format, workspace.tab(), locale))
            }
            Effect::PickExport(reported) => desk.show(export::formats(reported, locale)),
            Effect::Export(reported, format) => desk.show(export::export(&reported, format, workspace.tab(), locale)),
            Effect::PickTraceExport(table) => desk.show(export::trace_formats(table, locale)),
            Effect::ExportTrace(table, format) => desk.show(export::trace(&table, format, workspace.tab(), locale)),
            Effect::Quit => self.wish = Some(Wish::Quit),
        }
        for effect in self.desk.effects.take() {
            self.apply(effect);
        }
    }

    /// Does something to the active document, with the code in front and the cursor in view.
    pub(super) fn edit<T>(&mut self, work: impl FnOnce(&mut Editing) -> T) -> T {
        self.desk.set_focus(Pane::Code);
        work(&mut self.workspace.tab_mut().edit())
    }

    /// The active tab's analysis if it is current. If not, `retry` is applied as soon as it is.
    pub(super) fn analysis_or_retry(&mut self, retry: impl Into<Effect>) -> Option<Arc<Analysis>> {
        let tab = self.workspace.tab_mut();
        if tab.current_analysis().is_none() {
            (tab.unanalysable, self.deferred) = (None, Some(retry.into()));
            self.desk.inform(Msg::Checking);
            self.desk.hold_input();
        }
        tab.current_analysis().cloned()
    }

    fn apply_to_code(&mut self, effect: CodeEffect) {
        let tab = self.workspace.tab_mut();
        match effect {
            CodeEffect::Select(selection) => tab.jump_to(selection),
            CodeEffect::Jump(offset) => self.jumps.jump(tab, offset, &mut self.desk),
            CodeEffect::Restore(text) => {
                self.edit(|editing| editing.set_text(&text));
                self.desk.inform(phrase!(VersionRestored, key = self.desk.context().key_or_palette(Command::Undo)));
            }
            CodeEffect::GoToLine(typed) => self.jumps.go_to_line(tab, &typed, &mut self.desk),
            CodeEffect::Rename { version, offset, name } => {
                mending::rename(version, offset, &name, tab, &mut self.desk)
            }
            CodeEffect::ApplyFix { version, fix } => mending::apply_fix(version, &fix, tab, &mut self.desk),
            CodeEffect::Replace { search, index: Some(index), template } => {
                self.edit(|editing| editing.replace_match(&search, index, &template))
            }
            CodeEffect::Replace { search, index: None, template } => {
                self.edit(|editing| editing.replace_matches(&search, &template));
                self.desk.inform(phrase!(Replaced, count = search.matches.len()));
            }
        }
    }

    /// On a line with no statement, it goes to the next that has one.
    fn toggle_breakpoint(&mut self, line: usize) {
        if !self.workspace.tab_mut().document.remove_breakpoint(line) {
            let Some(analysis) = self.analysis_or_retry(RunEffect::ToggleBreakpoint { line }) else { return };
            let document = &mut self.workspace.tab_mut().document;
            let start = document.text().line_to_byte(line.min(document.text().len_lines()));
            match ide::statement_from(&analysis, start) {
                Some(offset) => document.toggle_breakpoint(document.text().byte_to_line(offset)),
                None => self.desk.inform(Msg::NoStatementHere),
            }
        }
        self.runs.send_breakpoints(&self.workspace);
    }
}
