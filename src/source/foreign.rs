//! Documents and archives that people hand in where plain text is wanted, known by their content.

use memchr::memmem;

use crate::locale::{Msg, Phrase, phrase};

const ZIP_ENTRY: &[u8] = b"PK\x03\x04";
const ZIP_LISTING: &[u8] = b"PK\x01\x02";
const ZIP_END: &[u8] = b"PK\x05\x06";
/// The container of Office 97 to 2003.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Rtf,
    Word,
    /// A spreadsheet or slides, or too little of a file to tell it from Word's.
    Office,
    OpenDocument,
    Pdf,
    Zip,
}

impl Foreign {
    /// The start of a file is enough to tell that it is foreign. The rest makes the name exact.
    pub fn of(bytes: &[u8]) -> Option<Foreign> {
        let text = bytes.strip_prefix(super::Encoding::Utf8Bom.mark()).unwrap_or(bytes).trim_ascii_start();
        if text.starts_with(b"{\\rtf") {
            Some(Foreign::Rtf)
        } else if text.starts_with(b"%PDF-") {
            Some(Foreign::Pdf)
        } else if bytes.starts_with(COMPOUND_FILE) {
            let is_word = memmem::find(bytes, b"W\0o\0r\0d\0D\0o\0c\0u\0m\0e\0n\0t\0").is_some();
            Some(if is_word { Foreign::Word } else { Foreign::Office })
        } else if bytes.starts_with(ZIP_ENTRY) || bytes.starts_with(ZIP_END) {
            Some(kind_of_zip(bytes))
        } else {
            None
        }
    }

    /// What it is and what to do, as the reason why it cannot be read.
    pub fn reason(self) -> Phrase {
        let document = |kind: Msg| phrase!(ReasonDocument, kind = kind);
        match self {
            Foreign::Rtf => Msg::ReasonRtf.into(),
            Foreign::Word => document(Msg::DocumentWord),
            Foreign::Office => document(Msg::DocumentOffice),
            Foreign::OpenDocument => document(Msg::DocumentOpen),
            Foreign::Pdf => Msg::ReasonPdf.into(),
            Foreign::Zip => Msg::ReasonZip.into(),
        }
    }
}

/// It goes by the archive's own entries, so a zip that holds a document is still a zip.
fn kind_of_zip(bytes: &[u8]) -> Foreign {
    let first = number::<2>(bytes, 26).and_then(|length| bytes.get(30..30 + length));
    let names: Vec<&[u8]> = first.into_iter().chain(listed_names(bytes)).collect();
    let has = |name: &str| names.contains(&name.as_bytes());
    let declares_open_document = bytes.get(38..).is_some_and(|rest| rest.starts_with(b"application/vnd.oasis"));
    if has("word/document.xml") || has("word/document2.xml") {
        Foreign::Word
    } else if has("[Content_Types].xml") {
        Foreign::Office
    } else if has("mimetype") && (declares_open_document || has("content.xml")) {
        Foreign::OpenDocument
    } else {
        Foreign::Zip
    }
}

/// The names in a zip's central directory, as far as it is whole.
fn listed_names(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let start = memmem::rfind(bytes, ZIP_END).and_then(|end| number::<4>(bytes, end + 16));
    let mut rest = start.and_then(|start| bytes.get(start..));
    std::iter::from_fn(move || {
        let entry = rest.filter(|entry| entry.starts_with(ZIP_LISTING))?;
        let name_end = 46 + number::<2>(entry, 28)?;
        rest = entry.get(name_end + number::<2>(entry, 30)? + number::<2>(entry, 32)?..);
        entry.get(46..name_end)
    })
}

/// A little-endian number of `N` bytes.
fn number<const N: usize>(bytes: &[u8], at: usize) -> Option<usize> {
    Some(bytes.get(at..at + N)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An uncompressed archive, with only the fields that say where things are.
    fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
        let (mut bytes, mut listing) = (Vec::new(), Vec::new());
        for (name, content) in entries {
            let length = (name.len() as u16).to_le_bytes();
            bytes.extend([ZIP_ENTRY, &[0; 22], &length, &[0; 2], name.as_bytes(), content].concat());
            listing.extend([ZIP_LISTING, &[0; 24], &length, &[0; 16], name.as_bytes()].concat());
        }
        [&bytes[..], &listing, ZIP_END, &[0; 12], &(bytes.len() as u32).to_le_bytes(), &[0; 2]].concat()
    }

    #[test]
    fn archives_are_told_apart_by_their_own_entries() {
        let word = zip(&[("[Content_Types].xml", b""), ("word/document.xml", b"")]);
        for (bytes, kind) in [
            (zip(&[("tarea.docx", &word)]), Foreign::Zip),
            (zip(&[("word/a.ty", b"")]), Foreign::Zip),
            (zip(&[]), Foreign::Zip),
            (zip(&[("[Content_Types].xml", b""), ("xl/workbook.xml", b"")]), Foreign::Office),
            (zip(&[("mimetype", b"application/vnd.oasis.opendocument.text")]), Foreign::OpenDocument),
            (word.clone(), Foreign::Word),
        ] {
            assert_eq!(Foreign::of(&bytes), Some(kind));
        }
        assert!((4..word.len()).all(|cut| Foreign::of(&word[..cut]).is_some()));
    }

    #[test]
    fn a_program_that_mentions_a_format_is_text() {
        for text in ["// %PDF-1.4", "{ print(\"{\\rtf1\"); }", "PK = 1;", ""] {
            assert_eq!(Foreign::of(text.as_bytes()), None);
        }
    }
}
