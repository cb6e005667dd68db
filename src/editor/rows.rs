//! The one map between offsets in a text and rows on a screen, for drawing, the mouse and movement.

use std::ops::{ControlFlow, Range};

use unicode_segmentation::UnicodeSegmentation;

use super::columns::{Cell, cell_of};
use super::document::Document;
use super::text::Text;
use super::wrapping::WrappedLine;

/// A row on the screen, by its place in the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub line: usize,
    /// Which of a wrapped line's rows it is.
    pub part: usize,
}

#[derive(Clone, Copy)]
pub struct RowMap<'a> {
    document: &'a Document,
    /// With `None`, each line is one row however long.
    width: Option<usize>,
}

impl<'a> RowMap<'a> {
    pub fn new(document: &'a Document, width: Option<usize>) -> RowMap<'a> {
        RowMap { document, width }
    }

    fn wrapped(self, line: usize) -> Option<WrappedLine<'a>> {
        let width = self.width?;
        Some(WrappedLine { document: self.document, range: self.document.text().line_range(line), width })
    }

    /// `part`, or the line's last if it has fewer.
    fn part_or_last(self, line: usize, part: usize) -> usize {
        let last = |wrapped: WrappedLine| wrapped.with_starts(|starts| starts.len() > part, |starts| starts.len() - 1);
        self.wrapped(line).map_or(0, last).min(part)
    }

    /// An offset at a cut is on the row after it.
    pub fn row_of(self, offset: usize) -> Row {
        let line = self.document.text().byte_to_line(offset);
        let part = self.wrapped(line).map_or(0, |wrapped| {
            wrapped.with_starts(
                |starts| starts.last() > Some(&offset),
                |starts| starts.partition_point(|&start| start <= offset) - 1,
            )
        });
        Row { line, part }
    }

    /// The text on a row, without a line end.
    pub fn range(self, row: Row) -> Range<usize> {
        let Some(wrapped) = self.wrapped(row.line) else { return self.document.text().line_range(row.line) };
        let at = |starts: &[usize], part: usize| starts.get(part).copied().unwrap_or(wrapped.range.end);
        wrapped
            .with_starts(|starts| starts.len() > row.part + 1, |starts| at(starts, row.part)..at(starts, row.part + 1))
    }

    pub fn ends_line(self, row: Row) -> bool {
        self.part_or_last(row.line, row.part + 1) <= row.part
    }

    /// The row so many further down, or up if negative, or else the first or last.
    pub fn after(self, row: Row, rows: isize) -> Row {
        let last_line = self.document.text().len_lines() - 1;
        if self.width.is_none() {
            return Row { line: row.line.saturating_add_signed(rows).min(last_line), part: 0 };
        }
        let mut line = row.line.min(last_line);
        let mut part = (self.part_or_last(line, row.part) as isize).saturating_add(rows);
        while part < 0 && line > 0 {
            line -= 1;
            part += self.part_or_last(line, usize::MAX) as isize + 1;
        }
        let mut part = part.max(0) as usize;
        loop {
            let reached = self.part_or_last(line, part);
            if reached == part || line == last_line {
                return Row { line, part: reached };
            }
            (line, part) = (line + 1, part - reached - 1);
        }
    }

