//! This process: its threads' priority, and telling from another whether it still runs.

use serde::{Deserialize, Serialize};

pub use super::platform::process::{give_way, thread_time};
use super::platform::process::{host, is_running, start_of};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Process {
    host: String,
    id: u32,
    /// Tells it from a later process with the same number, where the system says.
    started: Option<String>,
}

impl Process {
    pub fn current() -> Process {
        let id = std::process::id();
        Process { host: host(), id, started: start_of(id) }
    }

    /// `None` for a process of another machine.
    pub fn is_running(&self) -> Option<bool> {
        if self.host == host() { is_running(self.id, self.started.as_deref()) } else { None }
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
        if cfg!(any(target_os = "linux", windows)) {
            assert_eq!(Process { started: Some("earlier".to_owned()), ..own }.is_running(), Some(false));
        }
    }
}
