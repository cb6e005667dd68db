//! Signals and job control.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustix::process::{self, Signal};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
use signal_hook::iterator::Signals;

use crate::sys::signals::{Ending, Request};

pub fn exit_now(status: i32) -> ! {
    signal_hook::low_level::exit(status)
}

/// Calls `answer` for each request, on a thread of its own.
pub fn watch(mut answer: impl FnMut(Request) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH, SIGXFSZ])?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGTSTP => answer(Request::Suspend),
                SIGCONT => answer(Request::Continued),
                SIGWINCH => answer(Request::Resized),
                // Caught, it makes a write past the size limit fail, instead of ending the process.
                SIGXFSZ => {}
                _ => answer(Request::End(Ending(signal))),
            }
        }
    });
    Ok(())
}

/// Makes Ctrl+C set `interrupt`. While `ends_process` is set, it does that as usual.
pub fn catch_interrupt(interrupt: Arc<AtomicBool>, ends_process: Arc<AtomicBool>) -> io::Result<()> {
    signal_hook::flag::register_conditional_default(SIGINT, ends_process)?;
    signal_hook::flag::register(SIGINT, interrupt).map(drop)
}

/// Whether a shell started this as a job, and so could bring it back. Such a job has a process group of its own.
pub fn has_job_control() -> bool {
    process::getsid(None).is_ok_and(|leader| leader != process::getpgrp())
}

/// Stops this process until it is continued.
pub fn stop_process() {
    let _ = process::kill_process(process::getpid(), Signal::STOP);
}

/// Also stops whatever wraps this process, such as a script, so that the shell takes the terminal back.
pub fn stop_job() {
    let _ = process::kill_current_process_group(Signal::STOP);
}
