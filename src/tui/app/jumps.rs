//! Moves of the cursor that "go back" returns from.

use super::desk::Desk;
use super::workspace::Workspace;
use crate::editor::{Selection, Version};
use crate::locale::{Msg, phrase};
use crate::tui::tab::{Tab, TabId};
use crate::tui::widgets::layout::Pane;

/// The places that were left, latest last.
#[derive(Default)]
pub struct Jumps(Vec<(TabId, Version, usize)>);

impl Jumps {
    pub fn jump(&mut self, tab: &mut Tab, offset: usize, desk: &mut Desk) {
        self.0.push((tab.id, tab.document.version(), tab.view.cursor()));
        desk.set_focus(Pane::Code);
        tab.jump_to(Selection::at(offset));
    }

    pub fn go_back(&mut self, workspace: &mut Workspace, desk: &mut Desk) {
        while let Some((id, version, offset)) = self.0.pop() {
            if workspace.revisit(id, version, offset, desk) {
                return;
            }
        }
        desk.inform(Msg::NowhereToGoBack);
    }

    /// `typed` is a line, with or without a column.
    pub fn go_to_line(&mut self, tab: &mut Tab, typed: &str, desk: &mut Desk) {
        let (line, column) = typed.split_once([':', ',']).unwrap_or((typed, "1"));
        match (line.trim().parse(), column.trim().parse()) {
            (Ok(line), Ok(column)) => self.jump(tab, tab.document.offset_of(line, column), desk),
            _ => desk.warn(phrase!(NotALine, text = typed)),
        }
    }

    pub fn go_to_error(&mut self, tab: &mut Tab, forward: bool, desk: &mut Desk) {
        let cursor = tab.view.cursor();
        let starts = tab.diagnostics().map(|diagnostic| diagnostic.span.start as usize);
        // Going round: those on the wrong side of the cursor come last.
        let next = if forward {
            starts.min_by_key(|&start| (start <= cursor, start))
        } else {
            starts.max_by_key(|&start| (start < cursor, start))
        };
        match next {
            Some(start) => self.jump(tab, start, desk),
            None => desk.inform(Msg::NoErrorsFound),
        }
    }
}
