//! The margins of a text with errors, worked out from its tokens and from the braces that the parser found missing.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::pieces::pieces;
use super::writer::{LINE_ENDS, Writer};
use crate::diagnostic::Code;
use crate::lang::Analysis;
use crate::lang::token::{Tok, Token, TokenClass};

/// A bracket or a brace that has not been closed yet.
#[derive(Clone, Copy)]
struct Open {
    kind: Tok,
    /// The level of what closes it.
    level: usize,
    /// It holds the header of an `if` or a loop.
    is_header: bool,
    has_cases: bool,
}

#[derive(Default)]
struct Nesting {
    open: Vec<Open>,
    previous: Option<Token>,
    /// The body of an `if` or a loop comes next.
    awaits_body: bool,
    statement_level: usize,
    line_level: usize,
}

pub fn reindent(analysis: &Analysis, writer: &mut Writer) {
    let text = &*analysis.source.text;
    let spare: FxHashSet<u32> =
        analysis.errors().filter(|error| error.code == Code::UnopenedBrace).map(|error| error.span.start).collect();
    let mut missing = missing_braces(analysis).peekable();
    let (mut nesting, mut previous_end) = (Nesting::default(), 0);
    for (comments, token) in pieces(analysis) {
        while let Some((_, brace)) = missing.next_if(|&(offset, _)| offset <= previous_end) {
            nesting.nest(brace);
        }
        let counted = token.filter(|token| !spare.contains(&token.span.start));
        let (level, comment_level) = nesting.levels(counted);
        for comment in comments {
            let gap = previous_end..comment.span.range().start;
            let is_first = indent_lines(text, gap.clone(), comment_level, writer);
            // A comment left open has taken in the rest of the code, whose margins are not its own.
            if is_first && comment.span.range().end < text.len() {
                writer.move_comment(gap, comment.span, comment_level);
            }
            previous_end = comment.span.range().end;
        }
        let Some(token) = token else { break };
        indent_lines(text, previous_end..token.span.range().start, level, writer);
        previous_end = token.span.range().end;
        if counted.is_some() {
            nesting.pass(token, level);
        }
    }
}

/// Where the parser made do without a brace, in order.
fn missing_braces(analysis: &Analysis) -> impl Iterator<Item = (usize, Tok)> {
    analysis.errors().filter_map(|error| match error.code {
        Code::UnclosedBlock => Some((error.range().start, Tok::CloseBrace)),
        // It has a fix only if a `}` is there to close it.
        Code::MissingBrace if !error.fixes.is_empty() => Some((error.range().start, Tok::OpenBrace)),
        _ => None,
    })
}

/// Indents the lines that start in a gap, which may hold stray characters, except the blank ones.
/// Tells whether what follows the gap is the first thing on its line.
fn indent_lines(text: &str, gap: Range<usize>, level: usize, writer: &mut Writer) -> bool {
    let (mut start, mut is_first) = (gap.start, false);
    for line in text[gap.clone()].split(LINE_ENDS) {
        let starts_line = start > gap.start || start == 0;
        let is_blank = line.trim_matches([' ', '\t', '\u{A0}']).is_empty();
        if starts_line && (!is_blank || start + line.len() == gap.end) {
            writer.indent_line(start, level);
        }
        is_first = starts_line && is_blank;
        start += line.len() + 1;
    }
    is_first
}

impl Nesting {
    /// The level of a token if it starts a line, and that of the comments before it.
    fn levels(&mut self, token: Option<Token>) -> (usize, usize) {
        let kind = token.map_or(Tok::End, |token| token.kind);
        // A bracket left open must not push the rest of the file to the right.
        if kind == Tok::CloseBrace || (token.is_none_or(|token| token.starts_line) && !self.is_continued_by(kind)) {
            self.drop_brackets();
        }
        let top = self.open.last();
        let inner = top.map_or(0, |open| open.level + 1);
        let body = inner + usize::from(top.is_some_and(|open| open.has_cases));
        let level = match kind {
            Tok::Start | Tok::Finish => 0,
            _ if top.is_some_and(|open| closes(kind, open.kind)) => return (inner - 1, inner),
            _ if self.is_in_brackets() => inner,
            Tok::Case | Tok::Default => inner,
            Tok::OpenBrace if self.awaits_body => self.statement_level,
            _ if self.awaits_body || self.is_continued_by(kind) => self.statement_level + 1,
            _ => body,
        };
        (level, level)
    }

    fn is_in_brackets(&self) -> bool {
        self.open.last().is_some_and(|open| open.kind != Tok::OpenBrace)
    }

    fn drop_brackets(&mut self) {
        while self.is_in_brackets() {
            self.open.pop();
        }
    }

    /// Whether a line that starts with this token goes on with the statement before it.
    fn is_continued_by(&self, kind: Tok) -> bool {
        use Tok::*;
        let is_binary = |kind: Tok| {
            kind.class() == TokenClass::Operator && !matches!(kind, Increment | Decrement | Dereference | Not | End)
        };
        let previous = self.previous.map_or(End, |previous| previous.kind);
        if self.is_in_brackets() {
            let in_header = previous == Semicolon && self.open.last().is_some_and(|open| open.is_header);
            if in_header || matches!(previous, OpenParen | OpenBracket | Comma) {
                return true;
            }
            if matches!(kind, CloseParen | CloseBracket | Comma) {
                return true;
            }
        }
        // A `*` after a whole statement marks a prototype.
        let is_over = matches!(previous, Semicolon | OpenBrace | CloseBrace | End);
        !is_over && kind != CloseBrace && !kind.opens_statement() && (is_binary(previous) || is_binary(kind))
    }

    fn pass(&mut self, token: Token, level: usize) {
        if token.starts_line {
            self.line_level = level;
            if !self.is_in_brackets() && !self.is_continued_by(token.kind) {
                self.statement_level = level;
            }
        }
        self.nest(token.kind);
        self.previous = Some(token);
    }

    fn nest(&mut self, kind: Tok) {
        let previous = self.previous.map_or(Tok::End, |previous| previous.kind);
        let follows_header = std::mem::replace(&mut self.awaits_body, matches!(kind, Tok::Else | Tok::Do));
        let mut opened = Open { kind, level: self.line_level, is_header: false, has_cases: false };
        match kind {
            Tok::OpenParen | Tok::OpenBracket => {
                opened.is_header = matches!(previous, Tok::If | Tok::Elif | Tok::While | Tok::For | Tok::Switch);
                self.open.push(opened);
            }
            Tok::OpenBrace => {
                if follows_header || !matches!(previous, Tok::Assign | Tok::Comma | Tok::OpenParen) {
                    self.drop_brackets();
                    opened.level = self.statement_level;
                }
                self.open.push(opened);
            }
            Tok::CloseBrace => {
                self.drop_brackets();
                self.statement_level = self.open.pop().map_or(0, |open| open.level);
            }
            Tok::CloseParen | Tok::CloseBracket => {
                self.awaits_body = self.open.pop_if(|open| closes(kind, open.kind)).is_some_and(|open| open.is_header);
            }
            Tok::Case | Tok::Default => self.open.last_mut().into_iter().for_each(|open| open.has_cases = true),
            _ => {}
        }
    }
}

fn closes(close: Tok, open: Tok) -> bool {
    use Tok::*;
    matches!((open, close), (OpenParen, CloseParen) | (OpenBracket, CloseBracket) | (OpenBrace, CloseBrace))
}
