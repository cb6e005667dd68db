//! Breaking a line into rows.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::StyledLine;
use crate::editor::cell_of;

pub const TAB_WIDTH: usize = 8;

/// The byte ranges of the rows, of which there is always one. Prose breaks at spaces, and output anywhere.
pub fn wrap(text: &str, width: u16, at_spaces: bool) -> Vec<Range<usize>> {
    wrap_hanging(text, width, at_spaces, 0)
}

/// How far in a line's later rows start: under its text, past its blanks and any heading such as `hint:`.
pub fn hang_of(text: &str, heading_end: usize, width: u16) -> u16 {
    let start = text.len() - text[heading_end..].trim_start_matches(' ').len();
    (super::width_of(&text[..start]) as u16).min(width / 2)
}

/// Each row but the first is `hang` columns narrower.
pub fn wrap_hanging(text: &str, width: u16, at_spaces: bool, hang: u16) -> Vec<Range<usize>> {
    let (mut width, later_width) = (usize::from(width).max(1), usize::from(width.saturating_sub(hang)).max(1));
    let mut rows = Vec::new();
    let (mut start, mut column) = (0, 0);
    // Where the row could end, and the column there.
    let mut space: Option<(usize, usize)> = None;
    for (offset, grapheme) in text.grapheme_indices(true) {
        let cell = cell_of(grapheme, column, TAB_WIDTH).width;
        if column + cell > width && offset > start {
            let (end, used) = space
                .take()
                .filter(|&(_, used)| at_spaces && used > width / 3 && column - used + cell <= later_width)
                .unwrap_or((offset, column));
            rows.push(start..end);
            (start, column, width) = (end, column - used, later_width);
        }
        column += cell;
        if grapheme == " " {
            space = Some((offset + 1, column));
        }
    }
    rows.push(start..text.len());
    rows
}

pub fn wrap_styled(line: &StyledLine, width: u16) -> Vec<StyledLine> {
    let row = |range: Range<usize>| {
        let mut start = 0;
        line.pieces.iter().fold(StyledLine::default(), |row, (role, text)| {
            let within = |offset: usize| offset.saturating_sub(start).min(text.len());
            let piece = &text[within(range.start)..within(range.end)];
            start += text.len();
            row.then(*role, piece)
        })
    };
    wrap(&line.text(), width, true).into_iter().map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_breaks_at_spaces_and_wide_characters_are_not_split() {
        let rows = |text: &'static str, at_spaces| {
            wrap(text, 7, at_spaces).into_iter().map(|row| &text[row]).collect::<Vec<_>>()
        };
        assert_eq!(rows("one two three", true), ["one ", "two ", "three"]);
        assert_eq!(rows("one two three", false), ["one two", " three"]);
        assert_eq!(rows("日本語です", false), ["日本語", "です"]);
        assert_eq!(rows("", true), [""]);
    }
}
