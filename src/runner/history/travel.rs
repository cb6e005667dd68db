//! Finding an earlier moment of a run, and bringing a machine to it.

use std::sync::atomic::AtomicBool;

use super::History;
use crate::source::Span;
use crate::vm::{Event, Machine, Step, Trail};

/// A value is compared once in as many statements as it has stretches of this many words, so that following a large
/// one costs no more than following a small one. A change that is undone in between goes unseen.
const WORDS_PER_STATEMENT: usize = 256;
/// Each closer look at the stretch where a large value changed is this much finer.
const REFINEMENT: u64 = 16;

#[derive(Clone, Debug)]
pub enum Destination {
    /// The same pause, on an observed machine.
    Here,
    /// The start of the latest statement that has begun, or of the one before if it is there already.
    Statement,
    Breakpoint,
    /// The statement that last changed a value, named as for [`Trail::new`].
    Origin {
        height: usize,
        name: u32,
        labels: Vec<String>,
    },
}

/// Whoever has asked for the journey.
pub trait Pilot {
    fn interrupt(&self) -> &AtomicBool;
    /// It is asked every so often, with the statements replayed so far.
    fn may_go_on(&mut self, replayed: u64) -> bool;
    /// Offsets in the source.
    fn breakpoints(&self) -> Vec<u32>;
    /// Whether the breakpoint that the machine is at would pause it.
    fn is_hit(&mut self, machine: &mut Machine) -> bool;
}

struct Journey<'a> {
    history: &'a mut History,
    pilot: &'a mut dyn Pilot,
    replayed: u64,
    /// Where the replays pause besides.
    breakpoints: Vec<u32>,
}

impl History {
    /// Gives a machine that is paused at a statement, and whether that is the destination: if there is none, it is the
    /// first statement. `None` if the pilot gives up, or no statement ever ran. A run that has ended needs no machine.
    pub fn travel(
        &mut self,
        present: Option<Box<Machine>>,
        destination: &Destination,
        pilot: &mut dyn Pilot,
    ) -> Option<(Box<Machine>, bool)> {
        let mut journey = Journey { history: self, pilot, replayed: 0, breakpoints: Vec::new() };
        let present = if journey.history.is_recorded { present } else { Some(journey.record(present)?) };
        let last = match (journey.history.end, &present) {
            (Some(end), _) => end,
            (None, Some(machine)) => machine.statements() - u64::from(machine.next_statement().is_some()),
            (None, None) => return None,
        };
        let found = match destination {
            Destination::Here if journey.history.end.is_none() => return Some((present?, true)),
            Destination::Here | Destination::Statement => Some(last).filter(|&last| last > 0),
            Destination::Breakpoint => journey.last_hit(last)?,
            Destination::Origin { height, name, labels } => match Trail::new(present?, *height, *name, labels) {
                Ok(trail) => journey.origin(&trail, last)?,
                Err(_) => None,
            },
        };
        Some((journey.seek(found.unwrap_or(1))?, found.is_some()))
    }
}

