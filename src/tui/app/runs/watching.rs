//! Watched expressions, and breakpoints' conditions.

use super::{Runs, standstill};
use crate::editor::Text;
use crate::ide;
use crate::lang::Analysis;
use crate::locale::{Locale, Msg, phrase};
use crate::runner::trouble_with_condition;
use crate::tui::app::desk::Desk;
use crate::tui::app::workspace::Workspace;
use crate::tui::effect::RunEffect;
use crate::tui::popups::Prompt;
use crate::tui::tab::Tab;

/// A longer selection is not offered as the expression to watch.
const LONGEST_OFFER: usize = 200;

pub fn ask_watch(tab: &Tab, desk: &mut Desk) {
    let selected = tab.view.selection().range();
    let text = (selected.len() <= LONGEST_OFFER).then(|| tab.document.text().piece(selected));
    let offer = text.filter(|text| !text.contains(['\n', '\r'])).unwrap_or_default();
    desk.show(Prompt::new(Msg::AskWatch.into(), &offer, |typed| RunEffect::Watch(typed).into()));
}

/// For the statement on the cursor's line, or the next one.
pub fn ask_condition(analysis: &Analysis, tab: &Tab, desk: &mut Desk) {
    let text = tab.document.text();
    let Some(offset) = ide::statement_from(analysis, text.line_to_byte(tab.cursor_line())) else {
        return desk.inform(Msg::NoStatementHere);
    };
    let line = text.byte_to_line(offset);
    desk.show(condition_prompt(line, tab.document.breakpoint_condition(line).unwrap_or_default()));
}

fn condition_prompt(line: usize, condition: &str) -> Prompt {
    let on_answer = move |condition| RunEffect::SetCondition { line, condition }.into();
    Prompt::new(phrase!(AskCondition, line = line + 1), condition, on_answer).taking_an_empty_answer()
}

impl Runs {
    pub(super) fn set_condition(&self, line: usize, condition: &str, workspace: &mut Workspace, desk: &mut Desk) {
        let (tab, condition) = (workspace.tab_mut(), condition.trim());
        let Ok(start) = tab.document.text().try_line_to_byte(line) else { return };
        let analysis = tab.current_analysis().filter(|_| !condition.is_empty());
        // It is kept even so, to be mended rather than typed again.
        if let Some(trouble) = analysis.and_then(|analysis| trouble_with_condition(analysis, start as u32, condition)) {
            desk.warn(phrase!(ConditionFails, condition = condition, reason = trouble.message(desk.locale())));
        }
        tab.document.set_breakpoint(line, Some(condition).filter(|condition| !condition.is_empty()));
        self.send_breakpoints(workspace);
    }

    pub(super) fn watch(&mut self, expression: &str, desk: &mut Desk) {
        let standstill = standstill(&self.execution, desk.locale());
        if standstill.is_none() {
            desk.inform(phrase!(WatchedFromNextPause, expression = expression.trim()));
        }
        self.inspector.add_watch(expression.trim().to_owned(), standstill);
    }

    pub fn clear_watches(&mut self, locale: Locale) {
        self.inspector.clear_watches(standstill(&self.execution, locale));
    }
}
