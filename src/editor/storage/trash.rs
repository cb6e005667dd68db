//! Deleted files and folders, kept so that deleting can be undone.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{StoredPath, age, files_ending_in, folder_of, read_stored, timestamp, write_private};
use crate::sys::files;

const FORMAT: u32 = 1;
const KEPT_FOR: Duration = Duration::from_secs(7 * 24 * 60 * 60);
/// From another disk it has to be copied, while the editor waits.
const MAX_COPIED_BYTES: u64 = 256 << 20;
const RECORD: &str = "from.json";
const ITEM: &str = "item";

#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    path: StoredPath,
}

/// A folder for each deletion, named after its time.
#[derive(Clone)]
pub struct Trash {
    folder: Option<PathBuf>,
}

impl Trash {
    pub fn new(state: Option<&Path>) -> Trash {
        Trash { folder: state.map(|state| state.join("trash")) }
    }

    fn slots(&self) -> Vec<PathBuf> {
        self.folder.as_deref().map(|folder| files_ending_in(folder, "")).unwrap_or_default()
    }

    /// What cannot be kept is not deleted.
    pub fn put(&self, path: &Path) -> io::Result<()> {
        let slot = self.folder.as_deref().ok_or(ErrorKind::NotFound)?.join(timestamp());
        write_private(&slot, RECORD, &Record { version: FORMAT, path: StoredPath::of(path) }, true)?;
        let moved = transfer(path, &slot.join(ITEM));
        if moved.is_err() && slot.join(ITEM).symlink_metadata().is_err() {
            let _ = fs::remove_dir_all(slot);
        }
        moved
    }

    /// Puts the last deleted thing back, and gives its path. `None` if there is nothing.
    pub fn restore_last(&self) -> Option<(PathBuf, io::Result<()>)> {
        let recorded = |slot: PathBuf| {
            Some((read_stored::<Record>(&slot.join(RECORD)).filter(|record| record.version <= FORMAT)?, slot))
        };
        let (record, slot) = self.slots().into_iter().rev().find_map(recorded)?;
        let path = record.path.to_path();
        let restored = fs::create_dir_all(folder_of(&path)).and_then(|()| transfer(&slot.join(ITEM), &path));
        Some((path, restored.map(|()| _ = fs::remove_dir_all(slot))))
    }

    pub fn prune(&self) {
        for slot in self.slots().into_iter().filter(|slot| age(slot) > KEPT_FOR) {
            let _ = fs::remove_dir_all(slot);
        }
    }
}

/// Moves a file or a folder, to another disk too, and never over anything else.
pub fn transfer(from: &Path, to: &Path) -> io::Result<()> {
    files::check_name(to)?;
    // On a disk that ignores letter case, a new spelling is the same file.
    let is_new_spelling = from.as_os_str().eq_ignore_ascii_case(to) && super::is_same_file(from, to);
    if to.symlink_metadata().is_ok() && !is_new_spelling {
        return Err(ErrorKind::AlreadyExists.into());
    }
    match fs::rename(from, to) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices => {
            copy(from, to, &mut MAX_COPIED_BYTES.clone()).inspect_err(|_| _ = remove(to))?;
            remove(from)
        }
        outcome => outcome,
    }
}

fn copy(from: &Path, to: &Path, room: &mut u64) -> io::Result<()> {
    let data = from.symlink_metadata()?;
    *room = room.checked_sub(data.len()).ok_or(ErrorKind::FileTooLarge)?;
    if data.is_symlink() {
        files::create_link(&from.read_link()?, to)
    } else if data.is_file() {
        fs::copy(from, to).map(drop)
    } else if data.is_dir() {
        fs::create_dir(to)?;
        for entry in from.read_dir()? {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(name), room)?;
        }
        fs::set_permissions(to, data.permissions())
    } else {
        Err(ErrorKind::Unsupported.into())
    }
}

fn remove(path: &Path) -> io::Result<()> {
    if path.symlink_metadata()?.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deleted_folder_comes_back_whole_but_never_over_something_else() {
        let home = tempfile::tempdir().unwrap();
        let (trash, folder) = (Trash::new(Some(home.path())), home.path().join("work"));
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("a.ty"), "kept").unwrap();
        copy(&folder, &home.path().join("cut"), &mut 1).unwrap_err();
        copy(&folder, &home.path().join("copy"), &mut (1 << 20)).unwrap();
        trash.put(&folder).unwrap();
        fs::write(&folder, "in the way").unwrap();
        assert_eq!(trash.restore_last().unwrap().1.unwrap_err().kind(), ErrorKind::AlreadyExists);
        fs::remove_file(&folder).unwrap();
        trash.restore_last().unwrap().1.unwrap();
        assert_eq!(["work/a.ty", "copy/a.ty"].map(|name| fs::read(home.path().join(name)).unwrap()), [b"kept"; 2]);
        assert!(trash.restore_last().is_none());
    }
}
