//! Writing a user's file so that, whenever it stops, a whole copy exists.
//!
//! The new text goes to a file beside the old one, which it then replaces in one step. Where that would lose
//! something (a hard link, the owner, an access list) or the folder is closed, the file is rewritten in place,
//! after a whole copy of the new text has been put in a spare file.

use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{FileExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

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

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn write_safely(path: &Path, bytes: &[u8], spare_folder: Option<&Path>) -> Result<(), WriteError> {
    let target = link_target(path);
    let data = match target.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Ok(replace(&target, copy_in(folder_of(&target), &target, bytes, 0o666)?)?);
        }
        data => data?,
    };
    if !data.is_file() && !data.is_dir() {
        return Err(io::Error::from(ErrorKind::Unsupported).into());
    }
    // Opening it also refuses a read-only file, which replacing it would not.
    let file = OpenOptions::new().write(true).open(&target)?;
    let copy = match (copy_in(folder_of(&target), &target, bytes, 0o600), spare_folder) {
        (Ok(copy), _) if can_stand_in(&copy, &file, &data) => return Ok(replace(&target, copy)?),
        (Err(error), Some(spare)) if error.kind() == ErrorKind::PermissionDenied => {
            super::create_private_folder(spare)?;
            copy_in(spare, &target, bytes, 0o600)?
        }
        (copy, _) => copy?,
    };
    rewrite(&file, data.len(), bytes, copy)
}

fn copy_in(folder: &Path, target: &Path, bytes: &[u8], mode: u32) -> io::Result<NamedTempFile> {
    let name: String = target.file_name().unwrap_or_default().to_string_lossy().chars().take(50).collect();
    let prefix = format!(".{name}.");
    let mut copy = tempfile::Builder::new()
        .prefix(&prefix)
        .suffix(".saving")
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(folder)?;
    copy.write_all(bytes)?;
    copy.as_file().sync_all()?;
    Ok(copy)
}

/// Gives the copy the file's owner and permissions, and says whether nothing else tells them apart.
fn can_stand_in(copy: &NamedTempFile, file: &File, data: &Metadata) -> bool {
    let attribute_names = |file: &File| rustix::fs::flistxattr(file, &mut [0_u8; 0]).unwrap_or(0);
    data.nlink() == 1
        && attribute_names(file) == attribute_names(copy.as_file())
        && fchown(copy.as_file(), Some(data.uid()), Some(data.gid())).is_ok()
        && copy.as_file().set_permissions(data.permissions()).is_ok()
}

fn replace(target: &Path, copy: NamedTempFile) -> io::Result<()> {
    copy.persist(target)?;
    // Some file systems cannot sync a folder. The text itself is on disk already.
    let _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
    Ok(())
}

fn rewrite(file: &File, old_length: u64, bytes: &[u8], copy: NamedTempFile) -> Result<(), WriteError> {
    // The part that needs new space goes first: if the disk is full, the old text is still untouched.
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    if let Err(error) = file.write_all_at(tail, old_length).and_then(|()| file.sync_data()) {
        let _ = file.set_len(old_length);
        return Err(error.into());
    }
    let written =
        file.write_all_at(head, 0).and_then(|()| file.set_len(bytes.len() as u64)).and_then(|()| file.sync_all());
    written.map_err(|cause| WriteError { cause, copy: copy.keep().ok().map(|(_, path)| path) })
}
