//! What the checker asks of a language.

use std::any::Any;

use super::{Builtin, Checker, Method};
use crate::ir::{Block, ExprId, Notation, Statement, Type, VariableId};
use crate::lang::symbol::SymbolKind;
use crate::lang::token::Tok;
use crate::lang::tree::NodeId;
use crate::locale::Phrase;
use crate::source::Span;

pub struct Conventions {
    pub notation: Notation,
    /// The types that have a keyword. The first spelling of each is its usual one.
    pub types: &'static [(&'static str, Type)],
    /// Names that other languages have for types and functions, with this language's.
    pub borrowed_names: &'static [(&'static str, &'static str)],
    pub builtins: &'static [Builtin],
    pub methods: &'static [Method],
    /// For completion: names that mean something in one place only.
    pub soft_keywords: &'static [&'static str],
    /// The types of `1` and of `1.0`.
    pub integer: Type,
    pub decimal: Type,
    /// What it calls a function with no result, and a sequence of fixed length.
    pub procedure_kind: SymbolKind,
    pub array_kind: SymbolKind,
    pub nested_functions: bool,
    pub negative_indexes: bool,
    pub tail_calls: bool,
}

impl Conventions {
    pub fn keyword_of(&self, ty: Type) -> &'static str {
        match ty {
            Type::NULL => "null",
            Type::VOID => "void",
            _ => self.types.iter().find(|&&(_, known)| known == ty).map_or("?", |&(keyword, _)| keyword),
        }
    }
}

pub trait Rules: Sync {
    fn conventions(&self) -> &Conventions;

    /// What the language remembers while one program is checked. It gets it back from [`Checker::state`].
    fn new_state(&self) -> Box<dyn Any> {
        Box::new(())
    }

    /// An implicit conversion to another type, or `None` if there is none.
    fn coerce(&self, c: &mut Checker, value: ExprId, wanted: Type) -> Option<ExprId>;

    /// `None` if the operator does not take these types.
    fn binary(&self, c: &mut Checker, operator: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId>;

    fn unary(&self, c: &mut Checker, operator: Tok, value: ExprId, span: Span) -> Option<ExprId> {
        c.common_unary(operator, value, span)
    }

    /// The language's own kinds of expression. `expected` is the type wanted, where that is known.
    fn expression(&self, c: &mut Checker, node: NodeId, expected: Option<Type>) -> ExprId;

    /// The language's own kinds of statement. One with an error gives `None`.
    fn statement(&self, c: &mut Checker, node: NodeId) -> Option<Statement> {
        c.common_statement(node)
    }

    fn resolve_type(&self, c: &mut Checker, node: NodeId) -> Type {
        c.common_type(node)
    }

    /// What a variable holds before anything is assigned to it.
    fn default_value(&self, c: &mut Checker, ty: Type, span: Span) -> ExprId {
        c.zero(ty, span)
    }

    /// The type and the first value of a declared variable.
    fn initialise(&self, c: &mut Checker, ty: NodeId, value: Option<NodeId>) -> (Type, ExprId) {
        c.common_initialise(ty, value)
    }

    /// A value on its way into a variable, an element or a parameter.
    fn for_storing(&self, _c: &mut Checker, value: ExprId) -> ExprId {
        value
    }

    /// The argument for a by-reference parameter, or `None` if the value has no place.
    fn reference(&self, c: &mut Checker, value: ExprId) -> Option<ExprId> {
        c.reference_to_place(value)
    }

    /// Statements that run first in a function, for one of its parameters.
    fn admit_parameter(&self, _c: &mut Checker, _ty: NodeId, _parameter: VariableId, _name: Span) -> Block {
        Block::new()
    }

    /// Whether a function can give this type.
    fn can_return(&self, _ty: Type) -> bool {
        true
    }

    /// A value as `print` and its kin write it.
    fn as_text(&self, c: &mut Checker, value: ExprId) -> ExprId {
        c.convert(value, Type::TEXT)
    }

    /// Whether a case that ends without `break` goes on to the next case's test, and not into its body.
    fn retests_cases(&self) -> bool {
        false
    }

    /// Whether `print` and its kin can write this type.
    fn can_print(&self, _ty: Type) -> bool {
        true
    }

    /// Advice for a value of one type where another is wanted.
    fn mismatch_hint(&self, _c: &Checker, _found: Type, _wanted: Type) -> Option<Phrase> {
        None
    }

    /// Advice for an operator that does not take these types.
    fn operator_hint(&self, _c: &Checker, _operator: Tok, _left: Type, _right: Type) -> Option<Phrase> {
        None
    }

    /// Runs before anything is checked.
    fn begin(&self, _c: &mut Checker) {}

    /// What runs after the statements of the top level.
    fn end(&self, _c: &mut Checker) -> Block {
        Block::new()
    }
}
