//! A run from start to end on the calling thread, between a reader and a writer.

use std::io::{self, BufRead, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::diagnostic::{Diagnostic, diagnostic};
use crate::ir::Program;
use crate::source::{InputLines, ReadError, Span};
use crate::sys::process::thread_time;
use crate::vm::{Engine, Event, Limits, Machine};

/// Once its time has passed on the clock, a run is asked this often whether it has really had it.
const OVERTIME_LOOK: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    pub limits: Limits,
    pub engine: Engine,
    pub time: Option<Duration>,
    /// Only the time on a processor counts, so that other work on the machine cannot use it up.
    pub is_processor_time: bool,
    pub output_bytes: Option<usize>,
}

#[derive(Debug)]
pub enum Outcome {
    Finished {
        result: i64,
    },
    Failed(Box<Diagnostic>),
    CannotWrite(io::Error),
    /// The input is not text.
    CannotRead(ReadError),
}

/// With `streams`, each print is written at once.
pub fn run_to_end(
    program: Arc<Program>,
    budget: Budget,
    streams: bool,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
) -> Outcome {
    run_on_lines(program, budget, streams, &mut InputLines::new(input), output)
}

/// The same, for a caller that asks afterwards how the input was read.
pub fn run_on_lines(
    program: Arc<Program>,
    budget: Budget,
    streams: bool,
    input: &mut InputLines,
    output: &mut dyn Write,
) -> Outcome {
    let mut machine = Machine::new(program, budget.limits);
    machine.set_engine(budget.engine);
    if streams {
        machine.stream_output();
    }
    let interrupt = &AtomicBool::new(false);
    let Some(time) = budget.time else { return drive(&mut machine, budget, interrupt, input, output) };
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut wait = time;
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                interrupt.store(true, Ordering::Relaxed);
                wait = OVERTIME_LOOK;
            }
        });
        drive(&mut machine, budget, interrupt, input, output)
    })
}

fn drive(
    machine: &mut Machine,
    budget: Budget,
    interrupt: &AtomicBool,
    input: &mut InputLines,
    output: &mut dyn Write,
) -> Outcome {
    let timed_out =
        || diagnostic!(TimedOut, Span::default(), seconds = budget.time.unwrap_or_default().as_secs_f64().to_string());
    let started = thread_time();
    let mut room = budget.output_bytes.unwrap_or(usize::MAX);
    loop {
        let event = machine.run(interrupt);
        let printed = machine.output();
        let is_flood = printed.len() > room;
        printed.truncate(room);
        room -= printed.len();
        if let Err(error) = output.write_all(printed).and_then(|()| output.flush()) {
            return Outcome::CannotWrite(error);
        }
        printed.clear();
        let limit = match event {
            _ if is_flood => {
                diagnostic!(TooMuchOutput, Span::default(), limit = budget.output_bytes.unwrap_or(0) >> 20)
            }
            Event::Output | Event::Paused => continue,
            Event::Input => match input.next_line() {
                Err(ReadError::Io(error)) if error.kind() == io::ErrorKind::TimedOut => timed_out(),
                Err(error @ ReadError::Foreign(_)) => return Outcome::CannotRead(error),
                line => {
                    machine.provide_line(line.ok().flatten());
                    continue;
                }
            },
            Event::Interrupted if budget.is_processor_time && Some(thread_time() - started) < budget.time => {
                interrupt.store(false, Ordering::Relaxed);
                continue;
            }
            Event::Interrupted => timed_out(),
            Event::Finished { result } => return Outcome::Finished { result },
            Event::Failed(error) => return Outcome::Failed(error),
        };
        return Outcome::Failed(machine.locate(Box::new(limit)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It keeps its thread off the processor, as other programs would.
    struct Stalling;

    impl Write for Stalling {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            std::thread::sleep(Duration::from_millis(600));
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn time_off_the_processor_does_not_count_against_a_graded_run() {
        let program =
            crate::testing::analyse("ty", "print(1); for (int i = 0; i < 9; i++) { }").program(false).unwrap();
        let budget = Budget { time: Some(Duration::from_millis(200)), is_processor_time: true, ..Budget::default() };
        let outcome = run_to_end(program, budget, true, &mut io::empty(), &mut Stalling);
        assert!(matches!(outcome, Outcome::Finished { .. }), "{outcome:?}");
    }
}
