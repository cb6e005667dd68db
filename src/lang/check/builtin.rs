//! Built-in functions and methods: how a language declares them, and printing.

use super::Checker;
use crate::diagnostic::{Fix, diagnostic};
use crate::ir::{ExprId, Intrinsic, Statement, StatementKind, Type, Types};
use crate::lang::tree::NodeId;
use crate::locale::Msg;
use crate::source::Span;
use std::ops::RangeInclusive;

pub struct Builtin {
    /// As shown in completion: the name, then its parameters and result.
    pub signature: &'static str,
    pub description: Msg,
    pub arguments: RangeInclusive<usize>,
    pub lowering: Lowering,
}

/// What can be called after a dot. The language's rules check and lower the call.
pub struct Method {
    pub signature: &'static str,
    pub description: Msg,
    pub applies_to: fn(&Types, Type) -> bool,
}

pub enum Lowering {
    /// Writes its arguments with a space between them, and then this.
    Print(&'static str),
    /// Gives `None` once it has reported an argument of the wrong type.
    Function(fn(&mut Checker, &Call) -> Option<ExprId>),
}

/// A call of a built-in function, with the right number of arguments, none of unknown type.
pub struct Call<'a> {
    pub name: &'static str,
    pub arguments: &'a [ExprId],
    pub span: Span,
    pub(super) nodes: &'a [NodeId],
}

impl Builtin {
    pub const fn new(
        signature: &'static str,
        description: Msg,
        arguments: usize,
        lower: fn(&mut Checker, &Call) -> Option<ExprId>,
    ) -> Builtin {
        Builtin { signature, description, arguments: arguments..=arguments, lowering: Lowering::Function(lower) }
    }

    pub fn name(&self) -> &'static str {
        name_in(self.signature)
    }
}

impl Method {
    pub fn name(&self) -> &'static str {
        name_in(self.signature)
    }
}

fn name_in(signature: &str) -> &str {
    signature.split_once('(').map_or(signature, |(name, _)| name)
}

impl Call<'_> {
    /// An argument, if its type passes the test; `wanted` describes the types that do.
    pub fn require(
        &self,
        c: &mut Checker,
        index: usize,
        wanted: Msg,
        test: fn(&Checker, Type) -> bool,
    ) -> Option<ExprId> {
        let argument = self.arguments[index];
        if test(c, c.ty(argument)) {
            return Some(argument);
        }
        let found = c.type_name(c.ty(argument));
        c.report(diagnostic!(BadArgument, c.span(self.nodes[index]), name = self.name, wanted = wanted, found = found));
        None
    }

    /// An argument, converted implicitly.
    pub fn argument(&self, c: &mut Checker, index: usize, wanted: Type) -> ExprId {
        c.coerce(self.arguments[index], wanted, c.span(self.nodes[index]))
    }

    /// An intrinsic that takes all the arguments, as these types.
    pub fn intrinsic(
        &self,
        c: &mut Checker,
        intrinsic: Intrinsic,
        parameters: &[Type],
        result: Type,
    ) -> Option<ExprId> {
        let arguments: Vec<ExprId> =
            parameters.iter().enumerate().map(|(index, &ty)| self.argument(c, index, ty)).collect();
        Some(c.intrinsic(intrinsic, &arguments, result, self.span))
    }
}

impl Checker<'_> {
    pub(super) fn builtin(&self, name: &str) -> Option<&'static Builtin> {
        self.conventions.builtins.iter().find(|builtin| self.language.vocabulary.is_same(name, builtin.name()))
    }

    /// The built-in function that a call names, unless the program has its own of that name.
    pub fn called_builtin(&mut self, call: NodeId) -> Option<&'static Builtin> {
        let name = self.tree.call(call).name;
        self.builtin(self.word(name)).filter(|_| self.find_function(name).is_none())
    }

    pub(super) fn is_printing(&mut self, call: NodeId) -> bool {
        self.called_builtin(call).is_some_and(|builtin| matches!(builtin.lowering, Lowering::Print(_)))
    }

    pub(super) fn print(&mut self, call: NodeId) -> Option<Statement> {
        let (builtin, span) = (self.called_builtin(call)?, self.span(call));
        let Lowering::Print(ending) = builtin.lowering else { return None };
        let mut texts = Vec::new();
        for &node in self.tree.call(call).arguments {
            if !texts.is_empty() {
                texts.push(self.text(" ", span));
            }
            let mut value = self.value(node);
            if self.ty(value) != Type::ERROR && !self.rules.can_print(self.ty(value)) {
                let (ty, types) = (self.ty(value), &self.program.types);
                let form = if types.is_growable(ty) { "ltostr(…)" } else { "atostr(…)" };
                let fix =
                    types.element(ty).filter(|element| element.is_scalar()).map(|_| Fix::wrap(self.span(node), form));
                value = self
                    .fail(diagnostic!(NotPrintable, self.span(node), ty = self.type_name(ty)).with_optional_fix(fix));
            }
            texts.push(self.rules.as_text(self, value));
        }
        texts.push(self.text(ending, span));
        let is_valid = self.has_argument_count(call, builtin.arguments.clone(), None)
            && texts.iter().all(|&text| self.is_valid(text));
        is_valid
            .then(|| Statement { kind: StatementKind::Print(self.program.expressions.list(&texts)), mark: Some(span) })
    }
}
