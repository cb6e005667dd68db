//! A text being edited. Every change goes through [`Document::edit`], which keeps all else in step with it.

use std::collections::VecDeque;
use std::ops::Range;

use ropey::Rope;

use super::columns::Checkpoints;
use super::file::FileState;
use super::history::{EditKind, History, Moment, Step};
use super::strays::{Strays, Travel};
use super::syntax::Syntax;
use super::text::Text;
use super::transaction::{Shift, Side, Transaction, follow};
use super::typing::Assistance;
use crate::lang::Language;
use crate::source::{LineEnding, Source};

/// Positions from further back than this many edits can no longer be followed.
const REMEMBERED_EDITS: usize = 4096;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub anchor: usize,
    pub cursor: usize,
}

impl Selection {
    pub fn at(offset: usize) -> Selection {
        Selection { anchor: offset, cursor: offset }
    }

    pub fn of(range: Range<usize>) -> Selection {
        Selection { anchor: range.start, cursor: range.end }
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.cursor)..self.anchor.max(self.cursor)
    }

    pub fn is_empty(self) -> bool {
        self.anchor == self.cursor
    }
}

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
    pub(super) selection: Selection,
    /// The column that moving up and down aims for.
    pub(super) goal_column: Option<usize>,
    pub(super) history: History,
    version: Version,
    revisions: VecDeque<Revision>,
    pub(super) language: &'static Language,
    /// What Enter and a paste insert.
    pub line_ending: LineEnding,
    pub(super) tab_width: usize,
    pub closes_brackets: bool,
    pub(super) file: FileState,
    pub(super) syntax: Syntax,
    pub(super) assistance: Assistance,
    pub(super) checkpoints: Checkpoints,
    /// Each is the offset of a character on its line.
    pub(super) breakpoints: Vec<usize>,
    pub(super) strays: Strays,
}

impl Document {
    pub fn new(text: &str, language: &'static Language) -> Document {
        let rope = Rope::from_str(text);
        Document {
            selection: Selection::default(),
            goal_column: None,
            history: History::default(),
            version: Version::default(),
            revisions: VecDeque::new(),
            language,
            line_ending: LineEnding::of(text),
            tab_width: 4,
            closes_brackets: true,
            file: FileState::untitled(rope.clone()),
            syntax: Syntax::default(),
            assistance: Assistance::for_text(text),
            checkpoints: Checkpoints::default(),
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
        (self.tab_width, self.checkpoints) = (width.max(1), Checkpoints::default());
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn cursor(&self) -> usize {
        self.selection.cursor
    }

    pub fn cursor_line(&self) -> usize {
        self.rope.byte_to_line(self.cursor())
    }

    /// The nearest place where a cursor can be: not inside a character, nor between CR and LF.
    pub(super) fn clamp(&self, offset: usize) -> usize {
        let offset = self.rope.snap(offset);
        offset.min(self.rope.line_around(offset).end)
    }

    pub fn select(&mut self, selection: Selection) {
        self.selection = Selection { anchor: self.clamp(selection.anchor), cursor: self.clamp(selection.cursor) };
        self.goal_column = None;
        self.history.close_step();
        self.assistance.cursor_moved(self.selection.cursor);
    }

    /// Replaces ranges that are in order and do not overlap. With no `selection`, the present one follows the text.
    pub(super) fn edit(&mut self, edits: Vec<(Range<usize>, String)>, kind: EditKind, selection: Option<Selection>) {
        let (transaction, before) = (Transaction::new(&self.rope, edits), self.moment());
        self.apply(&transaction, Travel::Edit);
        let after = selection.unwrap_or(self.selection);
        self.selection = Selection { anchor: self.clamp(after.anchor), cursor: self.clamp(after.cursor) };
        self.goal_column = None;
        if !transaction.is_empty() {
            self.history.record(transaction, kind, before, self.moment());
        }
    }

    fn moment(&self) -> Moment {
        Moment { selection: self.selection, breakpoints: self.breakpoints.clone(), version: self.version }
    }

    /// Replaces one range, and leaves the cursor after the new text.
    pub(super) fn replace(&mut self, range: Range<usize>, text: &str, kind: EditKind) {
        let cursor = Selection::at(range.start + text.len());
        self.edit(vec![(range, text.to_owned())], kind, Some(cursor));
    }

    /// Replaces several ranges as one step.
    pub fn replace_ranges(&mut self, edits: Vec<(Range<usize>, String)>) {
        self.edit(edits, EditKind::Other, None);
    }

    /// Inserts text as it is, but for its line ends, as one step.
    pub fn paste(&mut self, text: &str) {
        let text = self.line_ending.apply(&text.replace('\0', ""));
        self.replace(self.selection.range(), &text, EditKind::Other);
    }

    /// Makes the text this one by changing only what differs, so that the cursor and breakpoints stay put.
    pub fn set_text(&mut self, text: &str) {
        let old = String::from(&self.rope);
        let same_start = old.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
        let start = text.floor_char_boundary(same_start);
        let same_end = old[start..].bytes().rev().zip(text[start..].bytes().rev()).take_while(|(a, b)| a == b).count();
        let end = text.ceil_char_boundary(text.len() - same_end);
        let (replaced, line) = (start..old.len() - (text.len() - end), self.cursor_line());
        let is_cursor_inside = replaced.contains(&self.cursor());
        self.replace_ranges(vec![(replaced, text[start..end].to_owned())]);
        if is_cursor_inside {
            self.go_to(line + 1, 1);
        }
    }

    fn apply(&mut self, transaction: &Transaction, travel: Travel) {
        if transaction.is_empty() {
            return;
        }
        let (shifts, old) = (transaction.shifts(), self.rope.clone());
        transaction.apply(&mut self.rope);
        let Selection { anchor, cursor } = self.selection;
        let side = |end: usize, other: usize| if end < other { Side::Before } else { Side::After };
        self.selection.anchor = follow(&shifts, anchor, side(anchor, cursor));
        self.selection.cursor = follow(&shifts, cursor, side(cursor, anchor));
        self.syntax.follow(&shifts, &old, &self.rope);
        self.assistance.follow(&shifts);
        self.checkpoints.forget_from(shifts[0].start);
        self.follow_breakpoints(&shifts, &old);
        self.strays.follow(travel, &shifts, &old, &self.rope);
        self.file.compare(&self.rope);
        self.note_shifts(shifts);
    }

    fn note_shifts(&mut self, shifts: Vec<Shift>) {
        if self.revisions.len() == REMEMBERED_EDITS {
            self.revisions.pop_front();
        }
        self.revisions.push_back(Revision { shifts, restores: None });
        self.version.0 += 1;
    }

    pub fn undo(&mut self) -> bool {
        self.history.undo(self.version).map(|step| self.replay(step, Travel::Undo)).is_some()
    }

    pub fn redo(&mut self) -> bool {
        self.history.redo(self.version).map(|step| self.replay(step, Travel::Redo)).is_some()
    }

    fn replay(&mut self, Step { transactions, before, after }: Step, travel: Travel) {
        let were_breakpoints_left_alone = self.breakpoints == before.breakpoints;
        transactions.iter().for_each(|transaction| self.apply(transaction, travel));
        self.revisions.back_mut().into_iter().for_each(|revision| revision.restores = Some(after.version));
        if were_breakpoints_left_alone {
            self.breakpoints = after.breakpoints;
        }
        self.select(after.selection);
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
