//! Typed expressions. Operands are evaluated from left to right.

use super::{FunctionId, Intrinsic, Type, VariableId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(pub(super) u32);

/// A run of expressions in [`super::Expressions`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExprList {
    pub(super) start: u32,
    pub(super) length: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    pub traits: Traits,
}

/// What holds of an expression or of anything inside it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// An error was reported in it, so it must never run.
    pub invalid: bool,
    /// It assigns, or changes a container.
    pub writes: bool,
    /// It calls a function or reads input.
    pub calls: bool,
}

impl Traits {
    pub fn merge(self, other: Traits) -> Traits {
        Traits {
            invalid: self.invalid | other.invalid,
            writes: self.writes | other.writes,
            calls: self.calls | other.calls,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind {
    Invalid,
    /// Also a truth value, a character, or null (zero).
    Integer(i64),
    Float(f64),
    /// An index into [`super::Program::texts`].
    Text(u32),

    // Places: these can be the target of `Assign` and the operand of `Reference`.
    Variable(VariableId),
    /// With `wraps`, a negative index counts from the end.
    Element {
        sequence: ExprId,
        index: ExprId,
        wraps: bool,
    },
    /// Reading a union's field requires it to be the active one; assigning makes it so.
    Field {
        record: ExprId,
        field: u32,
    },
    Pointee(ExprId),

    /// A union's field, first made active with `initial` if it is not.
    Activate {
        union: ExprId,
        field: u32,
        initial: ExprId,
    },
    /// The argument for a by-reference parameter.
    Reference(ExprId),
    /// Gives the stored value, or with `gives_old` the one it replaced.
    Assign {
        target: ExprId,
        value: ExprId,
        gives_old: bool,
    },
    /// Inside the value of an `Assign`: what its target holds, without evaluating the target again.
    Previous,

    Negate(ExprId),
    /// Both operands have the type of the result. On texts, `Add` joins.
    Arithmetic(Operator, ExprId, ExprId),
    /// Both operands have one type.
    Compare(Comparison, ExprId, ExprId),
    Not(ExprId),
    And(ExprId, ExprId),
    Or(ExprId, ExprId),
    Choose {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// Gives a hidden variable a value, for use in `body`.
    Let {
        variable: VariableId,
        value: ExprId,
        body: ExprId,
    },
    /// Evaluates the first only for its effects.
    Then(ExprId, ExprId),

    /// Among numbers, characters and truth values, and from anything to text.
    /// A fraction is dropped, or with `exact` is a run-time error.
    Convert {
        value: ExprId,
        exact: bool,
    },
    /// A new sequence or struct with these parts.
    Construct(ExprList),
    /// A new sequence of containers, with `item` evaluated for each.
    Generate {
        length: ExprId,
        item: ExprId,
    },
    Call(FunctionId, ExprList),
    /// Only among the arguments of a call, where it stands for `missing` of them. `call` names, with no arguments, a
    /// function whose parameters are the `given` arguments before this and the missing ones. It finds `given` in its
    /// last parameter, and assigns to the missing ones; the outer call takes them as it leaves them.
    Defaults {
        call: ExprId,
        given: u32,
        missing: u32,
    },
    Intrinsic(Intrinsic, ExprList),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Comparison {
    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::NotEqual)
    }

    /// The comparison that holds exactly when this one does not, among integers.
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterEqual,
            Comparison::LessEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessEqual,
            Comparison::GreaterEqual => Comparison::Less,
        }
    }

    /// The same comparison with its operands swapped.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessEqual => Comparison::GreaterEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterEqual => Comparison::LessEqual,
            equality => equality,
        }
    }
}
