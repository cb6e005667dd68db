//! A console's control events, which stand for signals.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, OnceLock};

use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT};
use windows_sys::core::BOOL;

use super::api;
use crate::sys::signals::{Ending, Request};

static WATCHER: OnceLock<Sender<Request>> = OnceLock::new();
/// The two flags of [`catch_interrupt`].
static INTERRUPT: OnceLock<(Arc<AtomicBool>, Arc<AtomicBool>)> = OnceLock::new();

pub fn exit_now(status: i32) -> ! {
    std::process::exit(status)
}

/// Calls `answer` for each request, on a thread of its own. It must end the process when asked to.
pub fn watch(answer: impl FnMut(Request) + Send + 'static) -> io::Result<()> {
    let (sender, requests) = mpsc::channel();
    WATCHER.set(sender).map_err(|_| io::ErrorKind::AlreadyExists)?;
    std::thread::spawn(move || requests.into_iter().for_each(answer));
    api::add_control_handler(ask_to_end)
}

pub(super) fn announce(request: Request) {
    if let Some(watcher) = WATCHER.get() {
        let _ = watcher.send(request);
    }
}

extern "system" fn ask_to_end(event: u32) -> BOOL {
    announce(Request::End(match event {
        CTRL_C_EVENT => Ending(2),
        CTRL_BREAK_EVENT => Ending(3),
        _ => Ending::HANG_UP,
    }));
    // When its window is closed, a process is ended as soon as this returns, or else after five seconds.
    loop {
        std::thread::park();
    }
}

/// Makes Ctrl+C set `interrupt`. While `ends_process` is set, it does that as usual.
pub fn catch_interrupt(interrupt: Arc<AtomicBool>, ends_process: Arc<AtomicBool>) -> io::Result<()> {
    INTERRUPT.set((interrupt, ends_process)).map_err(|_| io::ErrorKind::AlreadyExists)?;
    api::add_control_handler(note_interrupt)
}

extern "system" fn note_interrupt(event: u32) -> BOOL {
    let Some((interrupt, ends_process)) = INTERRUPT.get().filter(|_| event == CTRL_C_EVENT) else { return 0 };
    let is_caught = !ends_process.load(Ordering::SeqCst);
    interrupt.store(true, Ordering::SeqCst);
    is_caught.into()
}

/// No shell of Windows can bring a stopped program back, so the two functions below are never asked for.
pub fn has_job_control() -> bool {
    false
}

pub fn stop_process() {}

pub fn stop_job() {}
