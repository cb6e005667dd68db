//! One run as a person follows it: checked, running, asking, paused and ended.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::background::{Halt, Job, Progress, Run};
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
    Crashed,
}

/// The last value of each global, by the offset of its name.
pub type Globals = FxHashMap<u32, String>;

/// Dropping it stops the program.
pub struct Session {
    run: Run,
    state: State,
    /// While it runs, its thread has it.
    machine: Option<Box<Machine>>,
    analysis: Option<Arc<Analysis>>,
    has_paused: bool,
    /// How long it ran, once it no longer does.
    duration: Option<Duration>,
}

impl Session {
    /// `notify` is called on the run's thread, with what must be given to [`Session::accept`].
    pub fn start(job: Job, breakpoints: Vec<u32>, notify: impl Fn(Progress) + Send + Sync + 'static) -> Session {
        let run = Run::start(job, breakpoints, notify);
        Session { run, state: State::Running, machine: None, analysis: None, has_paused: false, duration: None }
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
            Progress::Halted { why, machine } => self.accept_halt(why, machine, locale),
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
            self.stop();
        }
        news
    }

    /// The program as it stands, while it is paused or after it has failed.
    pub fn standstill(&self, locale: Locale) -> Option<Standstill<'_>> {
        let machine = self.machine.as_deref().filter(|_| matches!(self.state, State::Paused | State::Failed))?;
        Some(Standstill {
            machine,
            source: &self.analysis.as_ref()?.source,
            locale,
            has_failed: self.state == State::Failed,
        })
    }

    /// Goes on from a pause.
    pub fn resume(&mut self, step: Step) {
        self.go_on_from(State::Paused, |machine| machine.set_step(step));
    }

    /// Answers the program's question. `None` is the end of input.
    pub fn answer(&mut self, line: Option<&str>) {
        self.go_on_from(State::Asking, |machine| machine.provide_line(line.map(|line| composed(line).into_owned())));
    }

    fn go_on_from(&mut self, state: State, prepare: impl FnOnce(&mut Machine)) {
        if let Some(mut machine) = self.machine.take_if(|_| self.state == state) {
            prepare(&mut machine);
            self.state = State::Running;
            self.run.resume(machine);
        }
    }

    /// Pauses at the next statement.
    pub fn pause(&self) {
        self.run.pause();
    }

    /// `offsets` are in the source that is running.
    pub fn set_breakpoints(&self, offsets: Vec<u32>) {
        self.run.set_breakpoints(offsets);
    }

    pub fn stop(&mut self) {
        self.duration = Some(self.elapsed());
        self.run.stop();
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
