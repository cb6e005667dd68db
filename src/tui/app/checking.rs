//! Finding the assignment beside a tab's file, and showing how the tab does on it.

use std::sync::mpsc::Sender;

use super::desk::Desk;
use super::services::Event;
use super::workspace::Workspace;
use crate::grading::{Assignment, assignment_beside};
use crate::locale::{Msg, phrase};
use crate::tui::popups::CasesPopup;

/// The tab is checked as it stands, saved or not.
pub fn check_my_work(workspace: &Workspace, desk: &mut Desk, events: Sender<Event>) {
    let (tab, document) = (workspace.tab(), &workspace.tab().document);
    let assignment = match assignment_beside(&workspace.folder(), document.path()) {
        Ok(path) => Assignment::read(&path),
        Err(0) => return desk.inform(Msg::NoAssignment),
        Err(count) => return desk.inform(phrase!(SeveralAssignments, count = count)),
    };
    match assignment {
        Ok(assignment) => {
            let program = (document.source(&tab.name()), assignment.language.unwrap_or(document.language()));
            desk.show(CasesPopup::new(assignment, program, desk.locale(), move || _ = events.send(Event::Wake)));
        }
        Err(problem) => desk.show_problems(vec![problem]),
    }
}
