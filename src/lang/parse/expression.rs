//! Precedence climbing, brackets and lists.

use super::{MAX_CHAIN, Parser};
use crate::diagnostic::{Fix, diagnostic};
use crate::ir::deeper;
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;

/// How tightly an operator binds, from 1 up, and which way it groups.
#[derive(Clone, Copy)]
pub enum Precedence {
    Left(u8),
    Right(u8),
}

impl Parser<'_> {
    pub fn expression(&mut self) -> NodeId {
        self.expression_at(0)
    }

    /// An expression whose operators all bind at least this tightly.
    pub fn expression_at(&mut self, level: u8) -> NodeId {
        self.chain += 1;
        if self.chain > MAX_CHAIN {
            self.give_up(self.previous().span, Msg::LimitChain, MAX_CHAIN);
        }
        let node = deeper(|| self.climb(level));
        self.chain -= 1;
        node
    }

    fn climb(&mut self, level: u8) -> NodeId {
        let mut left = (self.grammar.operand)(self);
        loop {
            let next = self.peek_continuing();
            let meant = match next {
                Tok::Assign if self.statement.comparing => Tok::Equal,
                Tok::Name if self.brackets > 0 && self.at_word("and") => Tok::And,
                Tok::Name if self.brackets > 0 && self.at_word("or") => Tok::Or,
                _ => next,
            };
            let right_level = match (self.grammar.infix)(meant) {
                Some(Precedence::Left(own)) if own >= level => own + 1,
                Some(Precedence::Right(own)) if own >= level => own,
                _ => return left,
            };
            if next == Tok::Name {
                self.misspelt(self.grammar.connectives[usize::from(meant == Tok::Or)]);
            } else if meant != next {
                let equals = self.token().span;
                self.slip(
                    diagnostic!(AssignmentInCondition, equals).with_fix(Fix::replace(equals, "==").only_reading()),
                );
            }
            let operator = Token { kind: meant, ..self.bump() };
            left = if meant == Tok::Question {
                let then = self.expression();
                self.expect(Tok::Colon);
                let otherwise = self.expression_at(right_level);
                self.node_around(NodeKind::Conditional, operator, &[left, then, otherwise])
            } else {
                let right = self.expression_at(right_level);
                self.node_around(NodeKind::Binary, operator, &[left, right])
            };
        }
    }

    /// A prefix operator whose operand holds the operators from this level up.
    pub fn prefix(&mut self, level: u8) -> NodeId {
        let operator = self.bump();
        let value = self.expression_at(level);
        self.node_from(NodeKind::Prefix, operator, &[value])
    }

    pub fn postfix(&mut self, value: NodeId) -> NodeId {
        let operator = self.bump();
        self.node_around(NodeKind::Postfix, operator, &[value])
    }

    /// A literal, a name, a call or parentheses.
    pub fn primary(&mut self) -> NodeId {
        match self.peek() {
            Tok::Integer => self.leaf(NodeKind::Integer),
            Tok::Decimal => self.leaf(NodeKind::Decimal),
            Tok::Text => self.leaf(NodeKind::Text),
            Tok::Character => self.leaf(NodeKind::Character),
            Tok::Boolean => self.leaf(NodeKind::Boolean),
            Tok::Null => self.leaf(NodeKind::Null),
            Tok::Name => {
                let name = self.leaf(NodeKind::Name);
                if self.peek_continuing() == Tok::OpenParen { self.call(NodeKind::Call, vec![name]) } else { name }
            }
            Tok::OpenParen => {
                let open = self.token();
                let value = self.bracketed(Tok::OpenParen, Tok::CloseParen, Self::expression);
                self.node_from(NodeKind::Group, open, &[value])
            }
            _ => self.missing(Msg::WantedValue),
        }
    }

    /// The arguments of a call, added to the parts already read.
    pub fn call(&mut self, kind: NodeKind, mut parts: Vec<NodeId>) -> NodeId {
        let open = self.token();
        self.bracketed(Tok::OpenParen, Tok::CloseParen, |this| {
            this.separated(&mut parts, Tok::CloseParen, Self::expression)
        });
        self.node_around(kind, open, &parts)
    }

    pub fn index(&mut self, collection: NodeId) -> NodeId {
        let open = self.token();
        let index = self.in_square_brackets(Self::expression);
        self.node_around(NodeKind::Index, open, &[collection, index])
    }

    pub fn collection(&mut self, open: Tok, close: Tok) -> NodeId {
        let (first, mut elements) = (self.token(), Vec::new());
        self.bracketed(open, close, |this| this.separated(&mut elements, close, Self::expression));
        self.node_from(NodeKind::Collection, first, &elements)
    }

    /// Items with commas between them, up to the closing bracket.
    pub fn separated(&mut self, items: &mut Vec<NodeId>, close: Tok, item: impl Fn(&mut Self) -> NodeId) {
        if items.len() < 2 && matches!(self.peek(), Tok::Semicolon | Tok::End) || self.at(close) {
            return;
        }
        loop {
            items.push(item(self));
            if self.eat(Tok::Comma) {
                continue;
            }
            let starts_item = self.peek() <= Tok::TypeName || self.at(Tok::Boolean);
            if !starts_item || self.token().starts_line {
                return;
            }
            let error = diagnostic!(MissingSeparator, self.token().span, found = self.found());
            self.error(error.with_optional_fix(self.insertion(Tok::Comma)));
            if self.at(Tok::TypeName) && self.ahead(1).kind != Tok::Name {
                return;
            }
            let before = self.at;
            items.push(item(self));
            if self.at == before || !self.eat(Tok::Comma) {
                return;
            }
        }
    }

    pub fn in_square_brackets<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.bracketed(Tok::OpenBracket, Tok::CloseBracket, inside)
    }

    pub fn bracketed<T>(&mut self, open: Tok, close: Tok, inside: impl FnOnce(&mut Self) -> T) -> T {
        let opening = self.token();
        let is_open = self.expect(open);
        self.check_nesting(self.brackets);
        self.brackets += 1;
        let result = inside(self);
        self.brackets -= 1;
        if !self.eat(close) && is_open {
            let error = diagnostic!(UnclosedBracket, self.gap(), close = close.spelling(), found = self.found());
            let error = match self.number_hint() {
                Some(advice) => error.with_advice(Some(advice)),
                None => error.with_optional_fix(self.insertion(close)),
            };
            self.error(error.with_label(opening.span, Msg::LabelOpenedHere));
            self.skip_past_closing(open, close);
        }
        result
    }

    /// An expression in which `=` is a slip for `==`.
    pub fn comparison(&mut self) -> NodeId {
        self.statement.comparing = true;
        let condition = self.expression();
        self.statement.comparing = false;
        condition
    }

    pub fn condition(&mut self) -> NodeId {
        self.bracketed(Tok::OpenParen, Tok::CloseParen, Self::comparison)
    }
}
