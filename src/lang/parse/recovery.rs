//! Ending a statement, and finding the next one after an error.

use super::{Parser, StatementState};
use crate::diagnostic::{Advice, Fix, diagnostic};
use crate::ir::deeper;
use crate::lang::suggest::{MAX_SUGGESTIONS, nearest};
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, phrase};

/// How far ahead recovery looks for a better place to go on from.
pub const LOOKAHEAD: usize = 2000;

impl Parser<'_> {
    /// Parses one statement with its own error state, and always moves on.
    pub fn guarded(&mut self, parse: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        let fresh = StatementState { first_token: self.at, ..StatementState::default() };
        let outer = std::mem::replace(&mut self.statement, fresh);
        let mut node = deeper(|| parse(self));
        if self.at == fresh.first_token {
            self.skip_to(self.at + 1);
        }
        if self.statement.damaged || self.gave_up {
            self.tree.mark_damaged(node);
        }
        if self.statement.recovering {
            let orphans = self.synchronise();
            if !orphans.is_empty() {
                // A name and a block may be a function that lacks its first word.
                let first = self.tokens[fresh.first_token];
                self.skipped_names.extend((first.kind == Tok::Name).then_some(first.span));
                let orphans = self.node_around(NodeKind::Unreadable, self.previous(), &orphans);
                node = self.node_around(NodeKind::Declarations, self.previous(), &[node, orphans]);
            }
        }
        self.statement = outer;
        node
    }

    /// Stops recovering: what follows can be read on its own.
    pub fn resume(&mut self) {
        self.statement.recovering = false;
    }

    /// Whether a `{` in the place of a value can be one, and is not the body after a header with a gap in it.
    pub fn opens_no_block(&self) -> bool {
        matches!(self.previous().kind, Tok::Assign | Tok::Return)
            || self.opens_values()
            || self.ahead(1).kind == Tok::CloseBrace
            || self.ahead(2).kind == Tok::CloseBrace
    }

    pub fn statement(&mut self) -> NodeId {
        self.guarded(self.grammar.statement)
    }

    /// Reads what ends a statement.
    pub fn finish(&mut self, node: NodeId) -> NodeId {
        if !self.statement.recovering {
            (self.grammar.end_statement)(self);
        }
        node
    }

    /// Whether a line, a block or the file ends here.
    pub fn at_boundary(&self) -> bool {
        self.token().starts_line || matches!(self.peek(), Tok::CloseBrace | Tok::End)
    }

    /// The end of a statement, for the languages in which that is a `;`.
    pub fn expect_semicolon(&mut self) {
        if self.eat(Tok::Semicolon) {
            return;
        }
        let is_only_missing = !self.at(Tok::OpenBrace) && (self.at_boundary() || self.peek().opens_statement());
        if !is_only_missing {
            return self.expected_token(Tok::Semicolon, self.ending_hint());
        }
        self.statement.damaged |= self.is_explained();
        // A file can lack thousands, so the title is one that needs no arguments.
        let end = self.previous().span.after();
        let fix = Fix::new(Msg::FixSemicolon, [(end, ";".to_owned())]).only_reading();
        self.slip(diagnostic!(MissingSemicolon, end).with_fix(fix));
    }

    /// A statement that will not end often starts with a misspelt keyword.
    pub fn ending_hint(&self) -> Option<Advice> {
        let first = self.tokens[self.statement.first_token];
        if matches!(self.peek(), Tok::CloseParen | Tok::CloseBracket) && self.brackets == 0 {
            let close = self.peek().spelling();
            let fix = Some(Fix::remove(self.token().span, close));
            return Some(Advice { hint: phrase!(HintNeverOpened, close = close), fix });
        }
        if first.kind != Tok::Name || self.is_trial || self.diagnostics.len() > MAX_SUGGESTIONS {
            return None;
        }
        let keywords = self.vocabulary.keywords.iter().map(|&(keyword, _)| keyword);
        nearest(self.text_of(first.span), keywords).map(|keyword| Advice::did_you_mean(first.span, keyword))
    }

    /// For an error at or just after `.5`, `5.` or `3,5`.
    pub(super) fn number_hint(&self) -> Option<Advice> {
        let [before, previous] = [2, 1].map(|back| self.tokens[self.at.saturating_sub(back)]);
        let touch = |first: Token, second: Token, kinds: [Tok; 2]| {
            [first.kind, second.kind] == kinds && first.span.end == second.span.start
        };
        let (next, after) = (self.token(), self.ahead(1));
        let fix = if touch(next, after, [Tok::Dot, Tok::Integer]) {
            Fix::replace(next.span.to(after.span), &format!("0.{}", self.text_of(after.span)))
                .only_reading_if(previous.kind > Tok::Character && previous.kind != Tok::Dot)
        } else if touch(previous, next, [Tok::Integer, Tok::Dot]) {
            Fix::insert_after(next.span, "0")
        } else if touch(before, previous, [Tok::Integer, Tok::Dot]) {
            Fix::insert_after(previous.span, "0")
        } else if previous.kind == Tok::Integer && touch(next, after, [Tok::Comma, Tok::Integer]) {
            Fix::replace(next.span, ".")
        } else {
            return None;
        };
        Some(if self.grammar.has_decimals {
            Advice::new(Msg::HintDecimalPoint, fix)
        } else {
            Msg::HintWholeNumbers.into()
        })
    }

    pub(super) fn skip_to(&mut self, position: usize) {
        let position = position.min(self.tokens.len() - 1);
        let names = self.tokens[self.at..position].iter().filter(|token| token.kind == Tok::Name);
        self.skipped_names.extend(names.map(|token| token.span));
        self.at = position;
    }

    /// Notes that a name may have been meant as a declaration.
    pub fn doubt(&mut self, node: NodeId) {
        if self.tree[node].kind == NodeKind::Name {
            self.skipped_names.push(self.tree[node].span);
        }
    }

    /// Skips to just after a bracket's partner, if that comes before the statement ends.
    pub(super) fn skip_past_closing(&mut self, open: Tok, close: Tok) {
        let in_for = self.tokens[self.statement.first_token].kind == Tok::For && self.brackets == 0;
        let mut depth = 0;
        for position in self.at..(self.at + LOOKAHEAD).min(self.tokens.len()) {
            match self.tokens[position].kind {
                _ if self.starts_new_statement(position) => break,
                kind if kind == close && depth == 0 => return self.skip_to(position + 1),
                kind if kind == close => depth -= 1,
                kind if kind == open => depth += 1,
                Tok::Semicolon if in_for => {}
                Tok::Semicolon | Tok::OpenBrace | Tok::CloseBrace | Tok::End => break,
                _ => {}
            }
        }
        if open == Tok::OpenBrace {
            self.braces.unclosed -= 1;
        }
    }

    fn starts_new_statement(&self, position: usize) -> bool {
        let (token, first) = (self.tokens[position], self.tokens[self.statement.first_token]);
        let is_bracket = matches!(token.kind, Tok::OpenBrace | Tok::CloseParen | Tok::CloseBracket);
        token.starts_line && !is_bracket && (token.kind.opens_statement() || token.indent <= first.indent)
    }

    /// Skips the rest of a statement that has an error. Blocks on the way are still read, and are returned.
    fn synchronise(&mut self) -> Vec<NodeId> {
        let mut orphans = Vec::new();
        loop {
            match self.peek() {
                Tok::Semicolon if self.is_in_parentheses() => self.skip_to(self.at + 1),
                Tok::Semicolon => {
                    self.bump();
                    return orphans;
                }
                Tok::OpenBrace if self.opens_values() => {
                    self.bump();
                    self.skip_past_closing(Tok::OpenBrace, Tok::CloseBrace);
                }
                Tok::OpenBrace => {
                    orphans.push(self.block());
                    if !matches!(self.peek(), Tok::Else | Tok::Elif) {
                        return orphans;
                    }
                    self.bump();
                }
                Tok::CloseBrace if self.braces.unclosed < 0 && self.ahead(1).kind == Tok::Semicolon => {
                    self.braces.unclosed += 1;
                    self.bump();
                }
                Tok::CloseBrace | Tok::End | Tok::Finish => return orphans,
                _ if self.starts_new_statement(self.at) => return orphans,
                _ => self.skip_to(self.at + 1),
            }
        }
    }

    /// Whether a `)` with no `(` follows on this line, as in what is left of a `for`.
    pub fn is_in_parentheses(&self) -> bool {
        let line = self.tokens[self.at + 1..].iter().take(40).take_while(|token| !token.starts_line);
        let mut depth = 0;
        line.take_while(|token| token.kind != Tok::OpenBrace).any(|token| {
            depth += i32::from(token.kind == Tok::OpenParen) - i32::from(token.kind == Tok::CloseParen);
            depth < 0
        })
    }

    /// Whether the next `{` opens a list of values and not a block.
    fn opens_values(&self) -> bool {
        let first = self.ahead(1).kind;
        let is_literal =
            matches!(first, Tok::Integer | Tok::Decimal | Tok::Text | Tok::Character | Tok::Boolean | Tok::Minus);
        is_literal || self.ahead(2).kind == Tok::Comma
    }
}
