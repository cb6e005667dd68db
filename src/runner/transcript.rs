//! What a run has printed, and what was said about it: a bounded history of lines.

use std::collections::VecDeque;
use std::ops::Range;

use crate::diagnostic::{Role, StyledLine};
use crate::source::Span;

const MAX_LINES: usize = 10_000;
const MAX_BYTES: usize = 2 << 20;
/// A longer line goes on in another, so that no line is slow to lay out.
const MAX_LINE_BYTES: usize = 4096;

#[derive(Debug, Default)]
pub struct Line {
    pub text: String,
    /// For the editor's own lines: where each role ends. A program's have none.
    pub roles: Vec<(usize, Role)>,
    pub link: Option<Span>,
    /// No line end has followed it.
    is_open: bool,
}

/// Lines are numbered from the first that it ever had.
#[derive(Debug, Default)]
pub struct Transcript {
    lines: VecDeque<Line>,
    bytes: usize,
    /// How many lines came before the first one kept.
    pub dropped: usize,
}

impl Transcript {
    pub fn numbers(&self) -> Range<usize> {
        self.dropped..self.dropped + self.lines.len()
    }

    pub fn line(&self, number: usize) -> Option<&Line> {
        self.lines.get(number.checked_sub(self.dropped)?)
    }

    /// Adds a program's output. `lost` lines came before it and were never seen.
    pub fn print(&mut self, output: &[u8], lost: Option<usize>) {
        // What would be dropped at once is only counted.
        let cut = memchr::memrchr_iter(b'\n', output).nth(MAX_LINES).map(|end| end + 1);
        if lost.is_some() || cut.is_some() {
            let skipped = memchr::memchr_iter(b'\n', &output[..cut.unwrap_or(0)]).count();
            let whole = self.numbers().end - usize::from(self.has_open_line());
            *self = Transcript { dropped: whole + lost.unwrap_or(0) + skipped, ..Transcript::default() };
        }
        for piece in String::from_utf8_lossy(&output[cut.unwrap_or(0)..]).split_inclusive('\n') {
            let ended = piece.strip_suffix('\n');
            self.extend_line(ended.map_or(piece, |line| line.strip_suffix('\r').unwrap_or(line)));
            if ended.is_some() {
                self.close_line();
            }
        }
        self.trim();
    }

    fn extend_line(&mut self, mut text: &str) {
        self.bytes += text.len();
        loop {
            if self
                .lines
                .back()
                .is_none_or(|line| !line.is_open || (line.text.len() >= MAX_LINE_BYTES && !text.is_empty()))
            {
                self.lines.push_back(Line { is_open: true, ..Line::default() });
            }
            let Some(line) = self.lines.back_mut() else { return };
            let (head, tail) = text.split_at(text.ceil_char_boundary(MAX_LINE_BYTES.saturating_sub(line.text.len())));
            line.text.push_str(head);
            text = tail;
            if text.is_empty() {
                return;
            }
        }
    }

    pub fn close_line(&mut self) {
        if let Some(line) = self.lines.back_mut() {
            line.is_open = false;
        }
    }

    fn has_open_line(&self) -> bool {
        self.lines.back().is_some_and(|line| line.is_open && line.roles.is_empty())
    }

    /// Makes sure of a line for an answer to be typed on.
    pub fn open_line(&mut self) {
        self.extend_line("");
    }

    pub fn say(&mut self, styled: &StyledLine) {
        self.close_line();
        let mut line = Line { link: styled.link, ..Line::default() };
        for (role, text) in &styled.pieces {
            line.text.push_str(&text[..text.floor_char_boundary(MAX_LINE_BYTES)]);
            line.roles.push((line.text.len(), *role));
        }
        self.bytes += line.text.len();
        self.lines.push_back(line);
        self.trim();
    }

    fn trim(&mut self) {
        while (self.lines.len() > MAX_LINES || self.bytes > MAX_BYTES)
            && let Some(line) = self.lines.pop_front()
        {
            (self.bytes, self.dropped) = (self.bytes - line.text.len(), self.dropped + 1);
        }
    }

    pub fn text_of(&self, numbers: Range<usize>) -> String {
        let lines = numbers.filter_map(|number| self.line(number));
        lines.flat_map(|line| [line.text.as_str(), if line.is_open { "" } else { "\n" }]).collect()
    }

    /// One line of text for each of the transcript's, however it ended.
    pub fn searchable_text(&self) -> String {
        self.lines.iter().flat_map(|line| [line.text.as_str(), "\n"]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_join_into_lines() {
        let mut transcript = Transcript::default();
        transcript.print(b"a", None);
        transcript.print(b"b\r\n\nc", None);
        assert_eq!(transcript.numbers(), 0..3);
        assert_eq!(transcript.text_of(0..3), "ab\n\nc");
    }

    #[test]
    fn the_history_is_bounded_and_counts_what_it_drops() {
        let mut transcript = Transcript::default();
        let lines = |range: Range<usize>| range.map(|number| format!("{number}\n")).collect::<String>();
        transcript.print(lines(0..7000).as_bytes(), None);
        transcript.print(lines(7000..14000).as_bytes(), None);
        assert_eq!((transcript.dropped, transcript.line(4000).unwrap().text.as_str()), (4000, "4000"));
        transcript.print(lines(20000..50000).as_bytes(), Some(6000));
        assert_eq!((transcript.dropped, transcript.line(40000).unwrap().text.as_str()), (40000, "40000"));
    }

    #[test]
    fn an_endless_line_is_bounded_too() {
        let mut transcript = Transcript::default();
        (0..5).for_each(|_| transcript.print("ñ".repeat(MAX_BYTES / 4).as_bytes(), None));
        assert!(transcript.dropped > 0 && transcript.text_of(transcript.numbers()).len() <= MAX_BYTES);
    }
}
