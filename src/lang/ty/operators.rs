//! The operator tables.

use super::Dialect;
use crate::ir::{Comparison, ExprId, ExprKind, Operator, Type};
use crate::lang::check::Checker;
use crate::source::Span;

/// The type that an arithmetic operator gives, or `None` for an empty cell of its table.
fn result_type(operator: Operator, left: Type, right: Type) -> Option<Type> {
    let either = |ty: Type| left == ty || right == ty;
    if operator == Operator::Add && (either(Type::TEXT) || (left, right) == (Type::CHAR, Type::CHAR)) {
        return Some(Type::TEXT);
    }
    let counts_as_number = |ty: Type| match ty {
        Type::BOOL => matches!(operator, Operator::Add | Operator::Subtract),
        Type::CHAR => !matches!(operator, Operator::Power | Operator::Remainder),
        _ => ty.is_number(),
    };
    let is_double = either(Type::F64) || matches!(operator, Operator::Divide | Operator::Remainder);
    let fits = counts_as_number(left) && counts_as_number(right) && (left.is_number() || right.is_number());
    fits.then_some(if is_double { Type::F64 } else { Type::I64 })
}

/// The remainder of two integers is a `double` by the table, but stays exact when it is used as an integer.
pub fn as_integer(c: &Checker, value: ExprId) -> Option<ExprId> {
    match c.expr(value).kind {
        ExprKind::Convert { value: inner, .. } if c.ty(value) == Type::F64 => {
            let is_remainder = matches!(c.expr(inner).kind, ExprKind::Arithmetic(Operator::Remainder, ..));
            (is_remainder && c.ty(inner) == Type::I64).then_some(inner)
        }
        _ => (c.ty(value) == Type::I64).then_some(value),
    }
}

pub fn arithmetic(c: &mut Checker, operator: Operator, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
    let ty = result_type(operator, c.ty(left), c.ty(right))?;
    if let (Operator::Remainder, Some(integers)) = (operator, as_integer(c, left).zip(as_integer(c, right))) {
        let remainder = c.arithmetic(operator, integers, Type::I64, span);
        return Some(c.convert(remainder, ty));
    }
    Some(c.arithmetic(operator, (left, right), ty, span))
}

pub fn compare(
    c: &mut Checker,
    dialect: Dialect,
    comparison: Comparison,
    (left, right): (ExprId, ExprId),
    span: Span,
) -> Option<ExprId> {
    let sides = [left, right].map(|side| as_integer(c, side).unwrap_or(side));
    let is_numeric = |ty: Type| ty.is_number() || ty == Type::CHAR;
    let ty = match sides.map(|side| c.ty(side)) {
        [Type::BOOL, Type::BOOL] => Type::BOOL,
        [Type::TEXT, Type::TEXT] if comparison.is_equality() || dialect == Dialect::TypeWise => Type::TEXT,
        [left, right] if is_numeric(left) && is_numeric(right) => left.max(right),
        _ => return None,
    };
    Some(c.compare(comparison, sides.into(), ty, span))
}
