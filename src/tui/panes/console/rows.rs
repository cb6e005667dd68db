//! How a transcript's lines fall into rows.

use std::ops::Range;

use crate::diagnostic::Role;
use crate::runner::{Line, Transcript};
use crate::tui::widgets::wrap::{hang_of, wrap_hanging};

/// Room kept after a prompt for the answer.
const ANSWER_ROOM: u16 = 12;

/// A line's number, and a row within it.
pub type Row = (usize, usize);

pub struct Rows<'a> {
    pub transcript: &'a Transcript,
    pub width: u16,
    pub is_asking: bool,
}

impl Rows<'_> {
    fn ranges(&self, number: usize) -> Vec<Range<usize>> {
        let Some(line) = self.transcript.line(number) else { return Vec::new() };
        let is_prompt = self.is_asking && number + 1 == self.transcript.numbers().end;
        let width = if is_prompt { self.width.saturating_sub(ANSWER_ROOM).max(self.width / 2) } else { self.width };
        wrap_hanging(&line.text, width, !line.roles.is_empty(), self.hang_of(line))
    }

    /// A program's own lines are cut as a terminal would cut them.
    pub fn hang_of(&self, line: &Line) -> u16 {
        if line.roles.is_empty() {
            return 0;
        }
        let is_heading = |&&(end, role): &&(usize, Role)| role == Role::Note && line.text[..end].ends_with(':');
        hang_of(&line.text, line.roles.iter().take(2).find(is_heading).map_or(0, |&(end, _)| end), self.width)
    }

    /// Each with its part of its line.
    pub fn from(&self, first: Row) -> impl Iterator<Item = (Row, Range<usize>)> {
        let rows_of =
            |number: usize| self.ranges(number).into_iter().enumerate().map(move |(row, range)| ((number, row), range));
        let numbers = first.0.max(self.transcript.dropped)..self.transcript.numbers().end;
        numbers.flat_map(rows_of).skip_while(move |(row, _)| *row < first)
    }

    /// The row `count` rows before one, or the first.
    pub fn before(&self, row: Row, count: usize) -> Row {
        let rows_of = |number: usize| (0..self.ranges(number).len()).rev().map(move |row| (number, row));
        let earlier = (self.transcript.dropped..=row.0).rev().flat_map(rows_of).filter(|&earlier| earlier < row);
        earlier.take(count).last().unwrap_or(row)
    }

    /// The row so many further down, or up if negative.
    pub fn after(&self, row: Row, rows: isize) -> Row {
        match usize::try_from(rows) {
            Ok(down) => self.from(row).take(down + 1).last().map_or(row, |(row, _)| row),
            Err(_) => self.before(row, rows.unsigned_abs()),
        }
    }
}
