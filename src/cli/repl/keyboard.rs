//! Lines typed at a terminal, with editing and a history that is kept between runs.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

use crate::editor::storage::Folders;
use crate::locale::{Phrase, phrase};
use crate::source::composed;
use crate::source::visible::visible;
use crate::sys::files::create_private_folder;

const HISTORY_LINES: usize = 1000;

pub enum Typed {
    Line(String),
    Cancelled,
    Ended,
}

pub struct Keyboard {
    editor: DefaultEditor,
    history: Option<PathBuf>,
    /// The later lines of a paste.
    pasted: VecDeque<String>,
}

impl Keyboard {
    pub fn open() -> Result<Keyboard, Phrase> {
        // Prompts stay out of output that is redirected.
        let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config = Config::builder().behavior(behavior).max_history_size(HISTORY_LINES);
        let editor = config.and_then(|config| DefaultEditor::with_config(config.build()));
        let mut editor = editor.map_err(|error| phrase!(CannotUseTerminal, reason = error.to_string()))?;
        let folder = Folders::find().state.filter(|folder| create_private_folder(folder).is_ok());
        let history = folder.map(|folder| folder.join("repl-history"));
        // A history that cannot be read or written only lasts for this run.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Keyboard { editor, history, pasted: VecDeque::new() })
    }

    pub fn read_code(&mut self, prompt: &str) -> Typed {
        let typed = self.read(prompt);
        if let Typed::Line(line) = &typed
            && self.editor.add_history_entry(line).unwrap_or(false)
            && let Some(path) = &self.history
        {
            let _ = self.editor.append_history(path);
        }
        typed
    }

    /// `question` is on the screen already, and is drawn again in its place.
    pub fn read_answer(&mut self, question: &str) -> Typed {
        match self.read(&visible(question)) {
            Typed::Line(line) => Typed::Line(composed(&line).into_owned()),
            other => other,
        }
    }

    fn read(&mut self, prompt: &str) -> Typed {
        while self.pasted.is_empty() {
            match self.editor.readline(prompt) {
                Ok(text) => self.pasted.extend(text.split('\n').map(str::to_owned)),
                Err(ReadlineError::Interrupted) => return Typed::Cancelled,
                // A key that is not UTF-8 costs its line, not all that was defined.
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {}
                Err(_) => break,
            }
        }
        self.pasted.pop_front().map_or(Typed::Ended, Typed::Line)
    }
}
