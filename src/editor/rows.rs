//! The one map between offsets in a text and rows on a screen, for drawing, the mouse and movement.

use std::ops::{ControlFlow, Range};

use super::columns::Cell;
use super::document::Document;
use super::text::Text;

/// A row on the screen, by its place in the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub line: usize,
}

#[derive(Clone, Copy)]
pub struct RowMap<'a> {
    document: &'a Document,
}

impl<'a> RowMap<'a> {
    pub fn new(document: &'a Document) -> RowMap<'a> {
        RowMap { document }
    }

    pub fn row_of(self, offset: usize) -> Row {
        Row { line: self.document.text().byte_to_line(offset) }
    }

    /// The text on a row, without a line end.
    pub fn range(self, row: Row) -> Range<usize> {
        self.document.text().line_range(row.line)
    }

    /// The row so many further down, or up if negative, or else the first or last.
    pub fn after(self, row: Row, rows: isize) -> Row {
        Row { line: row.line.saturating_add_signed(rows).min(self.document.text().len_lines() - 1) }
    }

    pub fn from(self, first: Row) -> impl Iterator<Item = Row> + use<'a> {
        std::iter::successors(Some(first), move |&row| Some(self.after(row, 1)).filter(|&next| next != row))
    }

    /// `top`, unless the text would end above the bottom of a window that starts there.
    pub fn top_of_full_page(self, top: Row, height: usize) -> Row {
        let below_top = height.saturating_sub(1) as isize;
        self.after(self.after(top, below_top), -below_top)
    }

    pub fn column_of(self, offset: usize) -> usize {
        self.document.column_of(offset)
    }

    /// The start of the cell that covers a column, or the end of the row.
    pub fn offset_at(self, row: Row, column: usize) -> usize {
        self.document.offset_at(row.line, column)
    }

    /// Visits a row's cells from a column on, as [`Document::walk_cells`] does.
    pub fn walk(
        self,
        row: Row,
        first_column: usize,
        visit: impl FnMut(usize, usize, Cell) -> ControlFlow<()>,
    ) -> (usize, usize) {
        self.document.walk_cells(self.range(row), |_, column| column <= first_column, visit)
    }
}
