//! The entries of a zip, read in memory.

use std::io::{Read, Seek};

use zip::ZipArchive;
use zip::result::ZipError;

use super::files::{Allowance, Content, Entry, examine, is_litter};
use crate::locale::{Msg, Phrase};
use crate::source::composed;

/// An error is the reason why none of it can be read.
pub fn entries(reader: impl Read + Seek, depth: usize, allowance: &mut Allowance) -> Result<Vec<Entry>, Phrase> {
    let mut archive = ZipArchive::new(reader).map_err(|_| Msg::ReasonDamagedZip)?;
    allowance.count_entries(archive.len())?;
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let (name, is_encrypted) = match archive.by_index_raw(index) {
            // macOS writes UTF-8 without saying so. Anything else is code page 437.
            Ok(file) => (String::from_utf8(file.name_raw().to_vec()).ok(), file.encrypted()),
            Err(_) => (None, false),
        };
        let name = name.or_else(|| listed_name(&archive, index)).ok_or(Msg::ReasonDamagedZip)?;
        let pieces = name.split(['/', '\\']).filter(|piece| !matches!(*piece, "" | "." | ".."));
        let mut path: Vec<String> = pieces.map(|piece| composed(piece).into_owned()).collect();
        // A student whose folder holds only litter still has a row.
        let litter = path.iter().position(|piece| is_litter(piece));
        path.truncate(litter.unwrap_or(usize::MAX));
        let Some(last) = path.last() else { continue };
        let content = if litter.is_some() || name.ends_with(['/', '\\']) {
            Content::Folder
        } else if is_encrypted {
            Content::Useless(Msg::ReasonEncrypted.into())
        } else {
            match archive.by_index(index) {
                Ok(mut file) => {
                    let size = file.size();
                    examine(last, (&mut file as &mut dyn Read, size), depth, allowance)
                }
                Err(ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_)) => {
                    Content::Useless(Msg::ReasonCompression.into())
                }
                Err(_) => Content::Useless(Msg::ReasonDamagedFile.into()),
            }
        };
        allowance.check()?;
        entries.push(Entry { path, content });
    }
    Ok(entries)
}

fn listed_name(archive: &ZipArchive<impl Read + Seek>, index: usize) -> Option<String> {
    Some(archive.name_for_index(index)?.ok()?.into_owned())
}
