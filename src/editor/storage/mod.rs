//! What the editor keeps on disk: users' files, recovery drafts and the list of open tabs.

mod draft;
mod recovery;
mod safe_write;
mod session;

use std::ffi::OsString;
use std::fs::DirBuilder;
use std::io::{self, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

pub use draft::Snapshot;
use etcetera::BaseStrategy;
pub use recovery::{Orphans, Recovery};
pub use safe_write::{WriteError, link_target, write_safely};
use serde::{Deserialize, Serialize};
pub use session::{OpenTab, Session};

/// Either is `None` for a user with no home folder.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    pub settings: Option<PathBuf>,
    pub state: Option<PathBuf>,
}

impl Folders {
    pub fn find() -> Folders {
        let Ok(base) = etcetera::base_strategy::Xdg::new() else { return Folders::default() };
        Folders {
            settings: Some(base.config_dir().join("typesty")),
            state: base.state_dir().map(|state| state.join("typesty")),
        }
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
            || StoredPath::Bytes(path.as_os_str().as_bytes().to_vec()),
            |text| StoredPath::Text(text.to_owned()),
        )
    }

    pub fn to_path(&self) -> PathBuf {
        match self {
            StoredPath::Text(text) => text.into(),
            StoredPath::Bytes(bytes) => OsString::from_vec(bytes.clone()).into(),
        }
    }
}

fn create_private_folder(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

/// Replaces a file that only its user can read, all at once.
fn write_private(folder: &Path, name: &str, value: &impl Serialize, durable: bool) -> io::Result<()> {
    create_private_folder(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&serde_json::to_vec(value)?)?;
    if durable {
        file.as_file().sync_all()?;
    }
    file.persist(folder.join(name))?;
    Ok(())
}

#[cfg(test)]
mod tests;
