//! This editor's recovery files: a draft of each tab that has unsaved text.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::claim::Claim;
use super::draft::Snapshot;
use super::{files_ending_in, write_private};

/// Any thread can flush it, so a stalled terminal or a panic does not keep work from the disk.
pub struct Recovery {
    root: Option<PathBuf>,
    /// What each tab's file should hold, where that has changed. `None` removes it.
    waiting: Mutex<FxHashMap<u64, Option<Snapshot>>>,
    /// Made when the first draft is written.
    own: Mutex<Option<Claim>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
            if let Some(claim) = own {
                let _ = fs::remove_file(claim.folder.join(name));
            }
            return Ok(());
        };
        let claim = match own.take().filter(Claim::is_intact) {
            Some(claim) => claim,
            None => Claim::create(self.root.as_deref().ok_or(io::ErrorKind::NotFound)?)?,
        };
        write_private(&own.insert(claim).folder, name, &snapshot.to_draft(), true)
    }

    /// The last flush. Drafts that remain are offered at the next start.
    pub fn close(&self) -> io::Result<()> {
        let outcome = self.flush();
        if let Some(claim) = locked(&self.own).take() {
            claim.release();
        }
        outcome
    }

    /// The folders of all other editors, running or not.
    pub(super) fn other_folders(&self) -> Vec<PathBuf> {
        let own = locked(&self.own);
        let mut folders = self.root.as_deref().map(|root| files_ending_in(root, "")).unwrap_or_default();
        folders.retain(|folder| own.as_ref().is_none_or(|claim| claim.folder != *folder));
        folders
    }
}
