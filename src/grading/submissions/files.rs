//! What a handed-in file turns out to be, within the limits on what is read.

use std::io::{Cursor, Read};
use std::path::Path;

use super::archive;
use crate::lang::Language;
use crate::locale::{Msg, Phrase, phrase};
use crate::source::{Decoded, Foreign, decode};

const MAX_PROGRAM_BYTES: u64 = 1 << 20;
const MAX_ARCHIVE_BYTES: u64 = 32 << 20;
/// Zips inside one another, not counting the class's.
const MAX_DEPTH: usize = 3;
/// Enough of a document to name its kind.
const SNIFFED_BYTES: u64 = 4 << 10;

pub struct Entry {
    /// Never empty.
    pub path: Vec<String>,
    pub content: Content,
}

pub enum Content {
    Folder,
    Program(Decoded),
    Archive(Vec<Entry>),
    /// Why it cannot be graded.
    Useless(Phrase),
}

/// How much more may be looked at.
pub struct Allowance {
    entries: (usize, usize),
    bytes: (u64, u64),
}

impl Allowance {
    pub fn for_class() -> Allowance {
        Allowance { entries: (0, 100_000), bytes: (0, 512 << 20) }
    }

    /// For a student's own zip, with all the zips in it, so that it cannot use up the class's.
    fn for_student() -> Allowance {
        Allowance { entries: (0, 2000), bytes: (0, 8 << 20) }
    }

    pub fn count_entries(&mut self, count: usize) -> Result<(), Phrase> {
        self.entries.0 += count;
        self.check()
    }

    pub fn check(&self) -> Result<(), Phrase> {
        match (self.entries, self.bytes) {
            ((used, limit), _) if used > limit => Err(phrase!(ReasonTooManyFiles, limit = limit)),
            (_, (used, limit)) if used > limit => Err(phrase!(ReasonUnpacksTooLarge, limit = limit >> 20)),
            _ => Ok(()),
        }
    }
}

pub fn has_language(name: &str) -> bool {
    Language::from_extension(Path::new(name)).is_some()
}

/// What systems leave in folders and zips, which nobody handed in.
pub fn is_litter(name: &str) -> bool {
    let is_hidden = name.starts_with('.') && !name.contains("_assignsubmission_");
    is_hidden || ["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|litter| name.eq_ignore_ascii_case(litter))
}

/// `depth` is the number of students' zips around it, and `size` what the file claims to have.
pub fn examine(name: &str, (file, size): (impl Read, u64), depth: usize, allowance: &mut Allowance) -> Content {
    let extension = Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let may_be_program = has_language(name) || matches!(extension.as_str(), "txt" | "");
    let limit = match extension.as_str() {
        "zip" if depth >= MAX_DEPTH => return Content::Useless(phrase!(ReasonNestedTooDeep, limit = MAX_DEPTH)),
        "zip" => MAX_ARCHIVE_BYTES,
        _ if may_be_program => MAX_PROGRAM_BYTES,
        _ => SNIFFED_BYTES,
    };
    let too_large = || Content::Useless(phrase!(ReasonTooLarge, limit = limit >> 20));
    let (is_read_whole, mut bytes) = (limit != SNIFFED_BYTES, Vec::new());
    if is_read_whole && size > limit {
        return too_large();
    }
    let outcome = file.take(limit + 1).read_to_end(&mut bytes);
    // A student's own zip is let go of once it has been looked through.
    allowance.bytes.0 += if extension == "zip" && depth == 0 { 0 } else { bytes.len() as u64 };
    match outcome {
        Err(_) => Content::Useless(Msg::ReasonDamagedFile.into()),
        Ok(length) if is_read_whole && length as u64 > limit => too_large(),
        Ok(_)
            if extension == "zip"
                || (may_be_program && depth < MAX_DEPTH && Foreign::of(&bytes) == Some(Foreign::Zip)) =>
        {
            open(bytes, depth, allowance)
        }
        Ok(_) if may_be_program => as_program(name, bytes),
        Ok(_) if name.ends_with("onlinetext.html") => Content::Useless(Msg::ReasonOnlineText.into()),
        Ok(_) => Content::Useless(reason_to_pass_over(&extension, &bytes)),
    }
}

fn open(bytes: Vec<u8>, depth: usize, allowance: &mut Allowance) -> Content {
    let own = &mut Allowance::for_student();
    let entries = archive::entries(Cursor::new(bytes), depth + 1, if depth == 0 { own } else { allowance });
    allowance.bytes.0 += if entries.is_ok() { own.bytes.0 } else { 0 };
    match entries {
        Ok(entries) if entries.is_empty() => Content::Useless(Msg::ReasonEmpty.into()),
        Ok(entries) => Content::Archive(entries),
        Err(reason) => Content::Useless(reason),
    }
}

fn as_program(name: &str, bytes: Vec<u8>) -> Content {
    match decode(bytes) {
        Ok(decoded) if decoded.text.trim().is_empty() => Content::Useless(Msg::ReasonEmpty.into()),
        Ok(decoded) if has_language(name) || Language::is_program(&decoded.text) => Content::Program(decoded),
        Ok(_) => Content::Useless(Msg::ReasonNoProgram.into()),
        Err(error) => Content::Useless(error.reason()),
    }
}

fn reason_to_pass_over(extension: &str, start: &[u8]) -> Phrase {
    match (extension, Foreign::of(start)) {
        ("docx" | "doc", _) => Foreign::Word.reason(),
        ("rar" | "7z" | "gz" | "tgz" | "tar", _) => Msg::ReasonOtherArchive.into(),
        (_, Some(foreign)) if foreign != Foreign::Zip => foreign.reason(),
        _ => Msg::ReasonOtherExtension.into(),
    }
}
