//! The white space between the tokens and comments of a text with no syntax errors.
//!
//! A line break is added only between statements, and removed only before a token that cannot start one. So it is
//! safe also where line ends end statements.

use std::ops::Range;

use super::pieces::pieces;
use super::roles::{Place, Role, roles};
use super::writer::{LINE_ENDS, Writer};
use crate::lang::Analysis;
use crate::lang::token::{Comment, Tok, Token};

/// What was written last.
#[derive(Clone, Copy)]
enum Previous {
    Nothing,
    Token(Token, Role),
    Comment { starts_line: bool },
}

struct Layout<'a, 'w> {
    text: &'a str,
    writer: &'a mut Writer<'w>,
    previous: Previous,
    previous_end: usize,
    statement_level: usize,
    line_level: usize,
    /// For each bracket that is open, the level of the line it is on.
    brackets: Vec<usize>,
}

pub fn lay_out(analysis: &Analysis, writer: &mut Writer) {
    let mut layout = Layout {
        text: &analysis.source.text,
        writer,
        previous: Previous::Nothing,
        previous_end: 0,
        statement_level: 0,
        line_level: 0,
        brackets: Vec::new(),
    };
    let mut roles = roles(analysis).into_iter();
    for (comments, token) in pieces(analysis) {
        match token.zip(roles.next()) {
            Some((token, role)) => layout.token_with_comments(comments, token, role),
            None => layout.end(comments),
        }
    }
}

impl Layout<'_, '_> {
    fn token_with_comments(&mut self, comments: &[Comment], token: Token, role: Role) {
        let is_inside = role.place == Place::Inside;
        let continued = self.brackets.last().unwrap_or(&self.statement_level) + 1;
        let (level, comment_level) = match (role.place, token.kind) {
            (Place::Starts(level) | Place::Joins(level), _) => (level, level),
            (Place::Closes(level), _) => (level, level + 1),
            (_, Tok::CloseParen | Tok::CloseBracket | Tok::CloseBrace) => (continued - 1, continued),
            _ => (continued, continued),
        };
        for &comment in comments {
            self.comment(comment, comment_level);
        }
        self.token(token, role, level);
        match token.kind {
            _ if !is_inside => self.statement_level = level,
            Tok::CloseParen | Tok::CloseBracket | Tok::CloseBrace => _ = self.brackets.pop(),
            _ => {}
        }
        if matches!(token.kind, Tok::OpenParen | Tok::OpenBracket) || (is_inside && token.kind == Tok::OpenBrace) {
            self.brackets.push(self.line_level);
        }
    }

    fn token(&mut self, token: Token, role: Role, level: usize) {
        let gap = self.previous_end..token.span.range().start;
        let had_break = self.text[gap.clone()].contains(LINE_ENDS);
        let starts_line = match (self.previous, role.place) {
            (Previous::Nothing, _) | (_, Place::Closes(_)) => true,
            (Previous::Comment { starts_line }, Place::Starts(_)) => had_break || !starts_line,
            (Previous::Comment { .. }, _) => had_break,
            (_, Place::Starts(_)) => true,
            (_, Place::Joins(_)) => false,
            (_, Place::Inside) => had_break && token.kind != Tok::Semicolon,
        };
        if starts_line {
            self.start_line(gap, level);
        } else {
            let touches = match self.previous {
                Previous::Token(previous, its) => {
                    (its.touches_next || role.touches_previous) && !self.would_fuse(previous, token)
                }
                _ => role.touches_previous,
            };
            self.writer.replace(gap, if touches { "" } else { " " });
        }
        (self.previous, self.previous_end) = (Previous::Token(token, role), token.span.range().end);
    }

    /// `- -x` is not `--x`, and `& &p` has other tokens than `&&p`.
    fn would_fuse(&self, left: Token, right: Token) -> bool {
        let (left, right) = (&self.text[left.span.range()], &self.text[right.span.range()]);
        ['-', '+', '&'].into_iter().any(|sign| left.ends_with(sign) && right.starts_with(sign))
    }

    /// A comment keeps the line breaks around it. `level` is for one that starts a line.
    fn comment(&mut self, comment: Comment, level: usize) {
        let Range { start, end } = comment.span.range();
        let gap = self.previous_end..start;
        let mut starts_line = matches!(self.previous, Previous::Nothing) || self.text[gap.clone()].contains(LINE_ENDS);
        if starts_line {
            self.start_line(gap.clone(), level);
            self.writer.move_comment(gap, comment.span, level);
        } else {
            let touches = comment.is_block && matches!(self.previous, Previous::Token(_, role) if role.touches_next);
            self.writer.replace(gap, if touches { "" } else { " " });
            starts_line = matches!(self.previous, Previous::Comment { starts_line: true });
        }
        self.previous = Previous::Comment { starts_line };
        self.previous_end = start + self.text[start..end].trim_end_matches([' ', '\t']).len();
    }

    /// Any number of blank lines become one, and none at the top.
    fn start_line(&mut self, gap: Range<usize>, level: usize) {
        let found = &self.text[gap.clone()];
        let line_ends = match self.previous {
            Previous::Nothing => 0,
            _ => (found.matches(LINE_ENDS).count() - found.matches("\r\n").count()).clamp(1, 2),
        };
        self.writer.break_line(gap, line_ends, level);
        self.line_level = level;
    }

    fn end(&mut self, comments: &[Comment]) {
        for &comment in comments {
            self.comment(comment, 0);
        }
        let line_ends = usize::from(!matches!(self.previous, Previous::Nothing));
        self.writer.break_line(self.previous_end..self.text.len(), line_ends, 0);
    }
}
