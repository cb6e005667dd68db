//! The standard streams, without buffers for output.
//!
//! They go through the standard library, which speaks UTF-16 to a console, whatever its code page, and passes UTF-8
//! to files and pipes as it is.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

/// Standard output or error.
pub struct Output<S>(S);

pub fn stdout() -> Output<io::Stdout> {
    Output(io::stdout())
}

pub fn stderr() -> Output<io::Stderr> {
    Output(io::stderr())
}

impl<S: Write> Write for Output<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(bytes)?;
        self.0.flush().map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard input. Past its deadline, a read that would have to wait fails with `TimedOut`.
pub struct Input {
    deadline: Option<Instant>,
    /// A read of a pipe or of a console's line cannot be given a time, so a thread does it.
    arriving: Option<Receiver<io::Result<Vec<u8>>>>,
    unread: VecDeque<u8>,
}

pub fn stdin(deadline: Option<Instant>) -> Input {
    Input { deadline, arriving: None, unread: VecDeque::new() }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(deadline) = self.deadline else { return io::stdin().read(buffer) };
        if self.unread.is_empty() {
            let arriving = self.arriving.get_or_insert_with(read_in_background);
            match arriving.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => {
                    self.arriving = None;
                    self.unread = bytes?.into();
                }
                Err(RecvTimeoutError::Timeout) => return Err(io::ErrorKind::TimedOut.into()),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            }
        }
        self.unread.read(buffer)
    }
}

/// Only once, so that nothing is taken from the keyboard that the program has not asked for.
fn read_in_background() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, arriving) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = vec![0; 1 << 14];
        sender.send(io::stdin().read(&mut bytes).map(|count| bytes[..count].to_vec()))
    });
    arriving
}
