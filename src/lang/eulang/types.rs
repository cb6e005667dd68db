//! Default values, and which collections can stand for which.

use super::sizes::{self, known_length};
use super::state::{Size, records};
use crate::ir::{ExprId, ExprKind, Intrinsic, Type, TypeKind, Types, VariableId, deeper};
use crate::lang::check::Checker;
use crate::lang::tree::{NodeId, NodeKind};
use crate::source::Span;

/// A size is part of the type only when it is written as a number.
pub fn resolve(c: &mut Checker, node: NodeId) -> Type {
    if c.tree[node].kind != NodeKind::ArrayType {
        let ty = c.common_type(node);
        return c.require_scalar_elements(ty, c.span(node));
    }
    let element = c.value_type(c.tree.inner_type(node));
    let length = c.tree.array_size(node).and_then(|size| sizes::literal(c, size));
    c.array_of(element, length)
}

/// Whether a value of one type can be one of the other, as far as is known before running.
pub fn may_fit(types: &Types, found: Type, wanted: Type) -> bool {
    match (types.kind(found), types.kind(wanted)) {
        (TypeKind::Sequence(found_element, _), TypeKind::Sequence(wanted_element, _)) => {
            let lengths = known_length(types, found).zip(known_length(types, wanted));
            let is_alike = types.is_growable(found_element) == types.is_growable(wanted_element);
            is_alike
                && lengths.is_none_or(|(found, wanted)| found == wanted)
                && deeper(|| may_fit(types, found_element, wanted_element))
        }
        (TypeKind::Pointer(found), TypeKind::Pointer(wanted)) => {
            types.is_growable(found) == types.is_growable(wanted) && may_fit(types, found, wanted)
        }
        _ => found == wanted,
    }
}

pub fn default_value(c: &mut Checker, ty: Type, span: Span) -> ExprId {
    sized_default(c, ty, &[], 0, span)
}

/// The default of a type that is `depth` levels down in the one that `sizes` belong to.
fn sized_default(c: &mut Checker, ty: Type, sizes: &[Size<ExprId>], depth: u32, span: Span) -> ExprId {
    if let Some(constructor) = records(c).get(&ty).and_then(|record| record.constructor) {
        return c.call_with(constructor, &[], span);
    }
    let stated = known_length(&c.program.types, ty).map(|length| c.constant(length.into(), Type::I32, span));
    let length = sizes.iter().find(|size| size.depth == depth).map(|size| size.length).or(stated);
    let Some((length, element)) = length.zip(c.program.types.element(ty)) else { return c.zero(ty, span) };
    let item = sized_default(c, element, sizes, depth + 1, span);
    // Each struct gets its own run of the initial values.
    if c.expr(item).traits.calls {
        c.add(ExprKind::Generate { length, item }, ty, span)
    } else {
        c.intrinsic(Intrinsic::Fill, &[length, item], ty, span)
    }
}

/// The default value of a type with computed sizes, each of which is evaluated once.
pub fn build(c: &mut Checker, ty: Type, sizes: &[Size<ExprId>], span: Span) -> ExprId {
    let (mut early, mut lengths) = (Vec::new(), Vec::new());
    for size in sizes {
        if !sizes::is_behind_pointer(&c.program.types, ty, size.depth) {
            lengths.push(size.map(|length| computed_early(c, length, &mut early)));
        }
    }
    let value = sized_default(c, ty, &lengths, 0, span);
    after_early(c, early, value)
}

/// The first value of a variable or a field. `span` is that of its type.
pub fn first_value(c: &mut Checker, ty: Type, sizes: &[Size<ExprId>], value: Option<NodeId>, span: Span) -> ExprId {
    let Some(value) = value else { return build(c, ty, sizes, span) };
    let value = c.value_as(value, ty);
    sizes::require(c, value, sizes)
}

/// A value that is computed ahead of the expression that uses it.
pub type Early = (VariableId, ExprId);

pub fn computed_early(c: &mut Checker, value: ExprId, early: &mut Vec<Early>) -> ExprId {
    let variable = c.hidden_variable(c.ty(value));
    early.push((variable, value));
    c.read(variable, c.expr(value).span)
}

pub fn after_early(c: &mut Checker, early: Vec<Early>, body: ExprId) -> ExprId {
    let (ty, span) = (c.ty(body), c.expr(body).span);
    early.into_iter().rfold(body, |body, (variable, value)| c.add(ExprKind::Let { variable, value, body }, ty, span))
}

/// A container that has an owner already is copied, so that each has only one.
pub fn owned(c: &mut Checker, value: ExprId) -> ExprId {
    let mut inner = value;
    while let Some(checked) = c.operand_of(inner, Intrinsic::RequireLength) {
        inner = checked;
    }
    let needs_copy = c.program.types.is_container(c.ty(value)) && c.is_place(inner);
    if needs_copy { c.intrinsic(Intrinsic::Copy, &[value], c.ty(value), c.expr(value).span) } else { value }
}

/// A value as it is now, whatever the operands after it do.
pub fn unchanged_by(c: &mut Checker, value: ExprId, later: &[ExprId]) -> ExprId {
    let may_change = later.iter().map(|&operand| c.expr(operand).traits).any(|traits| traits.calls || traits.writes);
    if may_change { owned(c, value) } else { value }
}
