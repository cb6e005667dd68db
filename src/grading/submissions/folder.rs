//! The entries of a folder on the disk, with those of the folders in it.

use std::fs::File;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::files::{Allowance, Content, Entry, examine, is_litter};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::{ReadError, composed, describe_io, windows_1252};

pub fn entries(root: &Path, excluded: &[&Path], allowance: &mut Allowance) -> Result<Vec<Entry>, Phrase> {
    let excluded: FxHashSet<PathBuf> = excluded.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let refusal = |reason: Phrase| phrase!(CannotRead, path = root.display().to_string(), reason = reason);
    let (mut entries, mut pending) = (Vec::new(), vec![(root.to_owned(), Vec::new())]);
    while let Some((folder, names)) = pending.pop() {
        let listing = match folder.read_dir() {
            Ok(listing) => listing,
            Err(error) if names.is_empty() => return Err(ReadError::from(error).describe(root)),
            Err(error) => {
                entries.push(Entry { path: names, content: Content::Useless(describe_io(&error)) });
                continue;
            }
        };
        for item in listing.flatten() {
            let (name, place) = (readable(&item.file_name()), item.path());
            if is_litter(&name) || place.canonicalize().is_ok_and(|place| excluded.contains(&place)) {
                continue;
            }
            allowance.count_entries(1).map_err(refusal)?;
            let path = [&names[..], std::slice::from_ref(&name)].concat();
            // A student's link could lead to the teacher's solution, or round in a circle.
            let content = if !names.is_empty() && place.is_symlink() {
                Content::Useless(Msg::ReasonLink.into())
            } else if place.is_dir() {
                pending.push((place, path.clone()));
                Content::Folder
            } else {
                content_of(&place, &name, allowance).unwrap_or_else(|error| Content::Useless(describe_io(&error)))
            };
            entries.push(Entry { path, content });
        }
    }
    Ok(entries)
}

fn content_of(place: &Path, name: &str, allowance: &mut Allowance) -> std::io::Result<Content> {
    let metadata = place.metadata()?;
    if !metadata.is_file() {
        return Ok(Content::Useless(Msg::ReasonSpecial.into()));
    }
    Ok(examine(name, (&mut File::open(place)? as &mut dyn std::io::Read, metadata.len()), 0, allowance))
}

fn readable(name: &std::ffi::OsStr) -> String {
    let legacy = || windows_1252(name.as_encoded_bytes());
    name.to_str().map_or_else(legacy, |name| composed(name).into_owned())
}
