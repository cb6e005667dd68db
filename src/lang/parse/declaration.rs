//! The declarations of variables and functions that read alike in several languages.

use super::Parser;
use crate::diagnostic::diagnostic;
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;

impl Parser<'_> {
    /// `= value`, if it is there.
    pub fn initial_value(&mut self) -> NodeId {
        if self.peek_continuing() == Tok::Assign && self.eat(Tok::Assign) { self.expression() } else { self.absent() }
    }

    /// A declaration from its value on. `int a, b;` is reported, but declares both.
    pub fn declaration(&mut self, first: Token, ty: NodeId, name: NodeId) -> NodeId {
        let mut declarations = Vec::new();
        let mut name = name;
        loop {
            let value = self.initial_value();
            let declaration = self.node_from(NodeKind::Declaration, first, &[ty, name, value]);
            if !self.at_all(&[Tok::Comma, Tok::Name]) || self.brackets > 0 {
                if declarations.is_empty() {
                    return declaration;
                }
                declarations.push(declaration);
                return self.node_from(NodeKind::Declarations, first, &declarations);
            }
            if declarations.is_empty() {
                let ty = crate::source::visible::shorten(self.text_of(self.tree[ty].span), 30);
                self.slip(diagnostic!(SeveralInOneDeclaration, self.token().span, ty = &*ty));
            }
            declarations.push(declaration);
            self.bump();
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

    /// Whether two names stand side by side: a declaration whose type is misspelt or borrowed.
    pub fn at_two_names(&self) -> bool {
        self.at_all(&[Tok::Name, Tok::Name]) && !self.ahead(1).starts_line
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

    /// Reports `int v[]` and `int v[3]`, and reads them as what they mean.
    pub fn refuse_brackets_after_name(&mut self, ty: NodeId) -> NodeId {
        if self.peek_continuing() != Tok::OpenBracket {
            return ty;
        }
        let open = self.token();
        self.slip(diagnostic!(BracketsAfterName, open.span));
        self.in_square_brackets(|this| (!this.at(Tok::CloseBracket)).then(|| this.expression()));
        let size = self.absent();
        self.node_around(NodeKind::ArrayType, open, &[ty, size])
    }
}
