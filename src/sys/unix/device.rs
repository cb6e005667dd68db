//! The terminal device: its modes, its size, and reading from it.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
pub use std::os::fd::AsFd as Stream;
use std::os::fd::OwnedFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::termios::{self, OptionalActions, Termios};

use super::stream;
use crate::sys::terminal::Heard;

pub struct Device {
    keyboard: OwnedFd,
    /// The modes that it was found in.
    original: Termios,
}

/// Whether a terminal's name says nothing of its colours, because it has them all.
pub const IS_TRUE_COLOUR_BY_DEFAULT: bool = false;

/// Whether a stream that is a terminal obeys escape sequences.
pub fn enable_sequences(_: &impl Stream) -> bool {
    true
}

impl Device {
    /// Standard input, or the process's own terminal if a program was piped in there.
    pub fn open() -> io::Result<Device> {
        let stdin = io::stdin();
        let keyboard = if stdin.is_terminal() {
            stdin.as_fd().try_clone_to_owned()?
        } else {
            File::options().read(true).write(true).open("/dev/tty")?.into()
        };
        Ok(Device { original: termios::tcgetattr(&keyboard)?, keyboard })
    }

    pub fn enter_raw_mode(&self) -> io::Result<()> {
        let mut raw = self.original.clone();
        raw.make_raw();
        Ok(termios::tcsetattr(&self.keyboard, OptionalActions::Now, &raw)?)
    }

    /// The modes come first, since writing may wait for ever.
    pub fn give_back(&self, last_sequences: &[u8]) {
        let _ = termios::tcsetattr(&self.keyboard, OptionalActions::Now, &self.original);
        let _ = stream::stdout().write_all(last_sequences);
    }

    /// The escape sequences alone do that here.
    pub fn set_mouse(&self, _: bool) {}

    /// Columns and rows, if it knows them.
    pub fn size(&self) -> Option<(u16, u16)> {
        let size = termios::tcgetwinsize(&self.keyboard).ok()?;
        (size.ws_col > 0 && size.ws_row > 0).then_some((size.ws_col, size.ws_row))
    }

    /// Whether the shell has given the terminal to another job.
    pub fn is_lent_out(&self) -> bool {
        termios::tcgetpgrp(&self.keyboard).is_ok_and(|group| group != rustix::process::getpgrp())
    }

    /// Waits for bytes, for ever if there is no `patience`.
    pub fn read(&self, buffer: &mut [u8], patience: Option<Duration>) -> Heard {
        let timeout = patience.and_then(|patience| Timespec::try_from(patience).ok());
        loop {
            match poll(&mut [PollFd::new(&self.keyboard, PollFlags::IN)], timeout.as_ref()) {
                Ok(0) => return Heard::Silence,
                Err(Errno::INTR) => continue,
                // Where `poll` cannot watch a terminal, `read` does the waiting.
                Ok(_) | Err(_) => {}
            }
            match rustix::io::read(&self.keyboard, &mut *buffer) {
                Err(Errno::INTR | Errno::AGAIN) => {}
                Ok(0) | Err(_) => return Heard::HungUp,
                Ok(count) => return Heard::Bytes(count),
            }
        }
    }

    /// Returns `true` when the terminal is gone, and `false` at once if this system cannot tell.
    pub fn wait_for_hang_up(&self) -> bool {
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::HUP)];
        while poll(&mut watched, None) == Err(Errno::INTR) {}
        is_hang_up(watched[0].revents())
    }
}

/// `poll` also returns when it fails, and with `NVAL` for a device that it cannot watch.
fn is_hang_up(events: PollFlags) -> bool {
    events.intersects(PollFlags::HUP | PollFlags::ERR)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_hup_or_err_is_a_hang_up() {
        let events =
            [PollFlags::HUP, PollFlags::ERR | PollFlags::OUT, PollFlags::NVAL, PollFlags::OUT, PollFlags::empty()];
        assert_eq!(events.map(is_hang_up), [true, true, false, false, false]);
    }
}
