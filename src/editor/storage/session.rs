//! The tabs that were open, for the next start.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{StoredPath, read_stored, write_private};
use crate::editor::{Document, Viewed};
use crate::lang::Language;

const FORMAT: u32 = 1;
const FILE: &str = "session.json";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Session {
    version: u32,
    pub tabs: Vec<OpenTab>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenTab {
    path: StoredPath,
    language: String,
    line: usize,
    column: usize,
    pub active: bool,
}

impl OpenTab {
    pub fn of(document: &Document, cursor: usize, active: bool) -> Option<OpenTab> {
        let (path, position) = (StoredPath::of(document.path()?), document.position_of(cursor));
        Some(OpenTab {
            path,
            language: document.language().id.to_owned(),
            line: position.line,
            column: position.column,
            active,
        })
    }

    /// `None` if the file is no longer there to read.
    pub fn reopen(&self) -> Option<Viewed> {
        let path = Some(self.path.to_path()).filter(|path| path.exists())?;
        let mut reopened = Viewed::new(Document::open(&path, Language::from_id(&self.language)).ok()?);
        reopened.edit().go_to(self.line, self.column);
        Some(reopened)
    }
}

impl Session {
    pub fn new(tabs: Vec<OpenTab>) -> Session {
        Session { version: FORMAT, tabs }
    }

    pub fn load(state: &Path) -> Option<Session> {
        read_stored::<Session>(&state.join(FILE)).filter(|session| session.version <= FORMAT)
    }

    pub fn store(&self, state: &Path) -> io::Result<()> {
        write_private(state, FILE, self, false)
    }
}
