//! Undo and redo, in the groups that a person thinks of as one step.

use super::breakpoints::Breakpoint;
use super::document::Version;
use super::selection::Selection;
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

/// How a document stood at one end of a step.
#[derive(Clone, Debug)]
pub struct Moment {
    pub selection: Selection,
    pub breakpoints: Vec<Breakpoint>,
    /// The latest version that had this text.
    pub version: Version,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub transactions: Vec<Transaction>,
    pub before: Moment,
    pub after: Moment,
}

#[derive(Debug, Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    /// The kind of edit that may still join the last step.
    open: Option<EditKind>,
}

impl History {
    pub fn record(&mut self, transaction: Transaction, kind: EditKind, before: Moment, after: Moment) {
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

    /// For an edit that places the breakpoints itself.
    pub fn amend_breakpoints(&mut self, breakpoints: &[Breakpoint]) {
        if let Some(step) = self.done.last_mut() {
            step.after.breakpoints = breakpoints.to_vec();
        }
    }

    /// The step that undoes the last one.
    pub fn undo(&mut self, now: Version) -> Option<Step> {
        let mut step = self.done.pop()?;
        step.after.version = now;
        let transactions = step.transactions.iter().rev().map(Transaction::inverted).collect();
        let undoing = Step { transactions, before: step.after.clone(), after: step.before.clone() };
        self.undone.push(step);
        Some(undoing)
    }

    pub fn redo(&mut self, now: Version) -> Option<Step> {
        let mut step = self.undone.pop()?;
        step.before.version = now;
        self.done.push(step.clone());
        Some(step)
    }
}
