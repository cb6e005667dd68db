//! Common pairs of operations as one instruction. Dispatching costs more than most operations do.
//!
//! Each method says whether it recognised its pattern and emitted the code.

use super::Compiler;
use crate::ir::{Comparison, Expr, ExprId, ExprKind, Operator, Traits, Type};
use crate::source::Span;
use crate::vm::instruction::Instruction::*;
use crate::vm::instruction::{Narrow, Near, Register, Target};

impl Compiler<'_> {
    fn operands_of(&self, id: ExprId, wanted: Operator) -> Option<(ExprId, ExprId)> {
        match self.expr(id).kind {
            ExprKind::Arithmetic(operator, left, right) if operator == wanted && self.optimise => Some((left, right)),
            _ => None,
        }
    }

    /// `i + 1` as `i` and an offset that the access itself adds.
    pub(super) fn split_index(&self, index: ExprId) -> (ExprId, i8) {
        let offset = |operator: Operator, sign: i32| {
            let (base, constant) = self.operands_of(index, operator)?;
            Some((base, i8::try_from(self.immediate(constant)? * sign).ok()?))
        };
        offset(Operator::Add, 1).or_else(|| offset(Operator::Subtract, -1)).unwrap_or((index, 0))
    }

    /// A frame with more registers than `Near` can name just goes without these instructions.
    fn has_near_registers(&self) -> bool {
        self.optimise && self.frame.first_free < u32::from(u16::MAX) - 8
    }

    /// `a * b + c`, `c + a * b`, `a * b - c` and `c - a * b`, rounded twice as they would be apart.
    pub(super) fn fuse_product(
        &mut self,
        operator: Operator,
        (left, right): (ExprId, ExprId),
        expr: &Expr,
        to: Register,
    ) -> bool {
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        if expr.ty != Type::F64 || !is_sum || !self.has_near_registers() {
            return false;
        }
        let product = |side: ExprId| self.operands_of(side, Operator::Multiply);
        let (ids, is_product_first) = match (product(left), product(right)) {
            (_, Some((a, b))) => ([left, a, b], false),
            (Some((a, b)), None) => ([a, b, right], true),
            (None, None) => return false,
        };
        let first = self.first_operand(ids[0], self.expr(ids[1]).traits.merge(self.expr(ids[2]).traits), to);
        let rest = self.operands(&ids[1..]);
        let (a, b, c) =
            if is_product_first { (first, rest[0], Near::of(rest[1])) } else { (rest[0], rest[1], Near::of(first)) };
        let instruction = match (operator, is_product_first) {
            (Operator::Add, _) => ProductAdd { to, a, b, c },
            (_, true) => ProductSubtract { to, a, b, c },
            (_, false) => SubtractProduct { to, a, b, c },
        };
        self.emit(instruction, expr.span);
        true
    }

    /// The integer that a `double` is converted from, if it is one.
    fn integer_source(&self, id: ExprId) -> Option<ExprId> {
        match self.expr(id).kind {
            ExprKind::Convert { value, .. } if self.expr(value).ty == Type::I64 => Some(value),
            ExprKind::Float(value)
                if value == f64::from(value as i32) && (value != 0.0 || value.is_sign_positive()) =>
            {
                Some(id)
            }
            _ => None,
        }
    }

    /// Two integers that pass through `double` only to become an integer again, as in `n = n / 2`.
    pub(super) fn fuse_round_trip(&mut self, value: ExprId, exact: bool, expr: &Expr, to: Register) -> bool {
        let ExprKind::Arithmetic(
            operator @ (Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide),
            left,
            right,
        ) = self.expr(value).kind
        else {
            return false;
        };
        let narrow = Narrow::of(expr.ty);
        let sources = self.integer_source(left).zip(self.integer_source(right));
        let Some((left, right)) = sources.filter(|_| {
            self.optimise && self.expr(value).ty == Type::F64 && (expr.ty == Type::I64 || narrow.is_some())
        }) else {
            return false;
        };
        let mut operand = |id: ExprId, later: Traits| match self.expr(id).kind {
            ExprKind::Float(whole) => self.invariant(super::hoist::Invariant::Constant(whole as i64 as u64), expr.span),
            _ => self.operand(id, later),
        };
        let later = expr.traits;
        let (a, b) = (operand(left, later), operand(right, Traits::default()));
        let whole = if narrow.is_some() { self.temporary() } else { to };
        self.emit(ThroughFloat { to: whole, a, b, operator, exact }, expr.span);
        if let Some(narrow) = narrow {
            self.emit(Fit { to, from: whole, narrow }, expr.span);
        }
        true
    }

    /// `table[row][column]`, where nothing in `column` can fail or have an effect.
    pub(super) fn fuse_nested_element(&mut self, id: ExprId, to: Register) -> bool {
        let ExprKind::Element { sequence, index, wraps } = self.expr(id).kind else { return false };
        let ExprKind::Element { sequence: table, index: row, .. } = self.expr(sequence).kind else { return false };
        let is_plain = self.register_of(index).is_some() || self.constant(index).is_some();
        if !is_plain || !self.has_near_registers() || self.holds_bytes(self.expr(sequence).ty) {
            return false;
        }
        let registers = self.operands(&[table, row, index]);
        self.emit(
            GetNested { to, table: registers[0], row: Near::of(registers[1]), index: registers[2], wraps },
            self.expr(id).span,
        );
        true
    }

    /// `n % k == 0`.
    pub(super) fn fuse_divisibility(
        &mut self,
        comparison: Comparison,
        (left, right): (ExprId, ExprId),
        target: Target,
        span: Span,
    ) -> bool {
        let is_against_zero = comparison.is_equality() && self.immediate(right) == Some(0);
        let Some((dividend, divisor)) = self.operands_of(left, Operator::Remainder).filter(|_| is_against_zero) else {
            return false;
        };
        let Some(k) = self.immediate(divisor).filter(|&k| k > 0) else { return false };
        let a = self.operand(dividend, Traits::default());
        self.emit(JumpDivisible { a, k, when: comparison == Comparison::Equal, target }, span);
        true
    }

    /// A string that is a sequence of characters, compared with a text without becoming one.
    pub(super) fn fuse_spelling(
        &mut self,
        comparison: Comparison,
        (left, right): (ExprId, ExprId),
        target: Target,
    ) -> bool {
        let ExprKind::Convert { value, .. } = self.expr(left).kind else { return false };
        let is_string = self.program.is_string(self.expr(value).ty);
        if !(self.optimise && is_string && comparison.is_equality() && self.constant(right).is_some()) {
            return false;
        }
        let registers = self.operands(&[value, right]);
        self.emit(
            JumpSpells { sequence: registers[0], text: registers[1], when: comparison == Comparison::Equal, target },
            self.expr(left).span,
        );
        true
    }

    /// An element of a sequence of truth values, as a condition.
    pub(super) fn fuse_flag(&mut self, condition: ExprId, when: bool, target: Target) -> bool {
        let ExprKind::Element { sequence, index, wraps: false } = self.expr(condition).kind else { return false };
        if !self.optimise {
            return false;
        }
        let registers = self.operands(&[sequence, index]);
        self.emit(JumpFlag { sequence: registers[0], index: registers[1], when, target }, self.expr(condition).span);
        true
    }

    /// A comparison of integers whose result is kept, with no jump.
    pub(super) fn fuse_test(&mut self, id: ExprId, to: Register) -> bool {
        let (inner, negates) = match self.expr(id).kind {
            ExprKind::Not(inner) => (inner, true),
            _ => (id, false),
        };
        let ExprKind::Compare(comparison, left, right) = self.expr(inner).kind else { return false };
        if !self.optimise || matches!(self.expr(left).ty, Type::TEXT | Type::F32 | Type::F64) {
            return false;
        }
        let outcomes = match if negates { comparison.negated() } else { comparison } {
            Comparison::Less => 0b001,
            Comparison::Equal => 0b010,
            Comparison::LessEqual => 0b011,
            Comparison::Greater => 0b100,
            Comparison::NotEqual => 0b101,
            Comparison::GreaterEqual => 0b110,
        };
        let a = self.first_operand(left, self.expr(right).traits, to);
        let b = self.operand(right, Traits::default());
        self.emit(Test { to, a, b, outcomes }, self.expr(id).span);
        true
    }
}
