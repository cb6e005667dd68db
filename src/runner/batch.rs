//! A run from start to end on the calling thread, between a reader and a writer.

use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::diagnostic::{Diagnostic, diagnostic};
use crate::ir::Program;
use crate::source::{MAX_SOURCE_BYTES, Span};
use crate::vm::{Event, Limits, Machine};

#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    pub limits: Limits,
    pub time: Option<Duration>,
    pub output_bytes: Option<usize>,
}

#[derive(Debug)]
pub enum Outcome {
    Finished { result: i64 },
    Failed(Box<Diagnostic>),
    CannotWrite(io::Error),
}

/// With `streams`, each print is written at once.
pub fn run_to_end(
    program: Arc<Program>,
    budget: Budget,
    streams: bool,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
) -> Outcome {
    let mut machine = Machine::new(program, budget.limits);
    if streams {
        machine.stream_output();
    }
    let interrupt = &AtomicBool::new(false);
    let Some(time) = budget.time else { return drive(&mut machine, budget, interrupt, input, output) };
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            interrupt.store(ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout), Ordering::Relaxed)
        });
        drive(&mut machine, budget, interrupt, input, output)
    })
}

fn drive(
    machine: &mut Machine,
    budget: Budget,
    interrupt: &AtomicBool,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
) -> Outcome {
    let timed_out =
        || diagnostic!(TimedOut, Span::default(), seconds = budget.time.unwrap_or_default().as_secs_f64().to_string());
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
            Event::Input => match read_line(input) {
                Err(error) if error.kind() == io::ErrorKind::TimedOut => timed_out(),
                line => {
                    machine.provide_line(line.ok().flatten());
                    continue;
                }
            },
            Event::Interrupted => timed_out(),
            Event::Finished { result } => return Outcome::Finished { result },
            Event::Failed(error) => return Outcome::Failed(error),
        };
        return Outcome::Failed(machine.locate(Box::new(limit)));
    }
}

/// A line without its end. One that is not UTF-8 is read as Windows-1252, as a source file would be.
fn read_line(input: &mut dyn BufRead) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    if input.take(MAX_SOURCE_BYTES as u64).read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    let line = String::from_utf8(bytes)
        .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned());
    Ok(Some(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned()))
}

/// Standard input that stops waiting at a deadline, so that a time limit also covers a program that waits for a line.
pub struct TimedStdin(pub Option<Instant>);

impl Read for TimedStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let stdin = io::stdin();
        let wait =
            self.0.and_then(|deadline| Timespec::try_from(deadline.saturating_duration_since(Instant::now())).ok());
        if wait.is_some() && poll(&mut [PollFd::new(&stdin, PollFlags::IN)], wait.as_ref())? == 0 {
            return Err(io::ErrorKind::TimedOut.into());
        }
        Ok(rustix::io::read(&stdin, buffer)?)
    }
}
