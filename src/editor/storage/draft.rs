//! The unsaved text of one tab, as a recovery file holds it.

use std::path::PathBuf;

use ropey::Rope;
use serde::{Deserialize, Serialize};

use super::StoredPath;
use crate::editor::{Document, Selection};
use crate::lang::Language;
use crate::source::{Encoding, LineEnding};

pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub version: u32,
    pub name: String,
    pub path: Option<StoredPath>,
    pub language: String,
    pub encoding: Encoding,
    pub cursor: usize,
    /// A hash of the file's text when it was last read or written, to tell whether it has changed since.
    pub base: String,
    pub text: String,
}

/// A draft that costs nothing to take, because ropes share their text.
#[derive(Clone)]
pub struct Snapshot {
    name: String,
    path: Option<PathBuf>,
    language: &'static Language,
    encoding: Encoding,
    cursor: usize,
    saved: Rope,
    text: Rope,
}

/// 64-bit FNV-1a, which is part of the format: the standard library's hashes may change between releases.
fn fingerprint(text: &Rope) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0000_0100_0000_01b3);
    format!("{:016x}", text.chunks().flat_map(str::bytes).fold(0xcbf2_9ce4_8422_2325, step))
}

impl Snapshot {
    pub fn of(document: &Document, name: String) -> Snapshot {
        Snapshot {
            name,
            path: document.path().map(PathBuf::from),
            language: document.language(),
            encoding: document.encoding(),
            cursor: document.cursor(),
            saved: document.file.saved.clone(),
            text: document.text().clone(),
        }
    }

    pub fn to_draft(&self) -> Draft {
        Draft {
            version: FORMAT,
            name: self.name.clone(),
            path: self.path.as_deref().map(StoredPath::of),
            language: self.language.id.to_owned(),
            encoding: self.encoding,
            cursor: self.cursor,
            base: fingerprint(&self.saved),
            text: String::from(&self.text),
        }
    }
}

impl Draft {
    /// Puts the text back, as a change to its file's present text, or with `detached` in an untitled document.
    pub fn restore(&self, detached: bool) -> Document {
        let language = Language::from_id(&self.language).unwrap_or(Language::default());
        let path = self.path.as_ref().filter(|_| !detached).map(StoredPath::to_path);
        let opened = path.and_then(|path| Document::open(&path, Some(language)).ok());
        let mut document = opened.unwrap_or_else(|| Document::new("", language));
        document.set_text(&self.text);
        document.select(Selection::at(self.cursor));
        document.line_ending = LineEnding::of(&self.text);
        if document.is_modified() {
            document.file.encoding = self.encoding;
            document.file.diverged = document.path().is_some() && fingerprint(&document.file.saved) != self.base;
        }
        document
    }
}
