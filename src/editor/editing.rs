//! A document as it is changed through one of its views, whose selection the change acts on and moves.

use std::ops::{Deref, Range};

use super::document::Document;
use super::history::{EditKind, Moment, Step};
use super::selection::Selection;
use super::strays::Travel;
use super::text::Text;
use super::transaction::{Side, Transaction, follow};
use super::view::View;
use crate::diagnostic::Edit;
use crate::lang::is_word_character;

pub struct Editing<'a> {
    pub(super) document: &'a mut Document,
    pub(super) view: &'a mut View,
}

/// A document together with a view on it.
pub struct Viewed {
    pub document: Document,
    pub view: View,
}

impl Viewed {
    pub fn new(document: Document) -> Viewed {
        Viewed { view: View::new(&document), document }
    }

    pub fn edit(&mut self) -> Editing<'_> {
        Editing::new(&mut self.document, &mut self.view)
    }
}

impl Deref for Editing<'_> {
    type Target = Document;

    fn deref(&self) -> &Document {
        self.document
    }
}

impl<'a> Editing<'a> {
    pub fn new(document: &'a mut Document, view: &'a mut View) -> Editing<'a> {
        view.catch_up(document);
        Editing { document, view }
    }

    pub fn selection(&self) -> Selection {
        self.view.selection
    }

    pub fn cursor(&self) -> usize {
        self.view.selection.cursor
    }

    pub fn cursor_line(&self) -> usize {
        self.rope.byte_to_line(self.cursor())
    }

    pub fn select(&mut self, selection: Selection) {
        self.view.place(selection, self.document);
        self.document.history.close_step();
        self.view.assistance.cursor_moved(self.view.selection.cursor);
    }

    /// Replaces ranges that are in order and do not overlap. With no `selection`, the present one follows the text.
    pub(super) fn edit(&mut self, edits: Vec<(Range<usize>, String)>, kind: EditKind, selection: Option<Selection>) {
        let (transaction, before) = (Transaction::new(&self.rope, edits), self.moment());
        self.apply(&transaction, Travel::Edit);
        self.view.place(selection.unwrap_or(self.selection()), self.document);
        if !transaction.is_empty() {
            let after = self.moment();
            self.document.history.record(transaction, kind, before, after);
        }
    }

    fn moment(&self) -> Moment {
        Moment { selection: self.selection(), breakpoints: self.breakpoints.clone(), version: self.version() }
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

    /// Applies the edits of fixes or of the formatter as one step, with this document's line ends.
    pub fn apply_edits<'e>(&mut self, edits: impl IntoIterator<Item = &'e Edit>) {
        let mut ranges: Vec<(Range<usize>, String)> =
            edits.into_iter().map(|edit| (edit.span.range(), self.line_ending.apply(&edit.text))).collect();
        ranges.sort_by_key(|(range, _)| (range.start, range.end));
        self.select(Selection::at(self.cursor()));
        self.replace_ranges(ranges);
    }

    /// Takes the formatter's edits, which indent with spaces.
    pub fn apply_formatting(&mut self, edits: &[Edit]) {
        let touches = |neighbour: Option<char>| neighbour.is_some_and(|character| !character.is_whitespace());
        let (before, after) = (self.rope.char_before(self.cursor()), self.rope.char_after(self.cursor()));
        self.apply_edits(edits);
        // A cursor at the end of something stays with it, whatever blanks now follow.
        if touches(before) && !after.is_some_and(is_word_character) {
            self.select(Selection::at(self.rope.skip_back(self.cursor(), char::is_whitespace)));
        }
        self.document.indents_with_tabs = false;
    }

    /// Inserts text as it is, but for its line ends, as one step.
    pub fn paste(&mut self, text: &str) {
        let text = self.line_ending.apply(&text.replace('\0', ""));
        self.replace(self.selection().range(), &text, EditKind::Other);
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
        let shifts = self.document.apply(transaction, travel);
        let Selection { anchor, cursor } = self.selection();
        // Text inserted at either end of a selection becomes part of it.
        let side = |end: usize, other: usize| if end < other { Side::Before } else { Side::After };
        self.view.selection.anchor = follow(&shifts, anchor, side(anchor, cursor));
        self.view.selection.cursor = follow(&shifts, cursor, side(cursor, anchor));
        self.view.assistance.follow(&shifts);
        self.view.version = self.version();
    }

    /// Says whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        let step = self.document.history.undo(self.view.version);
        step.map(|step| self.replay(step, Travel::Undo)).is_some()
    }

    pub fn redo(&mut self) -> bool {
        let step = self.document.history.redo(self.view.version);
        step.map(|step| self.replay(step, Travel::Redo)).is_some()
    }

    fn replay(&mut self, Step { transactions, before, after }: Step, travel: Travel) {
        let were_breakpoints_left_alone = self.breakpoints == before.breakpoints;
        for transaction in &transactions {
            self.apply(transaction, travel);
        }
        self.view.assistance.stops = Default::default();
        self.document.note_restored(after.version);
        if were_breakpoints_left_alone {
            self.document.breakpoints = after.breakpoints;
        }
        self.select(after.selection);
    }
}
