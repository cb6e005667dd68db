//! Reading a rope by byte offsets.

use std::borrow::Cow;
use std::ops::Range;

use ropey::Rope;
use unicode_segmentation::UnicodeSegmentation;

use crate::lang::is_word_character;

/// No real grapheme is longer, and no name that is worth completing.
const NEARBY: usize = 256;

pub trait Text {
    fn piece(&self, range: Range<usize>) -> Cow<'_, str>;
    /// The nearest character boundary at or before an offset.
    fn snap(&self, offset: usize) -> usize;
    /// A line's text without its line end.
    fn line_range(&self, line: usize) -> Range<usize>;
    fn char_after(&self, offset: usize) -> Option<char>;
    fn char_before(&self, offset: usize) -> Option<char>;
    fn next_grapheme(&self, offset: usize) -> usize;
    fn previous_grapheme(&self, offset: usize) -> usize;
    /// Where a run of characters that pass the test ends, going forward or back.
    fn skip_forward(&self, offset: usize, test: impl Fn(char) -> bool) -> usize;
    fn skip_back(&self, offset: usize, test: impl Fn(char) -> bool) -> usize;
    fn line_around(&self, offset: usize) -> Range<usize>;

    /// The spaces and tabs that start the line at an offset.
    fn indentation(&self, offset: usize) -> Range<usize> {
        let start = self.line_around(offset).start;
        start..self.skip_forward(start, is_blank)
    }

    fn word_around(&self, offset: usize) -> Range<usize> {
        self.skip_back(offset, is_word_character)..self.skip_forward(offset, is_word_character)
    }

    /// The part of a word that ends at an offset, if it is short enough to be a name.
    fn word_before(&self, offset: usize) -> Option<Range<usize>> {
        let nearby = self.piece(self.snap(offset.saturating_sub(NEARBY))..offset);
        let length = nearby.len() - nearby.trim_end_matches(is_word_character).len();
        (length < NEARBY - 4).then_some(offset - length..offset)
    }
}

pub fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

impl Text for Rope {
    fn piece(&self, range: Range<usize>) -> Cow<'_, str> {
        self.byte_slice(range).into()
    }

    fn snap(&self, offset: usize) -> usize {
        self.char_to_byte(self.byte_to_char(offset.min(self.len_bytes())))
    }

    fn line_range(&self, line: usize) -> Range<usize> {
        let (start, mut end) = (self.line_to_byte(line), self.line_to_byte(line + 1));
        while end > start && matches!(self.byte(end - 1), b'\n' | b'\r') {
            end -= 1;
        }
        start..end
    }

    fn line_around(&self, offset: usize) -> Range<usize> {
        self.line_range(self.byte_to_line(offset))
    }

    fn char_after(&self, offset: usize) -> Option<char> {
        self.get_char(self.byte_to_char(offset))
    }

    fn char_before(&self, offset: usize) -> Option<char> {
        self.get_char(self.byte_to_char(offset).checked_sub(1)?)
    }

    fn next_grapheme(&self, offset: usize) -> usize {
        offset + self.piece(offset..self.snap(offset + NEARBY)).graphemes(true).next().map_or(0, str::len)
    }

    fn previous_grapheme(&self, offset: usize) -> usize {
        let nearby = self.piece(self.snap(offset.saturating_sub(NEARBY))..offset);
        offset - nearby.graphemes(true).next_back().map_or(0, str::len)
    }

    fn skip_forward(&self, offset: usize, test: impl Fn(char) -> bool) -> usize {
        offset + self.chars_at(self.byte_to_char(offset)).take_while(|&c| test(c)).map(char::len_utf8).sum::<usize>()
    }

    fn skip_back(&self, offset: usize, test: impl Fn(char) -> bool) -> usize {
        let before = self.chars_at(self.byte_to_char(offset)).reversed();
        offset - before.take_while(|&c| test(c)).map(char::len_utf8).sum::<usize>()
    }
}
