//! Folders and file names as a person is shown them.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::lang::Language;
use crate::source::{composed, windows_1252};
use crate::sys::files::{drives, is_marked_hidden};

/// A folder's own entries are listed up to this many.
const MAX_OWN_ENTRIES: usize = 200_000;
/// Subfolders are searched until one of these runs out, so that a huge or slow disk does not stall the editor.
const MAX_ENTRIES: usize = 5000;
const MAX_TIME: Duration = Duration::from_millis(60);

#[derive(Clone, Debug)]
pub struct Entry {
    /// A folder's ends in `/`.
    pub label: String,
    /// From the folder that was listed. It may be spelt with other bytes than the label.
    pub path: PathBuf,
}

/// A name as text. Bytes that are not UTF-8, as a zip from Windows leaves them, are read as Windows-1252.
pub fn readable(name: &OsStr) -> String {
    let pieces =
        name.as_encoded_bytes().utf8_chunks().map(|chunk| chunk.valid().to_owned() + &windows_1252(chunk.invalid()));
    composed(&pieces.collect::<String>()).into_owned()
}

/// A path as a person would write it: from the working folder or from `~`, where it is under one.
pub fn short_name(path: &Path) -> String {
    let under = |folder: Option<PathBuf>| Some(path.strip_prefix(folder?).ok()?.to_owned());
    let relative = under(std::env::current_dir().ok()).filter(|relative| !relative.as_os_str().is_empty());
    let short = relative.or_else(|| Some(Path::new("~").join(under(std::env::home_dir())?)));
    readable(short.as_deref().unwrap_or(path).as_os_str())
}

/// A new file's name gets an extension if it has none, or `typesty test` would not find it. What follows the dot of
/// `tarea 1.1` or `Ej. uno` is none.
pub fn with_extension(name: &str, extension: &str) -> String {
    let is_extension =
        |ending: &str| (1..=4).contains(&ending.len()) && ending.bytes().all(|byte| byte.is_ascii_alphabetic());
    let has_one = name.rsplit_once('.').is_some_and(|(stem, ending)| stem.is_empty() || is_extension(ending));
    if name.is_empty() || name == ".." || has_one || Language::from_extension(Path::new(name)).is_some() {
        return name.to_owned();
    }
    format!("{}.{extension}", name.trim_end_matches('.'))
}

/// Where to start browsing: the file's folder, else the working folder. If both are gone, what is left of them
/// within the home folder.
pub fn nearest_folder(file: Option<&Path>) -> PathBuf {
    let own = file.and_then(Path::parent).map(Path::to_owned);
    let home = std::env::home_dir().filter(|home| home.is_dir());
    let remains = || {
        let gone = own.clone().or_else(|| std::env::var_os("PWD").map(PathBuf::from))?;
        let folder = gone.ancestors().find(|folder| folder.is_dir())?;
        folder.starts_with(home.as_ref()?).then(|| folder.to_owned())
    };
    let present = own.clone().filter(|folder| folder.is_dir()).or_else(|| std::env::current_dir().ok());
    present.or_else(remains).or_else(|| home.clone()).unwrap_or_else(std::env::temp_dir)
}

/// The folder that someone is working in: the working folder, unless their file is outside it.
pub fn project_folder(file: Option<&Path>) -> PathBuf {
    let working = std::env::current_dir().ok().filter(|folder| file.is_none_or(|file| file.starts_with(folder)));
    working.unwrap_or_else(|| nearest_folder(file))
}

/// A folder's own entries, folders first, and then the files beneath it that are not hidden.
pub fn list_folder(folder: &Path) -> Vec<Entry> {
    let (started, mut listed) = (Instant::now(), Vec::new());
    let mut pending = VecDeque::from([Entry { label: String::new(), path: PathBuf::new() }]);
    while let Some(parent) = pending.pop_front() {
        let is_top = parent.label.is_empty();
        if !is_top && (listed.len() >= MAX_ENTRIES || started.elapsed() >= MAX_TIME) {
            break;
        }
        for child in children(&folder.join(&parent.path), if is_top { MAX_OWN_ENTRIES } else { MAX_ENTRIES }) {
            let is_hidden = child.entry.label.starts_with('.');
            let entry =
                Entry { label: parent.label.clone() + &child.entry.label, path: parent.path.join(child.entry.path) };
            if child.is_folder && !child.is_link && !is_hidden {
                pending.push_back(entry.clone());
            }
            if is_top || !(child.is_folder || is_hidden) {
                listed.push(entry);
            }
        }
    }
    listed
}

/// Where to go from a folder, other than into it: up, or from the top of a drive to the others.
pub fn ways_out(folder: &Path) -> Vec<Entry> {
    if folder.parent().is_some() {
        return vec![Entry { label: "../".to_owned(), path: "..".into() }];
    }
    let others = drives().into_iter().filter(|drive| drive != folder);
    others.map(|path| Entry { label: readable(path.as_os_str()).replace('\\', "/"), path }).collect()
}

pub(super) struct Child {
    pub entry: Entry,
    pub is_folder: bool,
    pub is_link: bool,
}

/// Folders first, each kind by name.
pub(super) fn children(folder: &Path, most: usize) -> Vec<Child> {
    let child = |found: std::fs::DirEntry| {
        // The listing gives each entry's type, so only a link costs another call.
        let kind = found.file_type().ok().filter(|_| !is_marked_hidden(&found))?;
        let is_folder = kind.is_dir() || (kind.is_symlink() && found.path().is_dir());
        let label = readable(&found.file_name()) + if is_folder { "/" } else { "" };
        Some(Child { entry: Entry { label, path: found.file_name().into() }, is_folder, is_link: kind.is_symlink() })
    };
    let mut children: Vec<Child> =
        folder.read_dir().into_iter().flatten().flatten().take(most).filter_map(child).collect();
    children.sort_by_cached_key(|child| (!child.is_folder, child.entry.label.trim_end_matches('/').to_lowercase()));
    children
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dot_alone_does_not_make_an_extension() {
        let named = ["tarea 1.1", "Ej. uno", "tarea.v2", "tarea.", "a.TOKKE", "a.txt", ".gitignore"]
            .map(|name| with_extension(name, "ty"));
        assert_eq!(named, ["tarea 1.1.ty", "Ej. uno.ty", "tarea.v2.ty", "tarea.ty", "a.TOKKE", "a.txt", ".gitignore"]);
    }
}
