//! The standard streams, without buffers.
//!
//! Another process that shares a pipe or a terminal may have made it non-blocking. The flag is that process's too,
//! so it is left as it is, and these wait wherever the system says to try again.

use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

/// Standard output or error.
pub struct Output<S>(S);

pub fn stdout() -> Output<io::Stdout> {
    Output(io::stdout())
}

pub fn stderr() -> Output<io::Stderr> {
    Output(io::stderr())
}

impl<S: AsFd> Write for Output<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match rustix::io::write(&self.0, bytes) {
                Err(Errno::AGAIN) => wait(&self.0, PollFlags::OUT, None)?,
                Err(Errno::INTR) => {}
                written => return Ok(written?),
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard input. Past its deadline, a read that would have to wait fails with `TimedOut`.
pub struct Input {
    deadline: Option<Instant>,
}

pub fn stdin(deadline: Option<Instant>) -> Input {
    Input { deadline }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let stdin = io::stdin();
        if self.deadline.is_some() {
            wait(&stdin, PollFlags::IN, self.deadline)?;
        }
        loop {
            match rustix::io::read(&stdin, &mut *buffer) {
                Err(Errno::AGAIN) => wait(&stdin, PollFlags::IN, self.deadline)?,
                Err(Errno::INTR) => {}
                read => return Ok(read?),
            }
        }
    }
}

/// Also returns when the other end has gone, which the next read or write then reports.
fn wait(stream: &impl AsFd, readiness: PollFlags, deadline: Option<Instant>) -> io::Result<()> {
    loop {
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let left = left.and_then(|left| Timespec::try_from(left).ok());
        match poll(&mut [PollFd::new(stream, readiness)], left.as_ref()) {
            Ok(0) => return Err(io::ErrorKind::TimedOut.into()),
            Ok(_) => return Ok(()),
            Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
    }
}
