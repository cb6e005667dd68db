//! Copies of the machine from earlier in its run: close together near the present, and ever further apart before it.

use std::time::{Duration, Instant};

use super::scrollback::Scrollback;
use crate::vm::Machine;

/// Each further stretch of this size in a machine makes the wait for its next copy longer by one spacing, so that
/// copying stays a small share of running.
const BYTES_PER_SPACING: usize = 8 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Policy {
    pub budget_bytes: usize,
    pub most: usize,
    /// The running time between two checkpoints, which bounds the replay of a step back however slow statements are.
    pub spacing: Duration,
    /// The time is looked at once in so many statements.
    pub statements: u64,
}

impl Default for Policy {
    fn default() -> Policy {
        Policy { budget_bytes: 128 << 20, most: 256, spacing: Duration::from_millis(10), statements: 256 }
    }
}

/// The machine is paused at the start of a statement.
#[derive(Debug)]
pub struct Checkpoint {
    pub machine: Machine,
    pub answered: usize,
    pub console: Scrollback,
    bytes: usize,
}

#[derive(Debug)]
pub struct Checkpoints {
    pub policy: Policy,
    /// Earliest first.
    kept: Vec<Checkpoint>,
    wait: Duration,
    since: Instant,
}

impl Checkpoints {
    pub fn new(policy: Policy) -> Checkpoints {
        Checkpoints { policy, kept: Vec::new(), wait: policy.spacing, since: Instant::now() }
    }

    pub fn bytes(&self) -> usize {
        self.kept.iter().map(|checkpoint| checkpoint.bytes).sum()
    }

    fn count_up_to(&self, statements: u64) -> usize {
        self.kept.partition_point(|checkpoint| checkpoint.machine.statements() <= statements)
    }

    pub fn latest_up_to(&self, statements: u64) -> Option<&Checkpoint> {
        self.kept[..self.count_up_to(statements)].last()
    }

    pub fn restart_wait(&mut self) {
        self.since = Instant::now();
    }

    /// Keeps a copy of the machine, if one is due and fits.
    pub fn offer(&mut self, machine: &Machine, answered: usize, console: &Scrollback) {
        let now = machine.statements();
        if self.latest_up_to(now).is_some_and(|known| known.machine.statements() == now) {
            return self.restart_wait();
        }
        if self.since.elapsed() < self.wait {
            return;
        }
        let console = console.tail();
        let bytes = machine.copy_bytes() + console.bytes();
        if bytes <= self.policy.budget_bytes {
            while self.kept.len() >= self.policy.most || self.bytes() + bytes > self.policy.budget_bytes {
                self.kept.remove(self.least_missed(now));
            }
            self.kept.insert(self.count_up_to(now), Checkpoint { machine: machine.clone(), answered, console, bytes });
        }
        self.wait = self.policy.spacing * (1 + bytes / BYTES_PER_SPACING) as u32;
        self.restart_wait();
    }

    /// The one that leaves the smallest gap for its distance from the present.
    fn least_missed(&self, now: u64) -> usize {
        let time = |index: usize| self.kept.get(index).map(|checkpoint| checkpoint.machine.statements());
        let loss = |index: usize| {
            let own = time(index).unwrap_or(now);
            let (before, after) = (index.checked_sub(1).and_then(time), time(index + 1));
            (after.unwrap_or(now.max(own)) - before.unwrap_or(0)) as f64 / now.abs_diff(own) as f64
        };
        (0..self.kept.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b))).unwrap_or(0)
    }

    #[cfg(test)]
    pub fn times(&self) -> Vec<u64> {
        self.kept.iter().map(|checkpoint| checkpoint.machine.statements()).collect()
    }
}
