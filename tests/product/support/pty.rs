//! The editor on a real pty, with its screen emulated.

use std::io::{Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use super::{BINARY, Home, eventually};

impl Home {
    pub fn edit(&self, arguments: &str) -> Editor {
        self.edit_after("", arguments)
    }

    /// Starts the editor at 80x24 after some shell commands, and waits for its first frame.
    pub fn edit_after(&self, setup: &str, arguments: &str) -> Editor {
        let editor = self.terminal(&format!("{setup}\nexec \"$0\" {arguments}"));
        editor.until("the first frame", |screen| !screen.contents().lines().nth(23).unwrap_or("").trim().is_empty());
        editor
    }

    /// Runs a shell script on a pty, with the binary as `$0`.
    pub fn terminal(&self, script: &str) -> Editor {
        let pty = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new("/bin/sh");
        command.env_clear();
        self.variables().into_iter().for_each(|(name, value)| command.env(name, value));
        command.args(["-c", script, BINARY]);
        command.cwd(self.path(""));
        let child = pty.slave.spawn_command(command).unwrap();
        let (seen, is_deaf) = (
            Arc::new(Mutex::new((vt100::Parser::new(cells(24), cells(80), 0), Vec::new()))),
            Arc::new(AtomicBool::new(false)),
        );
        let (mut output, shared, stops) =
            (pty.master.try_clone_reader().unwrap(), Arc::clone(&seen), Arc::clone(&is_deaf));
        let reader = std::thread::spawn(move || {
            let mut bytes = [0; 1 << 16];
            while let Some(count) =
                output.read(&mut bytes).ok().filter(|&count| count > 0 && !stops.load(Ordering::SeqCst))
            {
                let mut seen = shared.lock().unwrap();
                seen.0.process(&bytes[..count]);
                seen.1.extend(&bytes[..count]);
            }
        });
        Editor {
            keyboard: Some(pty.master.take_writer().unwrap()),
            master: Some(pty.master),
            child,
            seen,
            is_deaf,
            reader: Some(reader),
        }
    }
}

pub struct Editor {
    keyboard: Option<Box<dyn Write + Send>>,
    master: Option<Box<dyn MasterPty + Send>>,
    child: Box<dyn Child + Send + Sync>,
    seen: Arc<Mutex<(vt100::Parser, Vec<u8>)>>,
    is_deaf: Arc<AtomicBool>,
    reader: Option<JoinHandle<()>>,
}

/// What xterm sends for `F5`, `C-s`, `A-n`, `S-Right` and so on. Esc is spelt out, so that it never joins the next key.
fn sequence(key: &str) -> String {
    let (modifiers, name) = key.rsplit_once('-').filter(|(_, name)| !name.is_empty()).unwrap_or(("", key));
    let code = 1 + [('S', 1), ('A', 2), ('C', 4)]
        .into_iter()
        .filter(|&(letter, _)| modifiers.contains(letter))
        .map(|(_, bit)| bit)
        .sum::<u8>();
    let lettered = [("Up", 'A'), ("Down", 'B'), ("Right", 'C'), ("Left", 'D'), ("End", 'F'), ("Home", 'H')];
    let numbered = [
        ("Delete", 3),
        ("PgUp", 5),
        ("PgDn", 6),
        ("F5", 15),
        ("F6", 17),
        ("F7", 18),
        ("F8", 19),
        ("F9", 20),
        ("F10", 21),
        ("F11", 23),
        ("F12", 24),
    ];
    let plain = [
        ("Enter", "\r"),
        ("Tab", "\t"),
        ("S-Tab", "\x1b[Z"),
        ("Esc", "\x1b[27u"),
        ("Backspace", "\x7f"),
        ("C-Space", "\0"),
        ("C-/", "\x1f"),
    ];
    let functions = [("F1", "\x1bOP"), ("F2", "\x1bOQ"), ("F3", "\x1bOR"), ("F4", "\x1bOS"), ("F20", "\x1b[57383u")];
    (plain.iter().chain(&functions).find(|(known, _)| *known == key).map(|(_, bytes)| bytes.to_string()))
        .or_else(|| {
            lettered.iter().find(|(known, _)| *known == name).map(|(_, letter)| format!("\x1b[1;{code}{letter}"))
        })
        .or_else(|| {
            numbered.iter().find(|(known, _)| *known == name).map(|(_, number)| format!("\x1b[{number};{code}~"))
        })
        .unwrap_or_else(|| match modifiers {
            "C" => char::from(name.as_bytes()[0] & 0x1f).to_string(),
            "A" => format!("\x1b{name}"),
            _ => panic!("unknown key {key}"),
        })
}

impl Editor {
    pub fn write(&mut self, text: &str) -> &mut Editor {
        self.keyboard.as_mut().unwrap().write_all(text.replace('\n', "\r").as_bytes()).unwrap();
        self
    }

    /// Sends bytes as they are, and then nothing for some milliseconds.
    pub fn send(&mut self, bytes: &[u8], silence: u64) -> &mut Editor {
        self.keyboard.as_mut().unwrap().write_all(bytes).unwrap();
        std::thread::sleep(Duration::from_millis(silence));
        self
    }

    pub fn press(&mut self, keys: &str) -> &mut Editor {
        self.write(&keys.split(' ').map(sequence).collect::<String>())
    }

    pub fn paste(&mut self, text: &str) -> &mut Editor {
        self.write(&format!("\x1b[200~{text}\x1b[201~"))
    }

    pub fn command(&mut self, name: &str) -> &mut Editor {
        self.press("C-p").write(name).press("Enter")
    }

    /// An SGR mouse report. `action` is `M` for a press or a drag, and `m` for a release.
    pub fn mouse(&mut self, button: u8, (x, y): (u16, u16), action: char) -> &mut Editor {
        self.write(&format!("\x1b[<{button};{};{}{action}", x + 1, y + 1))
    }

    pub fn click(&mut self, place: (u16, u16)) -> &mut Editor {
        self.mouse(0, place, 'M').mouse(0, place, 'm')
    }

    pub fn click_on(&mut self, text: &str) -> &mut Editor {
        let place = self.find(text);
        self.click(place)
    }

    /// The column and row at which a text first shows.
    pub fn find(&mut self, text: &str) -> (u16, u16) {
        let screen = self.sees(text).screen();
        let at = |(row, line): (u16, &str)| Some((line[..line.find(text)?].chars().count() as u16, row));
        (0..).zip(screen.lines()).find_map(at).unwrap()
    }

    pub fn screen(&self) -> String {
        self.look(text_of)
    }

    pub fn look<T>(&self, at: impl FnOnce(&vt100::Screen) -> T) -> T {
        at(self.seen.lock().unwrap().0.screen())
    }

    fn panic_report(&self) -> String {
        self.raw().split_once("panicked").map(|(_, report)| report.chars().take(400).collect()).unwrap_or_default()
    }

    /// Every byte that the editor has written.
    pub fn raw(&self) -> String {
        String::from_utf8_lossy(&self.raw_bytes()).into_owned()
    }

    pub fn raw_bytes(&self) -> Vec<u8> {
        self.seen.lock().unwrap().1.clone()
    }

    #[track_caller]
    pub fn until(&self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) {
        assert!(eventually(|| self.look(&holds)), "waited for {what}:\n{}{}", self.screen(), self.panic_report());
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Editor {
        self.until(text, |screen| text_of(screen).contains(text));
        self
    }

    #[track_caller]
    pub fn no_longer_sees(&mut self, text: &str) -> &mut Editor {
        self.until(&format!("no {text}"), |screen| !text_of(screen).contains(text));
        self
    }

    /// The screen once a frame is whole, with times masked.
    pub fn snapshot(&self) -> String {
        let mut last = String::new();
        eventually(|| {
            std::thread::sleep(Duration::from_millis(100));
            std::mem::replace(&mut last, self.screen()) == last
        });
        regex::Regex::new(r"[\d.]+ m?s\.").unwrap().replace_all(&last, "TIME.").into_owned()
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Editor {
        self.seen.lock().unwrap().0.screen_mut().set_size(cells(rows), cells(cols));
        self.master.as_ref().unwrap().resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn signal(&mut self, signal: rustix::process::Signal) -> &mut Editor {
        let process = rustix::process::Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap();
        rustix::process::kill_process(process, signal).unwrap();
        self
    }

    /// Closes the pty, as a dropped connection does.
    pub fn hang_up(&mut self) -> &mut Editor {
        self.is_deaf.store(true, Ordering::SeqCst);
        self.resize(81, 24).reader.take().unwrap().join().unwrap();
        (self.master, self.keyboard) = (None, None);
        self
    }

    #[track_caller]
    pub fn status(&mut self) -> u32 {
        assert!(eventually(|| self.child.try_wait().unwrap().is_some()), "it has not exited:\n{}", self.screen());
        self.child.wait().unwrap().exit_code()
    }

    #[track_caller]
    pub fn assert_restored(&self) {
        self.until("the terminal to be restored", |screen| {
            let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
            !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste() && !has_mouse
        });
        let modes = self.master.as_ref().unwrap().get_termios().unwrap().local_flags;
        assert!(format!("{modes:?}").contains("ICANON"));
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.signal(rustix::process::Signal::KILL);
            let _ = self.child.wait();
        }
    }
}

fn text_of(screen: &vt100::Screen) -> String {
    screen.rows(0, screen.size().1.get()).map(|row| row.trim_end().to_owned() + "\n").collect()
}

/// The emulator itself cannot cope with the tiniest sizes.
fn cells(count: u16) -> std::num::NonZeroU16 {
    count.max(4).try_into().unwrap()
}
