//! Finding a text in all the files beneath a folder, on a thread of its own.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Weak};
use std::time::Duration;

use regex::Regex;
use ropey::Rope;

use super::listing::{children, readable};
use crate::source::{Position, Source, read_file};

const MAX_FILES: usize = 20_000;
const MAX_FILE_BYTES: u64 = 4 << 20;
const MAX_MATCHES: usize = 1000;
/// Bytes of a long line that are kept before and after a match.
const CONTEXT: (usize, usize) = (24, 200);

#[derive(Debug)]
pub struct FileMatch {
    pub path: PathBuf,
    /// From the folder that was searched.
    pub label: String,
    pub position: Position,
    pub excerpt: String,
    /// Within the excerpt.
    pub found: Range<usize>,
}

#[derive(Debug, Default)]
pub struct FileMatches {
    /// The first of each line that has any.
    pub matches: Vec<FileMatch>,
    /// It stopped at a limit.
    pub is_cut: bool,
}

/// Dropping it stops the search.
pub struct FileSearch {
    results: Receiver<FileMatches>,
    _is_wanted: Arc<()>,
}

impl FileSearch {
    /// `open` are the texts to search in place of their files. `wake` is called when the results are in.
    pub fn start(
        root: PathBuf,
        open: Vec<(PathBuf, Rope)>,
        regex: Regex,
        wake: impl FnOnce() + Send + 'static,
    ) -> FileSearch {
        let ((sender, results), is_wanted) = (mpsc::channel(), Arc::new(()));
        let waiter = Arc::downgrade(&is_wanted);
        std::thread::spawn(move || {
            if sender.send(search(&root, &open, &regex, &waiter)).is_ok() {
                wake();
            }
        });
        FileSearch { results, _is_wanted: is_wanted }
    }

    pub fn results(&self, patience: Duration) -> Option<FileMatches> {
        self.results.recv_timeout(patience).ok()
    }
}

/// The nearest files come first. Hidden ones, links to folders, and what is not text are passed over.
fn search(root: &Path, open: &[(PathBuf, Rope)], regex: &Regex, waiter: &Weak<()>) -> FileMatches {
    let (mut pending, mut matches, mut seen) = (VecDeque::from([root.to_owned()]), Vec::new(), 0);
    while let Some(folder) = pending.pop_front() {
        for child in children(&folder, MAX_FILES).into_iter().filter(|child| !child.entry.label.starts_with('.')) {
            seen += 1;
            if seen > MAX_FILES || matches.len() >= MAX_MATCHES || waiter.strong_count() == 0 {
                return FileMatches { matches, is_cut: true };
            }
            let path = folder.join(child.entry.path);
            if child.is_folder {
                pending.extend((!child.is_link).then_some(path));
            } else if let Some(text) = text_of(&path, open) {
                let label = readable(path.strip_prefix(root).unwrap_or(&path).as_os_str());
                search_text(&path, &Source::new(label, text), regex, &mut matches);
            }
        }
    }
    FileMatches { is_cut: matches.len() >= MAX_MATCHES, matches }
}

fn text_of(path: &Path, open: &[(PathBuf, Rope)]) -> Option<String> {
    if let Some((_, text)) = open.iter().find(|(own, _)| own == path) {
        return Some(String::from(text));
    }
    path.metadata().ok().filter(|data| data.is_file() && data.len() <= MAX_FILE_BYTES)?;
    read_file(path).ok().map(|decoded| decoded.text)
}

fn search_text(path: &Path, source: &Source, regex: &Regex, matches: &mut Vec<FileMatch>) {
    let (text, mut last_line) = (&source.text, 0);
    for found in regex.find_iter(text) {
        let position = source.position(found.start() as u32);
        if matches.len() >= MAX_MATCHES {
            return;
        }
        if std::mem::replace(&mut last_line, position.line) == position.line {
            continue;
        }
        let line = source.line_span(position.line).range();
        let at = found.start().min(line.end);
        let before = text[text.ceil_char_boundary(at.saturating_sub(CONTEXT.0).max(line.start))..at].trim_start();
        let after = &text[at..text.floor_char_boundary((at + CONTEXT.1).min(line.end))];
        let found = before.len()..before.len() + found.len().min(after.len());
        matches.push(FileMatch {
            path: path.to_owned(),
            label: source.name.clone(),
            position,
            excerpt: format!("{before}{after}"),
            found,
        });
    }
}
