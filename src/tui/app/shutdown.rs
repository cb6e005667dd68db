//! Every way out other than quitting: a signal, a dropped connection, a panic. Each saves the drafts first.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::services::Event;
use crate::editor::storage::Recovery;
use crate::locale::{Locale, Msg};
use crate::sys::signals::{self, Ending, Request};
use crate::tui::terminal::{GRACE, Terminal};

pub fn guard(
    terminal: &Arc<Terminal>,
    events: &Sender<Event>,
    recovery: &Arc<Recovery>,
    locale: Locale,
) -> std::io::Result<()> {
    let answer = {
        let (terminal, events, recovery) = (Arc::clone(terminal), events.clone(), Arc::clone(recovery));
        move |request: Request| {
            let _ = events.send(Event::System(request));
            if let Request::End(ending) = request {
                let _ = recovery.flush();
                std::thread::sleep(GRACE);
                terminate(&terminal, &recovery, ending);
            }
        }
    };
    signals::watch(answer.clone())?;
    // Not every closed terminal sends SIGHUP: under `nohup` or `sudo`, none arrives.
    let watched = Arc::clone(terminal);
    std::thread::spawn(move || {
        if watched.wait_for_hang_up() {
            answer(Request::End(Ending::HANG_UP));
        }
    });
    catch_panics(Arc::clone(terminal), events.clone(), Arc::clone(recovery), locale);
    Ok(())
}

/// Saves, gives the terminal back if it will be taken, and exits as the signal would have.
pub fn terminate(terminal: &Terminal, recovery: &Recovery, ending: Ending) -> ! {
    let _ = recovery.close();
    std::thread::spawn(move || {
        std::thread::sleep(GRACE / 2);
        ending.exit();
    });
    terminal.restore();
    ending.exit()
}

/// A panic on another thread only costs its task, and is reported inside the editor.
fn catch_panics(terminal: Arc<Terminal>, events: Sender<Event>, recovery: Arc<Recovery>, locale: Locale) {
    let (interface, report) = (std::thread::current().id(), std::panic::take_hook());
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().id() != interface {
            let _ = events.send(Event::TaskPanicked(panic.to_string()));
            return;
        }
        let saved = recovery.close();
        terminal.restore();
        report(panic);
        if saved.is_ok() {
            eprintln!("{}", Msg::CrashedButSaved.get(locale));
        }
    }));
}
