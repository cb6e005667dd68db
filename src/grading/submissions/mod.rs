//! From a program, a folder or a zip to what each student handed in. Nothing is ever written.

mod archive;
mod files;
mod folder;
mod moodle;

use std::collections::BTreeMap;
use std::path::Path;

use files::{Allowance, Content, Entry};
use rustc_hash::FxHashSet;

use super::{HandedIn, Submission};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::{self, Foreign, ReadError, without_accents};

/// Of a student's programs, only so many are graded.
const MAX_PROGRAMS: usize = 20;

pub enum Class {
    /// One program, named by itself.
    Alone(Submission),
    Students(Vec<Submission>),
}

/// `excluded` are files that belong to the teacher. An error is a path that cannot be read at all.
pub fn read_class(path: &Path, excluded: &[&Path]) -> Result<Class, Phrase> {
    let describe = |error: std::io::Error| ReadError::from(error).describe(path);
    let mut allowance = Allowance::for_class();
    let entries = if path.metadata().map_err(describe)?.is_dir() {
        folder::entries(path, excluded, &mut allowance)?
    } else if is_archive(path).map_err(describe)? {
        let file = std::io::BufReader::new(std::fs::File::open(path).map_err(describe)?);
        let refusal = |reason: Phrase| phrase!(CannotRead, path = path.display().to_string(), reason = reason);
        archive::entries(file, 0, &mut allowance).map_err(refusal)?
    } else {
        return Ok(Class::Alone(alone(path)));
    };
    allowance.check().map_err(|reason| phrase!(CannotRead, path = path.display().to_string(), reason = reason))?;
    Ok(Class::Students(students(entries)))
}

/// The files of a folder that is one student's, as Gradescope gives it. Moodle's download is never that.
pub fn as_one_submission(parts: Vec<Submission>) -> Result<Submission, Phrase> {
    if parts.iter().filter(|part| part.id.is_some()).count() > 1 {
        return Err(Msg::GradescopeTakesOne.into());
    }
    let mut whole = Submission { student: String::new(), id: None, programs: Vec::new(), problems: Vec::new() };
    for part in parts {
        whole.programs.extend(part.programs);
        whole.problems.extend(part.problems);
    }
    whole.programs.truncate(MAX_PROGRAMS);
    Ok(whole)
}

/// By its name, or else by its first bytes. A Word document is a zip too, but holds no class.
pub fn is_archive(path: &Path) -> std::io::Result<bool> {
    use std::io::Read;
    let mut start = Vec::new();
    if path.is_file() {
        std::fs::File::open(path)?.take(4096).read_to_end(&mut start)?;
    }
    Ok(path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
        || Foreign::of(&start) == Some(Foreign::Zip))
}

fn alone(path: &Path) -> Submission {
    let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let (student, id, _) = moodle::split(&file).unwrap_or_else(|| (stem(&file).to_owned(), None, ""));
    let (programs, problems) = match source::read_file(path) {
        Ok(decoded) => (vec![HandedIn { file, decoded }], Vec::new()),
        Err(error) => (Vec::new(), vec![error.describe(path)]),
    };
    Submission { student, id, programs, problems }
}

/// Without its extension, or both of `NAME.ty.txt`.
fn stem(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((rest, last)) if last.eq_ignore_ascii_case("txt") && files::has_language(rest) => stem(rest),
        Some((rest, _)) if !rest.is_empty() => rest,
        _ => name,
    }
}

/// Whether all the entries are inside one folder that is no student's.
fn is_wrapped(entries: &[Entry]) -> bool {
    let Some(first) = entries.first().and_then(|entry| entry.path.first()) else { return false };
    let is_inside =
        |entry: &Entry| entry.path[0] == *first && (entry.path.len() > 1 || matches!(entry.content, Content::Folder));
    moodle::split(first).is_none() && entries.iter().all(is_inside) && entries.iter().any(|entry| entry.path.len() > 1)
}

/// Whether Moodle has named it, something above it, or something in it.
fn is_from_moodle(entry: &Entry) -> bool {
    entry.path.iter().any(|name| moodle::split(name).is_some())
        || matches!(&entry.content, Content::Archive(inside) if inside.iter().any(is_from_moodle))
}

/// Brings Moodle's entries to the top, from a folder for each group or from a class's zip. Such a holder is no student.
fn lift_moodle_entries(mut entries: Vec<Entry>) -> Vec<Entry> {
    let mut lifted = Vec::new();
    while !entries.is_empty() {
        let is_holder = |entry: &&Entry| moodle::split(&entry.path[0]).is_none() && is_from_moodle(entry);
        let holders: FxHashSet<String> = entries.iter().filter(is_holder).map(|entry| entry.path[0].clone()).collect();
        for mut entry in std::mem::take(&mut entries) {
            if !holders.contains(&entry.path[0]) {
                lifted.push(entry);
            } else if entry.path.len() > 1 {
                entry.path.remove(0);
                entries.push(entry);
            } else if let Content::Archive(inside) = entry.content {
                entries.extend(inside);
            }
        }
    }
    lifted
}

fn students(mut entries: Vec<Entry>) -> Vec<Submission> {
    if is_wrapped(&entries) {
        entries.retain_mut(|entry| {
            entry.path.remove(0);
            !entry.path.is_empty()
        });
    }
    let mut entries = lift_moodle_entries(entries);
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    // In the order of a class list. Without Moodle's number, each top-level entry is a student of its own.
    let mut class: BTreeMap<(String, String), Submission> = BTreeMap::new();
    for Entry { mut path, content } in entries {
        let top = path.remove(0);
        let is_folder = !path.is_empty() || matches!(content, Content::Folder);
        let plain =
            || ((if is_folder { &top } else { stem(&top) }).to_owned(), None, if is_folder { "" } else { &*top });
        let (student, id, rest) = moodle::split(&top).unwrap_or_else(plain);
        let pieces: Vec<&str> =
            std::iter::once(rest).chain(path.iter().map(String::as_str)).filter(|piece| !piece.is_empty()).collect();
        let key = (without_accents(&student).to_lowercase(), id.clone().unwrap_or_else(|| top.clone()));
        let submission =
            class.entry(key).or_insert(Submission { student, id, programs: Vec::new(), problems: Vec::new() });
        add(submission, if pieces.is_empty() { top.clone() } else { pieces.join("/") }, content);
    }
    class.into_values().collect()
}

fn add(submission: &mut Submission, file: String, content: Content) {
    match content {
        Content::Folder => {}
        Content::Program(_) if submission.programs.len() == MAX_PROGRAMS => {
            submission.problems.insert(0, phrase!(TooManyPrograms, file = file, limit = MAX_PROGRAMS));
        }
        Content::Program(decoded) => submission.programs.push(HandedIn { file, decoded }),
        Content::Useless(reason) => submission.problems.push(phrase!(CannotRead, path = file, reason = reason)),
        Content::Archive(entries) => {
            for Entry { path, content } in entries {
                add(submission, format!("{file}/{}", path.join("/")), content);
            }
        }
    }
}
