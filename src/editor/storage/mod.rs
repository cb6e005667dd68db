//! What the editor keeps on disk: users' files, recovery drafts, and the tabs that are open or were closed.

mod claim;
mod closed;
mod draft;
mod recovery;
mod safe_write;
mod session;
mod trash;
mod unsaved;
mod versions;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

pub use closed::{ClosedTab, ClosedTabs};
pub use draft::{Draft, Snapshot};
pub use recovery::Recovery;
pub use safe_write::{WriteError, link_target, write_safely};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
pub use session::{OpenTab, Session};
pub use trash::{Trash, transfer};
pub use unsaved::{Occasion, Origin, Unsaved};
pub use versions::{EarlierVersion, Reason, Versions};

use crate::sys::files::{self, Audience};
use crate::sys::user;

/// Either is `None` for a user with no home folder.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    pub settings: Option<PathBuf>,
    pub state: Option<PathBuf>,
}

impl Folders {
    pub fn find() -> Folders {
        let own = |folder: PathBuf| folder.join("typesty");
        Folders { settings: user::settings_folder().map(own), state: user::state_folder().map(own) }
    }

    /// Where a save puts its copy when the file's own folder is closed.
    pub fn spare(&self) -> Option<PathBuf> {
        self.state.as_ref().map(|state| state.join("saving"))
    }
}

/// A path in JSON: a string, or its bytes if it is not UTF-8.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum StoredPath {
    Text(String),
    Bytes(Vec<u8>),
}

impl StoredPath {
    pub fn of(path: &Path) -> StoredPath {
        path.to_str().map_or_else(
            || StoredPath::Bytes(path.as_os_str().as_encoded_bytes().to_vec()),
            |text| StoredPath::Text(text.to_owned()),
        )
    }

    pub fn to_path(&self) -> PathBuf {
        match self {
            StoredPath::Text(text) => text.into(),
            StoredPath::Bytes(bytes) => files::path_from_bytes(bytes.clone()),
        }
    }
}

/// Whether two paths lead to one file, through whatever links, or would once it exists.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    match (files::identity(one), files::identity(other)) {
        (None, None) => {
            std::path::absolute(one).is_ok_and(|one| std::path::absolute(other).is_ok_and(|other| one == other))
        }
        (one, other) => one == other,
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The present time, as a name that sorts after earlier ones.
fn timestamp() -> String {
    format!("{:020}", SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos())
}

/// In the order of their names.
fn files_ending_in(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries
        .filter(|entry| entry.file_name().to_string_lossy().ends_with(ending))
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths
}

/// The time since a file or folder was last changed, or none if that cannot be told.
fn age(path: &Path) -> Duration {
    let modified = path.metadata().and_then(|data| data.modified()).ok();
    modified.and_then(|time| time.elapsed().ok()).unwrap_or_default()
}

/// 64-bit FNV-1a, which is part of the formats: the standard library's hashes may change between releases.
fn fingerprint(bytes: impl Iterator<Item = u8>) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0000_0100_0000_01b3);
    format!("{:016x}", bytes.fold(0xcbf2_9ce4_8422_2325, step))
}

/// Deletes the oldest of some files, which come first, until the rest are few, small and young enough. The latest is
/// kept whatever its size.
fn keep_within(files: Vec<PathBuf>, most: usize, most_bytes: u64, kept_for: Duration) {
    let mut bytes = 0;
    for (later, file) in files.into_iter().rev().enumerate() {
        bytes += file.metadata().map_or(0, |data| data.len());
        if later >= most || (later > 0 && bytes > most_bytes) || age(&file) > kept_for {
            let _ = std::fs::remove_file(file);
        }
    }
}

fn read_stored<T: DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&std::fs::read(path).ok()?).ok()
}

/// Replaces a file that only its user can read, all at once.
fn write_private(folder: &Path, name: &str, value: &impl Serialize, durable: bool) -> io::Result<()> {
    files::create_private_folder(folder)?;
    let mut file = files::temporary(folder, ".", "", Audience::Owner)?;
    file.write_all(&serde_json::to_vec(value)?)?;
    if durable {
        files::sync(file.as_file())?;
    }
    files::rename(&file.into_temp_path(), &folder.join(name))
}

#[cfg(test)]
mod tests;
