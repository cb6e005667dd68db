//! The editor on a hidden Windows console, to which input records are written as a keyboard or a terminal would.

use std::fs::File;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, Stdio};

use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};
use windows_sys::Win32::System::Threading::{CREATE_NO_WINDOW, CreateRemoteThread};

use super::{BINARY, Home, eventually};

/// A process has one console, so each test runs again in a process of its own.
pub fn in_own_console(test: impl FnOnce()) {
    const MARK: &str = "TYPESTY_TEST_HAS_CONSOLE";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let mut again = Command::new(std::env::current_exe().unwrap());
    again.args(["--exact", std::thread::current().name().unwrap()]).env(MARK, "1").creation_flags(CREATE_NO_WINDOW);
    // Not a pipe, which whatever Wine starts for the clipboard would keep open.
    let file = tempfile::NamedTempFile::new().unwrap();
    again.stdin(Stdio::null()).stdout(file.reopen().unwrap()).stderr(Stdio::null()).status().unwrap();
    let report = std::fs::read_to_string(file.path()).unwrap();
    assert!(report.contains("1 passed"), "{report}");
}

pub struct Editor {
    keyboard: File,
    child: Child,
}

fn open(device: &str) -> File {
    File::options().read(true).write(true).open(device).unwrap()
}

pub fn keyboard_mode() -> u32 {
    winapi_util::console::mode(open("CONIN$")).unwrap()
}

impl Home {
    /// Waits until the editor has taken the console.
    pub fn edit(&self, arguments: &[&str]) -> Editor {
        let (keyboard, mut command) = (open("CONIN$"), Command::new(BINARY));
        // An editor that was killed has left its modes.
        winapi_util::console::set_mode(&keyboard, keyboard_mode() | ENABLE_LINE_INPUT).unwrap();
        command.env_clear().envs(self.variables()).current_dir(self.path("")).args(arguments);
        let child = command.stdin(open("CONIN$")).stdout(open("CONOUT$")).stderr(open("CONOUT$")).spawn().unwrap();
        assert!(eventually(|| keyboard_mode() & ENABLE_LINE_INPUT == 0));
        let mut editor = Editor { keyboard, child };
        // Under Wine, the read that an ended editor left waiting takes the next records. Shift alone costs nothing.
        editor.key(0x10, 0, 0);
        editor
    }
}

impl Editor {
    fn send(&mut self, kind: u32, event: INPUT_RECORD_0) -> &mut Editor {
        let record = INPUT_RECORD { EventType: kind as u16, Event: event };
        // SAFETY: one record, and a count to write to.
        assert_ne!(unsafe { WriteConsoleInputW(self.keyboard.as_raw_handle(), &record, 1, &mut 0) }, 0);
        self
    }

    /// A real key, with its virtual key code, the unit of UTF-16 that it types, and the modifiers that are held.
    pub fn key(&mut self, code: u16, unit: u16, modifiers: u32) -> &mut Editor {
        for is_down in [1, 0] {
            let key = KEY_EVENT_RECORD {
                bKeyDown: is_down,
                wRepeatCount: 1,
                wVirtualKeyCode: code,
                wVirtualScanCode: 0,
                uChar: KEY_EVENT_RECORD_0 { UnicodeChar: unit },
                dwControlKeyState: modifiers,
            };
            self.send(KEY_EVENT, INPUT_RECORD_0 { KeyEvent: key });
        }
        self
    }

    pub fn ctrl(&mut self, letter: u8) -> &mut Editor {
        self.key(letter.into(), (letter & 0x1f).into(), LEFT_CTRL_PRESSED)
    }

    /// Characters that no key made, as a terminal's sequences are.
    pub fn write(&mut self, text: &str) -> &mut Editor {
        for unit in text.encode_utf16() {
            self.key(0, unit, 0);
        }
        self
    }

    pub fn click(&mut self, column: i16, row: i16) -> &mut Editor {
        for buttons in [FROM_LEFT_1ST_BUTTON_PRESSED, 0] {
            let place = COORD { X: column, Y: row };
            let mouse = MOUSE_EVENT_RECORD { dwMousePosition: place, dwButtonState: buttons, ..Default::default() };
            self.send(MOUSE_EVENT, INPUT_RECORD_0 { MouseEvent: mouse });
        }
        self
    }

    /// Does what Windows does when the window is closed: it runs the process's handlers on a new thread.
    pub fn close_window(&mut self) -> &mut Editor {
        // SAFETY: `CtrlRoutine` is a thread's routine, at the same address in every process.
        unsafe {
            let library = GetModuleHandleA(c"kernelbase.dll".as_ptr().cast());
            let routine = GetProcAddress(library, c"CtrlRoutine".as_ptr().cast()).unwrap();
            let routine: unsafe extern "system" fn(*mut std::ffi::c_void) -> u32 = std::mem::transmute(routine);
            let (process, event) =
                (self.child.as_raw_handle(), std::ptr::without_provenance(CTRL_CLOSE_EVENT as usize));
            assert!(!CreateRemoteThread(process, std::ptr::null(), 0, Some(routine), event, 0, &mut 0).is_null());
        }
        self
    }

    #[track_caller]
    pub fn status(&mut self) -> i32 {
        assert!(eventually(|| self.child.try_wait().unwrap().is_some()), "it has not exited");
        self.child.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
