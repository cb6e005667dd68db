//! Choosing the instruction for an operator or a conversion from its types.

use super::Compiler;
use super::hoist::Invariant;
use crate::ir::{Expr, ExprId, ExprKind, Intrinsic, Operator, Traits, Type};
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::{Narrow, Register, Scalar};
use crate::vm::library::Routine;

/// Whether every value of one type is, bit for bit, that value in another.
fn is_free_conversion(from: Type, to: Type) -> bool {
    let is_whole = from.is_integer() || from == Type::BOOL || from == Type::CHAR;
    from == to
        || (from, to) == (Type::F32, Type::F64)
        || (is_whole && matches!(to, Type::I32 | Type::I64) && from <= to)
}

impl Compiler<'_> {
    pub(super) fn without_free_conversions(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Convert { value, .. } = self.expr(id).kind
            && is_free_conversion(self.expr(value).ty, self.expr(id).ty)
        {
            id = value;
        }
        id
    }

    /// A piece of text as what it is made from, so that a number is written out without becoming a text first.
    pub(super) fn text_piece(&self, id: ExprId) -> (ExprId, Scalar) {
        match self.expr(id).kind {
            ExprKind::Convert { value, .. } if self.optimise => {
                Scalar::of(self.expr(value).ty).map_or((id, Scalar::Text), |scalar| (value, scalar))
            }
            ExprKind::Intrinsic(Intrinsic::UpToNul, text) => match self.text_piece(self.program.expressions[text][0]) {
                (character, Scalar::Character) => (character, Scalar::CharacterUnlessNul),
                _ => (id, Scalar::Text),
            },
            _ => (id, Scalar::Text),
        }
    }

    pub(super) fn negate_into(&mut self, value: ExprId, expr: &Expr, to: Register) {
        let a = self.first_operand(value, Traits::default(), to);
        let instruction = match expr.ty {
            Type::F32 | Type::F64 => FloatNegate { to, from: a },
            Type::I32 => Multiply32K { to, a, k: -1 },
            _ => MultiplyK { to, a, k: -1 },
        };
        self.emit(instruction, expr.span);
    }

    pub(super) fn arithmetic_into(&mut self, operator: Operator, sides: (ExprId, ExprId), expr: &Expr, to: Register) {
        let Expr { ty, span, .. } = *expr;
        if self.fuse_product(operator, sides, expr, to) {
            return;
        }
        let commutes = matches!(operator, Operator::Add | Operator::Multiply) && self.immediate(sides.0).is_some();
        let (left, right) = if commutes { (sides.1, sides.0) } else { sides };
        let a = self.first_operand(left, self.expr(right).traits, to);
        if ty == Type::TEXT {
            let (piece, scalar) = self.text_piece(right);
            let piece = self.operand(piece, Traits::default());
            return self.emit(Append { to, text: a, piece, scalar }, span);
        }
        if let Some(instruction) = self.immediate(right).and_then(|k| with_constant(operator, ty, to, a, k)) {
            return self.emit(instruction, span);
        }
        let b = self.operand(right, Traits::default());
        match with_registers(operator, ty, to, a, b) {
            // The smallest integer divided by -1 is the one quotient that does not fit.
            Some(Divide { .. }) if ty == Type::I32 => {
                let quotient = self.temporary();
                self.emit(Divide { to: quotient, a, b }, span);
                self.emit(Add32K { to, a: quotient, k: 0 }, span);
            }
            Some(instruction) => self.emit(instruction, span),
            None => self.emit_library(Routine::Power, to, &[a, b], (ty, ty), span),
        }
    }

    pub(super) fn convert_into(&mut self, value: ExprId, exact: bool, expr: &Expr, to: Register) {
        let Expr { ty, span, .. } = *expr;
        let source = self.expr(value).ty;
        if is_free_conversion(source, ty) {
            return self.value_into(value, to);
        }
        if self.fuse_round_trip(value, exact, expr, to) {
            return;
        }
        let mut from = self.first_operand(value, Traits::default(), to);
        let instruction = match (ty, Scalar::of(source)) {
            (Type::TEXT, Some(scalar)) => {
                Append { to, text: self.invariant(Invariant::Constant(0), span), piece: from, scalar }
            }
            (Type::TEXT, None) => return self.emit_library(Routine::ToText, to, &[from], (source, ty), span),
            (Type::F32, Some(Scalar::Double)) => FloatToSingle { to, from },
            (Type::F32, _) => IntegerToSingle { to, from },
            (Type::F64, _) => IntegerToFloat { to, from },
            _ => {
                let narrow = Narrow::of(ty);
                if source.is_float() {
                    let to = if narrow.is_some() { self.temporary() } else { to };
                    self.emit(if exact { WholeToInteger { to, from } } else { Truncate { to, from } }, span);
                    from = to;
                }
                let Some(narrow) = narrow else { return };
                Fit { to, from, narrow }
            }
        };
        self.emit(instruction, span);
    }
}

fn with_constant(operator: Operator, ty: Type, to: Register, a: Register, k: i32) -> Option<Instruction> {
    Some(match (operator, ty) {
        (Operator::Subtract, _) => return with_constant(Operator::Add, ty, to, a, -k),
        (Operator::Add, Type::I32) => Add32K { to, a, k },
        (Operator::Add, _) => AddK { to, a, k },
        (Operator::Multiply, Type::I32) => Multiply32K { to, a, k },
        (Operator::Multiply, _) => MultiplyK { to, a, k },
        (Operator::Divide, _) if k > 0 => DivideK { to, a, k },
        (Operator::Remainder, _) if k > 0 => RemainderK { to, a, k },
        (Operator::Power, _) if k == 2 => return with_registers(Operator::Multiply, ty, to, a, a),
        _ => return None,
    })
}

/// `None` for a power, which is in the library.
fn with_registers(operator: Operator, ty: Type, to: Register, a: Register, b: Register) -> Option<Instruction> {
    Some(match (operator, ty) {
        (Operator::Add, Type::F64) => FloatAdd { to, a, b },
        (Operator::Add, Type::F32) => SingleAdd { to, a, b },
        (Operator::Add, Type::I32) => Add32 { to, a, b },
        (Operator::Add, _) => Add { to, a, b },
        (Operator::Subtract, Type::F64) => FloatSubtract { to, a, b },
        (Operator::Subtract, Type::F32) => SingleSubtract { to, a, b },
        (Operator::Subtract, Type::I32) => Subtract32 { to, a, b },
        (Operator::Subtract, _) => Subtract { to, a, b },
        (Operator::Multiply, Type::F64) => FloatMultiply { to, a, b },
        (Operator::Multiply, Type::F32) => SingleMultiply { to, a, b },
        (Operator::Multiply, Type::I32) => Multiply32 { to, a, b },
        (Operator::Multiply, _) => Multiply { to, a, b },
        (Operator::Divide, Type::F64) => FloatDivide { to, a, b },
        (Operator::Divide, Type::F32) => SingleDivide { to, a, b },
        (Operator::Divide, _) => Divide { to, a, b },
        (Operator::Remainder, Type::F32 | Type::F64) => FloatRemainder { to, a, b },
        (Operator::Remainder, _) => Remainder { to, a, b },
        (Operator::BitAnd, _) => BitAnd { to, a, b },
        (Operator::BitOr, _) => BitOr { to, a, b },
        (Operator::BitXor, _) => BitXor { to, a, b },
        (Operator::ShiftLeft, _) => ShiftLeft { to, a, b },
        (Operator::ShiftRight, _) => ShiftRight { to, a, b },
        (Operator::Power, _) => return None,
    })
}
