//! Between offsets and the protocol's positions, whose columns count UTF-16 units.

use std::cell::Cell;

use lsp_types::{Position, Range, TextEdit};

use crate::diagnostic::Edit;
use crate::source::{LineEnding, Source, Span};

pub struct Positions<'a> {
    source: &'a Source,
    /// The last offset converted, so that many on one long line are not each counted from its start.
    last: Cell<(usize, Position)>,
    line_ending: std::cell::OnceCell<LineEnding>,
}

impl Positions<'_> {
    pub fn new(source: &Source) -> Positions<'_> {
        Positions { source, last: Cell::default(), line_ending: Default::default() }
    }

    fn position(&self, offset: u32) -> Position {
        let (line, offset) = (self.source.line_of(offset), offset as usize);
        let units = |range: std::ops::Range<usize>| self.source.text[range].encode_utf16().count() as u32;
        let character = match self.last.get() {
            (last, known) if known.line as usize + 1 == line && last <= offset => known.character + units(last..offset),
            (last, known) if known.line as usize + 1 == line => known.character - units(offset..last),
            _ => units(self.source.line_span(line).start as usize..offset),
        };
        let position = Position { line: line as u32 - 1, character };
        self.last.set((offset, position));
        position
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> usize {
        let (text, line) = (&self.source.text, position.line as usize + 1);
        if line > self.source.line_of(text.len() as u32) {
            return text.len();
        }
        let (range, mut units) = (self.source.line_span(line).range(), 0);
        let is_past = |&(_, character): &(usize, char)| {
            units += character.len_utf16();
            units > position.character as usize
        };
        text[range.clone()].char_indices().find(is_past).map_or(range.end, |(offset, _)| range.start + offset)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let ending = self.line_ending.get_or_init(|| LineEnding::of(&self.source.text));
        edits.iter().map(|edit| TextEdit { range: self.range(edit.span), new_text: ending.apply(&edit.text) }).collect()
    }
}
