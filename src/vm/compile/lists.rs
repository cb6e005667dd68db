//! `list = list + more` without copying the list, and `string = string + a + b` without joining the pieces first.

use super::Compiler;
use crate::ir::{Expr, ExprId, ExprKind, Intrinsic};
use crate::vm::instruction::Register;
use crate::vm::library::Routine;

impl<'a> Compiler<'a> {
    fn arguments_of(&self, id: ExprId, wanted: Intrinsic) -> Option<&'a [ExprId]> {
        match self.expr(id).kind {
            ExprKind::Intrinsic(intrinsic, arguments) if intrinsic == wanted => {
                Some(&self.program.expressions[arguments])
            }
            _ => None,
        }
    }

    /// Whether two expressions are one variable, or the same fields of one.
    fn is_same_place(&self, mut a: ExprId, mut b: ExprId) -> bool {
        while let (ExprKind::Field { record, field }, ExprKind::Field { record: other, field: other_field }) =
            (self.expr(a).kind, self.expr(b).kind)
            && field == other_field
        {
            (a, b) = (record, other);
        }
        matches!(self.expr(a).kind, ExprKind::Variable(_)) && self.expr(a).kind == self.expr(b).kind
    }

    pub(super) fn fuse_string_extension(&mut self, id: ExprId, to: Register) -> bool {
        let Some(&[string, text]) = self.arguments_of(id, Intrinsic::Extend).filter(|_| self.optimise) else {
            return false;
        };
        let (Expr { ty, span, .. }, (pieces, scalars)) = (*self.expr(id), self.pieces_of(&[text]));
        let registers = self.operands(&[&[string], &pieces[..]].concat());
        let (mut extended, partial) = (registers[0], self.temporary());
        for (index, scalar) in scalars.into_iter().enumerate() {
            let to = if index + 1 == pieces.len() { to } else { partial };
            self.emit_library(Routine::ExtendString(scalar), to, &[extended, registers[index + 1]], (ty, ty), span);
            extended = to;
        }
        true
    }

    /// Says whether it recognised the pattern and emitted the code.
    pub(super) fn fuse_list_extension(&mut self, id: ExprId, to: Register) -> bool {
        let Some(&[list, joined]) = self.arguments_of(id, Intrinsic::Overwrite) else { return false };
        let Some(&[left, more]) = self.arguments_of(joined, Intrinsic::Join) else { return false };
        // The left side is copied when the right one might change it.
        let left = self.arguments_of(left, Intrinsic::Copy).map_or(left, |original| original[0]);
        let Expr { ty, span, .. } = *self.expr(id);
        let applies = self.optimise
            && self.program.types.is_growable(ty)
            && self.is_same_place(list, left)
            && self.facts.leaves_containers_alone(more);
        if applies {
            let registers = self.operands(&[list, more]);
            self.emit_library(Routine::ExtendList, to, &registers, (ty, ty), span);
        }
        applies
    }
}
