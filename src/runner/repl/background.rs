//! A REPL on its own thread, for the editor.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};

use super::{Console, Repl};
use crate::diagnostic::{Role, StyledLine};
use crate::lang::Language;
use crate::locale::{Locale, Msg};
use crate::runner::Transcript;
use crate::source::{Source, composed};

/// An entry waits while this many pieces of output have not been taken, so a flood does not pile up.
const WAITING_PIECES: usize = 4096;
const PIECE_BYTES: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// There is output to take. It is not said again until that is done.
    Output,
    /// An entry waits for a line of input.
    Asking,
    /// It waits for an entry.
    Ready,
    /// The thread has panicked.
    Crashed,
}

enum Piece {
    Output(Vec<u8>),
    Line(StyledLine),
}

/// Dropping it ends the REPL.
pub struct Conversation {
    typed: Sender<Option<String>>,
    pieces: Receiver<Piece>,
    is_announced: Arc<AtomicBool>,
    interrupt: Arc<AtomicBool>,
}

struct Remote {
    typed: Receiver<Option<String>>,
    pieces: SyncSender<Piece>,
    is_announced: Arc<AtomicBool>,
    notify: Box<dyn Fn(Signal) + Send>,
}

impl Conversation {
    /// `notify` is called on the REPL's thread.
    pub fn start(
        file: Source,
        language: &'static Language,
        locale: Locale,
        notify: impl Fn(Signal) + Send + 'static,
    ) -> Conversation {
        let ((typed, to_read), (to_show, pieces)) = (mpsc::channel(), mpsc::sync_channel(WAITING_PIECES));
        let (is_announced, interrupt) = (Arc::default(), Arc::default());
        let mut repl = Repl::new(language, locale, Arc::clone(&interrupt));
        let mut remote = Remote {
            typed: to_read,
            pieces: to_show,
            is_announced: Arc::clone(&is_announced),
            notify: Box::new(notify),
        };
        std::thread::spawn(move || {
            let converse = || {
                if !repl.load(file, language, &mut remote) {
                    remote.say(vec![StyledLine::new(Role::Warning, Msg::ReplNotLoaded.get(locale))]);
                }
                while let Some(entry) = remote.wait(Signal::Ready) {
                    repl.enter(&entry, &mut remote);
                }
            };
            if catch_unwind(AssertUnwindSafe(converse)).is_err() {
                (remote.notify)(Signal::Crashed);
            }
        });
        Conversation { typed, pieces, is_announced, interrupt }
    }

    /// After [`Signal::Ready`].
    pub fn enter(&self, entry: String) {
        self.interrupt.store(false, Ordering::Relaxed);
        let _ = self.typed.send(Some(entry));
    }

    /// After [`Signal::Asking`]. `None` is the end of input.
    pub fn answer(&self, line: Option<&str>) {
        let _ = self.typed.send(line.map(|line| composed(line).into_owned()));
    }

    /// Stops the entry that runs. One that is asking must still be answered.
    pub fn interrupt(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    pub fn move_output_to(&self, transcript: &mut Transcript) {
        self.is_announced.store(false, Ordering::SeqCst);
        for piece in self.pieces.try_iter().take(WAITING_PIECES) {
            match piece {
                Piece::Output(output) => transcript.print(&output, None),
                Piece::Line(line) => transcript.say(&line),
            }
        }
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        self.interrupt();
    }
}

impl Remote {
    fn wait(&self, signal: Signal) -> Option<String> {
        (self.notify)(signal);
        self.typed.recv().ok().flatten()
    }

    fn post(&self, piece: Piece) {
        if self.pieces.send(piece).is_ok() && !self.is_announced.swap(true, Ordering::SeqCst) {
            (self.notify)(Signal::Output);
        }
    }
}

impl Console for Remote {
    fn print(&mut self, output: &[u8]) {
        let mut rest = &*String::from_utf8_lossy(output);
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
            self.post(Piece::Output(piece.into()));
        }
    }

    fn read_line(&mut self) -> Option<String> {
        self.wait(Signal::Asking)
    }

    fn show_value(&mut self, value: &str) {
        self.post(Piece::Line(StyledLine::new(Role::Strong, value)));
    }

    fn say(&mut self, lines: Vec<StyledLine>) {
        // Their places are not those of a tab.
        lines.into_iter().for_each(|line| self.post(Piece::Line(StyledLine { link: None, ..line })));
    }
}
