//! This process: its threads' priority, and telling from another whether it still runs.

use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Process {
    host: String,
    id: u32,
    /// Tells it from a later process with the same number, where the system says.
    started: Option<String>,
}

fn host() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

/// Linux's state letter and start time for a process.
fn status(id: u32) -> Option<(String, String)> {
    let line = std::fs::read(format!("/proc/{id}/stat")).ok()?;
    // The second field is the program's name, which may hold anything.
    let line = String::from_utf8_lossy(&line);
    let fields: Vec<&str> = line.rsplit_once(')')?.1.split_whitespace().collect();
    Some((fields.first()?.to_string(), fields.get(19)?.to_string()))
}

/// The processor time that the calling thread has had.
pub fn thread_time() -> std::time::Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.try_into().unwrap_or_default()
}

/// Makes the calling thread yield the processor to others, so that a long check does not slow typing.
pub fn give_way() {
    // Only on Linux does a priority belong to one thread.
    if cfg!(target_os = "linux") {
        let _ = rustix::process::nice(10);
    }
}

impl Process {
    pub fn current() -> Process {
        let id = std::process::id();
        Process { host: host(), id, started: status(id).map(|(_, started)| started) }
    }

    /// `None` for a process of another machine.
    pub fn is_running(&self) -> Option<bool> {
        if self.host != host() {
            return None;
        }
        if let Some(((state, started), own)) = status(self.id).zip(self.started.as_ref()) {
            return Some(state != "Z" && started == *own);
        }
        let id = i32::try_from(self.id).ok().and_then(Pid::from_raw)?;
        Some(test_kill_process(id) != Err(Errno::SRCH))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_process_is_told_from_one_that_ended_took_its_number_or_is_elsewhere() {
        let own = Process::current();
        assert_eq!(own.is_running(), Some(true));
        assert_eq!(Process { host: "another".to_owned(), ..own.clone() }.is_running(), None);
        assert_eq!(Process { id: i32::MAX as u32, ..own.clone() }.is_running(), Some(false));
        if cfg!(target_os = "linux") {
            assert_eq!(Process { started: Some("earlier".to_owned()), ..own }.is_running(), Some(false));
        }
    }
}
