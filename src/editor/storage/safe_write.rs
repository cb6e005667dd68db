//! Writing a user's file so that, whenever it stops, a whole copy exists.
//!
//! The new text goes to a file beside the old one, which it then replaces in one step. Where that would lose
//! something (a hard link, the owner, an attribute, as always on Windows) or cannot be done (a closed folder, a mounted
//! file), the file is rewritten in place, after a whole copy of the new text has been put in a spare file.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustc_hash::FxHashMap;
use tempfile::TempPath;

use super::{age, fingerprint, folder_of};
use crate::sys::files::{self, Audience};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;
/// A copy's name ends in the first while it is being written, and in the second once it is the only whole text.
const PARTIAL: &str = ".writing";
const WHOLE: &str = ".saving";
/// No save takes this long, so an older partial copy is litter.
const ABANDONED: Duration = Duration::from_secs(60 * 60);

#[derive(Debug)]
pub struct WriteError {
    pub cause: io::Error,
    /// Where the whole text is, if the file itself was left half written.
    pub copy: Option<PathBuf>,
}

impl From<io::Error> for WriteError {
    fn from(cause: io::Error) -> WriteError {
        WriteError { cause, copy: None }
    }
}

/// The end of a chain of symbolic links, which need not exist.
pub fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| link.read_link().ok().map(|target| folder_of(link).join(target));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS + 1).last().unwrap_or_default()
}

pub fn write_safely(path: &Path, bytes: &[u8], spare_folder: Option<&Path>) -> Result<(), WriteError> {
    files::check_name(path)?;
    let target = link_target(path);
    let data = match target.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let (_, copy) = copy_in(folder_of(&target), &target, bytes, Audience::Usual)?;
            return Ok(rename(&copy, &target)?);
        }
        data => data?,
    };
    if !data.is_file() && !data.is_dir() {
        return Err(io::Error::from(ErrorKind::Unsupported).into());
    }
    // Opening it also refuses a read-only file, which replacing it would not.
    let file = OpenOptions::new().write(true).open(&target).map_err(|error| files::name_folder(error, &target))?;
    let is_closed =
        |error: &io::Error| matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem);
    let copy = match (copy_in(folder_of(&target), &target, bytes, Audience::Owner), spare_folder) {
        (Ok((written, copy)), _) => {
            if files::make_alike(&written, &file, &data) && rename(&copy, &target).is_ok() {
                return Ok(());
            }
            copy
        }
        (Err(error), Some(spare)) if is_closed(&error) => {
            let spare = spare_for(&target, spare);
            files::create_private_folder(&spare)?;
            copy_in(&spare, &target, bytes, Audience::Owner)?.1
        }
        (Err(error), _) => return Err(error.into()),
    };
    rewrite(&file, data.len(), bytes, &copy)
}

/// Files of one name in different folders must not be taken for each other.
fn spare_for(target: &Path, spare_folder: &Path) -> PathBuf {
    let folder = folder_of(target).canonicalize().unwrap_or_else(|_| folder_of(target).to_owned());
    spare_folder.join(fingerprint(folder.as_os_str().as_encoded_bytes().iter().copied()))
}

/// A long name is cut, to leave room for the rest.
fn copy_prefix(target: &Path) -> String {
    let name: String = target.file_name().unwrap_or_default().to_string_lossy().chars().take(50).collect();
    format!(".{name}.")
}

fn copy_in(folder: &Path, target: &Path, bytes: &[u8], audience: Audience) -> io::Result<(File, TempPath)> {
    let (mut file, path) = files::temporary(folder, &copy_prefix(target), PARTIAL, audience)?.into_parts();
    file.write_all(bytes)?;
    files::sync(&file)?;
    Ok((file, path))
}

fn rename(from: &Path, to: &Path) -> io::Result<()> {
    files::rename(from, to)?;
    // Some file systems cannot sync a folder. The text itself is on disk already.
    let _ = File::open(folder_of(to)).and_then(|folder| folder.sync_all());
    Ok(())
}

fn rewrite(file: &File, old_length: u64, bytes: &[u8], copy: &Path) -> Result<(), WriteError> {
    let whole = copy.with_extension(&WHOLE[1..]);
    rename(copy, &whole)?;
    let write_at = |offset: u64, part: &[u8]| {
        let mut file = file;
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.write_all(part))
    };
    // The part that needs new space goes first: if the disk is full, the old text is still untouched.
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    if let Err(error) = write_at(old_length, tail).and_then(|()| files::sync(file)) {
        let _ = file.set_len(old_length);
        let _ = fs::remove_file(whole);
        return Err(error.into());
    }
    let written = write_at(0, head).and_then(|()| file.set_len(bytes.len() as u64)).and_then(|()| files::sync(file));
    if let Err(cause) = written {
        return Err(WriteError { cause, copy: Some(whole) });
    }
    let _ = fs::remove_file(whole);
    Ok(())
}

/// Each whole copy that a save of one of these files left behind, with its file. Copies that add nothing are deleted.
pub(super) fn leftover_copies(files: &[PathBuf], spare_folder: Option<&Path>) -> Vec<(PathBuf, PathBuf)> {
    let mut listings: FxHashMap<PathBuf, Vec<String>> = FxHashMap::default();
    let mut found: Vec<(PathBuf, PathBuf)> = Vec::new();
    for file in files {
        let target = link_target(file);
        let prefix = copy_prefix(&target);
        let spare = spare_folder.map(|spare| spare_for(&target, spare));
        for folder in [Some(folder_of(&target)), spare.as_deref()].into_iter().flatten() {
            for name in listings.entry(folder.to_owned()).or_insert_with(|| copies_in(folder)).iter() {
                // Only the random part and the ending follow, so this is not a copy of `NAME.txt`.
                let is_its_copy = name.strip_prefix(&prefix).is_some_and(|rest| rest.matches('.').count() == 1);
                let copy = folder.join(name);
                if !is_its_copy || found.iter().any(|(_, known)| *known == copy) {
                    continue;
                }
                if name.ends_with(WHOLE) && fs::read(&copy).ok() != fs::read(&target).ok() {
                    found.push((file.clone(), copy));
                } else if name.ends_with(WHOLE) || age(&copy) > ABANDONED {
                    let _ = fs::remove_file(copy);
                }
            }
        }
    }
    found
}

fn copies_in(folder: &Path) -> Vec<String> {
    let names =
        folder.read_dir().into_iter().flatten().flatten().filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(|name| name.ends_with(WHOLE) || name.ends_with(PARTIAL)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spare_copy_belongs_to_the_file_of_one_folder() {
        let home = tempfile::tempdir().unwrap();
        let [own, other, spare] = ["p/a.ty", "q/a.ty", "spare"].map(|name| home.path().join(name));
        let copy = spare_for(&own, &spare).join(".a.ty.x1Y2z3.saving");
        fs::create_dir_all(folder_of(&copy)).unwrap();
        fs::write(&copy, "whole").unwrap();
        assert_eq!(leftover_copies(&[other, own.clone()], Some(&spare)), [(own, copy)]);
    }
}
