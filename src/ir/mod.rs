//! The typed program that every language lowers to. Names are resolved, conversions are explicit, spans are kept.

mod arena;
mod expression;
mod types;
mod walk;

pub use arena::Expressions;
pub use expression::{Comparison, Expr, ExprId, ExprKind, ExprList, Intrinsic, Operator, Traits};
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

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// What the debugger marks when it pauses here. It never pauses at a statement without one.
    pub mark: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Evaluate(ExprId),
    Declare(VariableId, ExprId),
    /// Evaluates all the texts, then writes them.
    Print(ExprList),
    Block(Block),
    If {
        arms: Vec<Arm>,
        otherwise: Block,
    },
    /// After a case that ends without `break`, the later cases run and `default` does not;
    /// or, with `retest`, the later cases are tested in turn and `default` runs.
    Switch {
        cases: Vec<Arm>,
        default: Block,
        retest: bool,
    },
    Loop(Loop),
    Count(Count),
    Break,
    Continue,
    Return(Option<ExprId>),
    /// Returns the result of a call without keeping the caller's frame.
    TailCall(FunctionId, ExprList, Span),
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub condition: ExprId,
    pub body: Block,
    pub mark: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub condition: ExprId,
    /// Whether the body runs once before the first test.
    pub body_first: bool,
    pub body: Block,
    pub step: Option<ExprId>,
}

/// Runs the body with the variable at each integer from `first` to `last`, both included.
#[derive(Clone, Debug)]
pub struct Count {
    pub variable: VariableId,
    pub first: ExprId,
    pub last: ExprId,
    /// When `last` is below `first`: count down, instead of not at all.
    pub descends: bool,
    pub body: Block,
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
