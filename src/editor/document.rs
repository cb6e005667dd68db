//! A text being edited, with its history. Every change goes through [`Document::apply`], which keeps all else in step.

use std::collections::VecDeque;
use std::ops::Range;

use ropey::Rope;

use super::breakpoints::Breakpoint;
use super::columns::Checkpoints;
use super::file::FileState;
use super::history::History;
use super::strays::{Strays, Travel};
use super::syntax::Syntax;
use super::text::Text;
use super::transaction::{Shift, Side, Transaction, follow};
use super::wrapping::KnownCuts;
use crate::lang::Language;
use crate::source::{LineEnding, Position, Source};

/// Positions from further back than this many edits can no longer be followed.
const REMEMBERED_EDITS: usize = 4096;

/// Counts a document's changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(usize);

/// What led to a version from the one before.
struct Revision {
    shifts: Vec<Shift>,
    /// An earlier version whose text it brought back, by undo or redo.
    restores: Option<Version>,
}

pub struct Document {
    /// Line ends are kept as they are in the file, so a file with mixed ones is saved as it was read.
    pub(super) rope: Rope,
    pub(super) history: History,
    version: Version,
    revisions: VecDeque<Revision>,
    pub(super) language: &'static Language,
    /// What Enter and a paste insert.
    pub line_ending: LineEnding,
    pub(super) tab_width: usize,
    pub(super) indents_with_tabs: bool,
    pub closes_brackets: bool,
    pub(super) file: FileState,
    pub(super) syntax: Syntax,
    pub(super) checkpoints: Checkpoints,
    pub(super) cuts: KnownCuts,
    pub(super) breakpoints: Vec<Breakpoint>,
    pub(super) strays: Strays,
}

fn is_indented_with_tabs(text: &str) -> bool {
    let starting_with =
        |blank: char| text.split(['\n', '\r']).take(1000).filter(|line| line.starts_with(blank)).count();
    starting_with('\t') > starting_with(' ')
}

impl Document {
    pub fn new(text: &str, language: &'static Language) -> Document {
        let rope = Rope::from_str(text);
        Document {
            history: History::default(),
            version: Version::default(),
            revisions: VecDeque::new(),
            language,
            line_ending: LineEnding::of(text),
            tab_width: 4,
            closes_brackets: true,
            file: FileState::untitled(rope.clone()),
            syntax: Syntax::default(),
            indents_with_tabs: is_indented_with_tabs(text),
            checkpoints: Checkpoints::default(),
            cuts: KnownCuts::default(),
            breakpoints: Vec::new(),
            strays: Strays::default(),
            rope,
        }
    }

    pub fn text(&self) -> &Rope {
        &self.rope
    }

    pub fn source(&self, name: &str) -> Source {
        Source::new(name, String::from(&self.rope)).with_stray(self.first_stray())
    }

    /// The offset of the first character that is saved as a stray byte. [`Source::with_stray`] makes it a warning.
    pub fn first_stray(&self) -> Option<usize> {
        self.strays.offsets().first().copied()
    }

    pub fn version(&self) -> Version {
        self.version
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    /// Counts as a change, since all that was known about the text is out of date.
    pub fn set_language(&mut self, language: &'static Language) {
        if language != self.language {
            (self.language, self.syntax) = (language, Syntax::default());
            self.note_shifts(Vec::new());
        }
    }

    pub fn set_tab_width(&mut self, width: usize) {
        (self.tab_width, self.checkpoints, self.cuts) = (width.max(1), Checkpoints::default(), KnownCuts::default());
    }

    pub(super) fn indent_unit(&self) -> String {
        if self.indents_with_tabs { "\t".to_owned() } else { " ".repeat(self.tab_width) }
    }

    pub fn position_of(&self, offset: usize) -> Position {
        let line = self.rope.byte_to_line(offset);
        Position { line: line + 1, column: self.rope.byte_to_char(offset) - self.rope.line_to_char(line) + 1 }
    }

    /// Both count from 1, and may be past the end.
    pub fn offset_of(&self, line: usize, column: usize) -> usize {
        let line = line.clamp(1, self.rope.len_lines()) - 1;
        let character = self.rope.line_to_char(line).saturating_add(column.saturating_sub(1));
        self.rope.char_to_byte(character.min(self.rope.len_chars())).min(self.rope.line_range(line).end)
    }

    /// The nearest place where a cursor can be: not inside a character, nor between CR and LF.
    pub(super) fn clamp(&self, offset: usize) -> usize {
        let offset = self.rope.snap(offset);
        offset.min(self.rope.line_around(offset).end)
    }

    /// Gives where the text moved, for the view that made the change.
    pub(super) fn apply(&mut self, transaction: &Transaction, travel: Travel) -> Vec<Shift> {
        if transaction.is_empty() {
            return Vec::new();
        }
        let (shifts, old) = (transaction.shifts(), self.rope.clone());
        transaction.apply(&mut self.rope);
        self.syntax.follow(&shifts, &old, &self.rope);
        self.checkpoints.forget_from(shifts[0].start);
        self.follow_cuts(&shifts, &old);
        self.follow_breakpoints(&shifts, &old);
        self.strays.follow(travel, &shifts, &old, &self.rope);
        self.file.compare(&self.rope);
        self.note_shifts(shifts.clone());
        shifts
    }

    fn note_shifts(&mut self, shifts: Vec<Shift>) {
        if self.revisions.len() == REMEMBERED_EDITS {
            self.revisions.pop_front();
        }
        self.revisions.push_back(Revision { shifts, restores: None });
        self.version.0 += 1;
    }

    /// Notes that undo or redo has just brought back the text of an earlier version.
    pub(super) fn note_restored(&mut self, version: Version) {
        if let Some(revision) = self.revisions.back_mut() {
            revision.restores = Some(version);
        }
    }

    /// Oldest first, and without the edits that have been undone since.
    fn shifts_since(&self, version: Version) -> Option<impl DoubleEndedIterator<Item = &Vec<Shift>>> {
        let (mut at, mut path) = (self.version, Vec::new());
        while at > version {
            let revision = &self.revisions[self.revisions.len().checked_sub(self.version.0 - at.0 + 1)?];
            at = revision.restores.filter(|&restored| restored >= version).unwrap_or_else(|| {
                path.push(&revision.shifts);
                Version(at.0 - 1)
            });
        }
        Some(path.into_iter().rev())
    }

    pub fn is_edited_since(&self, version: Version) -> bool {
        self.shifts_since(version).is_none_or(|mut shifts| shifts.next().is_some())
    }

    /// Where a range of an earlier version is now.
    pub fn follow_range(&self, version: Version, range: Range<usize>) -> Option<Range<usize>> {
        Some(self.shifts_since(version)?.fold(range, |range, shifts| {
            let start = follow(shifts, range.start, Side::After);
            start..follow(shifts, range.end, Side::Before).max(start)
        }))
    }

    /// Where an offset of the present text was in an earlier version.
    pub fn offset_in(&self, version: Version, offset: usize) -> Option<usize> {
        let undo = |offset: usize, shift: &Shift| match offset.checked_sub(shift.start + shift.inserted) {
            Some(beyond) => shift.start + shift.removed + beyond,
            None => offset.min(shift.start),
        };
        Some(self.shifts_since(version)?.rev().fold(offset, |offset, shifts| shifts.iter().fold(offset, undo)))
    }
}
