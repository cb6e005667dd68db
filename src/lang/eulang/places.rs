//! Reaching into values, and assigning to them. Everything is a value, so assignment copies into the place.

use super::types::default_value;
use crate::diagnostic::diagnostic;
use crate::ir::{ExprId, ExprKind, Intrinsic, Shape, Type, deeper};
use crate::lang::check::Checker;
use crate::lang::tree::NodeId;

pub fn index(c: &mut Checker, node: NodeId) -> ExprId {
    let ([collection, index], span) = (c.tree.parts(node), c.span(node));
    let collection = c.value(collection);
    if c.ty(collection) != Type::TEXT {
        return c.element(collection, index, span);
    }
    let arguments = [collection, c.value_as(index, Type::I32)];
    c.intrinsic(Intrinsic::CharacterAt, &arguments, Type::CHAR, span)
}

pub fn slice(c: &mut Checker, node: NodeId) -> ExprId {
    let ([whole, start, end], span) = (c.tree.parts(node), c.span(node));
    let arguments = [c.value(whole), c.value_as(start, Type::I32), c.value_as(end, Type::I32)];
    let ty = c.ty(arguments[0]);
    let ty = match c.program.types.element(ty).zip(c.program.types.shape(ty)) {
        Some((element, Shape::Fixed(_))) => c.array_of(element, None),
        None if ty != Type::TEXT && ty != Type::ERROR => {
            return c.fail(diagnostic!(NotIndexable, span, ty = c.type_name(ty)));
        }
        _ => ty,
    };
    c.intrinsic(Intrinsic::Slice, &arguments, ty, span)
}

pub fn dereference(c: &mut Checker, node: NodeId) -> ExprId {
    let (pointer, span) = (c.value(c.tree.children(node)[0]), c.span(node));
    match (c.ty(pointer), c.program.types.pointee(c.ty(pointer))) {
        (_, Some(pointee)) => c.add(ExprKind::Pointee(pointer), pointee, span),
        (Type::ERROR, _) => pointer,
        (ty, _) => c.fail(diagnostic!(NotAPointer, span, operator = c.word(node), ty = c.type_name(ty))),
    }
}

/// The same place, with each union on the way to it made to hold the field that is passed through.
fn activating(c: &mut Checker, place: ExprId) -> ExprId {
    let expr = c.expr(place);
    let mut open = |container: ExprId| {
        let container = deeper(|| activating(c, container));
        let inner = c.expr(container);
        match inner.kind {
            ExprKind::Field { record, field } if c.program.types.is_union(c.ty(record)) => {
                let initial = default_value(c, inner.ty, inner.span);
                c.add(ExprKind::Activate { union: record, field, initial }, inner.ty, inner.span)
            }
            _ => container,
        }
    };
    let kind = match expr.kind {
        ExprKind::Field { record, field } => ExprKind::Field { record: open(record), field },
        ExprKind::Element { sequence, index, wraps } => ExprKind::Element { sequence: open(sequence), index, wraps },
        _ => return place,
    };
    c.add(kind, expr.ty, expr.span)
}

pub fn assignment(c: &mut Checker, node: NodeId) -> ExprId {
    let (written, span) = (c.tree.children(node)[0], c.span(node));
    let target = c.value(written);
    if let ExprKind::Intrinsic(Intrinsic::CharacterAt, arguments) = c.expr(target).kind {
        let (text, index) = (c.program.expressions[arguments][0], c.program.expressions[arguments][1]);
        let text = c.require_place(text, c.span(written));
        let arguments = [c.previous(text), index, c.assigned_value(node, target)];
        let replaced = c.intrinsic(Intrinsic::ReplaceCharacter, &arguments, Type::TEXT, c.span(written));
        return c.assign(text, replaced, false, span);
    }
    let target = c.require_place(target, c.span(written));
    let (target, value) = (activating(c, target), c.assigned_value(node, target));
    let is_variant =
        matches!(c.expr(target).kind, ExprKind::Field { record, .. } if c.program.types.is_union(c.ty(record)));
    if is_variant || !c.program.types.is_container(c.ty(target)) {
        return c.assign(target, value, false, span);
    }
    let source = c.operand_of(value, Intrinsic::Copy).unwrap_or(value);
    c.intrinsic(Intrinsic::Overwrite, &[target, source], c.ty(target), span)
}
