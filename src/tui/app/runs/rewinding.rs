//! Going back in a run: by a statement, to a breakpoint, or to where a value came from.

use super::{Runs, standstill};
use crate::locale::{Msg, Phrase, phrase};
use crate::runner::{Arrival, Destination, Reductions, State};
use crate::tui::app::desk::Desk;
use crate::tui::app::workspace::Workspace;
use crate::tui::command::Command;
use crate::tui::tab::Tab;
use crate::tui::widgets::layout::Pane;

impl Runs {
    /// Whether a key that both steps back and moves by a word means the first, in this tab.
    pub fn expects_step_back(&self, tab: &Tab) -> bool {
        self.execution.as_ref().is_some_and(|execution| {
            let session = &execution.session;
            let is_fresh = tab.id == execution.tab && !tab.document.is_edited_since(execution.version);
            // After a run that was stopped, it says why it cannot.
            session.is_going_back() || if session.state() == State::Ended { is_fresh } else { session.can_go_back() }
        })
    }

    pub fn step_back(&mut self, workspace: &Workspace, desk: &mut Desk) {
        self.go_back(Destination::Statement, (None, Msg::AtFirstStatement.into()), workspace, desk);
    }

    pub fn run_back(&mut self, workspace: &Workspace, desk: &mut Desk) {
        self.go_back(Destination::Breakpoint, (None, Msg::NoEarlierBreakpoint.into()), workspace, desk);
    }

    /// For the chosen row of the variables.
    pub fn go_to_origin(&mut self, workspace: &Workspace, desk: &mut Desk) {
        let Some(standstill) = standstill(&self.execution, desk.locale()) else {
            return desk.inform(phrase!(NothingToInspect, key = desk.context().key_label(Command::StepInto)));
        };
        let chosen = self.inspector.chosen_variable().filter(|_| desk.focus == Pane::Variables);
        let Some((destination, name)) = chosen.and_then(|row| Destination::origin_of(row, standstill)) else {
            desk.set_focus(Pane::Variables);
            return desk.inform(Msg::ChooseValue);
        };
        let notices = (Some(phrase!(ValueCameFromHere, name = name.clone())), phrase!(ValueNeverChanged, name = name));
        self.go_back(destination, notices, workspace, desk);
    }

    fn go_back(
        &mut self,
        destination: Destination,
        (if_found, otherwise): (Option<Phrase>, Phrase),
        workspace: &Workspace,
        desk: &mut Desk,
    ) {
        match &mut self.execution {
            Some(execution) if execution.session.is_going_back() => return,
            Some(execution) if execution.session.can_go_back() => {
                (execution.goal, execution.on_arrival) = (None, (if_found, Some(otherwise)));
            }
            _ => return desk.inform(Msg::NoWayBack),
        }
        self.close_repl();
        self.send_breakpoints(workspace);
        if let Some(execution) = &mut self.execution {
            execution.session.go_back(destination);
        }
        desk.hold_input();
    }

    pub(super) fn show_replay(&mut self, statements: u64, desk: &mut Desk) {
        self.shows_replay = true;
        desk.release_input();
        desk.inform(phrase!(Replaying, count = statements, key = desk.context().key_or_palette(Command::Stop)));
    }

    pub(super) fn end_replay(&mut self, desk: &mut Desk) {
        if std::mem::take(&mut self.shows_replay) {
            desk.clear_notice();
        }
    }

    pub(super) fn arrive(&mut self, arrival: Arrival, workspace: &mut Workspace, desk: &mut Desk) {
        self.halt(desk);
        self.console.reset();
        if let Some(analysis) = self.analysis() {
            self.show_check(&analysis, true, desk);
        }
        self.console.transcript.print(&arrival.console.0, arrival.console.1);
        let Some(execution) = &mut self.execution else { return };
        execution.reductions = Reductions::default();
        // Its error and its last values have not happened yet.
        if let Some(tab) = workspace.tab_of_mut(execution.tab) {
            tab.run = None;
        }
        let (if_found, otherwise) = std::mem::take(&mut execution.on_arrival);
        if let Some(notice) = if arrival.was_found { if_found } else { otherwise } {
            desk.inform(notice);
        }
        self.enter_pause(workspace, desk);
    }
}
