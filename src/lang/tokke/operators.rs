//! The operators, and strings as arrays of characters.

use crate::ir::{Comparison, ExprId, ExprKind, Intrinsic, Operator, Type, VariableId, Visit};
use crate::lang::check::{Checker, arithmetic_operator, comparison_operator};
use crate::lang::token::Tok;
use crate::source::Span;

pub fn is_string(c: &Checker, ty: Type) -> bool {
    c.program.types.element(ty) == Some(Type::CHAR)
}

/// Joining works on texts, and makes an array only of the result, if that is kept.
pub fn string_of(c: &mut Checker, text: ExprId) -> ExprId {
    let string = c.array_of(Type::CHAR, None);
    c.intrinsic(Intrinsic::Characters, &[text], string, c.expr(text).span)
}

pub fn binary(c: &mut Checker, token: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
    let (types, sides) = ([left, right].map(|side| c.ty(side)), (left, right));
    let (larger, are_integers) = (types[0].max(types[1]), types.iter().all(|ty| ty.is_integer()));
    if let Some(comparison) = comparison_operator(token) {
        return compare(c, comparison, left, right, span);
    }
    if token == Tok::Plus && types.iter().any(|&ty| is_string(c, ty)) {
        let texts = (c.as_text(left), c.as_text(right));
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
        [first, second] if is_string(c, first) && is_string(c, second) => {
            let texts = (c.as_text(left), c.as_text(right));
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

/// Turns the value of `s = s + a + b` into an extension of `s`, which is done in place if no other name has that array.
pub fn extension(c: &mut Checker, target: ExprId, value: ExprId) -> Option<ExprId> {
    let (mut first, mut pieces) = (c.operand_of(value, Intrinsic::Characters)?, Vec::new());
    while let ExprKind::Arithmetic(Operator::Add, left, right) = c.expr(first).kind {
        pieces.push(right);
        first = left;
    }
    let (ExprKind::Variable(variable), ExprKind::Convert { value: start, .. }) =
        (c.expr(target).kind, c.expr(first).kind)
    else {
        return None;
    };
    if c.expr(start).kind != ExprKind::Variable(variable) || may_change(c, variable, &pieces) {
        return None;
    }
    let (span, mut start) = (c.expr(value).span, start);
    if c.expr(value).traits.calls {
        // Extending by nothing copies a shared string now, before a call can change it by its other name.
        let nothing = c.text("", span);
        start = c.intrinsic(Intrinsic::Extend, &[start, nothing], c.ty(target), span);
    }
    let rest =
        pieces.into_iter().rev().reduce(|left, right| c.arithmetic(Operator::Add, (left, right), Type::TEXT, span))?;
    Some(c.intrinsic(Intrinsic::Extend, &[start, rest], c.ty(target), span))
}

/// Whether evaluating the pieces can reach a string by this name, after it was read and before it is extended.
fn may_change(c: &Checker, string: VariableId, pieces: &[ExprId]) -> bool {
    let (expressions, is_global) = (&c.program.expressions, c.program.variable(string).global_default.is_some());
    let mut reaches = false;
    c.program.walk(&[], pieces, |visit| {
        reaches |= match visit {
            Visit::Expression(ExprKind::Call(..)) => is_global,
            Visit::Expression(ExprKind::Intrinsic(Intrinsic::Share, shared)) => {
                expressions[expressions[shared][0]].kind == ExprKind::Variable(string)
            }
            _ => false,
        }
    });
    reaches
}
