//! A program's text, and the line and column of each offset in it.

use std::sync::OnceLock;

use super::{Position, Span};

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The first character that its UTF-8 file holds as a stray byte.
    pub stray: Option<Span>,
    /// For a text put together from several: where each starts, and its name.
    sections: Vec<(u32, String)>,
    /// Built on first use, so that a run with no errors never pays for it.
    index: OnceLock<LineIndex>,
}

#[derive(Debug)]
struct LineIndex {
    line_starts: Vec<u32>,
    /// Characters before each block of bytes, so that a column on a huge line is found at once.
    chars_before_block: Vec<u32>,
}

const BLOCK_BYTES: usize = 256;

/// Counts the characters that start in a stretch of UTF-8.
pub fn count_chars(bytes: &[u8]) -> usize {
    // Every byte but the continuation bytes, 0x80 to 0xBF, which are the lowest when signed.
    bytes.iter().filter(|&&byte| byte as i8 >= -0x40).count()
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into(), stray: None, sections: Vec::new(), index: OnceLock::new() }
    }

    pub fn with_stray(mut self, offset: Option<usize>) -> Source {
        let offset = offset.filter(|&offset| self.text.is_char_boundary(offset));
        self.stray = offset.map(|offset| Span::new(offset, self.text.ceil_char_boundary(offset + 1)));
        self
    }

    pub fn with_sections(self, sections: Vec<(u32, String)>) -> Source {
        Source { sections, ..self }
    }

    /// The name of the text that holds an offset, and the line within that text.
    pub fn origin(&self, offset: u32) -> (&str, usize) {
        match self.sections.iter().rfind(|&&(start, _)| start <= offset) {
            Some((start, name)) => (name, self.line_of(offset) - self.line_of(*start) + 1),
            None => (&self.name, self.line_of(offset)),
        }
    }

    fn index(&self) -> &LineIndex {
        self.index.get_or_init(|| {
            let bytes = self.text.as_bytes();
            // The CR of a CRLF does not end the line; its LF does.
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
            let totals = bytes.chunks(BLOCK_BYTES).scan(0, |total, block| {
                *total += count_chars(block) as u32;
                Some(*total)
            });
            LineIndex {
                line_starts: [0].into_iter().chain(ends.map(|at| at as u32 + 1)).collect(),
                chars_before_block: [0].into_iter().chain(totals).collect(),
            }
        })
    }

    fn chars_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK_BYTES;
        self.index().chars_before_block[block] as usize
            + count_chars(&self.text.as_bytes()[block * BLOCK_BYTES..offset])
    }

    /// The line, from 1, that holds an offset.
    pub fn line_of(&self, offset: u32) -> usize {
        self.index().line_starts.partition_point(|&start| start <= offset)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let start = self.index().line_starts[line - 1] as usize;
        Position { line, column: self.chars_before(offset as usize) - self.chars_before(start) + 1 }
    }

    /// `FILE:LINE:COLUMN`.
    pub fn place(&self, span: Span) -> String {
        let (name, line) = self.origin(span.start);
        format!("{name}:{line}:{}", self.position(span.start).column)
    }

    /// A line, from 1, without its line end.
    pub fn line_span(&self, line: usize) -> Span {
        let starts = &self.index().line_starts;
        let start = starts[line - 1] as usize;
        let end = starts.get(line).map_or(self.text.len(), |&next| next as usize);
        Span::new(start, start + self.text[start..end].trim_end_matches(['\n', '\r']).len())
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_and_columns_count_characters() {
        let source = Source::new("a", "a\r\nb\rñé x\n");
        let x = source.text.find('x').unwrap() as u32;
        assert_eq!(source.position(x), Position { line: 3, column: 4 });
        assert_eq!(source.slice(source.line_span(1)), "a");
        assert_eq!(source.position(source.text.len() as u32), Position { line: 4, column: 1 });
    }

    #[test]
    fn columns_are_right_across_blocks() {
        let source = Source::new("a", "\n".to_owned() + &"ñ".repeat(1000) + "x");
        assert_eq!(source.position(2001), Position { line: 2, column: 1001 });
    }
}
