//! Files beyond their bytes: identity, permissions, attributes and durability.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

pub use super::platform::files::{
    LINES_END_IN_CRLF, Stamp, check_name, create_link, create_private_folder, create_private_folder_in, drives,
    identity, is_marked_hidden, is_read_only, make_alike, open_private, path_from_bytes, rename, stamp, temporary,
};

/// The same for every path that leads to one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(pub(super) u64, pub(super) u64);

/// Who may read a new file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Owner,
    /// Whoever the user's defaults allow.
    Usual,
}

/// Waits for the file to reach the disk. A file system that cannot promise that, as some shared folders cannot,
/// has still been written to.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => Ok(()),
        outcome => outcome,
    }
}

/// Windows refuses to open a folder as a file in the words that it has for a lack of permission.
pub fn name_folder(error: io::Error, path: &Path) -> io::Error {
    if path.is_dir() { ErrorKind::IsADirectory.into() } else { error }
}
