//! A run on its own thread, for the editor.
//!
//! Whenever the program halts (to pause, to ask for input, for good), the thread hands the machine back and
//! ends. Its session then inspects it with no locks, and resumes it on a new thread.

mod replay;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::breakpoints::{Breakpoint, Conditions, offsets};
use super::history::History;
use super::questions::Trouble;
use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::lang::{Analysis, Language, Trial, Trials};
use crate::source::Source;
use crate::vm::{Event, Machine, Step};

/// Output that nobody has taken is cut to this size, oldest first, so a flood neither waits nor piles up.
const KEPT_OUTPUT: usize = 1 << 20;

pub struct Job {
    pub source: Source,
    pub language: &'static Language,
    pub keep_going: bool,
    pub step: Step,
    pub case: Option<JobCase>,
}

/// One of an assignment's cases, to run in place of the program as it stands.
#[derive(Clone)]
pub struct JobCase {
    /// Without it, the whole program runs.
    pub code: Option<String>,
    pub input: String,
}

impl JobCase {
    fn program(&self, analysis: &Analysis) -> Option<Arc<Program>> {
        let trials =
            Trials::new(&analysis.source, analysis.language, &[Trial { name: "", code: self.code.as_deref() }]);
        trials?.program_to_debug(0).map(Arc::new)
    }
}

#[derive(Debug)]
pub enum Halt {
    Paused,
    NeedsInput,
    Finished { result: i64 },
    Failed(Box<Diagnostic>),
}

#[derive(Debug)]
pub enum Progress {
    /// The run goes on from here only if the analysis allows it.
    Checked {
        analysis: Arc<Analysis>,
        runs: bool,
    },
    /// There is output to take. It is not said again until that is done.
    Output,
    Halted {
        why: Halt,
        machine: Box<Machine>,
        history: Box<History>,
    },
    /// A replay is taking a while, and has run this many statements.
    Replaying(u64),
    /// It is paused at an earlier statement, which is the first one unless the destination `was_found`.
    WentBack {
        was_found: bool,
        machine: Box<Machine>,
        history: Box<History>,
    },
    /// There was no statement to go back to, and the run is over.
    Stranded,
    /// The thread has panicked.
    Crashed,
}

#[derive(Default)]
struct Mailbox {
    output: Vec<u8>,
    dropped_lines: Option<usize>,
    announced: bool,
    breakpoints: Vec<Breakpoint>,
    /// The machine does not have them yet.
    has_new_breakpoints: bool,
    pause: bool,
    stop: bool,
    /// Time spent running, which leaves out pauses and waiting for input.
    spent: Duration,
    running_since: Option<Instant>,
}

struct Shared {
    mailbox: Mutex<Mailbox>,
    /// Apart from the mailbox, since evaluating one takes a while and the interface must not wait.
    conditions: Mutex<Conditions>,
    interrupt: AtomicBool,
    notify: Box<dyn Fn(Progress) + Send + Sync>,
}

/// Dropping it stops the program.
pub struct Run(Arc<Shared>);

impl Run {
    pub fn start(job: Job, breakpoints: Vec<Breakpoint>, notify: impl Fn(Progress) + Send + Sync + 'static) -> Run {
        let mailbox = Mailbox { has_new_breakpoints: !breakpoints.is_empty(), breakpoints, ..Mailbox::default() };
        let shared = Arc::new(Shared {
            mailbox: mailbox.into(),
            conditions: Mutex::default(),
            interrupt: false.into(),
            notify: Box::new(notify),
        });
        let run = Run(Arc::clone(&shared));
        shared.spawn(move |shared| {
            let analysis = Arc::new(Analysis::new(job.source, job.language));
            let program =
                job.case.as_ref().map_or_else(|| analysis.program(job.keep_going), |case| case.program(&analysis));
            shared.conditions().analysis = Some(Arc::clone(&analysis));
            (shared.notify)(Progress::Checked { analysis, runs: program.is_some() });
            let Some(program) = program else { return };
            let mut history = Box::new(History::new(program));
            if let Some(case) = job.case {
                history.give_all_input(&case.input);
            }
            let mut machine = if job.step == Step::Continue { history.start_plain() } else { history.start_recorded() };
            if job.step != Step::Continue {
                machine.set_step(Step::Into);
            }
            shared.drive(machine, history);
        });
        run
    }

