//! Counting arrivals at loops and functions, to compile only those that repay it.

use rustc_hash::FxHashSet;

use crate::vm::dispatch::Observer;

/// Starting the compiler costs about as much as this many rounds of a small loop in the machine.
const FIRST_LIMIT: i32 = 100_000;
const LATER_LIMIT: i32 = 2_000;
/// What a unit must then wait besides, for each instruction that it has to have compiled.
const ARRIVALS_PER_INSTRUCTION: i32 = 50;

pub struct Heat {
    /// One for each instruction.
    arrivals: Vec<i32>,
    limit: i32,
    /// The units that are waiting on account of their length.
    waiting: FxHashSet<u32>,
}

impl Heat {
    pub fn new(code_length: usize, is_eager: bool) -> Heat {
        let limit = if is_eager { 0 } else { FIRST_LIMIT };
        Heat { arrivals: vec![0; code_length], limit, waiting: FxHashSet::default() }
    }

    /// Asked when a place is hot. If it has not, it will be hot again when it has.
    pub fn has_earned(&mut self, at: u32, instructions: usize) -> bool {
        self.limit = self.limit.min(LATER_LIMIT);
        if self.limit == 0 || !self.waiting.insert(at) {
            return true;
        }
        self.arrivals[at as usize] = self.limit - ARRIVALS_PER_INSTRUCTION * instructions as i32;
        false
    }

    pub fn keep_hot(&mut self, at: u32) {
        self.arrivals[at as usize] = self.limit;
    }

    pub fn give_up(&mut self, at: u32) {
        self.arrivals[at as usize] = i32::MIN;
    }
}

impl Observer for Heat {
    const COUNTS: bool = true;

    #[inline(always)]
    fn is_hot(&mut self, at: u32) -> bool {
        let Some(arrivals) = self.arrivals.get_mut(at as usize) else { return false };
        *arrivals = arrivals.wrapping_add(1);
        *arrivals >= self.limit
    }
}
