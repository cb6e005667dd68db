//! Reaching into values, and assigning to them. Everything is a value, so assignment copies into the place.

use super::sizes;
use super::types::{Early, after_early, build, computed_early, unchanged_by};
use crate::diagnostic::diagnostic;
use crate::ir::{ExprId, ExprKind, Intrinsic, Shape, Type, deeper};
use crate::lang::check::Checker;
use crate::lang::tree::{NodeId, parts};
use crate::source::Span;

pub fn index(c: &mut Checker, node: NodeId) -> ExprId {
    let parts::Indexing { collection, index } = c.tree.indexing(node);
    let span = c.span(node);
    let collection = c.value(collection);
    if c.ty(collection) != Type::TEXT {
        return c.element(collection, index, span);
    }
    let arguments = [collection, c.value_as(index, Type::I32)];
    c.intrinsic(Intrinsic::CharacterAt, &arguments, Type::CHAR, span)
}

pub fn slice(c: &mut Checker, node: NodeId) -> ExprId {
    let parts::Slice { collection, start, end } = c.tree.slice(node);
    let span = c.span(node);
    let mut arguments = [c.value(collection), c.value_as(start, Type::I32), c.value_as(end, Type::I32)];
    arguments[0] = unchanged_by(c, arguments[0], &arguments[1..]);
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
    let (pointer, span) = (c.value(c.tree.operand(node)), c.span(node));
    match (c.ty(pointer), c.program.types.pointee(c.ty(pointer))) {
        (_, Some(pointee)) => c.add(ExprKind::Pointee(pointer), pointee, span),
        (Type::ERROR, _) => pointer,
        (ty, _) => c.fail(diagnostic!(NotAPointer, span, operator = c.word(node), ty = c.type_name(ty))),
    }
}

/// A reference to `s[i]`, where `s` is a place.
pub fn character_reference(c: &mut Checker, character: ExprId) -> Option<ExprId> {
    let ExprKind::Intrinsic(Intrinsic::CharacterAt, arguments) = c.expr(character).kind else { return None };
    let (text, index) = (c.program.expressions[arguments][0], c.program.expressions[arguments][1]);
    let arguments = [c.reference_to_place(text)?, index];
    Some(c.intrinsic(Intrinsic::CharacterReference, &arguments, Type::CHAR, c.expr(character).span))
}

fn container_of(c: &Checker, place: ExprId) -> Option<ExprId> {
    match c.expr(place).kind {
        ExprKind::Field { record: container, .. } | ExprKind::Element { sequence: container, .. } => Some(container),
        _ => None,
    }
}

fn is_variant(c: &Checker, place: ExprId) -> bool {
    matches!(c.expr(place).kind, ExprKind::Field { record, .. } if c.program.types.is_union(c.ty(record)))
}

/// The same place, with each union on the way to it made to hold the field that is passed through.
/// Its indexes go to `early`, because they may read what a union holds now.
fn activating(c: &mut Checker, place: ExprId, early: &mut Vec<Early>) -> ExprId {
    let expr = c.expr(place);
    let mut open = |container: ExprId| {
        let container = deeper(|| activating(c, container, early));
        let inner = c.expr(container);
        match inner.kind {
            ExprKind::Field { record, field } if is_variant(c, container) => {
                let sizes = sizes::of_place(c, container);
                let initial = build(c, inner.ty, &sizes, inner.span);
                c.add(ExprKind::Activate { union: record, field, initial }, inner.ty, inner.span)
            }
            _ => container,
        }
    };
    let kind = match expr.kind {
        ExprKind::Field { record, field } => ExprKind::Field { record: open(record), field },
        ExprKind::Element { sequence, index, wraps } => {
            ExprKind::Element { sequence: open(sequence), index: computed_early(c, index, early), wraps }
        }
        ExprKind::Pointee(pointer) => ExprKind::Pointee(computed_early(c, pointer, early)),
        _ => return place,
    };
    c.add(kind, expr.ty, expr.span)
}

/// The `x` of `list = list + [x]`, which can be pushed instead of the whole list being copied.
fn appended(c: &Checker, target: ExprId, value: ExprId) -> Option<ExprId> {
    let ExprKind::Intrinsic(Intrinsic::Join, sides) = c.expr(value).kind else { return None };
    let &[left, right] = &c.program.expressions[sides] else { return None };
    let (ExprKind::Construct(items), ExprKind::Variable(_)) = (c.expr(right).kind, c.expr(target).kind) else {
        return None;
    };
    let is_same_list = c.expr(left).kind == c.expr(target).kind && c.program.types.is_growable(c.ty(target));
    <[ExprId; 1]>::try_from(&c.program.expressions[items]).ok().filter(|_| is_same_list).map(|[item]| item)
}

pub fn assignment(c: &mut Checker, node: NodeId) -> ExprId {
    let (written, span) = (c.tree.assignment(node).target, c.span(node));
    let target = c.value(written);
    if let ExprKind::Intrinsic(Intrinsic::CharacterAt, arguments) = c.expr(target).kind {
        let (text, index) = (c.program.expressions[arguments][0], c.program.expressions[arguments][1]);
        let text = c.require_place(text, c.span(written));
        let arguments = [index, c.assigned_value(node, target), c.previous(text)];
        let replaced = c.intrinsic(Intrinsic::ReplaceCharacter, &arguments, Type::TEXT, c.span(written));
        return c.assign(text, replaced, false, span);
    }
    let target = c.require_place(target, c.span(written));
    let value = c.assigned_value(node, target);
    if let Some(item) = appended(c, target, value) {
        return c.intrinsic(Intrinsic::Push, &[target, item], Type::VOID, span);
    }
    let (behind_pointers, mut own): (Vec<_>, Vec<_>) = sizes::of_place(c, target)
        .into_iter()
        .partition(|size| sizes::is_behind_pointer(&c.program.types, c.ty(target), size.depth));
    let value = sizes::require(c, value, &behind_pointers);
    // Any other array that is assigned to already has its size.
    own.retain(|_| is_variant(c, target));
    let mut containers = std::iter::successors(container_of(c, target), |&place| container_of(c, place));
    if own.is_empty() && !containers.any(|container| is_variant(c, container)) {
        return store(c, target, value, span);
    }
    let mut early = Vec::new();
    let (mut target, value) = (activating(c, target, &mut early), computed_early(c, value, &mut early));
    if let ExprKind::Field { record, field } = c.expr(target).kind
        && !own.is_empty()
    {
        let initial = sizes::require(c, value, &own);
        target = c.add(ExprKind::Activate { union: record, field, initial }, c.ty(target), c.span(written));
    }
    let stored = store(c, target, value, span);
    after_early(c, early, stored)
}

fn store(c: &mut Checker, target: ExprId, value: ExprId, span: Span) -> ExprId {
    if is_variant(c, target) || !c.program.types.is_container(c.ty(target)) {
        return c.assign(target, value, false, span);
    }
    let source = c.operand_of(value, Intrinsic::Copy).unwrap_or(value);
    c.intrinsic(Intrinsic::Overwrite, &[target, source], c.ty(target), span)
}
