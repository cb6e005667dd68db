//! Recovery files.
//!
//! Each running editor has a folder of its own, and holds a lock on a file in it. The system drops the lock when
//! the process ends, however it ends: a folder whose lock can be taken belongs to nobody, and one whose lock
//! cannot is never touched.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::draft::{Draft, FORMAT, Snapshot};
use super::{create_private_folder, write_private};

const LOCK: &str = "lock";
/// A younger folder with no drafts may belong to an editor that is just creating it.
const SETTLED: Duration = Duration::from_secs(60);

/// Any thread can flush it, so a stalled terminal or a panic does not keep work from the disk.
pub struct Recovery {
    root: Option<PathBuf>,
    /// What each tab's file should hold, where that has changed. `None` removes it.
    waiting: Mutex<FxHashMap<u64, Option<Snapshot>>>,
    /// Made when the first draft is written.
    own: Mutex<Option<Claim>>,
}

struct Claim {
    folder: PathBuf,
    _lock: File,
}

/// Drafts left by editors that are no longer running. No other editor is offered them while this is held.
pub struct Orphans {
    pub drafts: Vec<Draft>,
    files: Vec<PathBuf>,
    claims: Vec<Claim>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn drafts_in(folder: &Path) -> Vec<PathBuf> {
    entries(folder).into_iter().filter(|path| path.extension().is_some_and(|extension| extension == "json")).collect()
}

impl Claim {
    fn take(folder: PathBuf) -> io::Result<Claim> {
        let lock = File::options().create(true).append(true).open(folder.join(LOCK))?;
        lock.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
            // Where the file system has no locks, drafts are still worth more than the guarantee.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Claim { folder, _lock: lock }),
        }
    }

    /// Removes the folder, unless it holds a draft.
    fn release(self) {
        let folder = self.folder.clone();
        if drafts_in(&folder).is_empty() {
            // On NFS, a folder cannot be removed while a file in it is open.
            drop(self);
            let _ = fs::remove_dir_all(folder);
        }
    }
}

impl Recovery {
    pub fn new(state: Option<&Path>) -> Recovery {
        Recovery { root: state.map(|state| state.join("recovery")), waiting: Mutex::default(), own: Mutex::default() }
    }

    pub fn update(&self, tab: u64, snapshot: Option<Snapshot>) {
        locked(&self.waiting).insert(tab, snapshot);
    }

    /// Writes what is waiting. A draft that fails stays waiting, and does not hold up the others.
    pub fn flush(&self) -> io::Result<()> {
        let mut own = locked(&self.own);
        let waiting = std::mem::take(&mut *locked(&self.waiting));
        let mut outcome = Ok(());
        for (tab, snapshot) in waiting {
            if let Err(error) = self.write(&mut own, &format!("{tab:04}.json"), snapshot.as_ref()) {
                locked(&self.waiting).entry(tab).or_insert(snapshot);
                outcome = Err(error);
            }
        }
        outcome
    }

    fn write(&self, own: &mut Option<Claim>, name: &str, snapshot: Option<&Snapshot>) -> io::Result<()> {
        let Some(snapshot) = snapshot else {
            own.iter().for_each(|claim| _ = fs::remove_file(claim.folder.join(name)));
            return Ok(());
        };
        let claim = match own {
            Some(claim) => claim,
            None => {
                let root = self.root.as_deref().ok_or(io::ErrorKind::NotFound)?;
                create_private_folder(root)?;
                let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
                own.insert(Claim::take(
                    tempfile::Builder::new().prefix("").rand_bytes(12).permissions(private).tempdir_in(root)?.keep(),
                )?)
            }
        };
        write_private(&claim.folder, name, &snapshot.to_draft(), true)
    }

    /// The last flush. Drafts that remain are offered at the next start.
    pub fn close(&self) -> io::Result<()> {
        let outcome = self.flush();
        locked(&self.own).take().into_iter().for_each(Claim::release);
        outcome
    }

    /// A draft that cannot be read, or is in a later format, is left where it is.
    pub fn find_orphans(&self) -> Orphans {
        let mut orphans = Orphans { drafts: Vec::new(), files: Vec::new(), claims: Vec::new() };
        for folder in self.root.iter().flat_map(|root| entries(root)) {
            let age = folder.metadata().and_then(|data| data.modified()).ok().and_then(|time| time.elapsed().ok());
            if drafts_in(&folder).is_empty() && age.is_none_or(|age| age < SETTLED) {
                continue;
            }
            let Ok(claim) = Claim::take(folder) else { continue };
            let before = orphans.drafts.len();
            for file in drafts_in(&claim.folder) {
                let draft = fs::read(&file).ok().and_then(|bytes| serde_json::from_slice::<Draft>(&bytes).ok());
                if let Some(draft) = draft.filter(|draft| draft.version <= FORMAT) {
                    orphans.drafts.push(draft);
                    orphans.files.push(file);
                }
            }
            if orphans.drafts.len() > before { orphans.claims.push(claim) } else { claim.release() }
        }
        orphans
    }
}

impl Orphans {
    pub fn delete(self) {
        self.files.iter().for_each(|file| _ = fs::remove_file(file));
        self.claims.into_iter().for_each(Claim::release);
    }
}
