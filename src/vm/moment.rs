//! Telling when a machine is, so that another can be brought to the same moment.

use super::heap::without_nan_sign;
use super::machine::Machine;
use super::watch::Step;

/// The count of the statements that have begun.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// Without this, statements are counted only while the debugger happens to be watching.
    pub is_kept: bool,
    statements: u64,
    alarm: u64,
    /// Nothing but the alarm asked for the latest statement's pause.
    is_only_alarm: bool,
}

impl Tally {
    /// Counts a statement, and says whether to pause at it.
    #[inline]
    pub fn arrive(&mut self, is_wanted: bool) -> bool {
        self.statements += 1;
        self.is_only_alarm = !is_wanted;
        is_wanted || self.statements == self.alarm
    }
}

impl Machine {
    /// Whether two machines with the same translation are in the same state, and so will do the same from here on.
    /// What differs soonest is compared first, since a replay asks at each arrival at a statement.
    pub fn is_twin_of(&self, other: &Machine) -> bool {
        let (own, theirs) = (&self.thread, &other.thread);
        (own.at(), own.base(), self.depth()) == (theirs.at(), theirs.base(), other.depth())
            && self.roots().map(without_nan_sign).eq(other.roots().map(without_nan_sign))
            && own.frames() == theirs.frames()
            && self.heap.is_twin_of(&other.heap)
    }

    /// Makes a machine that has not yet run count its statements, which slows it.
    pub fn count_statements(&mut self) {
        self.set_step(Step::Continue);
        self.watch.tally.is_kept = true;
    }

    /// How many have begun, with the one that it is paused at.
    pub fn statements(&self) -> u64 {
        self.watch.tally.statements
    }

    /// Also pauses at the statement that brings the count to this.
    pub fn set_alarm(&mut self, statements: u64) {
        self.watch.tally.alarm = statements;
    }

    /// Whether a pause that the alarm brought is one that no step or breakpoint would have.
    pub fn is_pause_only_alarm(&self) -> bool {
        self.watch.tally.is_only_alarm
    }

    pub fn pause_at_each_instruction(&mut self, pauses: bool) {
        self.watch.pauses_anywhere = pauses;
    }

    pub fn is_at_breakpoint(&self) -> bool {
        self.watch.is_breakpoint(self.thread.at())
    }

    /// The memory that a clone takes. Clones share their code.
    pub fn copy_bytes(&self) -> usize {
        size_of::<Machine>() + self.heap.copy_bytes() + self.thread.bytes() + self.thread.code_length()
    }
}