    pub fn from(self, first: Row) -> impl Iterator<Item = Row> + use<'a> {
        std::iter::successors(Some(first), move |&row| Some(self.after(row, 1)).filter(|&next| next != row))
    }

    /// `top`, unless the text would end above the bottom of a window that starts there.
    pub fn top_of_full_page(self, top: Row, height: usize) -> Row {
        let below_top = height.saturating_sub(1) as isize;
        self.after(self.after(top, below_top), -below_top)
    }

    /// Within its row.
    pub fn column_of(self, target: usize) -> usize {
        if self.width.is_none() {
            return self.document.column_of(target);
        }
        let stop = |offset: usize, _, _: Cell| {
            if offset >= target { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.walk(self.row_of(target), 0, stop).1
    }

    /// The start of the cell that covers a column, or else the last place on the row.
    pub fn offset_at(self, row: Row, target: usize) -> usize {
        if self.width.is_none() {
            return self.document.offset_at(row.line, target);
        }
        let cut = (!self.ends_line(row)).then(|| self.range(row).end);
        let stop = |offset: usize, column: usize, cell: Cell| {
            let is_there = column + cell.width > target || Some(offset + cell.text.len()) == cut;
            if is_there { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.walk(row, 0, stop).0
    }

    /// Visits a row's cells with their offsets and columns, perhaps leaving out some before `first_column`. Gives the
    /// offset and column at which it stopped.
    pub fn walk(
        self,
        row: Row,
        first_column: usize,
        mut visit: impl FnMut(usize, usize, Cell) -> ControlFlow<()>,
    ) -> (usize, usize) {
        let range = self.range(row);
        let Some(wrapped) = self.wrapped(row.line) else {
            return self.document.walk_cells(range, |_, column| column <= first_column, visit);
        };
        let (mut offset, mut column) = (range.start, wrapped.margin_at(range.start));
        for grapheme in self.document.text().piece(range).graphemes(true) {
            let cell = cell_of(grapheme, column, self.document.tab_width);
            if visit(offset, column, cell).is_break() {
                break;
            }
            (offset, column) = (offset + grapheme.len(), column + cell.width);
        }
        (offset, column)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::editor::{Selection, Viewed};
    use crate::lang::Language;

    fn shown(document: &Document, width: usize) -> Vec<String> {
        let map = RowMap::new(document, Some(width));
        let text = |row: Row| " ".repeat(map.column_of(map.range(row).start)) + &document.text().piece(map.range(row));
        map.from(Row::default()).map(text).collect()
    }

    #[test]
    fn a_line_is_cut_after_spaces_and_goes_on_further_in() {
        let document = Document::new("  print(first, second, 日本語日本語日本語);\nb", Language::default());
        assert_eq!(
            shown(&document, 20),
            ["  print(first, ", "      second, ", "      日本語日本語", "      日本語);", "b"]
        );
    }

    #[test]
    fn typing_in_a_huge_line_leaves_its_other_rows_as_they_are() {
        let mut viewed = Viewed::new(Document::new(&"1 + ".repeat(2000), Language::default()));
        let before = shown(&viewed.document, 75);
        (0..40).for_each(|_| viewed.edit().paste("Z"));
        assert_eq!(shown(&viewed.document, 75)[2..], before[1..]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(96))]
        #[test]
        fn an_offset_to_its_row_and_column_and_back_is_the_same_offset(
            text in "([ \t]{0,3}([a-c ]{0,30}|[a \tñ日🙂\u{303}\x1b]{0,40})(\n|\r\n|)){0,4}",
            long in prop::option::of("[a 日]{8}"),
            edits in prop::collection::vec((0..200_usize, 0..5_usize, "[a \t日\u{303}]{0,9}"), 0..8),
            width in prop::option::weighted(0.9, 16..50_usize),
        ) {
            let mut viewed = Viewed::new(Document::new(&(long.unwrap_or_default().repeat(140) + &text), Language::default()));
            for (start, length, typed) in edits {
                RowMap::new(&viewed.document, width).from(Row::default()).count();
                viewed.edit().select(Selection::of(start..start + length));
                viewed.edit().paste(&typed);
            }
            let (map, text) = (RowMap::new(&viewed.document, width), viewed.document.text().to_string());
            let rows: Vec<Row> = map.from(Row::default()).collect();
            for offset in text.grapheme_indices(true).map(|(offset, _)| offset).chain([text.len()]) {
                let (row, column) = (map.row_of(offset), map.column_of(offset));
                prop_assert_eq!(map.offset_at(row, column), offset);
                prop_assert!(width.is_none_or(|width| column < width) && rows.contains(&row));
            }
            prop_assert_eq!(map.after(rows[rows.len() - 1], 1 - rows.len() as isize), Row::default());
        }
    }
}
