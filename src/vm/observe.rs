//! What an observed machine shows while it is paused inside an expression.

use super::bytecode::Finding;
use super::inspect::Value;
use super::machine::Machine;
use crate::ir::Type;
use crate::source::Span;

/// A part of an expression that has just been evaluated, or skipped.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub span: Span,
    /// The statement, or the head of one, that it is a part of.
    pub whole: Span,
    /// `None` for a part that `&&` or `||` skipped.
    pub value: Option<Value>,
    /// Where the value goes, if the part is an assignment such as `n += 2`.
    pub target: Option<Span>,
}

impl Machine {
    /// `None` unless the machine stands at a probe.
    pub fn observation(&self) -> Option<Observation> {
        let probe = self.bytecode.probe_at(self.thread.at())?;
        let read = |register, ty| Some(Value { bits: self.thread.get(register), ty, stale: false });
        let (value, target) = match probe.finding {
            Finding::Value(register, ty) => (read(register, ty), None),
            Finding::Stored(register, ty, target) => (read(register, ty), Some(target)),
            Finding::Condition(register) => (read(register, Type::BOOL), None),
            Finding::Skipped => (None, None),
            Finding::Done | Finding::Returning(..) => return None,
        };
        Some(Observation { span: probe.span, whole: probe.whole, value, target })
    }
}
