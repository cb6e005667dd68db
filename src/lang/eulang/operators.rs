use super::sizes::{known_length, require_stated};
use super::types::{may_fit, unchanged_by};
use crate::ir::{ExprId, ExprKind, Intrinsic, Operator, Type};
use crate::lang::check::{Checker, arithmetic_operator, comparison_operator};
use crate::lang::token::Tok;
use crate::source::Span;

pub fn binary(c: &mut Checker, token: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
    let ([first, second], sides) = ([left, right].map(|side| c.ty(side)), (left, right));
    let are_numbers = first.is_number() && second.is_number();
    let is_textual = |ty: Type| matches!(ty, Type::TEXT | Type::CHAR);
    // `^` has been reported as a slip for `**`.
    match (arithmetic_operator(if token == Tok::Caret { Tok::Power } else { token }), comparison_operator(token)) {
        (Some(operator), _) if are_numbers => Some(c.arithmetic(operator, sides, first.max(second), span)),
        (Some(Operator::Add), _) if is_textual(first) && is_textual(second) => {
            Some(c.arithmetic(Operator::Add, sides, Type::TEXT, span))
        }
        (Some(Operator::Add), _) => join(c, left, right, span),
        (_, Some(comparison)) if are_numbers => Some(c.compare(comparison, sides, first.max(second), span)),
        (_, Some(comparison)) if comparison.is_equality() => {
            let types = &c.program.types;
            let is_pointer = |ty: Type| ty == Type::NULL || types.pointee(ty).is_some();
            let are_pointers = is_pointer(first)
                && is_pointer(second)
                && (first.min(second) == Type::NULL || may_fit(types, first, second));
            (are_pointers || (first == second && first.is_scalar()))
                .then(|| c.add(ExprKind::Compare(comparison, left, right), Type::BOOL, span))
        }
        _ => c.logical(token, left, right, span),
    }
}

fn join(c: &mut Checker, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
    let (types, [first, second]) = (&c.program.types, [left, right].map(|side| c.ty(side)));
    let element = types
        .element(first)
        .filter(|&element| types.element(second).is_some_and(|other| may_fit(types, element, other)))?;
    let length = known_length(types, first)
        .zip(known_length(types, second))
        .and_then(|(first, second)| first.checked_add(second));
    let ty =
        [first, second].into_iter().find(|&ty| types.is_growable(ty)).unwrap_or_else(|| c.array_of(element, length));
    let (left, right) = (unchanged_by(c, left, &[right]), require_stated(c, right, element, 1));
    Some(c.intrinsic(Intrinsic::Join, &[left, right], ty, span))
}
