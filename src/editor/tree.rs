//! A folder's contents as rows that fold.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::listing::children;

/// More of one folder would be no use to scroll through.
const MAX_CHILDREN: usize = 50_000;

#[derive(Clone, Debug)]
pub struct TreeRow {
    pub path: PathBuf,
    pub label: String,
    pub depth: usize,
    /// For a folder, whether it is unfolded.
    pub fold: Option<bool>,
}

pub struct FileTree {
    root: PathBuf,
    unfolded: BTreeSet<PathBuf>,
    rows: Vec<TreeRow>,
}

impl FileTree {
    pub fn new(root: PathBuf) -> FileTree {
        let mut tree = FileTree { root, unfolded: BTreeSet::new(), rows: Vec::new() };
        tree.refresh();
        tree
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn rows(&self) -> &[TreeRow] {
        &self.rows
    }

    /// The folders whose contents are shown.
    pub fn open_folders(&self) -> impl Iterator<Item = &Path> {
        let unfolded = self.rows.iter().filter(|row| row.fold == Some(true));
        [self.root()].into_iter().chain(unfolded.map(|row| row.path.as_path()))
    }

    /// Reads the disk again. Hidden entries are left out.
    pub fn refresh(&mut self) {
        self.rows.clear();
        self.add_rows(&self.root.clone(), 0);
    }

    fn add_rows(&mut self, folder: &Path, depth: usize) {
        for child in children(folder, MAX_CHILDREN).into_iter().filter(|child| !child.entry.label.starts_with('.')) {
            let path = folder.join(&child.entry.path);
            let fold = child.is_folder.then(|| self.unfolded.contains(&path));
            self.rows.push(TreeRow { path: path.clone(), label: child.entry.label, depth, fold });
            if fold == Some(true) {
                self.add_rows(&path, depth + 1);
            }
        }
    }

    pub fn set_fold(&mut self, folder: &Path, unfolds: bool) {
        if unfolds {
            self.unfolded.insert(folder.to_owned());
        } else {
            self.unfolded.remove(folder);
        }
        self.refresh();
    }

    /// Unfolds the way to a path, and gives its row.
    pub fn reveal(&mut self, path: &Path) -> Option<usize> {
        self.unfolded
            .extend(path.ancestors().skip(1).take_while(|folder| folder.starts_with(&self.root)).map(Path::to_owned));
        self.refresh();
        self.rows.iter().position(|row| row.path == path)
    }
}
