//! Undo and redo, in the groups that a person thinks of as one step.

use super::document::Selection;
use super::transaction::Transaction;

/// What kind of edit it was. Only like edits, one right after the other, share a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditKind {
    /// The first letter after a space or a line end, which starts a step that more typing joins.
    NewWord,
    Typing,
    Deleting,
    Other,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub transactions: Vec<Transaction>,
    pub before: Selection,
    pub after: Selection,
}

#[derive(Debug, Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    /// The kind of edit that may still join the last step.
    open: Option<EditKind>,
}

impl History {
    pub fn record(&mut self, transaction: Transaction, kind: EditKind, before: Selection, after: Selection) {
        self.undone.clear();
        match self.done.last_mut() {
            Some(step) if self.open == Some(kind) => {
                step.transactions.push(transaction);
                step.after = after;
            }
            _ => self.done.push(Step { transactions: vec![transaction], before, after }),
        }
        self.open = match kind {
            EditKind::NewWord => Some(EditKind::Typing),
            EditKind::Other => None,
            _ => Some(kind),
        };
    }

    pub fn close_step(&mut self) {
        self.open = None;
    }

    /// The transactions to apply, and the selection to show after them.
    pub fn undo(&mut self) -> Option<(Vec<Transaction>, Selection)> {
        let step = self.done.pop()?;
        let undoing = (step.transactions.iter().rev().map(Transaction::inverted).collect(), step.before);
        self.undone.push(step);
        Some(undoing)
    }

    pub fn redo(&mut self) -> Option<(Vec<Transaction>, Selection)> {
        let step = self.undone.pop()?;
        let redoing = (step.transactions.clone(), step.after);
        self.done.push(step);
        Some(redoing)
    }
}
