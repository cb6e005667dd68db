//! The console: its modes, its size, and reading from it.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
pub use std::os::windows::io::AsHandle as Stream;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use winapi_util::console;
use windows_sys::Win32::System::Console::{
    DISABLE_NEWLINE_AUTO_RETURN, ENABLE_EXTENDED_FLAGS, ENABLE_INSERT_MODE, ENABLE_MOUSE_INPUT,
    ENABLE_PROCESSED_OUTPUT, ENABLE_QUICK_EDIT_MODE, ENABLE_VIRTUAL_TERMINAL_INPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING,
    ENABLE_WINDOW_INPUT,
};

use super::api::{self, Record};
use super::{signals, stream};
use crate::sys::signals::Request;
use crate::sys::terminal::Heard;
use crate::sys::terminal::records::Translator;

/// Every console with escape sequences has had all colours since Windows 10's version 1703, and none sets `TERM`.
pub const IS_TRUE_COLOUR_BY_DEFAULT: bool = true;

const SEQUENCES: u32 = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;

/// Asks a stream that is a terminal to obey escape sequences, and says whether it does.
pub fn enable_sequences(stream: &impl Stream) -> bool {
    let Ok(screen) = stream.as_handle().try_clone_to_owned().map(File::from) else { return false };
    // A terminal with no modes is Git Bash's, at the other end of a pipe.
    console::mode(&screen).map_or(true, |mode| console::set_mode(&screen, mode | SEQUENCES).is_ok())
}

pub struct Device {
    keyboard: File,
    screen: File,
    /// The modes that they were found in.
    keyboard_mode: u32,
    screen_mode: u32,
    /// With the bytes that it has made, and that have not been read.
    translator: Mutex<(Translator, VecDeque<u8>)>,
}

impl Device {
    /// Fails with `Unsupported` where the output is not a console that obeys escape sequences.
    pub fn open() -> io::Result<Device> {
        let screen = File::from(io::stdout().as_handle().try_clone_to_owned()?);
        let screen_mode = console::mode(&screen).map_err(|_| ErrorKind::Unsupported)?;
        console::set_mode(&screen, screen_mode | SEQUENCES).map_err(|_| ErrorKind::Unsupported)?;
        // Not standard input, where a program may have been piped in.
        let keyboard = File::options().read(true).write(true).open("CONIN$")?;
        let mut keyboard_mode = console::mode(&keyboard)?;
        // Without this flag the console does not tell the other two, which are on by default.
        if keyboard_mode & ENABLE_EXTENDED_FLAGS == 0 {
            keyboard_mode |= ENABLE_EXTENDED_FLAGS | ENABLE_QUICK_EDIT_MODE | ENABLE_INSERT_MODE;
        }
        Ok(Device { keyboard, screen, keyboard_mode, screen_mode, translator: Mutex::default() })
    }

    pub fn enter_raw_mode(&self) -> io::Result<()> {
        console::set_mode(&self.screen, self.screen_mode | SEQUENCES | DISABLE_NEWLINE_AUTO_RETURN)?;
        self.set_keyboard_mode(false)
    }

    /// The console's own selection takes every click, so it is on only while the mouse is not wanted.
    fn set_keyboard_mode(&self, has_mouse: bool) -> io::Result<()> {
        let mouse = if has_mouse { ENABLE_MOUSE_INPUT } else { self.keyboard_mode & ENABLE_QUICK_EDIT_MODE };
        let mode = ENABLE_WINDOW_INPUT | ENABLE_EXTENDED_FLAGS | mouse;
        // Only VT input marks a paste, but the records say all the rest.
        console::set_mode(&self.keyboard, mode | ENABLE_VIRTUAL_TERMINAL_INPUT)
            .or_else(|_| console::set_mode(&self.keyboard, mode))
    }

    /// The sequences come first, while they are still obeyed.
    pub fn give_back(&self, last_sequences: &[u8]) {
        let _ = stream::stdout().write_all(last_sequences);
        let _ = console::set_mode(&self.keyboard, self.keyboard_mode);
        let _ = console::set_mode(&self.screen, self.screen_mode);
    }

    pub fn set_mouse(&self, is_on: bool) {
        let _ = self.set_keyboard_mode(is_on);
    }

    /// The columns and rows of the window, not of what it can scroll to.
    pub fn size(&self) -> Option<(u16, u16)> {
        let window = console::screen_buffer_info(&self.screen).ok()?.window_rect();
        let length = |first: i16, last: i16| u16::try_from(i32::from(last) - i32::from(first) + 1).ok();
        length(window.left, window.right).zip(length(window.top, window.bottom))
    }

    pub fn is_lent_out(&self) -> bool {
        false
    }

    /// Waits for bytes, for ever if there is no `patience`.
    pub fn read(&self, buffer: &mut [u8], patience: Option<Duration>) -> Heard {
        let deadline = patience.map(|patience| Instant::now() + patience);
        let (translator, unread) = &mut *self.translator.lock().unwrap_or_else(PoisonError::into_inner);
        while unread.is_empty() {
            let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            if left.is_some_and(|left| matches!(api::wait(&self.keyboard, left), Ok(false))) {
                return Heard::Silence;
            }
            let Ok(records) = api::read_records(&self.keyboard) else { return Heard::HungUp };
            for record in records {
                match record {
                    Record::Key(key) => unread.extend(translator.key(key)),
                    Record::Mouse(mouse) => unread.extend(translator.mouse(mouse)),
                    Record::Resized => signals::announce(Request::Resized),
                }
            }
        }
        unread.read(buffer).map_or(Heard::HungUp, Heard::Bytes)
    }

    /// A console says so itself when it is closed.
    pub fn wait_for_hang_up(&self) -> bool {
        false
    }
}
