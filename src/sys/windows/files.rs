//! Drives, attributes, and the names that Windows keeps for itself.
//!
//! A new file gets its folder's access list, and the user's application folders are private already.

use std::ffi::OsString;
use std::fs::{self, DirEntry, File, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, ErrorKind};
use std::os::windows::ffi::OsStringExt;
use std::os::windows::fs::{MetadataExt, OpenOptionsExt, symlink_dir, symlink_file};
use std::path::{Component, Path, PathBuf, Prefix};
use std::time::Duration;

use tempfile::NamedTempFile;
use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
use windows_sys::Win32::Storage::FileSystem::{FILE_ATTRIBUTE_HIDDEN, FILE_FLAG_BACKUP_SEMANTICS};

use super::api;
use crate::sys::files::{Audience, Identity};

pub const LINES_END_IN_CRLF: bool = true;

pub fn identity(path: &Path) -> Option<Identity> {
    // With no access asked for, a folder or a file in use opens too.
    let file = File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path).ok()?;
    let data = winapi_util::file::information(&file).ok()?;
    if ![0, u64::MAX].contains(&data.file_index()) {
        return Some(Identity(data.volume_serial_number(), data.file_index()));
    }
    // Some network and cloud drives give all their files one number.
    let mut hasher = DefaultHasher::new();
    std::path::absolute(path).ok()?.to_string_lossy().to_lowercase().hash(&mut hasher);
    Some(Identity(u64::MAX, hasher.finish()))
}

/// Enough of a file's metadata to tell that it need not be read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp([u64; 3]);

pub fn stamp(path: &Path) -> Option<Stamp> {
    let data = path.metadata().ok()?;
    Some(Stamp([data.len(), data.last_write_time(), data.creation_time()]))
}

pub fn is_read_only(path: &Path) -> bool {
    path.metadata().is_ok_and(|data| data.is_file() && data.permissions().readonly())
}

/// The inverse of [`std::ffi::OsStr::as_encoded_bytes`], for a path with half a surrogate pair in it.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    let (mut units, mut rest) = (Vec::new(), bytes.as_slice());
    while let Some(chunk) = rest.utf8_chunks().next() {
        units.extend(chunk.valid().encode_utf16());
        rest = match &rest[chunk.valid().len()..] {
            [0xED, high @ 0xA0..=0xBF, low, rest @ ..] => {
                units.push(0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F));
                rest
            }
            // A Latin-1 name, stored on another system.
            [byte, rest @ ..] => {
                units.push(u16::from(*byte));
                rest
            }
            [] => break,
        };
    }
    OsString::from_wide(&units).into()
}

pub fn create_link(target: &Path, link: &Path) -> io::Result<()> {
    if link.with_file_name("").join(target).is_dir() { symlink_dir(target, link) } else { symlink_file(target, link) }
}

/// Refuses a new name that would not give a plain file: `aux.ty` is a device, and `a: b.ty` a hidden part of `a`.
pub fn check_name(path: &Path) -> io::Result<()> {
    let is_refused = |component: Component| match component {
        Component::Prefix(prefix) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        Component::Normal(name) => is_reserved(&name.to_string_lossy()),
        _ => false,
    };
    if path.components().any(is_refused) && !path.is_file() { Err(ErrorKind::InvalidFilename.into()) } else { Ok(()) }
}

fn is_reserved(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_port = matches!(stem.as_bytes(), [b'C', b'O', b'M', b'1'..=b'9'] | [b'L', b'P', b'T', b'1'..=b'9']);
    is_port
        || ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
        || name.contains(['<', '>', ':', '"', '|', '?', '*'])
}

pub fn is_marked_hidden(entry: &DirEntry) -> bool {
    entry.metadata().is_ok_and(|data| data.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0)
}

/// The roots that cannot be reached by going up.
pub fn drives() -> Vec<PathBuf> {
    let bits = api::drive_bits();
    let in_use = ('A'..='Z').enumerate().filter(|(bit, _)| bits & 1 << bit != 0);
    in_use.map(|(_, letter)| format!("{letter}:\\").into()).collect()
}

/// Replaces whatever file is at `to`. A virus scanner holds each new file for a moment, so it tries for a while.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let is_held = |error: &io::Error| {
        matches!(error.raw_os_error().map(i32::cast_unsigned), Some(ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION))
    };
    for milliseconds in [5, 20, 75, 200] {
        match fs::rename(from, to) {
            Err(error) if is_held(&error) => std::thread::sleep(Duration::from_millis(milliseconds)),
            outcome => return outcome,
        }
    }
    fs::rename(from, to)
}

/// A file with a random name, which is removed unless it is kept.
pub fn temporary(folder: &Path, prefix: &str, suffix: &str, _: Audience) -> io::Result<NamedTempFile> {
    // `tempfile_in` would mark it as not worth writing to the disk, and a rename keeps that mark.
    tempfile::Builder::new().prefix(prefix).suffix(suffix).make_in(folder, |path| File::create_new(path))
}

pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

/// A new folder with a random name.
pub fn create_private_folder_in(parent: &Path) -> io::Result<PathBuf> {
    Ok(tempfile::Builder::new().prefix("").rand_bytes(12).tempdir_in(parent)?.keep())
}

/// Opens a file to hold a lock on, creating it if need be. One that is open only to append cannot be locked.
pub fn open_private(path: &Path) -> io::Result<File> {
    File::options().create(true).truncate(false).read(true).write(true).open(path)
}

/// A copy would lack the file's access list, its other streams and its tie to OneDrive, so it never takes its place.
pub fn make_alike(_: &File, _: &File, _: &Metadata) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_and_streams_are_not_names() {
        for name in ["aux.ty", "CON", "com1.tar.ty", "tarea: uno.ty", "¿qué?.ty", r"nul\a.ty", r"\\.\aux"] {
            assert!(check_name(Path::new(name)).is_err(), "{name}");
        }
        for name in [r"C:\año\auxiliar.ty", "com0.ty", "a.con", r"\\server\share\a.ty", r"\\?\C:\a.ty"] {
            assert!(check_name(Path::new(name)).is_ok(), "{name}");
        }
    }

    #[test]
    fn a_path_that_is_not_unicode_comes_back_from_its_bytes() {
        let path = PathBuf::from(OsString::from_wide(&[0xF1, 0xD800, 0x61, 0xD83D, 0xDE00, 0xDFFF]));
        assert_eq!(path_from_bytes(path.as_os_str().as_encoded_bytes().to_vec()), path);
        assert_eq!(path_from_bytes(b"a\xF1o".to_vec()), Path::new("año"));
    }
}
