//! Where each character of a line falls on the screen: tabs, accents, wide characters and control characters.

use std::cell::RefCell;
use std::ops::{ControlFlow, Range};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::document::Document;
use super::text::Text;
use crate::source::visible::stand_in;

/// A line is measured this many bytes at a time, and a long one remembers its column at each such stretch.
const STRETCH: usize = 2048;

/// One grapheme as it is shown.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub text: &'a str,
    /// Shown in place of a tab, or of something invisible or dangerous.
    pub substitute: Option<char>,
    pub width: usize,
}

pub fn cell_of(grapheme: &str, column: usize, tab_width: usize) -> Cell<'_> {
    let (substitute, width) = match grapheme.as_bytes() {
        [b' '..=b'~'] => (None, 1),
        [b'\t'] => (Some(' '), tab_width - column % tab_width),
        _ => match (grapheme.chars().find_map(stand_in), grapheme.width()) {
            (Some(stand_in), _) => (Some(stand_in), 1),
            (None, 0) => (Some('·'), 1),
            (None, width) => (None, width.min(2)),
        },
    };
    Cell { text: grapheme, substitute, width }
}

/// Offsets inside long lines with their columns, in order, so that typing on a huge line does not measure all of it.
#[derive(Default)]
pub struct Checkpoints(RefCell<Vec<(usize, usize)>>);

impl Checkpoints {
    pub fn forget_from(&mut self, offset: usize) {
        let known = self.0.get_mut();
        known.truncate(known.partition_point(|&(at, _)| at < offset));
    }

    fn best(&self, line: &Range<usize>, is_before: impl Fn(usize, usize) -> bool) -> (usize, usize) {
        let known = self.0.borrow();
        let from_line = &known[known.partition_point(|&(at, _)| at <= line.start)..];
        let usable = from_line.partition_point(|&(at, column)| at < line.end && is_before(at, column));
        from_line[..usable].last().copied().unwrap_or((line.start, 0))
    }

    fn add(&self, offset: usize, column: usize) {
        let mut known = self.0.borrow_mut();
        if let Err(index) = known.binary_search_by_key(&offset, |&(at, _)| at) {
            known.insert(index, (offset, column));
        }
    }
}

impl Document {
    /// Visits a line's cells with their offsets and columns, and gives the offset and column at which it stopped.
    /// It may leave out cells at whose end `is_before` still holds.
    pub fn walk_cells(
        &self,
        line: Range<usize>,
        is_before: impl Fn(usize, usize) -> bool,
        mut visit: impl FnMut(usize, usize, Cell) -> ControlFlow<()>,
    ) -> (usize, usize) {
        let (mut offset, mut column) = self.checkpoints.best(&line, &is_before);
        while offset < line.end {
            let (start, end) = (offset, self.rope.snap(offset + STRETCH).min(line.end));
            let stretch = self.rope.piece(start..end);
            // The last grapheme of a stretch may go on in the next, so it is left for that one.
            let plain = stretch.len() - 1;
            let is_plain = || stretch.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte));
            if end < line.end && is_before(offset + plain, column + plain) && is_plain() {
                (offset, column) = (offset + plain, column + plain);
            } else {
                for grapheme in stretch.graphemes(true) {
                    if end < line.end && offset + grapheme.len() == end && offset > start {
                        break;
                    }
                    let cell = cell_of(grapheme, column, self.tab_width);
                    if visit(offset, column, cell).is_break() {
                        return (offset, column);
                    }
                    (offset, column) = (offset + grapheme.len(), column + cell.width);
                }
            }
            if offset < line.end {
                self.checkpoints.add(offset, column);
            }
        }
        (offset, column)
    }

    pub fn column_of(&self, target: usize) -> usize {
        let stop = |offset: usize, _, _: Cell| {
            if offset >= target { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.walk_cells(self.rope.line_around(target), |offset, _| offset <= target, stop).1
    }

    /// The start of the cell that covers a column, or the end of the line.
    pub fn offset_at(&self, line: usize, target: usize) -> usize {
        let stop = |_, column: usize, cell: Cell| {
            if column + cell.width > target { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.walk_cells(self.rope.line_range(line.min(self.rope.len_lines() - 1)), |_, column| column <= target, stop).0
    }
}
