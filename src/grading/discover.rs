//! Finding the programs under some paths.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::lang::Language;
use crate::locale::Phrase;
use crate::source::{ReadError, read_file};

/// A file that is named counts as a program. In a folder, what has a language's extension does, and so does a
/// `.txt` that has an `.out` beside it or reads as a program. `excluded` are the files that are known not to be.
pub fn discover(paths: &[&PathBuf], excluded: &[&PathBuf]) -> Result<Found, Phrase> {
    let mut search =
        Search { found: Found::default(), seen: excluded.iter().filter_map(|path| path.canonicalize().ok()).collect() };
    for path in paths {
        let is_folder = path.metadata().map_err(|error| ReadError::from(error).describe(path))?.is_dir();
        if is_folder {
            search.add_folder(path)?;
        } else {
            search.add(path);
        }
    }
    Ok(search.found)
}

#[derive(Default)]
pub struct Found {
    pub programs: Vec<PathBuf>,
    /// The files in the folders that are neither programs nor go with one.
    pub passed_over: Vec<PathBuf>,
}

struct Search {
    found: Found,
    /// Folders and programs already reached, so that a link back up ends, and nothing is graded twice.
    seen: FxHashSet<PathBuf>,
}

impl Search {
    /// A link to a program is a program of its own, with its own files beside it, so only its folder is resolved.
    fn add(&mut self, program: &Path) {
        let folder = program.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let identity = folder.canonicalize().unwrap_or_default().join(program.file_name().unwrap_or_default());
        if self.seen.insert(identity) {
            self.found.programs.push(program.to_owned());
        }
    }

    fn add_folder(&mut self, folder: &Path) -> Result<(), Phrase> {
        let describe = |error: std::io::Error| ReadError::from(error).describe(folder);
        if !self.seen.insert(folder.canonicalize().map_err(describe)?) {
            return Ok(());
        }
        let entries = folder.read_dir().map_err(describe)?.flatten();
        let mut paths: Vec<PathBuf> = entries
            .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
            .map(|entry| entry.path())
            .collect();
        paths.sort();
        for path in paths {
            if path.is_dir() {
                self.add_folder(&path)?;
            } else if path.is_file() && is_program(&path) {
                self.add(&path);
            } else if !is_companion(&path) && path.canonicalize().is_ok_and(|path| !self.seen.contains(&path)) {
                self.found.passed_over.push(path);
            }
        }
        Ok(())
    }
}

fn is_companion(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["out", "in", "toml"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn is_program(path: &Path) -> bool {
    let is_text = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"));
    let reads_as_program = || read_file(path).is_ok_and(|read| Language::is_program(&read.text));
    Language::from_extension(path).is_some()
        || (is_text && (super::companion_path(path, "out").exists() || reads_as_program()))
}
