//! What it takes to go back in a run: its answers, and checkpoints to replay from.
//!
//! The machine is deterministic, so a moment is reached again by running to it. A plain run keeps only its answers.
//! Going back replays it on an observed machine, which counts its statements and is copied now and then; from there on
//! the history is *recorded*, and time is the number of statements begun.

mod checkpoints;
mod origin;
mod scrollback;
#[cfg(test)]
mod tests;
mod travel;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use checkpoints::{Checkpoints, Policy};
use scrollback::Scrollback;
pub use travel::{Destination, Pilot};

use crate::ir::Program;
use crate::vm::{Event, Limits, Machine};

#[derive(Debug)]
pub struct History {
    program: Arc<Program>,
    /// Every line that was ever given, and how many of them the machine has had by now.
    answers: Vec<Option<String>>,
    answered: usize,
    /// How many bytes a plain run has printed.
    printed: u64,
    is_recorded: bool,
    /// The machine has finished or failed. If the history is recorded, this is its count of statements.
    end: Option<u64>,
    console: Scrollback,
    checkpoints: Checkpoints,
}

impl History {
    pub fn new(program: Arc<Program>) -> History {
        History {
            program,
            answers: Vec::new(),
            answered: 0,
            printed: 0,
            is_recorded: false,
            end: None,
            console: Scrollback::default(),
            checkpoints: Checkpoints::new(Policy::default()),
        }
    }

    /// The optimised machine, at its start.
    pub fn start_plain(&self) -> Box<Machine> {
        let mut machine = Box::new(Machine::new(Arc::clone(&self.program), Limits::default()));
        machine.stream_output();
        machine
    }

    /// The observed machine, at its start.
    pub fn start_recorded(&mut self) -> Box<Machine> {
        let mut machine = Box::new(Machine::observed(Arc::clone(&self.program), Limits::default()));
        machine.stream_output();
        machine.count_statements();
        (self.is_recorded, self.end, self.answered, self.console) = (true, None, 0, Scrollback::default());
        self.checkpoints.restart_wait();
        machine
    }

    pub fn is_recorded(&self) -> bool {
        self.is_recorded
    }

    /// All that the console shows of the run by now, answers included, and the number of lines lost before it.
    pub fn console(&self) -> (Vec<u8>, Option<usize>) {
        self.console.contents()
    }

    /// Before the run: its answers, after which the input ends.
    pub fn give_all_input(&mut self, input: &str) {
        self.answers = input.lines().map(|line| Some(line.to_owned())).chain([None]).collect();
    }

    /// Answers a question that has never been answered. The caller shows the line.
    pub fn answer(&mut self, machine: &mut Machine, line: Option<String>) {
        if self.is_recorded {
            self.console.push(echo(&line).as_bytes());
        }
        self.answers.push(line.clone());
        self.answered += 1;
        machine.provide_line(line);
    }

    /// As [`Machine::run`], but a question that was answered before gets that answer again, shown as output.
    /// The caller must empty the machine's output each time.
    pub fn run(&mut self, machine: &mut Machine, interrupt: &AtomicBool) -> Event {
        self.run_until(machine, u64::MAX, interrupt)
    }

    /// Also pauses at statement number `limit`.
    fn run_until(&mut self, machine: &mut Machine, limit: u64, interrupt: &AtomicBool) -> Event {
        let next_look = (machine.statements() + 1).next_multiple_of(self.checkpoints.policy.statements);
        machine.set_alarm(limit.min(next_look));
        let mut event = machine.run(interrupt);
        machine.set_alarm(0);
        self.printed += machine.output().len() as u64;
        match event {
            Event::Input if let Some(line) = self.answers.get(self.answered) => {
                machine.output().extend_from_slice(echo(line).as_bytes());
                machine.provide_line(line.clone());
                (self.answered, event) = (self.answered + 1, Event::Output);
            }
            Event::Finished { .. } | Event::Failed(_) => self.end = Some(machine.statements()),
            _ => {}
        }
        if self.is_recorded && !machine.output().is_empty() {
            self.console.push(machine.output());
        }
        if machine.statements() != next_look {
            return event;
        }
        if self.is_recorded {
            let printed = std::mem::take(machine.output());
            self.checkpoints.offer(machine, self.answered, &self.console);
            *machine.output() = printed;
        }
        if machine.is_pause_only_alarm() && next_look != limit { Event::Interrupted } else { event }
    }
}

fn echo(line: &Option<String>) -> String {
    format!("{}\n", line.as_deref().unwrap_or(""))
}
