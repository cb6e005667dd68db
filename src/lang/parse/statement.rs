//! The statements that read alike in several languages.

use super::Parser;
use crate::diagnostic::{Advice, Fix, diagnostic};
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;
use crate::source::Span;

impl Parser<'_> {
    /// `None` if the next statement is not one that all the languages write alike.
    pub fn common_statement(&mut self) -> Option<NodeId> {
        let first = self.token();
        let node = match first.kind {
            Tok::If => return Some(self.if_statement()),
            Tok::OpenBrace => return Some(self.block()),
            Tok::While => {
                self.bump();
                let parts = [self.condition(), self.body(false)];
                return Some(self.node_from(NodeKind::While, first, &parts));
            }
            Tok::Name
                if self.at_word("do")
                    && self.ahead(1).kind == Tok::OpenBrace
                    && self.vocabulary.keyword("while").is_some() =>
            {
                let found = self.text_of(first.span);
                self.slip(diagnostic!(MisspeltOperator, first.span, found = found, wanted = "while (…) { … }"));
                self.do_while()
            }
            Tok::Do => self.do_while(),
            Tok::Else | Tok::Elif | Tok::Case | Tok::Default => {
                let owner = if matches!(first.kind, Tok::Else | Tok::Elif) { "if" } else { "switch" };
                let [before, previous] = [2, 1].map(|back| self.tokens[self.at.saturating_sub(back)]);
                let is_cut_off = owner == "if" && (before.kind, previous.kind) == (Tok::CloseBrace, Tok::Semicolon);
                let error = diagnostic!(StrayClause, first.span, found = self.text_of(first.span), owner = owner);
                self.error(error.with_optional_fix(is_cut_off.then(|| Fix::remove(previous.span, ";").only_reading())));
                return Some(self.leaf(NodeKind::Unreadable));
            }
            Tok::Break => self.leaf(NodeKind::Break),
            Tok::Continue => self.leaf(NodeKind::Continue),
            Tok::Return => {
                self.bump();
                let is_bare = matches!(self.peek_continuing(), Tok::Semicolon | Tok::CloseBrace | Tok::End);
                let value = if is_bare { self.absent() } else { self.expression() };
                self.node_from(NodeKind::Return, first, &[value])
            }
            Tok::Free => {
                self.bump();
                let value = self.expression();
                self.node_from(NodeKind::Free, first, &[value])
            }
            _ => return None,
        };
        Some(self.finish(node))
    }

    fn do_while(&mut self) -> NodeId {
        let first = self.bump();
        let body = self.body(false);
        self.expect(Tok::While);
        let condition = self.condition();
        self.node_from(NodeKind::DoWhile, first, &[body, condition])
    }

    /// The whole chain is one node, so a thousand `else if`s nest nothing.
    fn if_statement(&mut self) -> NodeId {
        let first = self.bump();
        let mut parts = vec![self.condition(), self.body(false)];
        while matches!(self.peek(), Tok::Else | Tok::Elif)
            || self.at_word("elif") && self.ahead(1).kind == Tok::OpenParen
        {
            if self.at(Tok::Name) {
                let span = self.token().span;
                let error = diagnostic!(MisspeltOperator, span, found = "elif", wanted = "else if");
                self.slip(error.with_fix(Fix::replace(span, "else if").only_reading()));
            }
            let keyword = self.bump();
            let lacks_if = self.at(Tok::OpenParen) && keyword.kind == Tok::Else && !self.grammar.braces_optional;
            if lacks_if {
                self.slip(
                    diagnostic!(ElseWithCondition, keyword.span).with_fix(Fix::insert_after(keyword.span, " if")),
                );
            }
            if keyword.kind == Tok::Else && !lacks_if && !self.eat(Tok::If) {
                let body = self.body(false);
                parts.push(self.node_from(NodeKind::Else, keyword, &[body]));
                break;
            }
            let arm = [self.condition(), self.body(false)];
            parts.push(self.node_from(NodeKind::ElseIf, keyword, &arm));
        }
        self.node_from(NodeKind::If, first, &parts)
    }

    /// `(start; condition; step) body`, after the keyword.
    pub fn counting_for(&mut self, keyword: Token, clause: fn(&mut Self) -> NodeId) -> NodeId {
        let [start, condition, step] = self.bracketed(Tok::OpenParen, Tok::CloseParen, |this| {
            let start = if this.at(Tok::Semicolon) { this.absent() } else { clause(this) };
            this.expect_for_separator();
            let condition = if this.at(Tok::Semicolon) { this.absent() } else { this.comparison() };
            this.expect_for_separator();
            let step = if this.at(Tok::CloseParen) { this.absent() } else { clause(this) };
            if this.at_all(&[Tok::Semicolon, Tok::CloseParen]) {
                let semicolon = this.token().span;
                let fix = Fix::remove(semicolon, ";").only_reading();
                this.slip(diagnostic!(SemicolonAfterStep, semicolon).with_fix(fix));
                this.bump();
            }
            [start, condition, step]
        });
        let body = self.body(false);
        self.node_from(NodeKind::For, keyword, &[start, condition, step, body])
    }

    fn expect_for_separator(&mut self) {
        if !self.eat(Tok::Semicolon) {
            let fix = self.at(Tok::Comma).then(|| Fix::replace(self.token().span, ";"));
            let advice = Advice { hint: Msg::HintForParts.into(), fix };
            self.expected_with_hint(crate::locale::phrase!(Quoted, text = ";"), Some(advice));
            self.eat(Tok::Comma);
        }
    }

    /// `name in collection`.
    pub fn iteration(&mut self) -> [NodeId; 2] {
        if self.at_all(&[Tok::TypeName, Tok::Name, Tok::In]) {
            let ty = self.token().span;
            let fix = Fix::remove(Span { end: self.ahead(1).span.start, ..ty }, self.text_of(ty)).only_reading();
            self.expected_with_hint(Msg::WantedName, Some(Advice::new(Msg::HintLoopVariableType, fix)));
            self.bump();
        }
        let name = self.name();
        self.expect(Tok::In);
        [name, self.expression()]
    }

    /// `(name in collection) body`, after the keyword.
    pub fn for_each(&mut self, keyword: Token) -> NodeId {
        let [name, collection] = self.bracketed(Tok::OpenParen, Tok::CloseParen, Self::iteration);
        let body = self.body(false);
        self.node_from(NodeKind::ForEach, keyword, &[name, collection, body])
    }

    /// An assignment, an increment or a call, without what ends it. `updates` says whether `+=` exists.
    pub fn simple_statement(&mut self, updates: bool) -> NodeId {
        if self.peek() > Tok::Character && !self.starts_value() {
            return self.missing(Msg::WantedStatement);
        }
        let target = self.expression();
        if matches!(self.peek_continuing(), Tok::Assign | Tok::Update) {
            let is_refused = !updates && self.at(Tok::Update);
            return if is_refused { self.refuse_update(target, " =") } else { self.assignment(target) };
        }
        let node = self.tree[target];
        let changes = matches!(node.token, Tok::Increment | Tok::Decrement);
        if !changes && !matches!(node.kind, NodeKind::Call | NodeKind::MethodCall | NodeKind::Input) {
            self.doubt(target);
            let is_whole = self.token().starts_line
                || matches!(self.peek(), Tok::Semicolon | Tok::CloseParen | Tok::CloseBrace | Tok::End);
            let hint = if node.token == Tok::Equal {
                Some(Advice::new(Msg::HintAssignWithOneEquals, Fix::replace(node.token_span, "=")))
            } else {
                self.ending_hint()
            };
            if is_whole {
                self.error(diagnostic!(NotAStatement, node.span).with_advice(hint));
            } else {
                let wanted =
                    if node.kind == NodeKind::Name { Msg::WantedAssignmentOrCall } else { Msg::WantedOperator };
                self.expected_with_hint(wanted, hint);
            }
        }
        target
    }

    fn starts_value(&self) -> bool {
        use Tok::*;
        matches!(self.peek(), OpenParen | Increment | Decrement | Dereference | Minus | Not | Boolean)
            || (self.at(And) && self.ahead(1).kind == Name)
    }

    /// The operator and the value, after the target.
    pub fn assignment(&mut self, target: NodeId) -> NodeId {
        let operator = self.bump();
        let value = self.expression();
        self.node_around(NodeKind::Assignment, operator, &[target, value])
    }
}
