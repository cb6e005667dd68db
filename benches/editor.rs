//! Times the editor through a pty at 80x24, beside nano and micro where they are installed. Linux only: it reads `/proc`.
//!
//! `cargo bench --bench editor`. With `TYPESTY` set to another build, it times that one.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

/// The time between keys, which is that of a fast typist.
const KEY_GAP: Duration = Duration::from_millis(60);
const PATIENCE: Duration = Duration::from_secs(20);

struct Session {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<(Instant, Vec<u8>)>,
    screen: vt100::Parser,
    started: Instant,
    _pty: Box<dyn MasterPty + Send>,
    _home: tempfile::TempDir,
}

impl Session {
    fn start(editor: &str, text: &str) -> Option<Session> {
        let home = tempfile::tempdir().ok()?;
        std::fs::write(home.path().join("a.ty"), text).ok()?;
        let pty = portable_pty::native_pty_system().openpty(PtySize::default()).ok()?;
        let mut command = CommandBuilder::new(editor);
        command.arg("a.ty");
        command.cwd(home.path());
        ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"].into_iter().for_each(|name| command.env(name, home.path()));
        [("TERM", "xterm-256color"), ("COLORTERM", "truecolor"), ("LC_ALL", "C.UTF-8")]
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let (mut reader, keyboard, (sender, output)) =
            (pty.master.try_clone_reader().ok()?, pty.master.take_writer().ok()?, mpsc::channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send((Instant::now(), bytes[..count].to_vec()));
            }
        });
        let (screen, started) = (vt100::Parser::default(), Instant::now());
        Some(Session {
            child: pty.slave.spawn_command(command).ok()?,
            keyboard,
            output,
            screen,
            started,
            _pty: pty.master,
            _home: home,
        })
    }

    /// When the screen came to pass a test, and the bytes that took.
    fn until(&mut self, holds: impl Fn(&str) -> bool) -> (Instant, usize) {
        let mut total = 0;
        loop {
            let (time, bytes) = self.output.recv_timeout(PATIENCE).expect("the editor to answer");
            self.screen.process(&bytes);
            total += bytes.len();
            if holds(&self.screen.screen().contents()) {
                return (time, total);
            }
        }
    }

    /// The bytes written during a wait.
    fn idle(&mut self, time: Duration) -> usize {
        std::thread::sleep(time);
        self.output.try_iter().inspect(|(_, bytes)| self.screen.process(bytes)).map(|(_, bytes)| bytes.len()).sum()
    }

    fn send(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).expect("an open pty");
    }

    /// Types a letter that the text does not have, many times.
    fn typing(&mut self) -> String {
        let (mut delays, mut sizes) = (Vec::new(), Vec::new());
        for count in 1..=30 {
            let sent = Instant::now();
            self.send("Z");
            let (echoed, bytes) = self.until(|screen| screen.contains(&"Z".repeat(count)));
            delays.push(echoed - sent);
            sizes.push(bytes + self.idle(KEY_GAP));
        }
        delays.sort();
        sizes.sort_unstable();
        format!(
            "echo {:.2?} (worst {:.2?}), {} bytes a key",
            delays[delays.len() / 2],
            delays[delays.len() - 1],
            sizes[sizes.len() / 2]
        )
    }

    fn mebibytes(&self) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.process_id().unwrap_or(0)))
            .unwrap_or_default();
        let resident =
            status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse::<f64>().ok());
        resident.unwrap_or(f64::NAN) / 1024.0
    }

    fn opened(editor: &str, text: &str, settles: Duration) -> Option<Session> {
        let mut session = Session::start(editor, text)?;
        session.until(|screen| screen.contains("first"));
        session.idle(settles);
        Some(session)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

fn program(lines: usize) -> String {
    let function = |n: usize| {
        format!(
            "int first{n}(int a) {{\n    int total = a * {n}; // note\n    print(\"total \" + total);\n    return total;\n}}\n"
        )
    };
    (0..lines / 5).map(function).collect()
}

/// Steps back from the end of a plain run of 20 million statements that fills a vector.
fn going_back(typesty: &str, elements: usize) -> String {
    let text = format!(
        "int[] first = new int[{elements}];\nfor (int i = 0; i < 10000000; i++) {{\n    first[i % {elements}] = i;\n}}\n"
    );
    let mut session = Session::opened(typesty, &text, KEY_GAP).expect("the editor to start");
    let mut time = |keys: &str, wanted: &str| {
        let sent = Instant::now();
        session.send(keys);
        session.until(|screen| screen.contains(wanted)).0 - sent
    };
    let (run, first) = (time("\x1b[15~", "Finished"), time("\x1bb", "2 ▶"));
    let mut later: Vec<Duration> = ["3 ▶", "2 ▶"].repeat(15).into_iter().map(|line| time("\x1bb", line)).collect();
    later.sort();
    format!(
        "run {run:.0?}, first step back {first:.2?}, later ones {:.1?} (worst {:.1?}), {:.0} MiB",
        later[later.len() / 2],
        later[later.len() - 1],
        session.mebibytes()
    )
}

fn main() {
    let typesty = &std::env::var("TYPESTY").unwrap_or_else(|_| env!("CARGO_BIN_EXE_typesty").to_owned());
    for elements in [1000, 1_000_000] {
        println!("20 million statements, {elements} elements: {}", going_back(typesty, elements));
    }
    let (large, settled) = (program(100_000), Duration::from_secs(3));
    for editor in [typesty.as_str(), "nano", "micro"] {
        let paint = |_| {
            Session::start(editor, &large)
                .map(|mut session| session.until(|screen| screen.contains("first")).0 - session.started)
        };
        let Some(mut paints) = (0..7).map(paint).collect::<Option<Vec<Duration>>>() else { continue };
        paints.sort();
        let typing = Session::opened(editor, &large, settled).map(|mut session| session.typing()).unwrap_or_default();
        println!(
            "{}, 100,000 lines: first paint {:.1?}, {typing}",
            Path::new(editor).file_name().unwrap_or_default().display(),
            paints[3]
        );
    }
    let long_line = format!("int first = 0{};", " + 1".repeat(250_000));
    for (title, text, keys, settles) in [
        ("right after opening", &large, "", Duration::ZERO),
        ("after an unclosed /*", &large, "/* ", settled),
        ("after an unclosed \"", &large, "\"", settled),
        ("at the start of a 1 MB line", &long_line, "", settled),
        ("at the end of a 1 MB line", &long_line, "\x1b[F", settled),
    ] {
        let mut session = Session::opened(typesty, text, settles).expect("the editor to start");
        session.send(keys);
        session.idle(settles / 4);
        println!("{title}: {}", session.typing());
    }
    for lines in [500, 25_000, 100_000] {
        println!(
            "{lines} lines: {:.1} MiB",
            Session::opened(typesty, &program(lines), settled).expect("the editor to start").mebibytes()
        );
    }
    let mut flood =
        Session::opened(typesty, "\nfor (int first = 0; true; first++) { print(\"line\", first); }", KEY_GAP)
            .expect("the editor to start");
    flood.send("\x1b[15~");
    let early = (flood.idle(settled), flood.mebibytes());
    let typing = flood.typing();
    flood.idle(settled * 3);
    println!(
        "printing without end: {typing}, {:.1} MiB after 3 s and {:.1} MiB after 14 s, {} bytes a second",
        early.1,
        flood.mebibytes(),
        early.0 / 3
    );
}
