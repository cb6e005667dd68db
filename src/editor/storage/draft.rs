//! The unsaved text of one tab, as a recovery file holds it.

use std::path::{Path, PathBuf};

use ropey::Rope;
use serde::{Deserialize, Serialize};

use super::StoredPath;
use crate::editor::{Document, Selection, Viewed, readable};
use crate::lang::Language;
use crate::source::{Decoded, Encoding, decode, windows_1252};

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
    /// The offsets of the characters that are saved as stray bytes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub strays: Vec<usize>,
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
    strays: Vec<usize>,
}

fn fingerprint(text: &Rope) -> String {
    super::fingerprint(text.chunks().flat_map(str::bytes))
}

impl Snapshot {
    pub fn of(document: &Document, cursor: usize, name: String) -> Snapshot {
        Snapshot {
            name,
            path: document.path().map(PathBuf::from),
            language: document.language(),
            encoding: document.encoding(),
            cursor,
            saved: document.file.saved.clone(),
            text: document.text().clone(),
            strays: document.strays.offsets().to_vec(),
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
            strays: self.strays.clone(),
        }
    }
}

impl Draft {
    /// From the whole copy that a save of a file left behind. It is meant to replace whatever the file now holds.
    pub(super) fn of_copy(file: &Path, copy: Decoded) -> Draft {
        let present = Document::open(file, None).map(|document| document.text().clone()).unwrap_or_default();
        Draft {
            version: FORMAT,
            name: readable(file.file_name().unwrap_or_default()),
            path: Some(StoredPath::of(file)),
            language: Language::detect(file, &copy.text).id.to_owned(),
            encoding: copy.encoding,
            cursor: 0,
            base: fingerprint(&present),
            text: copy.text,
            strays: copy.strays,
        }
    }

    pub fn file(&self) -> Option<PathBuf> {
        self.path.as_ref().map(StoredPath::to_path)
    }

    pub(super) fn text_fingerprint(&self) -> String {
        fingerprint(&Rope::from_str(&self.text))
    }

    /// Puts the text back, as a change to its file's present text, or with `detached` in an untitled document.
    pub fn restore(&self, detached: bool) -> Viewed {
        let language = Language::from_id(&self.language).unwrap_or(Language::default());
        let path = self.file().filter(|_| !detached);
        let opened = path.and_then(|path| Document::open(&path, Some(language)).ok());
        let document = opened.unwrap_or_else(|| Document::new("", language));
        let misread = self.misread(&document);
        let has_same_base = misread.is_some() || fingerprint(&document.file.saved) == self.base;
        let Decoded { text, encoding, strays } = misread.unwrap_or_else(|| self.content());
        let mut restored = Viewed::new(document);
        restored.edit().take_text(&text, strays);
        restored.edit().select(Selection::at(self.cursor));
        let document = &mut restored.document;
        if document.is_modified() {
            document.file.encoding = encoding;
            document.file.diverged = document.path().is_some() && !has_same_base;
        }
        restored
    }

    /// Offsets that a damaged file gives are left out.
    fn content(&self) -> Decoded {
        let mut strays = self.strays.clone();
        strays.retain(|&offset| offset < self.text.len() && self.text.is_char_boundary(offset));
        strays.sort_unstable();
        strays.dedup();
        Decoded { text: self.text.clone(), encoding: self.encoding, strays }
    }

    /// Release 0.1 read a file with stray bytes as Windows-1252 throughout. Its draft of one is decoded again.
    fn misread(&self, opened: &Document) -> Option<Decoded> {
        let file = &opened.file;
        if self.encoding != Encoding::Windows1252 || file.saved_strays.is_empty() {
            return None;
        }
        let on_disk = file.encoding.encode_with_strays(&String::from(&file.saved), &file.saved_strays).ok()?;
        if fingerprint(&Rope::from(windows_1252(&on_disk))) != self.base {
            return None;
        }
        decode(self.encoding.encode(&self.text).ok()?).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::strays::tests::{MIXED, open, saved};

    #[test]
    fn a_draft_keeps_the_bytes() {
        let utf16 = |text| Encoding::Utf16BeNoBom.encode(text).unwrap();
        for (bytes, wanted) in [(MIXED.to_vec(), [b"1", MIXED, b"2"].concat()), (utf16("año"), utf16("1año2"))] {
            let (_folder, mut viewed) = open(&bytes);
            let end = viewed.document.text().len_bytes();
            viewed.edit().replace_ranges(vec![(0..0, "1".to_owned()), (end..end, "2".to_owned())]);
            let json = serde_json::to_string(&Snapshot::of(&viewed.document, 0, String::new()).to_draft()).unwrap();
            assert_eq!(saved(&mut serde_json::from_str::<Draft>(&json).unwrap().restore(false)), wanted);
        }
    }

    #[test]
    fn a_draft_that_took_the_whole_file_for_windows_1252_is_read_again() {
        let (folder, _) = open(b"a\xC3\xB1o \xA9\n");
        let path = folder.path().join("a.ty");
        let json = format!(
            r#"{{"version":1,"name":"a.ty","path":{path:?},"language":"ty","encoding":"windows1252","cursor":0,"base":"ed0201c34e3c16a1","text":"1 aÃ±o ©\n"}}"#
        );
        let mut viewed = serde_json::from_str::<Draft>(&json).unwrap().restore(false);
        assert_eq!(viewed.document.text(), "1 año ©\n");
        assert_eq!(saved(&mut viewed), b"1 a\xC3\xB1o \xA9\n");
    }
}
