//! Processes and threads.

use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};

pub fn host() -> String {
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

pub fn start_of(id: u32) -> Option<String> {
    status(id).map(|(_, started)| started)
}

pub fn is_running(id: u32, started: Option<&str>) -> Option<bool> {
    if let Some(((state, found), expected)) = status(id).zip(started) {
        return Some(state != "Z" && found == expected);
    }
    let id = i32::try_from(id).ok().and_then(Pid::from_raw)?;
    Some(test_kill_process(id) != Err(Errno::SRCH))
}
