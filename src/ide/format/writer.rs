//! Turning the white space that is wanted into the smallest edits that give it.

use std::ops::Range;

use crate::diagnostic::Edit;
use crate::source::{LineEnding, Source, Span};

/// Deeper lines are indented no further, so that the result's size stays in proportion to the text's.
const MAX_LEVEL: usize = 256;
const NO_BREAK_SPACE: char = '\u{A0}';
pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Its methods must be called in the order of the text.
pub struct Writer<'a> {
    text: &'a str,
    indent: &'a str,
    line_end: &'static str,
    has_strays: bool,
    edits: Vec<Edit>,
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a Source, indent: &'a str) -> Writer<'a> {
        let (text, has_strays) = (&*source.text, source.stray.is_some());
        Writer { text, indent, line_end: LineEnding::of(text).as_str(), has_strays, edits: Vec::new() }
    }

    pub fn into_edits(self) -> Vec<Edit> {
        self.edits
    }

    /// Makes a gap so many line ends, and then the margin of a level. A gap that has a line end keeps its kind:
    /// in a text with several kinds, the commonest can change as blank lines go.
    pub fn break_line(&mut self, gap: Range<usize>, line_ends: usize, level: usize) {
        let found = &self.text[gap.clone()];
        let own = found.find(LINE_ENDS).map(|at| &found[at..]);
        let line_end = own.map_or(self.line_end, |own| if own.starts_with("\r\n") { "\r\n" } else { &own[..1] });
        self.replace(gap, &(line_end.repeat(line_ends) + &self.margin(level)));
    }

    /// Sets the margin of the line that starts at an offset.
    pub fn indent_line(&mut self, start: usize, level: usize) {
        let rest = self.text[start..].trim_start_matches([' ', '\t', NO_BREAK_SPACE]);
        self.replace(start..self.text.len() - rest.len(), &self.margin(level));
    }

    /// Moves the later lines of a block comment as far as its first line, which follows `gap`, has moved to reach
    /// `level`. If one of them starts further left than the first did, they all stay.
    pub fn move_comment(&mut self, gap: Range<usize>, comment: Span, level: usize) {
        let text = self.text;
        let old = text[gap.clone()].rsplit(LINE_ENDS).next().unwrap_or_default();
        let later_lines = || {
            let inside = &text[comment.range()];
            let starts = inside.match_indices(LINE_ENDS).map(|(at, _)| comment.range().start + at + 1);
            starts.zip(inside.split(LINE_ENDS).skip(1)).filter(|(_, line)| !line.trim().is_empty())
        };
        let may_move = old.trim_matches([' ', '\t']).is_empty() && !self.may_hold_stray(&text[gap]);
        if may_move && later_lines().all(|(_, line)| line.starts_with(old)) {
            let new = self.margin(level);
            later_lines().for_each(|(start, _)| self.replace(start..start + old.len(), &new));
        }
    }

    pub fn replace(&mut self, gap: Range<usize>, wanted: &str) {
        let found = &self.text[gap.clone()];
        if found == wanted || self.may_hold_stray(found) {
            return;
        }
        // An editor's position cannot stand between the two halves of a line end.
        let splits = |text: &str, at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
        let mut head = shared_length(found.chars(), wanted.chars());
        head -= usize::from(splits(found, head) || splits(wanted, head));
        let (found, wanted) = (&found[head..], &wanted[head..]);
        let mut tail = shared_length(found.chars().rev(), wanted.chars().rev());
        tail -= usize::from(splits(found, found.len() - tail) || splits(wanted, wanted.len() - tail));
        let span = Span::new(gap.start + head, gap.end - tail);
        self.edits.push(Edit { span, text: wanted[..wanted.len() - tail].to_owned() });
    }

    /// A stray byte has to be saved as it was found. Only the first one's place is known, and only one reads as a blank.
    fn may_hold_stray(&self, blanks: &str) -> bool {
        self.has_strays && blanks.contains(NO_BREAK_SPACE)
    }

    fn margin(&self, level: usize) -> String {
        self.indent.repeat(level.min(MAX_LEVEL))
    }
}

/// The bytes that two texts have in common before they differ.
fn shared_length(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
    one.zip(other).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}
