//! Strings, which are arrays of characters. As text, one ends at its first NUL.

use crate::ir::{Expr, ExprId, ExprKind, Intrinsic, Operator, Type};
use crate::lang::check::Checker;

/// Joining works on texts, and makes an array only of the result, if that is kept.
pub fn string_of(c: &mut Checker, text: ExprId) -> ExprId {
    let string = c.array_of(Type::CHAR, None);
    c.intrinsic(Intrinsic::Characters, &[text], string, c.expr(text).span)
}

/// A string that was just made from a text is that text again, less what a NUL in it cuts off.
pub fn as_text(c: &mut Checker, value: ExprId) -> ExprId {
    let Some(text) = c.operand_of(value, Intrinsic::Characters) else { return c.convert(value, Type::TEXT) };
    let Expr { kind, span, .. } = c.expr(text);
    match kind {
        ExprKind::Text(index) if let Some((start, _)) = c.program.texts[index as usize].split_once('\0') => {
            let start = start.to_owned();
            c.text(&start, span)
        }
        // The sides of a join have been through here, so only one that is a lone character can bring a NUL.
        ExprKind::Arithmetic(_, left, _) if may_be_nul(c, left) => {
            c.intrinsic(Intrinsic::UpToNul, &[text], Type::TEXT, span)
        }
        ExprKind::Arithmetic(_, left, right) if may_be_nul(c, right) => {
            let right = c.intrinsic(Intrinsic::UpToNul, &[right], Type::TEXT, c.expr(right).span);
            c.arithmetic(Operator::Add, (left, right), Type::TEXT, span)
        }
        _ => text,
    }
}

fn may_be_nul(c: &Checker, text: ExprId) -> bool {
    let ExprKind::Convert { value, .. } = c.expr(text).kind else { return false };
    c.ty(value) == Type::CHAR && !matches!(c.expr(value).kind, ExprKind::Integer(1..))
}

/// Turns the value of `s = s + a + b` into an extension of `s`, which is done in place if no other name has that array.
pub fn extension(c: &mut Checker, target: ExprId, value: ExprId) -> Option<ExprId> {
    let (mut first, mut pieces) = (c.operand_of(value, Intrinsic::Characters)?, Vec::new());
    while let ExprKind::Arithmetic(Operator::Add, left, right) = c.expr(first).kind {
        pieces.push(right);
        first = left;
    }
    let ExprKind::Convert { value: start, .. } = c.expr(first).kind else { return None };
    if !matches!(c.expr(target).kind, ExprKind::Variable(_)) || c.expr(start).kind != c.expr(target).kind {
        return None;
    }
    let (span, ty) = (c.expr(value).span, c.ty(target));
    let rest =
        pieces.into_iter().rev().reduce(|left, right| c.arithmetic(Operator::Add, (left, right), Type::TEXT, span))?;
    if !c.expr(rest).traits.calls {
        return Some(c.intrinsic(Intrinsic::Extend, &[start, rest], ty, span));
    }
    // The string is read before the calls, which may change it.
    let hold = c.intrinsic(Intrinsic::Hold, &[start], Type::VOID, span);
    let extended = c.intrinsic(Intrinsic::ExtendHeld, &[rest], ty, span);
    Some(c.add(ExprKind::Then(hold, extended), ty, span))
}
