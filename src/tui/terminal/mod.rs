//! The terminal itself: taking it over, giving it back, and writing to it.

mod painter;
mod shutdown;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use base64::Engine;
pub use painter::Painter;
pub use shutdown::{guard, terminate};

/// The alternate screen, no wrapping at the margin, and bracketed paste.
const ENTER: &str = "\x1b[?1049h\x1b[?7l\x1b[?2004h";
const LEAVE: &str = "\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";
/// Presses and drags only: reports of every movement would keep a slow link busy.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";
/// Terminals drop a longer clipboard sequence, or print it.
const MAX_CLIPBOARD: usize = 1 << 20;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Writes without the lock on standard output, which a stalled thread may hold.
struct Tty;

impl Write for Tty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(rustix::io::write(io::stdout(), bytes)?)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn write(bytes: &[u8]) -> io::Result<()> {
    Tty.write_all(bytes)
}

pub fn take() -> io::Result<()> {
    crossterm::terminal::enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    write(ENTER.as_bytes())
}

pub fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = crossterm::terminal::disable_raw_mode();
        let _ = write([MOUSE_OFF, LEAVE].concat().as_bytes());
    }
}

pub fn set_mouse(is_on: bool) {
    let _ = write(if is_on { MOUSE_ON } else { MOUSE_OFF }.as_bytes());
}

/// Asks the user's own terminal, wherever it is, to put text on its clipboard (OSC 52).
pub fn copy(text: &str) {
    if text.len() <= MAX_CLIPBOARD {
        let _ = write(format!("\x1b]52;c;{}\x07", base64::engine::general_purpose::STANDARD.encode(text)).as_bytes());
    }
}

/// A terminal that reports no size is taken to be 80 by 24.
pub fn size() -> (u16, u16) {
    crossterm::terminal::window_size()
        .ok()
        .map(|size| (size.columns, size.rows))
        .filter(|&(columns, rows)| columns > 0 && rows > 0)
        .unwrap_or((80, 24))
}
