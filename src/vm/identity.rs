//! Telling whether two values are one and the same thing, and not just equal.

use super::inspect::{NamedValue, Value};
use super::machine::Machine;
use crate::ir::{ExprKind, ExprList, FunctionId, Intrinsic};

/// A container, or the place that a pointer or a reference leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identity(u64);

impl Machine {
    /// `None` for a number, a text, null and the like, which a change through another name never reaches.
    pub fn identity(&self, value: Value) -> Option<Identity> {
        let (_, ty) = self.opened(value)?;
        (!self.program.is_string(ty)).then_some(Identity(value.bits))
    }

    pub fn is_pointer(&self, value: Value) -> bool {
        self.program.types.pointee(value.ty).is_some()
    }

    pub fn identity_of_variable(&self, variable: &NamedValue) -> Option<Identity> {
        if variable.is_copy {
            return None;
        }
        self.identity(variable.value).or(variable.reference.map(Identity))
    }

    /// Whether a parameter is given a copy. The copy is left out where the function could not tell, but a person could.
    pub(super) fn is_given_copy(&self, function: FunctionId, parameter: usize) -> bool {
        let expressions = &self.program.expressions;
        let copies = |arguments: ExprList| {
            let argument = expressions[arguments].get(parameter).map(|&argument| expressions[argument].kind);
            matches!(argument, Some(ExprKind::Intrinsic(Intrinsic::Copy, _)))
        };
        expressions
            .iter()
            .any(|expr| matches!(expr.kind, ExprKind::Call(called, given) if called == function && copies(given)))
    }
}
