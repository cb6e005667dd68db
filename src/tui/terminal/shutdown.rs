//! Every way out other than quitting: a signal, a dropped connection, a panic. Each saves the drafts first.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use crate::editor::storage::Recovery;
use crate::locale::{Locale, Msg};
use crate::tui::services::Event;

/// How long the interface gets to end in good order. It may be stuck writing to a terminal that is gone.
const GRACE: Duration = Duration::from_millis(700);

pub fn guard(events: &Sender<Event>, recovery: &Arc<Recovery>, locale: Locale) -> std::io::Result<()> {
    let end = {
        let (events, recovery) = (events.clone(), Arc::clone(recovery));
        move |signal: i32| {
            let _ = events.send(Event::Ended(signal));
            let _ = recovery.flush();
            std::thread::sleep(GRACE);
            terminate(&recovery, signal);
        }
    };
    // Caught, SIGXFSZ makes a save past the size limit fail, instead of ending the editor.
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ])?;
    let on_signal = end.clone();
    std::thread::spawn(move || signals.forever().find(|&signal| signal != SIGXFSZ).map(on_signal));
    // Not every closed terminal sends SIGHUP: under `nohup` or `sudo`, none arrives.
    std::thread::spawn(move || {
        while poll(&mut [PollFd::new(&std::io::stdout(), PollFlags::HUP)], None) == Err(rustix::io::Errno::INTR) {}
        end(SIGHUP);
    });
    catch_panics(events.clone(), Arc::clone(recovery), locale);
    Ok(())
}

/// Saves, gives the terminal back if it will be taken, and exits as the signal would have.
pub fn terminate(recovery: &Recovery, signal: i32) -> ! {
    let _ = recovery.close();
    std::thread::spawn(move || {
        std::thread::sleep(GRACE / 2);
        signal_hook::low_level::exit(128 + signal);
    });
    super::restore();
    signal_hook::low_level::exit(128 + signal)
}

/// A panic on another thread only costs its task, and is reported inside the editor.
fn catch_panics(events: Sender<Event>, recovery: Arc<Recovery>, locale: Locale) {
    let (interface, report) = (std::thread::current().id(), std::panic::take_hook());
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().id() != interface {
            let _ = events.send(Event::TaskPanicked(panic.to_string()));
            return;
        }
        let saved = recovery.close();
        super::restore();
        report(panic);
        if saved.is_ok() {
            eprintln!("{}", Msg::CrashedButSaved.get(locale));
        }
    }));
}
