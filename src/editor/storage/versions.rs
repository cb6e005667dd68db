//! Local history: a file's text at each save and each run.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ropey::Rope;
use serde::{Deserialize, Serialize};

use super::{age, files_ending_in, fingerprint, folder_of, keep_within, read_stored, timestamp, write_private};

const FORMAT: u32 = 1;
const KEPT_FOR: Duration = Duration::from_secs(90 * 24 * 60 * 60);
/// A larger text is not kept.
const MAX_TEXT_BYTES: usize = 2 << 20;
/// How many versions, and bytes of them, one file may have; and all files together.
const EACH: (usize, u64) = (100, 8 << 20);
const ALL: (usize, u64) = (10_000, 64 << 20);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// What a save was about to replace.
    Found,
    Saved,
    Ran,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    reason: Reason,
    text: String,
}

pub struct EarlierVersion {
    pub reason: Reason,
    pub age: Duration,
    pub text: String,
}

/// A folder for each file, named after its path, with a version in each file there.
#[derive(Clone)]
pub struct Versions {
    root: Option<PathBuf>,
}

impl Versions {
    pub fn new(state: Option<&Path>) -> Versions {
        Versions { root: state.map(|state| state.join("history")) }
    }

    /// `path` need not exist. An untitled tab goes by its bare title.
    fn folder_for(&self, path: &Path) -> Option<PathBuf> {
        let folder = if path.is_absolute() { folder_of(path).canonicalize().ok() } else { None };
        let whole = folder.zip(path.file_name()).map_or_else(|| path.to_owned(), |(folder, name)| folder.join(name));
        Some(self.root.as_ref()?.join(fingerprint(whole.as_os_str().as_encoded_bytes().iter().copied())))
    }

    /// A text that is empty, or the same as the last, adds nothing. History is a courtesy, so a failure is not told.
    pub fn add(&self, path: &Path, text: &Rope, reason: Reason) {
        let Some(folder) = self.folder_for(path).filter(|_| (1..=MAX_TEXT_BYTES).contains(&text.len_bytes())) else {
            return;
        };
        let mut earlier =
            files_ending_in(&folder, ".json").into_iter().rev().filter_map(|file| read_stored::<Stored>(&file));
        // What is on disk is known already if the last save put it there, whatever has been run since.
        let last =
            earlier.find(|stored| reason != Reason::Found || stored.reason != Reason::Ran || *text == stored.text);
        if last.is_none_or(|last| *text != last.text) {
            let stored = Stored { version: FORMAT, reason, text: String::from(text) };
            let _ = write_private(&folder, &(timestamp() + ".json"), &stored, false);
            keep_within(files_ending_in(&folder, ".json"), EACH.0, EACH.1, KEPT_FOR);
        }
    }

    pub fn latest_first(&self, path: &Path) -> Vec<EarlierVersion> {
        let files = self.folder_for(path).map(|folder| files_ending_in(&folder, ".json")).unwrap_or_default();
        let read = |file: &PathBuf| {
            let Stored { reason, text, .. } = read_stored::<Stored>(file).filter(|stored| stored.version <= FORMAT)?;
            Some(EarlierVersion { reason, age: age(file), text })
        };
        files.iter().rev().filter_map(read).collect()
    }

    pub fn follow_move(&self, from: &Path, to: &Path) {
        if let Some((from, to)) = self.folder_for(from).zip(self.folder_for(to)) {
            let _ = fs::rename(from, to);
        }
    }

    pub fn prune(&self) {
        let folders = self.root.as_deref().map(|root| files_ending_in(root, "")).unwrap_or_default();
        let mut files: Vec<PathBuf> = folders.iter().flat_map(|folder| files_ending_in(folder, ".json")).collect();
        files.sort_by(|one, other| one.file_name().cmp(&other.file_name()));
        keep_within(files, ALL.0, ALL.1, KEPT_FOR);
        for folder in folders {
            // Only an empty one goes.
            let _ = fs::remove_dir(folder);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_keeps_its_latest_distinct_texts_under_a_new_name_too() {
        let state = tempfile::tempdir().unwrap();
        let (versions, [old, new]) =
            (Versions::new(Some(state.path())), ["a.ty", "b.ty"].map(|name| state.path().join(name)));
        for number in (0..=EACH.0).chain([EACH.0]) {
            versions.add(&old, &Rope::from(number.to_string()), Reason::Saved);
        }
        versions.add(&old, &Rope::from("a".repeat(MAX_TEXT_BYTES + 1)), Reason::Ran);
        versions.follow_move(&old, &new);
        versions.prune();
        let texts: Vec<String> = versions.latest_first(&new).into_iter().map(|version| version.text).collect();
        assert_eq!(texts, (1..=EACH.0).rev().map(|number| number.to_string()).collect::<Vec<_>>());
    }
}
