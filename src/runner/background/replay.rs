//! Going back in a run, on its thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Progress, Run, Shared};
use crate::runner::breakpoints::offsets;
use crate::runner::history::{Destination, History, Pilot};
use crate::vm::{Machine, Step};

/// A replay that is quicker than this says nothing.
const REPORT_GAP: Duration = Duration::from_millis(150);
/// The time is looked at once in so many statements.
const STATEMENTS_PER_LOOK: u64 = 256;

struct Replay<'a> {
    shared: &'a Shared,
    reported: Instant,
    next_look: u64,
}

impl Run {
    pub fn go_back(&self, present: Option<Box<Machine>>, mut history: Box<History>, destination: Destination) {
        Arc::clone(&self.0).spawn(move |shared| {
            if let Some((machine, was_found)) = shared.travel(present, &mut history, &destination) {
                // Whoever asked for a pause meanwhile has it.
                shared.mailbox().pause = false;
                (shared.notify)(Progress::WentBack { was_found, machine, history });
            }
        });
    }

    /// Takes a step that only an observed machine can, from a pause of a plain run.
    pub fn resume_observed(&self, plain: Box<Machine>, mut history: Box<History>, step: Step) {
        Arc::clone(&self.0).spawn(move |shared| {
            if let Some((mut machine, _)) = shared.travel(Some(plain), &mut history, &Destination::Here) {
                machine.set_step(step);
                shared.drive(machine, history);
            }
        });
    }
}

impl Shared {
    fn travel(
        &self,
        present: Option<Box<Machine>>,
        history: &mut History,
        destination: &Destination,
    ) -> Option<(Box<Machine>, bool)> {
        let mut replay = Replay { shared: self, reported: Instant::now(), next_look: 0 };
        let breakpoints = self.mailbox().breakpoints.clone();
        self.conditions().set(&breakpoints);
        let arrival = history.travel(present, destination, &mut replay);
        self.conditions().trouble = None;
        self.mailbox().has_new_breakpoints = true;
        if arrival.is_none() {
            (self.notify)(Progress::Stranded);
        }
        arrival
    }
}

impl Pilot for Replay<'_> {
    fn interrupt(&self) -> &AtomicBool {
        &self.shared.interrupt
    }

    fn may_go_on(&mut self, replayed: u64) -> bool {
        if replayed >= self.next_look {
            self.next_look = replayed + STATEMENTS_PER_LOOK;
            if self.reported.elapsed() >= REPORT_GAP {
                self.reported = Instant::now();
                (self.shared.notify)(Progress::Replaying(replayed));
            }
        }
        if !self.interrupt().load(Ordering::Relaxed) {
            return true;
        }
        self.interrupt().store(false, Ordering::Relaxed);
        !self.shared.mailbox().stop
    }

    fn breakpoints(&self) -> Vec<u32> {
        offsets(&self.shared.mailbox().breakpoints)
    }

    fn is_hit(&mut self, machine: &mut Machine) -> bool {
        self.shared.conditions().is_hit(machine)
    }
}