    pub fn resume(&self, machine: Box<Machine>, history: Box<History>) {
        Arc::clone(&self.0).spawn(move |shared| shared.drive(machine, history));
    }

    pub fn set_breakpoints(&self, breakpoints: Vec<Breakpoint>) {
        self.0.request(|mailbox| (mailbox.breakpoints, mailbox.has_new_breakpoints) = (breakpoints, true));
    }

    pub fn take_trouble(&self) -> Option<(String, Trouble)> {
        self.0.conditions().trouble.take()
    }

    pub fn stop(&self) {
        self.0.request(|mailbox| mailbox.stop = true);
    }

    pub fn pause(&self) {
        self.0.request(|mailbox| mailbox.pause = true);
    }

    /// The output since the last call, and the number of lines lost before it, if any of it was.
    pub fn take_output(&self) -> (Vec<u8>, Option<usize>) {
        let mut mailbox = self.0.mailbox();
        mailbox.announced = false;
        (std::mem::take(&mut mailbox.output), mailbox.dropped_lines.take())
    }

    pub fn elapsed(&self) -> Duration {
        let mailbox = self.0.mailbox();
        mailbox.spent + mailbox.running_since.map_or(Duration::ZERO, |since| since.elapsed())
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Shared {
    fn spawn(self: Arc<Shared>, work: impl FnOnce(&Shared) + Send + 'static) {
        std::thread::spawn(move || {
            if catch_unwind(AssertUnwindSafe(|| work(&self))).is_err() {
                (self.notify)(Progress::Crashed);
            }
        });
    }

    fn mailbox(&self) -> MutexGuard<'_, Mailbox> {
        self.mailbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn conditions(&self) -> MutexGuard<'_, Conditions> {
        self.conditions.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn request(&self, write: impl FnOnce(&mut Mailbox)) {
        write(&mut self.mailbox());
        self.interrupt.store(true, Ordering::Relaxed);
    }

    /// Passes the interface's requests to the machine, and says whether it may go on.
    fn obey(&self, machine: &mut Machine) -> bool {
        self.interrupt.store(false, Ordering::Relaxed);
        let mut mailbox = self.mailbox();
        if std::mem::take(&mut mailbox.has_new_breakpoints) {
            machine.set_breakpoints(&offsets(&mailbox.breakpoints));
            self.conditions().set(&mailbox.breakpoints);
        }
        if std::mem::take(&mut mailbox.pause) {
            machine.set_step(Step::Into);
        }
        !mailbox.stop
    }

    fn drive(&self, mut machine: Box<Machine>, mut history: Box<History>) {
        let started = Instant::now();
        self.mailbox().running_since = Some(started);
        let mut event = Event::Interrupted;
        let why = loop {
            match event {
                Event::Interrupted if !self.obey(&mut machine) => return,
                Event::Interrupted | Event::Output => event = history.run(&mut machine, &self.interrupt),
                Event::Input => break Halt::NeedsInput,
                Event::Paused if machine.is_paused_by_breakpoint_alone() && !self.conditions().is_hit(&mut machine) => {
                    let is_wanted = self.interrupt.load(Ordering::Relaxed);
                    event = if is_wanted { Event::Interrupted } else { Event::Output };
                }
                Event::Paused => break Halt::Paused,
                Event::Finished { result } => break Halt::Finished { result },
                Event::Failed(error) => break Halt::Failed(error),
            }
            self.post(machine.output());
        };
        let mut mailbox = self.mailbox();
        (mailbox.spent, mailbox.running_since) = (mailbox.spent + started.elapsed(), None);
        drop(mailbox);
        (self.notify)(Progress::Halted { why, machine, history });
    }

    fn post(&self, printed: &mut Vec<u8>) {
        if printed.is_empty() {
            return;
        }
        let mut mailbox = self.mailbox();
        mailbox.output.append(printed);
        if mailbox.output.len() > KEPT_OUTPUT * 2 {
            let cut = mailbox.output.len() - KEPT_OUTPUT;
            let cut = memchr::memchr(b'\n', &mailbox.output[cut..]).map_or(cut, |length| cut + length + 1);
            *mailbox.dropped_lines.get_or_insert(0) += memchr::memchr_iter(b'\n', &mailbox.output[..cut]).count();
            mailbox.output.drain(..cut);
        }
        if !std::mem::replace(&mut mailbox.announced, true) {
            drop(mailbox);
            (self.notify)(Progress::Output);
        }
    }
}
