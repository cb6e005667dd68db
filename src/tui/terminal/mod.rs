//! The terminal itself: taking it over, giving it back, and writing to it.

mod painter;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub use painter::Painter;

use crate::sys::terminal::{Device, Profile, Report, listen};
use crate::sys::{signals, stream};

/// The alternate screen, no wrapping at the margin, and bracketed paste.
const ENTER: &str = "\x1b[?1049h\x1b[?7l\x1b[?2004h";
const LEAVE: &str = "\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";
/// Presses and drags only: reports of every movement would keep a slow link busy.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";

/// How long the interface gets to end in good order. It may be stuck writing to a terminal that is gone.
pub const GRACE: Duration = Duration::from_millis(700);

pub struct Terminal {
    device: Device,
    profile: Profile,
    is_taken: AtomicBool,
    has_mouse: AtomicBool,
}

impl Terminal {
    pub fn open(profile: Profile) -> io::Result<Terminal> {
        Ok(Terminal { device: Device::open()?, profile, is_taken: false.into(), has_mouse: false.into() })
    }

    /// Writes nothing while the terminal is the shell's.
    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        if self.is_taken.load(Ordering::SeqCst) { stream::stdout().write_all(bytes) } else { Ok(()) }
    }

    pub fn take(&self) -> io::Result<()> {
        self.device.enter_raw_mode()?;
        self.is_taken.store(true, Ordering::SeqCst);
        self.has_mouse.store(false, Ordering::SeqCst);
        self.write(ENTER.as_bytes())
    }

    pub fn restore(&self) {
        if self.is_taken.swap(false, Ordering::SeqCst) {
            self.device.give_back([MOUSE_OFF, LEAVE].concat().as_bytes());
        }
    }

    /// Takes the terminal again after a stop. Continued in the background, as by `bg`, it stops once more.
    pub fn retake(&self) -> io::Result<()> {
        // `kill` also continues a stopped job, so the signal that follows gets the time to end it.
        const PAUSE: Duration = Duration::from_millis(50);
        for _ in 0..2 * GRACE.as_millis() / PAUSE.as_millis() {
            if !self.device.is_lent_out() {
                return self.take();
            }
            self.is_taken.store(false, Ordering::SeqCst);
            std::thread::sleep(PAUSE);
        }
        signals::stop_process();
        Ok(())
    }

    pub fn set_mouse(&self, is_on: bool) {
        if self.has_mouse.swap(is_on, Ordering::SeqCst) != is_on {
            self.device.set_mouse(is_on);
            let _ = self.write(if is_on { MOUSE_ON } else { MOUSE_OFF }.as_bytes());
        }
    }

    /// A terminal that reports no size is taken to be 80 by 24.
    pub fn size(&self) -> (u16, u16) {
        self.device.size().unwrap_or((80, 24))
    }

    /// Returns `true` when the terminal is gone, and `false` at once if this system cannot tell.
    pub fn wait_for_hang_up(&self) -> bool {
        self.device.wait_for_hang_up()
    }

    /// Returns when the terminal is gone.
    pub fn listen(&self, deliver: impl FnMut(Report)) {
        listen(&self.device, &self.profile, deliver);
    }
}
