//! A stretch of the program as numbered, coloured lines of HTML.

use std::fmt::Write as _;
use std::ops::RangeInclusive;

use super::markup::escape;
use crate::lang::Analysis;
use crate::lang::token::TokenClass;
use crate::source::{Source, Span};

const TAB: &str = "    ";
/// A line that wraps goes on under its own indentation, up to this many columns.
const MAX_HANG: usize = 20;

pub struct Listing<'a> {
    source: &'a Source,
    /// What has a colour, with its class, in the order of the source.
    colours: Vec<(Span, &'static str)>,
}

impl<'a> Listing<'a> {
    pub fn new(analysis: &'a Analysis) -> Listing<'a> {
        let tokens = analysis.tokens.iter().filter_map(|token| match token.kind.class() {
            TokenClass::Keyword => Some((token.span, "keyword")),
            TokenClass::Integer | TokenClass::Decimal => Some((token.span, "numeral")),
            TokenClass::Text | TokenClass::Character => Some((token.span, "string")),
            _ => None,
        });
        let mut colours: Vec<_> =
            tokens.chain(analysis.comments.iter().map(|comment| (comment.span, "comment"))).collect();
        colours.sort_unstable();
        Listing { source: &analysis.source, colours }
    }

    /// The lines of a stretch, without the blank ones at its ends.
    pub fn lines(&self, span: Span) -> RangeInclusive<usize> {
        let text = self.source.slice(span).trim_end();
        let end = span.start + text.len() as u32;
        self.source.line_of(end - text.trim_start().len() as u32)..=self.source.line_of(end)
    }

    /// Two parts can share a line, so a line's id also has the number of its part.
    pub fn write(&self, html: &mut String, span: Span, part: usize) {
        for line in self.lines(span) {
            let whole = self.source.line_span(line);
            let start = whole.start.max(span.start);
            let shown = Span { start, end: whole.end.min(span.end).max(start) };
            let blanks = self.source.slice(shown).chars().take_while(|c| matches!(c, ' ' | '\t'));
            let indent = blanks.map(|c| if c == ' ' { 1 } else { TAB.len() }).sum::<usize>().min(MAX_HANG);
            let _ = write!(
                html,
                "<div id=\"p{part}-{line}\" style=\"--indent:{indent}\"><span class=\"line\">{line}</span><code>"
            );
            self.write_coloured(html, shown);
            html.push_str("</code></div>\n");
        }
    }

    fn write_coloured(&self, html: &mut String, shown: Span) {
        let text = |start: u32, end: u32| escape(self.source.slice(Span { start, end })).replace('\t', TAB);
        let first = self.colours.partition_point(|(span, _)| span.end <= shown.start);
        let mut at = shown.start;
        for (span, class) in self.colours[first..].iter().take_while(|(span, _)| span.start < shown.end) {
            let start = span.start.max(at);
            let end = span.end.clamp(start, shown.end);
            let _ = write!(html, "{}<span class=\"{class}\">{}</span>", text(at, start), text(start, end));
            at = end;
        }
        html.push_str(&text(at, shown.end));
    }
}
