//! Processes and threads.

use std::time::Duration;

use winapi_util::sysinfo::{ComputerNameKind, get_computer_name};
use windows_sys::Win32::Foundation::ERROR_INVALID_PARAMETER;

use super::api;

pub fn host() -> String {
    get_computer_name(ComputerNameKind::PhysicalDnsHostname).unwrap_or_default().to_string_lossy().into_owned()
}

/// The processor time that the calling thread has had.
pub fn thread_time() -> Duration {
    api::thread_time().unwrap_or_default()
}

/// Makes the calling thread yield the processor to others, so that a long check does not slow typing.
pub fn give_way() {
    let _ = api::lower_thread_priority();
}

pub fn start_of(id: u32) -> Option<String> {
    api::open_process(id).and_then(|process| api::process_start(&process)).ok().map(|start| start.to_string())
}

pub fn is_running(id: u32, started: Option<&str>) -> Option<bool> {
    let process = match api::open_process(id) {
        Ok(process) => process,
        // That is the answer for a number that no process has. Any other refusal is of one that exists.
        Err(error) => return Some(error.raw_os_error() != Some(ERROR_INVALID_PARAMETER.cast_signed())),
    };
    let found = api::process_start(&process).ok()?.to_string();
    Some(!api::wait(&process, Duration::ZERO).ok()? && started.is_none_or(|expected| found == expected))
}
