//! The operators.

use super::strings::{as_text, string_of};
use crate::ir::{Comparison, ExprId, ExprKind, Intrinsic, Operator, Type};
use crate::lang::check::{Checker, arithmetic_operator, comparison_operator};
use crate::lang::token::Tok;
use crate::source::Span;

pub fn binary(c: &mut Checker, token: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
    let (types, sides) = ([left, right].map(|side| c.ty(side)), (left, right));
    let (larger, are_integers) = (types[0].max(types[1]), types.iter().all(|ty| ty.is_integer()));
    if let Some(comparison) = comparison_operator(token) {
        return compare(c, comparison, left, right, span);
    }
    if token == Tok::Plus && types.iter().any(|&ty| c.program.is_string(ty)) {
        let texts = (as_text(c, left), as_text(c, right));
        let joined = c.arithmetic(Operator::Add, texts, Type::TEXT, span);
        return Some(string_of(c, joined));
    }
    let (operator, ty) = match token {
        Tok::Xor if types == [Type::BOOL; 2] => return Some(c.compare(Comparison::NotEqual, sides, Type::BOOL, span)),
        Tok::And | Tok::Or if !are_integers => return c.logical(token, left, right, span),
        Tok::And => (Operator::BitAnd, larger),
        Tok::Or => (Operator::BitOr, larger),
        Tok::Xor if are_integers => (Operator::BitXor, larger),
        Tok::ShiftLeft if are_integers => (Operator::ShiftLeft, Type::I64),
        Tok::ShiftRight if are_integers => (Operator::ShiftRight, Type::I64),
        _ => (arithmetic_operator(token).filter(|_| types.iter().all(|ty| ty.is_number()))?, larger.max(Type::I64)),
    };
    if !ty.is_float() {
        return Some(c.arithmetic(operator, sides, ty, span));
    }
    // An infinite operand of these gives a result that is not finite either, so one check serves a whole formula.
    let spreads = matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply);
    let unchecked = |side: ExprId, may_be: bool| {
        c.operand_of(side, Intrinsic::RequireFinite).filter(|_| may_be && c.ty(side) == ty).unwrap_or(side)
    };
    let sides = (unchecked(left, spreads || operator == Operator::Divide), unchecked(right, spreads));
    let result = c.arithmetic(operator, sides, ty, span);
    Some(c.intrinsic(Intrinsic::RequireFinite, &[result], ty, span))
}

fn compare(c: &mut Checker, comparison: Comparison, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
    match [left, right].map(|side| c.ty(side)) {
        [first, second] if first.is_number() && second.is_number() => {
            Some(c.compare(comparison, (left, right), first.max(second), span))
        }
        [Type::CHAR, Type::CHAR] => Some(c.compare(comparison, (left, right), Type::CHAR, span)),
        _ if !comparison.is_equality() => None,
        [Type::BOOL, Type::BOOL] => Some(c.compare(comparison, (left, right), Type::BOOL, span)),
        [Type::NULL, other] | [other, Type::NULL] if !other.is_scalar() => {
            Some(c.add(ExprKind::Compare(comparison, left, right), Type::BOOL, span))
        }
        [first, second] if c.program.is_string(first) && c.program.is_string(second) => {
            let texts = (as_text(c, left), as_text(c, right));
            Some(c.compare(comparison, texts, Type::TEXT, span))
        }
        _ => None,
    }
}

pub fn unary(c: &mut Checker, token: Tok, value: ExprId, span: Span) -> Option<ExprId> {
    match (token, c.ty(value)) {
        (Tok::Not, ty) if ty.is_integer() => {
            let ones = c.constant(if ty == Type::BYTE { 0xFF } else { -1 }, ty, span);
            Some(c.arithmetic(Operator::BitXor, (value, ones), ty, span))
        }
        (Tok::Minus, Type::BYTE) => {
            let value = c.convert(value, Type::I64);
            c.common_unary(token, value, span)
        }
        _ => c.common_unary(token, value, span),
    }
}
