//! Reading a source file, and saying in one line why that failed.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::{Decoded, Encoding, Foreign, MAX_SOURCE_BYTES, decode};
use crate::locale::{Msg, Phrase, phrase};
use crate::sys::files::name_folder;

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    TooLarge,
    Binary,
    /// A pipe or a device.
    Special,
    Foreign(Foreign),
    /// The start promises an encoding that the rest does not follow.
    Damaged(Encoding),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        ReadError::Io(error)
    }
}

impl ReadError {
    pub fn is_missing(&self) -> bool {
        matches!(self, ReadError::Io(error) if error.kind() == ErrorKind::NotFound)
    }

    pub fn describe(&self, path: &Path) -> Phrase {
        phrase!(CannotRead, path = path.display().to_string(), reason = self.reason())
    }

    pub fn reason(&self) -> Phrase {
        match self {
            ReadError::Io(error) => describe_io(error),
            ReadError::TooLarge => phrase!(ReasonTooLarge, limit = MAX_SOURCE_BYTES >> 20),
            ReadError::Special => Msg::ReasonSpecial.into(),
            ReadError::Binary => Msg::ReasonBinary.into(),
            ReadError::Foreign(foreign) => foreign.reason(),
            ReadError::Damaged(encoding) => phrase!(ReasonDamaged, encoding = encoding.name()),
        }
    }
}

pub fn describe_io(error: &io::Error) -> Phrase {
    match error.kind() {
        ErrorKind::NotFound => Msg::ReasonMissing.into(),
        ErrorKind::AlreadyExists => Msg::ReasonExists.into(),
        ErrorKind::IsADirectory => Msg::ReasonFolder.into(),
        ErrorKind::Unsupported => Msg::ReasonSpecial.into(),
        ErrorKind::NotADirectory => Msg::ReasonNotFolder.into(),
        ErrorKind::PermissionDenied => Msg::ReasonPermission.into(),
        ErrorKind::ReadOnlyFilesystem => Msg::ReasonReadOnlyDisk.into(),
        ErrorKind::StorageFull => Msg::ReasonDiskFull.into(),
        ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => Msg::ReasonQuota.into(),
        ErrorKind::InvalidFilename if cfg!(windows) => Msg::ReasonWindowsName.into(),
        _ => phrase!(ReasonSystem, error = error.to_string()),
    }
}

/// Reads to the end, giving up past the size of the largest source file.
pub fn read_limited(reader: impl Read, expected_size: usize) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::with_capacity(expected_size.min(MAX_SOURCE_BYTES) + 1);
    reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path).map_err(|error| name_folder(error, path))?;
    let size = file.metadata()?.len();
    read_limited(file, size as usize)
}

pub fn read_file(path: &Path) -> Result<Decoded, ReadError> {
    decode(read_bytes(path)?)
}