/// Each method gives `None` when the journey is given up.
impl Journey<'_> {
    /// Runs to the next pause, or to statement `limit`. Says whether it paused, and did not end.
    fn advance(&mut self, machine: &mut Machine, limit: u64) -> Option<bool> {
        loop {
            let before = machine.statements();
            let event = self.history.run_until(machine, limit, self.pilot.interrupt());
            machine.output().clear();
            self.replayed += machine.statements() - before;
            if !self.pilot.may_go_on(self.replayed) {
                return None;
            }
            match event {
                Event::Output | Event::Interrupted => {}
                Event::Paused => return Some(true),
                Event::Finished { .. } | Event::Failed(_) => return Some(false),
                // Only a replay that has left the run's path asks for more, as one that runs out of memory later may.
                Event::Input => {
                    self.history.end = Some(machine.statements());
                    return Some(false);
                }
            }
        }
    }

    /// Replays a plain run on an observed machine, to where it is. The two have different code, so the place is
    /// carried over as the number of arrivals at its statement.
    fn record(&mut self, plain: Option<Box<Machine>>) -> Option<Box<Machine>> {
        let paused = plain.filter(|_| self.history.end.is_none());
        let Some((span, plain)) = paused.and_then(|plain| Some((plain.next_statement()?, plain))) else {
            let mut machine = self.history.start_recorded();
            while self.advance(&mut machine, u64::MAX)? {}
            return Some(machine);
        };
        let mut arrivals = self.arrivals(span, &plain)?;
        let mut machine = self.history.start_recorded();
        machine.set_breakpoints(&[span.start]);
        while arrivals > 0 && self.advance(&mut machine, u64::MAX)? {
            arrivals -= u64::from(machine.next_statement() == Some(span));
        }
        Some(machine)
    }

    /// How often the plain run had come to a statement by now, when it is there. It has counted nothing, which would
    /// slow it, so it is replayed until the machine, the output and the input are all as they are now.
    fn arrivals(&mut self, span: Span, plain: &Machine) -> Option<u64> {
        let (mut machine, mut arrivals) = (self.history.start_plain(), 0);
        let dialogue = (std::mem::take(&mut self.history.answered), std::mem::take(&mut self.history.printed));
        machine.set_breakpoints(&[span.start]);
        while self.advance(&mut machine, u64::MAX)? {
            arrivals += u64::from(machine.next_statement() == Some(span));
            if (self.history.answered, self.history.printed) == dialogue && machine.is_twin_of(plain) {
                break;
            }
        }
        Some(arrivals)
    }

    /// The machine of the latest checkpoint up to a statement, or else one at the first statement.
    fn restore(&mut self, statement: u64) -> Option<Box<Machine>> {
        let history = &mut *self.history;
        let mut machine = match history.checkpoints.latest_up_to(statement) {
            Some(checkpoint) => {
                (history.answered, history.end) = (checkpoint.answered, None);
                history.console.return_to(&checkpoint.console);
                Box::new(checkpoint.machine.clone())
            }
            None => history.start_recorded(),
        };
        history.checkpoints.restart_wait();
        machine.set_breakpoints(&self.breakpoints);
        machine.set_step(Step::Continue);
        machine.pause_at_each_instruction(false);
        self.run_to(&mut machine, 1)?;
        Some(machine)
    }

    fn run_to(&mut self, machine: &mut Machine, statement: u64) -> Option<()> {
        while machine.statements() < statement {
            self.advance(machine, statement)?.then_some(())?;
        }
        Some(())
    }

    fn seek(&mut self, statement: u64) -> Option<Box<Machine>> {
        let mut machine = self.restore(statement)?;
        self.run_to(&mut machine, statement)?;
        Some(machine)
    }

    /// The latest statement from `first` to `last` at whose start a test holds. It is tried at each breakpoint and at
    /// least once in `stride` statements, a stretch between two checkpoints at a time, from the latest.
    fn search(
        &mut self,
        (first, mut last): (u64, u64),
        stride: u64,
        mut holds: impl FnMut(&mut Machine, &mut dyn Pilot) -> bool,
    ) -> Option<Option<u64>> {
        while last >= first {
            let mut machine = self.restore(last)?;
            self.run_to(&mut machine, first)?;
            let (start, mut found) = (machine.statements(), None);
            loop {
                let now = machine.statements();
                if holds(&mut machine, self.pilot) {
                    found = Some(now);
                }
                if now == last {
                    break;
                }
                self.advance(&mut machine, last.min(now.saturating_add(stride)))?.then_some(())?;
            }
            if found.is_some() {
                return Some(found);
            }
            last = start - 1;
        }
        Some(None)
    }

    fn last_hit(&mut self, last: u64) -> Option<Option<u64>> {
        self.breakpoints = self.pilot.breakpoints();
        if self.breakpoints.is_empty() {
            return Some(None);
        }
        self.search((1, last), u64::MAX, |machine, pilot| machine.is_at_breakpoint() && pilot.is_hit(machine))
    }

    fn origin(&mut self, trail: &Trail, last: u64) -> Option<Option<u64>> {
        let (mut stretch, mut stride) = ((1, last), (trail.size() / WORDS_PER_STATEMENT).max(1) as u64);
        let before = loop {
            let Some(found) = self.search(stretch, stride, |machine, _| !trail.is_settled_in(machine))? else {
                return Some(None);
            };
            if stride == 1 {
                break found;
            }
            (stretch, stride) = ((found, stretch.1.min(found + stride)), stride.div_ceil(REFINEMENT));
        };
        // In `x = f()`, the last statement to begin before the change is the callee's, but the change is the caller's.
        let depth = self.depth_of_change(trail, before)?;
        Some(self.search((1, before), 1, |machine, _| machine.depth() <= depth)?.or(Some(before)))
    }

    /// How far the stack has unwound, between the start of a statement and the change that follows it.
    fn depth_of_change(&mut self, trail: &Trail, statement: u64) -> Option<usize> {
        let mut machine = self.seek(statement)?;
        let mut depth = machine.depth();
        machine.pause_at_each_instruction(true);
        while machine.statements() == statement && !trail.is_settled_in(&machine) {
            if !self.advance(&mut machine, u64::MAX)? {
                break;
            }
            depth = depth.min(machine.depth());
        }
        Some(depth)
    }
}
