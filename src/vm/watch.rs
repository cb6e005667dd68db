//! Where the debugger wants the machine to pause.

use super::bytecode::Bytecode;
use super::dispatch::Observer;
use super::moment::Tally;

/// How far to go before pausing again, breakpoints aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Continue,
    /// To the next part of an expression or the next statement, whichever is first. It needs an observed machine.
    Part,
    Into,
    Over,
    Out,
}

const STATEMENT: u8 = 1;
const BREAKPOINT: u8 = 2;
const PROBE: u8 = 3;

#[derive(Clone, Debug, Default)]
pub struct Watch {
    /// One for each instruction; empty until the debugger is first used.
    flags: Vec<u8>,
    has_breakpoints: bool,
    /// Pause at any statement with fewer calls than this in progress.
    depth_limit: usize,
    pauses_at_probes: bool,
    /// The next instruction has had its pause already.
    resuming: bool,
    pub pauses_anywhere: bool,
    pub tally: Tally,
}

impl Watch {
    /// `offsets` are in the source: each breaks at the first statement that starts there or later.
    pub fn set_breakpoints(&mut self, bytecode: &Bytecode, code_length: usize, offsets: &[u32]) {
        let marks = &bytecode.marks;
        let slide = |&offset: &u32| marks.iter().map(|mark| mark.span.start).filter(|&start| start >= offset).min();
        let starts: Vec<u32> = offsets.iter().filter_map(slide).collect();
        self.has_breakpoints = !starts.is_empty();
        self.flags = vec![0; code_length];
        for mark in marks {
            self.flags[mark.at as usize] = if starts.contains(&mark.span.start) { BREAKPOINT } else { STATEMENT };
        }
        for probe in &bytecode.probes {
            self.flags[probe.at as usize] = PROBE;
        }
    }

    pub fn set_step(&mut self, step: Step, depth: usize) {
        self.pauses_at_probes = step == Step::Part;
        self.depth_limit = match step {
            Step::Continue => 0,
            Step::Part | Step::Into => usize::MAX,
            Step::Over => depth + 1,
            Step::Out => depth,
        };
    }

    pub fn is_prepared(&self) -> bool {
        !self.flags.is_empty()
    }

    pub fn is_active(&self) -> bool {
        self.has_breakpoints || self.depth_limit > 0 || self.tally.is_kept
    }

    /// Whether the step alone would pause at a statement, with this many calls in progress.
    pub fn is_step_done(&self, depth: usize) -> bool {
        depth < self.depth_limit
    }

    pub fn is_breakpoint(&self, at: u32) -> bool {
        self.flags.get(at as usize) == Some(&BREAKPOINT)
    }

    /// Says whether the next instruction was already let through once, and so must not pause again.
    pub fn set_resuming(&mut self, resuming: bool) {
        self.resuming = resuming;
    }
}

impl Observer for Watch {
    const WATCHES: bool = true;

    #[inline]
    fn pauses_at(&mut self, at: usize, depth: usize) -> bool {
        if std::mem::take(&mut self.resuming) {
            return false;
        }
        match self.flags[at] {
            BREAKPOINT => self.tally.arrive(true),
            STATEMENT => self.tally.arrive(depth < self.depth_limit || self.pauses_anywhere),
            PROBE => self.pauses_at_probes || self.pauses_anywhere,
            _ => self.pauses_anywhere,
        }
    }
}
