//! Hearing that another program has touched an open file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use notify::{RecursiveMode, Watcher as _};
use rustc_hash::FxHashSet;

use crate::editor::storage::link_target;

/// Watching a file of this name watches all that its folder holds.
pub const ANY_NAME: &str = "*";

/// It watches folders, since other programs save by replacing the file. Where it cannot, the editor still looks at
/// its files as keys are pressed.
pub struct Watcher {
    on_change: Arc<dyn Fn() + Send + Sync>,
    /// Started when there is first something to watch.
    system: Option<notify::RecommendedWatcher>,
    folders: FxHashSet<PathBuf>,
    /// The files, and every folder on the way to them.
    wanted: Arc<Mutex<FxHashSet<PathBuf>>>,
}

impl Watcher {
    pub fn new(on_change: impl Fn() + Send + Sync + 'static) -> Watcher {
        Watcher { on_change: Arc::new(on_change), system: None, folders: FxHashSet::default(), wanted: Arc::default() }
    }

    /// While the file's folder is missing, the nearest one above is watched for its return.
    pub fn watch(&mut self, path: &Path) {
        for file in [path.to_owned(), link_target(path)] {
            let Some((folder, rest)) = existing_folder(&file) else { continue };
            // Events name a folder as it was first watched, so all its spellings are made one.
            let file = folder.join(rest);
            self.wanted.lock().unwrap_or_else(PoisonError::into_inner).extend(file.ancestors().map(Path::to_owned));
            if !self.folders.contains(&folder)
                && let Some(system) = self.system()
                && system.watch(&folder, RecursiveMode::NonRecursive).is_ok()
            {
                self.folders.insert(folder);
            }
        }
    }

    /// A watch dies with its folder, and follows one that is moved, so after a change all are made again.
    pub fn renew<'a>(&mut self, files: impl Iterator<Item = &'a Path>) {
        if let Some(system) = &mut self.system {
            for folder in self.folders.drain() {
                let _ = system.unwatch(&folder);
            }
        }
        self.wanted.lock().unwrap_or_else(PoisonError::into_inner).clear();
        for file in files {
            self.watch(file);
        }
    }

    fn system(&mut self) -> Option<&mut notify::RecommendedWatcher> {
        if self.system.is_none() {
            let (on_change, wanted) = (Arc::clone(&self.on_change), Arc::clone(&self.wanted));
            let report = move |event: notify::Result<notify::Event>| {
                let wanted = wanted.lock().unwrap_or_else(PoisonError::into_inner);
                if event.is_ok_and(|event| {
                    !event.kind.is_access()
                        && event
                            .paths
                            .iter()
                            .any(|path| wanted.contains(path) || wanted.contains(&path.with_file_name(ANY_NAME)))
                }) {
                    on_change();
                }
            };
            self.system = notify::recommended_watcher(report).ok();
        }
        self.system.as_mut()
    }
}

/// The nearest folder above a file that exists, free of links, and the way from there to the file.
fn existing_folder(file: &Path) -> Option<(PathBuf, &Path)> {
    let folder = file.ancestors().skip(1).find(|folder| folder.is_dir())?;
    Some((folder.canonicalize().ok()?, file.strip_prefix(folder).ok()?))
}
