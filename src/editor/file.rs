//! A document's file: opening, saving, and noticing when someone else has changed it.

use std::io;
use std::path::{Path, PathBuf};

use ropey::Rope;

use super::document::Document;
use super::editing::Editing;
use super::storage::{WriteError, is_same_file, write_safely};
use crate::lang::Language;
use crate::source::{Decoded, Encoding, LineEnding, ReadError, decode, read_file};
use crate::sys::files::{Stamp, stamp};

pub struct FileState {
    path: Option<PathBuf>,
    pub(super) encoding: Encoding,
    /// The text as last read or written.
    pub(super) saved: Rope,
    pub(super) saved_strays: Vec<usize>,
    differs: bool,
    stamp: Option<Stamp>,
    /// The file is known not to hold `saved` any more.
    pub(super) diverged: bool,
}

#[derive(Debug)]
pub enum SaveError {
    /// The file's encoding lacks this character.
    Lacks(char),
    ChangedOnDisk,
    Write(WriteError),
}

#[derive(Debug, PartialEq, Eq)]
pub enum DiskChange {
    Reloaded,
    /// It changed while the document had changes of its own.
    Conflict,
    /// It is gone, or no longer readable.
    Lost,
}

impl FileState {
    pub fn untitled(text: Rope) -> FileState {
        FileState {
            path: None,
            encoding: Encoding::default(),
            saved: text,
            saved_strays: Vec::new(),
            differs: false,
            stamp: None,
            diverged: false,
        }
    }

    pub fn compare(&mut self, text: &Rope) {
        self.differs = *text != self.saved;
    }
}

/// Reading a pipe or a device could wait for ever.
fn read_regular(path: &Path) -> Result<Decoded, ReadError> {
    let kind = path.metadata()?.file_type();
    if kind.is_file() || kind.is_dir() { read_file(path) } else { Err(ReadError::Special) }
}

impl Document {
    /// A file that does not exist opens empty, and is created on save.
    pub fn open(path: &Path, language: Option<&'static Language>) -> Result<Document, ReadError> {
        let stamp = stamp(path);
        let decoded = match read_regular(path) {
            Err(error) if error.is_missing() => Decoded::default(),
            read => read?,
        };
        let language = language.unwrap_or_else(|| Language::detect(path, &decoded.text));
        let mut document = Document::from_decoded(decoded, language);
        (document.file.path, document.file.stamp) = (Some(std::path::absolute(path)?), stamp);
        Ok(document)
    }

    /// A text of ours, such as a starter program, that is to become a file of the user's.
    pub fn from_model(text: &str, language: &'static Language) -> Document {
        Document::new(&LineEnding::for_new_files().apply(text), language)
    }

    /// With no file, but with the encoding and the stray bytes that it came with.
    pub fn from_decoded(Decoded { text, encoding, strays }: Decoded, language: &'static Language) -> Document {
        let mut document = Document::new(&text, language);
        document.line_ending = document.line_ending.or_for_new_files(&text);
        document.strays.set(strays);
        document.agree_with_file(None, encoding, None);
        document
    }

    /// What a save would write. Fails with the first character that the encoding lacks.
    pub fn to_bytes(&self) -> Result<Vec<u8>, char> {
        self.encoded(self.encoding()).map(|(bytes, ..)| bytes)
    }

    /// Notes that the file holds the present text.
    fn agree_with_file(&mut self, path: Option<PathBuf>, encoding: Encoding, stamp: Option<Stamp>) {
        let saved_strays = self.strays.offsets().to_vec();
        self.file = FileState { path, encoding, stamp, saved_strays, ..FileState::untitled(self.rope.clone()) };
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.path.as_deref()
    }

    /// Whether a path leads to this document's file, through whatever links.
    pub fn is_at(&self, other: &Path) -> bool {
        self.path().is_some_and(|own| is_same_file(own, other))
    }

    /// Its file has been moved there. The language follows a new extension.
    pub fn follow_move(&mut self, path: PathBuf) {
        self.follow_extension(&path);
        self.file.path = Some(path);
    }

    fn follow_extension(&mut self, path: &Path) {
        let is_changed = self.path().and_then(Language::from_extension) != Language::from_extension(path);
        if let Some(language) = Language::from_extension(path).filter(|_| is_changed) {
            self.set_language(language);
        }
    }

