//! Where a line that is wider than its window is cut into rows.

use std::cell::RefCell;
use std::ops::Range;

use ropey::Rope;
use unicode_segmentation::UnicodeSegmentation;

use super::columns::cell_of;
use super::document::Document;
use super::text::Text;
use super::transaction::Shift;

/// How much further in than its line a continuation row starts.
const HANG: usize = 4;
/// No row holds more, even of characters that take no room.
const MAX_ROW_BYTES: usize = 8192;
/// A longer line keeps its cuts as it is typed in. Cutting it anew would move every row on the screen at most keys.
const STICKY_BYTES: usize = 1024;
/// The most bytes that an edit may change for that.
const STICKY_EDIT: usize = 64;
const MAX_LINES_KNOWN: usize = 256;

/// The cuts of one line at one width, as far as they have been needed.
#[derive(Debug)]
struct Cuts {
    width: usize,
    /// The start of each row, the line's own first.
    starts: Vec<usize>,
    is_complete: bool,
}

#[derive(Default)]
pub struct KnownCuts(RefCell<Vec<Cuts>>);

/// A line and the width that it is cut to.
#[derive(Clone)]
pub struct WrappedLine<'a> {
    pub document: &'a Document,
    pub range: Range<usize>,
    pub width: usize,
}

impl WrappedLine<'_> {
    /// The column at which a row starts.
    pub fn margin_at(&self, start: usize) -> usize {
        if start == self.range.start {
            return 0;
        }
        let (text, tab_width) = (&self.document.rope, self.document.tab_width);
        let blanks = text.bytes_at(self.range.start).take(self.width).take_while(|byte| matches!(byte, b' ' | b'\t'));
        let own: usize = blanks.map(|byte| if byte == b'\t' { tab_width } else { 1 }).sum();
        (own + HANG).min(self.width / 2)
    }

    /// Where the row that starts at an offset ends, if it is given `width` columns: after its last space, or failing
    /// that anywhere. The last column is kept for a space, or for the cursor at the end of the line.
    fn row_end(&self, start: usize, width: usize) -> usize {
        let (text, margin) = (&self.document.rope, self.margin_at(start));
        let piece_of = |bytes: usize| text.piece(start..text.snap(start + bytes).min(self.range.end));
        let room = width.saturating_sub(margin + 1).max(1);
        let head = piece_of(room + 5);
        if head.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            let after_space = || head[..=room].rfind(' ').map(|space| space + 1).filter(|&end| end > room / 3);
            return start + if head.len() <= room { head.len() } else { after_space().unwrap_or(room) };
        }
        let piece = piece_of(MAX_ROW_BYTES);
        let (mut used, mut after_space) = (0, None);
        for (offset, grapheme) in piece.grapheme_indices(true) {
            let is_space = matches!(grapheme, " " | "\t");
            let wanted = used + cell_of(grapheme, margin + used, self.document.tab_width).width;
            if wanted > room && offset > 0 {
                return start + if grapheme == " " { offset + 1 } else { after_space.unwrap_or(offset) };
            }
            used = wanted;
            if is_space && used > room / 3 {
                after_space = Some(offset + 1);
            }
        }
        start + piece.len()
    }

    fn fits_one_row(&self) -> bool {
        self.range.len() < self.width && !self.document.rope.piece(self.range.clone()).contains('\t')
    }

    /// Gives `read` the starts of the rows, once `are_enough` of them are known, or all.
    pub fn with_starts<T>(&self, are_enough: impl Fn(&[usize]) -> bool, read: impl FnOnce(&[usize]) -> T) -> T {
        if self.fits_one_row() {
            return read(&[self.range.start]);
        }
        let mut known = self.document.cuts.0.borrow_mut();
        let found = known.iter().position(|cuts| cuts.starts[0] == self.range.start && cuts.width == self.width);
        let index = found.unwrap_or_else(|| {
            if known.len() == MAX_LINES_KNOWN {
                known.remove(0);
            }
            known.push(Cuts { width: self.width, starts: vec![self.range.start], is_complete: false });
            known.len() - 1
        });
        let cuts = &mut known[index];
        while !cuts.is_complete && !are_enough(&cuts.starts) {
            let end = self.row_end(cuts.starts[cuts.starts.len() - 1], self.width);
            cuts.is_complete = end == self.range.end;
            cuts.starts.extend((!cuts.is_complete).then_some(end));
        }
        read(&cuts.starts)
    }

    /// After a small edit in a row, moves only what that row can no longer hold, and leaves it room for more keys.
    fn mend(&self, cuts: &mut Cuts, mut row: usize) {
        while let Some(&next) = cuts.starts.get(row + 1) {
            let (start, after_next) = (cuts.starts[row], cuts.starts.get(row + 2).copied());
            let end = self.row_end(start, self.width);
            if after_next.is_some_and(|after_next| end >= after_next) {
                cuts.starts.remove(row + 1);
            }
            if end >= next {
                return;
            }
            let cut = self.row_end(start, self.width * 3 / 4).min(end);
            match after_next {
                Some(after_next) if self.row_end(cut, self.width) < after_next => cuts.starts.insert(row + 1, cut),
                _ => cuts.starts[row + 1] = cut,
            }
            row += 1;
        }
    }
}

impl Document {
    /// `shifts` have just made the text out of `old`.
    pub(super) fn follow_cuts(&mut self, shifts: &[Shift], old: &Rope) {
        let Shift { start, removed, inserted } = shifts[0];
        let (line, mut known) = (self.rope.line_around(start), self.cuts.0.take());
        let is_small = shifts.len() == 1 && removed + inserted < STICKY_EDIT;
        let is_within_line = start + removed <= old.line_around(start).end && start + inserted <= line.end;
        // The margin of every row depends on how the line starts.
        let keeps_margin = || old.piece(old.indentation(start)) == self.rope.piece(self.rope.indentation(start));
        let is_sticky = line.len() > STICKY_BYTES && is_small && is_within_line && keeps_margin();
        known.retain(|cuts| cuts.starts[0] < line.start || (is_sticky && cuts.starts[0] == line.start));
        for cuts in known.iter_mut().filter(|cuts| cuts.starts[0] == line.start) {
            // A cut at the edit may now be inside a grapheme, so it goes too.
            cuts.starts.retain(|&cut| cut == line.start || !(start..=start + removed).contains(&cut));
            let row = cuts.starts.partition_point(|&cut| cut <= start) - 1;
            for cut in &mut cuts.starts[row + 1..] {
                *cut = *cut + inserted - removed;
            }
            WrappedLine { document: self, range: line.clone(), width: cuts.width }.mend(cuts, row);
            cuts.is_complete = false;
        }
        self.cuts.0.replace(known);
    }
}
