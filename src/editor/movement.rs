//! Moving the cursor, and deleting as far as it would move.

use super::editing::Editing;
use super::history::EditKind;
use super::selection::Selection;
use super::text::{Text, is_blank};
use crate::lang::is_word_character;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    Up(usize),
    Down(usize),
    /// To the first character that is not blank, or from there to the margin.
    LineStart,
    LineEnd,
    FileStart,
    FileEnd,
}

#[derive(PartialEq, Eq)]
enum Class {
    Word,
    Space,
    Other,
}

fn class(c: char) -> Class {
    match c {
        _ if is_word_character(c) => Class::Word,
        _ if c.is_whitespace() => Class::Space,
        _ => Class::Other,
    }
}

impl Editing<'_> {
    pub fn move_cursor(&mut self, motion: Motion, extends: bool) {
        let (selection, is_vertical) = (self.selection(), matches!(motion, Motion::Up(_) | Motion::Down(_)));
        let goal = is_vertical
            .then(|| self.view.goal_column.unwrap_or_else(|| self.view.rows(self).column_of(selection.cursor)));
        let cursor = match motion {
            Motion::Left if !extends && !selection.is_empty() => selection.range().start,
            Motion::Right if !extends && !selection.is_empty() => selection.range().end,
            _ => self.destination(motion, goal.unwrap_or(0)),
        };
        self.select(Selection { anchor: if extends { selection.anchor } else { cursor }, cursor });
        self.view.goal_column = goal;
    }

    fn destination(&self, motion: Motion, goal_column: usize) -> usize {
        let (rope, cursor, line) = (&self.rope, self.cursor(), self.cursor_line());
        let map = self.view.rows(self);
        // From the first or the last row, it goes to that end of the text.
        let vertical = |rows: isize, end: usize| {
            let (from, to) = (map.row_of(cursor), map.after(map.row_of(cursor), rows));
            if to == from { end } else { map.offset_at(to, goal_column) }
        };
        match motion {
            Motion::Left => rope.previous_grapheme(cursor),
            Motion::Right => rope.next_grapheme(cursor),
            Motion::WordLeft => {
                let end = rope.skip_back(cursor, is_blank);
                match rope.char_before(end).map(class) {
                    Some(Class::Space) if end == cursor => rope.previous_grapheme(end),
                    Some(Class::Space) | None => end,
                    Some(kind) => rope.skip_back(end, |c| class(c) == kind),
                }
            }
            Motion::WordRight => {
                let start = rope.skip_forward(cursor, is_blank);
                match rope.char_after(start).map(class) {
                    Some(Class::Space) if start == cursor => rope.next_grapheme(start),
                    Some(Class::Space) | None => start,
                    Some(kind) => rope.skip_forward(start, |c| class(c) == kind),
                }
            }
            Motion::Up(rows) => vertical(-(rows as isize), 0),
            Motion::Down(rows) => vertical(rows as isize, rope.len_bytes()),
            Motion::LineStart => {
                let indentation = rope.indentation(cursor);
                if cursor == indentation.end { indentation.start } else { indentation.end }
            }
            Motion::LineEnd => rope.line_range(line).end,
            Motion::FileStart => 0,
            Motion::FileEnd => rope.len_bytes(),
        }
    }

    /// Deletes the selection, or else up to where a motion leads.
    pub fn delete(&mut self, motion: Motion) {
        let (selection, cursor) = (self.selection(), self.cursor());
        if !selection.is_empty() {
            return self.replace(selection.range(), "", EditKind::Other);
        }
        let wider = if motion == Motion::Left { self.backspace_range() } else { None };
        let range = wider.unwrap_or_else(|| Selection { anchor: cursor, cursor: self.destination(motion, 0) }.range());
        self.replace(range, "", EditKind::Deleting);
    }

    /// Both count from 1, and may be past the end.
    pub fn go_to(&mut self, line: usize, column: usize) {
        self.select(Selection::at(self.offset_of(line, column)));
    }

    pub fn select_all(&mut self) {
        self.select(Selection::of(0..self.rope.len_bytes()));
    }

    pub fn select_word(&mut self) {
        let (word, cursor) = (self.rope.word_around(self.cursor()), self.cursor());
        self.select(Selection::of(if word.is_empty() { cursor..self.rope.next_grapheme(cursor) } else { word }));
    }
}