    /// As last read or written.
    pub fn saved_text(&self) -> &Rope {
        &self.file.saved
    }

    pub fn encoding(&self) -> Encoding {
        self.file.encoding
    }

    /// Whether closing it would lose something.
    pub fn is_modified(&self) -> bool {
        self.file.differs || self.file.diverged || self.file.saved_strays != self.strays.offsets()
    }

    /// Unless `overwrite` is given, refuses to replace changes that someone else has made to the document's own file.
    pub fn save(
        &mut self,
        path: &Path,
        encoding: Encoding,
        overwrite: bool,
        spare_folder: Option<&Path>,
    ) -> Result<(), SaveError> {
        let (bytes, encoding, strays) = self.encoded(encoding).map_err(SaveError::Lacks)?;
        if !overwrite && self.is_at(path) && path.is_file() && (self.file.diverged || !self.file_holds_saved_text(path))
        {
            return Err(SaveError::ChangedOnDisk);
        }
        let path = std::path::absolute(path).map_err(|error: io::Error| SaveError::Write(error.into()))?;
        write_safely(&path, &bytes, spare_folder).map_err(SaveError::Write)?;
        self.follow_extension(&path);
        self.strays.set(strays);
        self.agree_with_file(Some(path.clone()), encoding, stamp(&path));
        self.history.close_step();
        Ok(())
    }

    /// The bytes to save, with the encoding and the stray bytes that they have. Stray bytes and the lack of a
    /// byte-order mark are kept, unless the file would then be read as another text.
    fn encoded(&self, encoding: Encoding) -> Result<(Vec<u8>, Encoding, Vec<usize>), char> {
        let (text, strays) = (String::from(&self.rope), self.strays.offsets());
        if !strays.is_empty() || encoding != encoding.marked() {
            let bytes = encoding.encode_with_strays(&text, strays)?;
            if decode(bytes.clone()).is_ok_and(|read| read.text == text) {
                return Ok((bytes, encoding, strays.to_vec()));
            }
        }
        Ok((encoding.marked().encode(&text)?, encoding.marked(), Vec::new()))
    }

    fn file_holds_saved_text(&self, path: &Path) -> bool {
        read_regular(path).is_ok_and(|read| self.file.saved == read.text)
    }
}

impl Editing<'_> {
    /// Takes the file's text, as a step that can be undone.
    pub fn reload(&mut self) -> Result<(), ReadError> {
        let Some(path) = self.file.path.clone() else { return Ok(()) };
        let (stamp, read) = (stamp(&path), read_regular(&path)?);
        self.adopt(read, stamp);
        Ok(())
    }

    fn adopt(&mut self, read: Decoded, stamp: Option<Stamp>) {
        self.take_text(&read.text, read.strays);
        self.document.agree_with_file(self.file.path.clone(), read.encoding, stamp);
    }

    /// Takes a text that was stored, with its line ends and its stray bytes, as a step that can be undone.
    pub(super) fn take_text(&mut self, text: &str, strays: Vec<usize>) {
        self.document.strays.remember();
        self.set_text(text);
        self.document.strays.set(strays);
        self.document.line_ending = LineEnding::of(text).or_for_new_files(text);
    }

    /// Looks at the file, and reloads it if it has changed and the document has not. Each change is told once.
    pub fn check_disk(&mut self) -> Option<DiskChange> {
        let path = self.file.path.clone()?;
        let now = stamp(&path);
        if std::mem::replace(&mut self.document.file.stamp, now) == now {
            return None;
        }
        let Ok(read) = read_regular(&path) else {
            self.document.file.diverged = true;
            return Some(DiskChange::Lost);
        };
        if self.file.saved == read.text {
            (self.document.file.diverged, self.document.file.encoding) = (false, read.encoding);
            if !self.is_modified() && self.file.saved_strays != read.strays {
                self.adopt(read, now);
            }
            return None;
        }
        if !self.file.differs || self.rope == read.text {
            self.adopt(read, now);
            return Some(DiskChange::Reloaded);
        }
        self.document.file.diverged = true;
        Some(DiskChange::Conflict)
    }
}
