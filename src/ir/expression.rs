//! Typed expressions. Operands are evaluated from left to right.

use super::{FunctionId, Type, VariableId};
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

/// Operations that the machine provides. Each comment names the operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// text or sequence
    Length,
    /// text
    Lowercase,
    Uppercase,
    /// text: its characters as a sequence
    Characters,
    /// text, index that may count from the end
    CharacterAt,
    /// index, character, text: a new text. The text comes last, so that it is read after the others have run.
    ReplaceCharacter,
    /// reference to a text, index: a reference to that character
    CharacterReference,
    /// text: what comes before its first NUL
    UpToNul,
    /// text, separator
    Split,
    /// text and count, in either order
    Repeat,
    /// text: the value of the result's type that it spells, or a run-time error
    Parse,
    /// text: the same, with no sign or spaces allowed
    ParseDigits,
    /// text: the integer it spells, else its length
    IntegerOrLength,
    /// prompt: a line of input
    ReadLine,

    /// float, giving a float
    Floor,
    Ceiling,
    RoundHalfUp,
    /// float: how far it is above its floor
    Fraction,
    /// float: the same one, unless it is infinite or not a number
    RequireFinite,

    /// no operand: zero, an empty container, or a struct of such values
    Zero,
    /// length, value: a sequence of deep copies of the value
    Fill,
    /// first, last
    Range,
    /// text or sequence, start, end left out; both may count from the end
    Slice,
    /// sequence, first, last
    SliceInclusive,
    /// sequence, sequence
    Join,
    Reverse,
    /// list, value
    Push,
    /// list, index
    Pop,
    /// list, index, value
    Insert,
    /// list, value
    Find,
    RemoveAll,

    /// container: a deep copy
    Copy,
    /// container, container: copies the second into the first, so references into it stay valid
    Overwrite,
    /// value, length, depth: the value, if every sequence that many elements or pointers down has that length
    RequireLength,
    /// sequence of characters: the same one, noted as having a second name
    Share,
    /// sequence of characters, text: the first up to its NUL and then the second, in place unless it was shared
    Extend,
    /// sequence of characters: keeps it as it is now for an `ExtendHeld`. The two nest like brackets.
    Hold,
    /// text: as `Extend`, on what was held
    ExtendHeld,
    /// value: a pointer that owns it
    Allocate,
    /// pointer, releasing all that it owns; or sequence, releasing only itself
    Free,
}

impl Intrinsic {
    /// Whether it changes its first operand, or what is held.
    pub fn mutates(self) -> bool {
        use Intrinsic::*;
        matches!(self, Push | Pop | Insert | RemoveAll | Overwrite | Extend | ExtendHeld | Free)
    }
}
