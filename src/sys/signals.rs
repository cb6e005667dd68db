//! What the system asks of a process, and stopping or ending this one.

pub use super::platform::signals::{catch_interrupt, has_job_control, stop_job, stop_process, watch};

/// Why the process has to end, as the number of the Unix signal that would have ended it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending(pub(super) i32);

impl Ending {
    pub const HANG_UP: Ending = Ending(1);

    /// Exits with the status that a shell gives to that signal, without waiting for any thread.
    pub fn exit(self) -> ! {
        super::platform::signals::exit_now(128 + self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(windows, expect(dead_code, reason = "no process is suspended there"))]
pub enum Request {
    End(Ending),
    Suspend,
    /// The process was stopped, with or without being asked, and runs again.
    Continued,
    Resized,
}
