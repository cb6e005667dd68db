//! Statements and blocks.

use super::{ExprId, ExprList, FunctionId, VariableId};
use crate::source::Span;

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
