//! The typed program that every language lowers to. Names are resolved, conversions are explicit, spans are kept.

mod arena;
mod dialogue;
mod expression;
mod intrinsic;
mod query;
mod statement;
mod types;
mod walk;

pub use arena::Expressions;
pub use expression::{Comparison, Expr, ExprId, ExprKind, ExprList, Operator, Traits};
pub use intrinsic::Intrinsic;
pub use query::Query;
pub use statement::{Arm, Block, Count, Loop, Statement, StatementKind};
pub use types::{Field, Record, Shape, Type, TypeKind, Types};
pub use walk::Visit;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VariableId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

#[derive(Clone, Debug)]
pub struct Program {
    pub types: Types,
    pub expressions: Expressions,
    pub texts: Vec<String>,
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// What runs first. Returning an integer from it gives the program a result.
    pub main: Block,
    /// Where `main` is said to be when it makes a call that the program does not write.
    pub implicit_entry: Option<Span>,
    pub notation: Notation,
}

/// How a language writes its values and types.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// Whether a whole float ends in `.0`.
    pub point_zero: bool,
    /// Whether a sequence of characters is the language's string.
    pub characters_are_text: bool,
    /// Its largest integer type, which an error names when a float fits none.
    pub widest_integer: Type,
    pub type_name: fn(&Types, Type) -> String,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Where its name is declared. A variable that the front end made up has none.
    pub name: Option<Span>,
    pub ty: Type,
    /// For a global: what it holds until its declaration runs.
    pub global_default: Option<ExprId>,
    /// A parameter that stands for its argument's place.
    pub by_reference: bool,
    /// It is passed by reference somewhere.
    pub referenced: bool,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<VariableId>,
    pub result: Type,
    pub body: Block,
    /// The end of the body, where a missing `return` is reported.
    pub end: Span,
}

impl Program {
    pub fn type_name(&self, ty: Type) -> String {
        (self.notation.type_name)(&self.types, ty)
    }

    /// Whether a type is a sequence of characters, in a language where that is the string.
    pub fn is_string(&self, ty: Type) -> bool {
        self.notation.characters_are_text && self.types.element(ty) == Some(Type::CHAR)
    }

    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

/// Runs one level of a recursive walk, first moving to a new piece of stack if this one is nearly used up.
pub fn deeper<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, walk)
}
