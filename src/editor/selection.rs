//! A cursor, and the other end of what it has selected.

use std::ops::Range;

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
