//! One run as a person follows it: checked, running, asking, paused and ended.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::background::{Halt, Job, Progress, Run};
use super::breakpoints::Breakpoint;
use super::history::{Destination, History};
use super::questions::Trouble;
use super::variables::Standstill;
use crate::diagnostic::Diagnostic;
use crate::lang::Analysis;
use crate::locale::Locale;
use crate::source::composed;
use crate::vm::{Machine, Step};

const VALUE_PREVIEW: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Running,
    Asking,
    Paused,
    /// Its variables can still be looked at.
    Failed,
    Ended,
}

impl State {
    pub fn is_alive(self) -> bool {
        !matches!(self, State::Failed | State::Ended)
    }
}

/// What a [`Progress`] has changed.
#[derive(Debug)]
pub enum News {
    /// Unless it `runs`, that is the end.
    Checked {
        analysis: Arc<Analysis>,
        runs: bool,
    },
    Output,
    Asking,
    Paused,
    Finished {
        result: i64,
        globals: Globals,
    },
    Failed {
        error: Diagnostic,
        globals: Globals,
    },
    /// A replay has run this many statements so far.
    Replaying(u64),
    WentBack(Arrival),
    /// There was nothing to go back to, and the run is over.
    Stranded,
    Crashed,
}

/// A pause at an earlier moment.
#[derive(Debug)]
pub struct Arrival {
    /// Otherwise it has gone to the first statement.
    pub was_found: bool,
    /// The output and the answers up to then, and the number of lines lost before them, if any of it was.
    pub console: (Vec<u8>, Option<usize>),
}

/// The last value of each global, by the offset of its name.
pub type Globals = FxHashMap<u32, String>;

/// Dropping it stops the program.
pub struct Session {
    run: Run,
    state: State,
    /// While it runs, its thread has it.
    machine: Option<Box<Machine>>,
    /// Its thread has this too. It outlasts the machine, unless the run is stopped.
    history: Option<Box<History>>,
    is_going_back: bool,
    analysis: Option<Arc<Analysis>>,
    has_paused: bool,
    /// How long it ran, once it no longer does.
    duration: Option<Duration>,
}

impl Session {
    /// `notify` is called on the run's thread, with what must be given to [`Session::accept`].
    pub fn start(job: Job, breakpoints: Vec<Breakpoint>, notify: impl Fn(Progress) + Send + Sync + 'static) -> Session {
        let run = Run::start(job, breakpoints, notify);
        Session {
            run,
            state: State::Running,
            machine: None,
            history: None,
            is_going_back: false,
            analysis: None,
            has_paused: false,
            duration: None,
        }
    }

    pub fn state(&self) -> State {
        self.state
    }

    /// Whether it has paused at least once, and goes on.
    pub fn is_being_debugged(&self) -> bool {
        self.has_paused && self.state.is_alive()
    }

    pub fn analysis(&self) -> Option<&Arc<Analysis>> {
        self.analysis.as_ref()
    }

    /// The time spent running, which leaves out pauses and waiting for input.
    pub fn elapsed(&self) -> Duration {
        self.duration.unwrap_or_else(|| self.run.elapsed())
    }

    /// The output since the last call, and the number of lines lost before it, if any of it was.
    pub fn take_output(&self) -> (Vec<u8>, Option<usize>) {
        self.run.take_output()
    }

    /// `None` for progress that comes after the run was stopped.
    pub fn accept(&mut self, progress: Progress, locale: Locale) -> Option<News> {
        if !self.state.is_alive() {
            discard(progress);
            return None;
        }
        Some(match progress {
            Progress::Checked { analysis, runs } => {
                self.analysis = Some(Arc::clone(&analysis));
                if !runs {
                    self.stop();
                }
                News::Checked { analysis, runs }
            }
            Progress::Output => News::Output,
            Progress::Halted { why, machine, history } => {
                self.history = Some(history);
                self.accept_halt(why, machine, locale)
            }
            Progress::Replaying(statements) => News::Replaying(statements),
            Progress::WentBack { was_found, machine, history } => {
                let arrival = Arrival { was_found, console: history.console() };
                (self.state, self.is_going_back) = (State::Paused, false);
                (self.machine, self.history) = (Some(machine), Some(history));
                News::WentBack(arrival)
            }
            Progress::Stranded => {
                self.stop();
                News::Stranded
            }
            Progress::Crashed => {
                self.stop();
                News::Crashed
            }
        })
    }

