//! The declarations of variables and functions that read alike in several languages.

use super::Parser;
use crate::diagnostic::{Fix, diagnostic};
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;
use crate::source::Span;

impl Parser<'_> {
    /// `= value`, if it is there.
    pub fn initial_value(&mut self) -> NodeId {
        if self.peek_continuing() == Tok::Assign && self.eat(Tok::Assign) { self.expression() } else { self.absent() }
    }

    /// A declaration from its value on. `int a, b;` is reported, but declares both.
    pub fn declaration(&mut self, first: Token, ty: NodeId, name: NodeId) -> NodeId {
        let mut declarations = Vec::new();
        let (mut name, mut report, mut commas) = (name, None, Vec::new());
        loop {
            let value = self.initial_value();
            let declaration = self.node_from(NodeKind::Declaration, first, &[ty, name, value]);
            if !self.at_all(&[Tok::Comma, Tok::Name]) || self.brackets > 0 {
                if declarations.is_empty() {
                    return declaration;
                }
                declarations.push(declaration);
                // In `int v[], n`, the type that was read has the first name in it.
                if self.tree[ty].span.end <= self.tree[self.tree.declaration(declarations[0]).name].span.start {
                    let start = self.text_of(first.span.to(self.tree[ty].span));
                    let edits = commas.into_iter().map(|gap| (gap, format!("; {start} ")));
                    self.add_fix(report, |_| Fix::new(Msg::FixDeclareApart, edits).only_reading());
                }
                return self.node_from(NodeKind::Declarations, first, &declarations);
            }
            if declarations.is_empty() {
                let ty = crate::source::visible::shorten(self.text_of(self.tree[ty].span), 30);
                report = self.next_report();
                self.slip(diagnostic!(SeveralInOneDeclaration, self.token().span, ty = &*ty));
            }
            declarations.push(declaration);
            let (comma, next) = (self.bump().span, self.token().span);
            let gap = Span { end: next.start, ..comma };
            commas.push(if self.text_of(gap) == ", " { gap } else { comma });
            name = self.name();
        }
    }

    /// `(parameter, …)`.
    pub fn parameters(&mut self, parameter: impl Fn(&mut Self) -> NodeId) -> NodeId {
        let (open, mut parameters) = (self.token(), Vec::new());
        self.bracketed(Tok::OpenParen, Tok::CloseParen, |this| {
            if !this.at(Tok::OpenBrace) {
                this.separated(&mut parameters, Tok::CloseParen, parameter);
            }
        });
        self.node_from(NodeKind::Parameters, open, &parameters)
    }

    /// A parameter's type, noticing when only its name was written.
    pub fn parameter_type(&mut self, ty: fn(&mut Self) -> NodeId) -> NodeId {
        let is_bare = self.at(Tok::Name) && matches!(self.ahead(1).kind, Tok::Comma | Tok::CloseParen);
        if is_bare { self.missing(Msg::WantedParameterType) } else { ty(self) }
    }

    /// Whether two names stand side by side: a declaration whose type is misspelt or borrowed, unless it is
    /// a call that lacks its `(`.
    pub fn at_two_names(&self) -> bool {
        self.at_all(&[Tok::Name, Tok::Name])
            && !self.ahead(1).starts_line
            && (self.brackets > 0 || !self.is_in_parentheses())
    }

    /// Whether a type comes next, known or not, and so a declaration.
    pub fn at_declaration(&self) -> bool {
        let at_unknown_array = self.at_all(&[Tok::Name, Tok::OpenBracket, Tok::CloseBracket, Tok::Name]);
        matches!(self.peek(), Tok::TypeName | Tok::List) || self.at_two_names() || at_unknown_array
    }

    /// The first or last part of a `for`.
    pub fn for_clause(&mut self, ty: fn(&mut Self) -> NodeId, updates: bool) -> NodeId {
        if !self.at_declaration() {
            return self.simple_statement(updates);
        }
        let (first, ty, name) = (self.token(), ty(self), self.name());
        self.declaration(first, ty, name)
    }

    /// A function written as in C, from its parameters on.
    pub fn typed_function(
        &mut self,
        first: Token,
        result: NodeId,
        name: NodeId,
        ty: fn(&mut Self) -> NodeId,
    ) -> NodeId {
        let parameters = self.parameters(|this| {
            let first = this.token();
            let (ty, name) = (this.parameter_type(ty), this.name());
            let parts = [this.refuse_brackets_after_name(ty), name, this.absent()];
            this.node_from(NodeKind::Parameter, first, &parts)
        });
        let body = self.body(true);
        self.node_from(NodeKind::Function, first, &[result, name, parameters, body])
    }

    /// `[]` after a type, any number of times.
    pub fn array_suffixes(&mut self, mut ty: NodeId) -> NodeId {
        let mut levels = 0;
        while self.at(Tok::OpenBracket) && self.ahead(1).kind != Tok::Integer {
            self.check_nesting(levels);
            levels += 1;
            let open = self.bump();
            self.expect(Tok::CloseBracket);
            let size = self.absent();
            ty = self.node_around(NodeKind::ArrayType, open, &[ty, size]);
        }
        ty
    }
}
