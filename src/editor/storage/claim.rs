//! Whose a folder of drafts is.
//!
//! Each running editor has a folder of its own, and holds a lock on a file in it. The system drops the lock when the
//! process ends, however it ends. A network disk may have no locks, or keep each machine's to itself, so the folder
//! also names its editor's host and process.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{files_ending_in, read_stored, write_private};
use crate::sys::files;
use crate::sys::process::Process;

const LOCK: &str = "lock";
const OWNER: &str = "owner";
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Owner {
    version: u32,
    process: Process,
    holds_lock: bool,
}

/// The right to change and delete what is in a folder.
pub struct Claim {
    pub folder: PathBuf,
    _lock: File,
}

/// What has become of a folder's editor.
pub enum Standing {
    Ended(Claim),
    Running,
    /// It is on another machine, or left no way to tell.
    Unknown,
}

impl Claim {
    /// Makes a folder for this editor.
    pub fn create(root: &Path) -> io::Result<Claim> {
        files::create_private_folder(root)?;
        let folder = files::create_private_folder_in(root)?;
        let lock = files::open_private(&folder.join(LOCK))?;
        let owner = Owner { version: FORMAT, process: Process::current(), holds_lock: lock.try_lock().is_ok() };
        let claim = Claim { folder, _lock: lock };
        match write_private(&claim.folder, OWNER, &owner, false) {
            Ok(()) => Ok(claim),
            Err(error) => {
                claim.release();
                Err(error)
            }
        }
    }

    /// Takes another editor's folder, but only if that editor has surely ended.
    pub fn inherit(folder: &Path) -> Standing {
        let Ok(lock) = files::open_private(&folder.join(LOCK)) else { return Standing::Unknown };
        let got_lock = match lock.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => return Standing::Running,
            Err(TryLockError::Error(_)) => false,
        };
        let is_running = match read_stored::<Owner>(&folder.join(OWNER)).filter(|owner| owner.version <= FORMAT) {
            // A lock that was held and is now free outweighs a process number, but only on its own machine.
            Some(owner) => owner.process.is_running().map(|runs| runs && !(owner.holds_lock && got_lock)),
            None => got_lock.then_some(false),
        };
        match is_running {
            Some(false) => Standing::Ended(Claim { folder: folder.to_owned(), _lock: lock }),
            Some(true) => Standing::Running,
            None => Standing::Unknown,
        }
    }

    /// Whether nobody has cleaned the folder away.
    pub fn is_intact(&self) -> bool {
        self.folder.join(LOCK).exists()
    }

    /// Removes the folder, unless it holds a draft.
    pub fn release(self) {
        let folder = self.folder.clone();
        if files_ending_in(&folder, ".json").is_empty() {
            // On NFS, a folder cannot be removed while a file in it is open.
            drop(self);
            let _ = fs::remove_dir_all(folder);
        }
    }
}
