//! Inodes, modes and extended attributes.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{DirBuilder, DirEntry, File, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use xattr::FileExt;

use crate::sys::files::{Audience, Identity};

pub const LINES_END_IN_CRLF: bool = false;

pub fn identity(path: &Path) -> Option<Identity> {
    path.metadata().ok().map(|data| Identity(data.dev(), data.ino()))
}

/// Enough of a file's metadata to tell that it need not be read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp([i64; 6]);

pub fn stamp(path: &Path) -> Option<Stamp> {
    let data = path.metadata().ok()?;
    let (inode, length) = (data.ino() as i64, data.len() as i64);
    Some(Stamp([inode, length, data.mtime(), data.mtime_nsec(), data.ctime(), data.ctime_nsec()]))
}

/// Whether the file exists and is not meant to be written, even if this user is root and could.
pub fn is_read_only(path: &Path) -> bool {
    let is_refused = || rustix::fs::access(path, rustix::fs::Access::WRITE_OK).is_err();
    path.metadata().is_ok_and(|data| data.permissions().readonly() || is_refused())
}

/// The inverse of [`std::ffi::OsStr::as_encoded_bytes`], for a path that is not UTF-8.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

pub fn create_link(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

/// Any name will do.
pub fn check_name(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Here only its name hides a file.
pub fn is_marked_hidden(_: &DirEntry) -> bool {
    false
}

/// The roots that cannot be reached by going up.
pub fn drives() -> Vec<PathBuf> {
    Vec::new()
}

/// Replaces whatever file is at `to`.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    std::fs::rename(from, to)
}

/// A file with a random name, which is removed unless it is kept.
pub fn temporary(folder: &Path, prefix: &str, suffix: &str, audience: Audience) -> io::Result<NamedTempFile> {
    let mode = if audience == Audience::Owner { 0o600 } else { 0o666 };
    tempfile::Builder::new().prefix(prefix).suffix(suffix).permissions(Permissions::from_mode(mode)).tempfile_in(folder)
}

pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

/// A new folder with a random name.
pub fn create_private_folder_in(parent: &Path) -> io::Result<PathBuf> {
    let private = Permissions::from_mode(0o700);
    Ok(tempfile::Builder::new().prefix("").rand_bytes(12).permissions(private).tempdir_in(parent)?.keep())
}

/// Opens a file to hold a lock on, creating it if need be.
pub fn open_private(path: &Path) -> io::Result<File> {
    File::options().create(true).append(true).mode(0o600).open(path)
}

/// Gives `copy` the owner, permissions and extended attributes of `original`, access lists among them. Says whether
/// it can then take its place with nothing lost or gained.
pub fn make_alike(copy: &File, original: &File, data: &Metadata) -> bool {
    // The permissions come last, since they would open up an access list that the copy has from its folder.
    data.nlink() == 1
        && fchown(copy, Some(data.uid()), Some(data.gid())).is_ok()
        && copy_attributes(original, copy).is_ok()
        && copy.set_permissions(data.permissions()).is_ok()
}

fn attributes(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
    let names = match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(BTreeMap::new()),
        names => names?,
    };
    names.map(|name| Ok((name.clone(), file.get_xattr(name)?.unwrap_or_default()))).collect()
}

fn copy_attributes(from: &File, to: &File) -> io::Result<()> {
    let (wanted, present) = (attributes(from)?, attributes(to)?);
    for name in present.keys().filter(|&name| !wanted.contains_key(name)) {
        to.remove_xattr(name)?;
    }
    for (name, value) in wanted.iter().filter(|&(name, value)| present.get(name) != Some(value)) {
        to.set_xattr(name, value)?;
    }
    Ok(())
}