    fn accept_halt(&mut self, why: Halt, machine: Box<Machine>, locale: Locale) -> News {
        let globals = || {
            let values = machine.globals().into_iter();
            values.map(|global| (global.name.start, machine.preview(global.value, VALUE_PREVIEW, locale))).collect()
        };
        let (state, news) = match why {
            Halt::Paused => (State::Paused, News::Paused),
            Halt::NeedsInput => (State::Asking, News::Asking),
            Halt::Finished { result } => (State::Ended, News::Finished { result, globals: globals() }),
            Halt::Failed(error) => (State::Failed, News::Failed { error: *error, globals: globals() }),
        };
        self.has_paused |= state == State::Paused;
        (self.state, self.machine) = (state, Some(machine));
        if state == State::Ended {
            self.close();
        }
        news
    }

    /// The program as it stands, while it is paused or after it has failed.
    pub fn standstill(&self, locale: Locale) -> Option<Standstill<'_>> {
        let machine = self.machine.as_deref().filter(|_| matches!(self.state, State::Paused | State::Failed))?;
        Some(Standstill {
            machine,
            source: &self.analysis.as_ref()?.source,
            language: self.analysis.as_ref()?.language,
            locale,
            has_failed: self.state == State::Failed,
        })
    }

    /// Goes on from a pause.
    pub fn resume(&mut self, step: Step) {
        let Some((mut machine, history)) = self.leave(State::Paused) else { return };
        if step == Step::Part && !history.is_recorded() {
            return self.run.resume_observed(machine, history, step);
        }
        machine.set_step(step);
        self.run.resume(machine, history);
    }

    /// Answers the program's question. `None` is the end of input.
    pub fn answer(&mut self, line: Option<&str>) {
        let Some((mut machine, mut history)) = self.leave(State::Asking) else { return };
        history.answer(&mut machine, line.map(|line| composed(line).into_owned()));
        self.run.resume(machine, history);
    }

    /// If it is in this state, gives what its thread needs to go on.
    fn leave(&mut self, state: State) -> Option<(Box<Machine>, Box<History>)> {
        let machine = self.machine.take_if(|_| self.state == state)?;
        self.state = State::Running;
        Some((machine, self.history.take()?))
    }

    /// From a pause, a failure, or an end that it came to by itself.
    pub fn can_go_back(&self) -> bool {
        self.history.is_some() && self.state != State::Asking
    }

    pub fn is_going_back(&self) -> bool {
        self.is_going_back
    }

    pub fn go_back(&mut self, destination: Destination) {
        let can_go_back = self.can_go_back();
        let Some(history) = self.history.take_if(|_| can_go_back) else { return };
        (self.state, self.has_paused, self.is_going_back) = (State::Running, true, true);
        self.run.go_back(self.machine.take(), history, destination);
    }

    /// Pauses at the next statement.
    pub fn pause(&self) {
        self.run.pause();
    }

    pub fn set_breakpoints(&self, breakpoints: Vec<Breakpoint>) {
        self.run.set_breakpoints(breakpoints);
    }

    /// The condition that has paused it by having no value, if that is why it is paused.
    pub fn take_trouble(&self) -> Option<(String, Trouble)> {
        self.run.take_trouble()
    }

    pub fn stop(&mut self) {
        self.duration = Some(self.elapsed());
        self.run.stop();
        self.is_going_back = false;
        self.close();
        if let Some(history) = self.history.take() {
            discard(history);
        }
    }

    /// Lets go of the machine of a run that has finished or failed. It can still be gone back in.
    pub fn close(&mut self) {
        self.state = State::Ended;
        if let Some(machine) = self.machine.take() {
            discard(machine);
        }
    }
}

/// Freeing a large heap takes longer than a key may.
fn discard(garbage: impl Send + 'static) {
    std::thread::spawn(move || drop(garbage));
}

#[cfg(test)]
pub mod tests;
