//! Where the debugger wants the machine to pause.

use super::bytecode::Mark;

/// How far to go before pausing again, breakpoints aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Continue,
    Into,
    Over,
    Out,
}

const STATEMENT: u8 = 1;
const BREAKPOINT: u8 = 2;

#[derive(Debug, Default)]
pub struct Watch {
    /// One for each instruction; empty until the debugger is first used.
    flags: Vec<u8>,
    has_breakpoints: bool,
    /// Pause at any statement with fewer calls than this in progress.
    depth_limit: usize,
    /// The next instruction has had its pause already.
    resuming: bool,
}

impl Watch {
    /// `offsets` are in the source: each breaks at the first statement that starts there or later.
    pub fn set_breakpoints(&mut self, marks: &[Mark], code_length: usize, offsets: &[u32]) {
        let slide = |&offset: &u32| marks.iter().map(|mark| mark.span.start).filter(|&start| start >= offset).min();
        let starts: Vec<u32> = offsets.iter().filter_map(slide).collect();
        self.has_breakpoints = !starts.is_empty();
        self.flags = vec![0; code_length];
        for mark in marks {
            self.flags[mark.at as usize] = if starts.contains(&mark.span.start) { BREAKPOINT } else { STATEMENT };
        }
    }

    pub fn set_step(&mut self, step: Step, depth: usize) {
        self.depth_limit = match step {
            Step::Continue => 0,
            Step::Into => usize::MAX,
            Step::Over => depth + 1,
            Step::Out => depth,
        };
    }

    pub fn is_prepared(&self) -> bool {
        !self.flags.is_empty()
    }

    pub fn is_active(&self) -> bool {
        self.has_breakpoints || self.depth_limit > 0
    }

    /// Says whether the next instruction was already let through once, and so must not pause again.
    pub fn set_resuming(&mut self, resuming: bool) {
        self.resuming = resuming;
    }

    #[inline]
    pub fn pauses_at(&mut self, at: usize, depth: usize) -> bool {
        if std::mem::take(&mut self.resuming) {
            return false;
        }
        self.flags[at] == BREAKPOINT || (self.flags[at] == STATEMENT && depth < self.depth_limit)
    }
}
