//! Array sizes, default values, and which collections can stand for which.

use crate::ir::{ExprId, Intrinsic, Shape, Type, TypeKind, Types, deeper};
use crate::lang::check::Checker;
use crate::lang::tree::{NodeId, NodeKind};
use crate::source::Span;

/// A size is part of the type only when it is written as a number.
pub fn resolve(c: &mut Checker, node: NodeId) -> Type {
    if c.tree[node].kind != NodeKind::ArrayType {
        let ty = c.common_type(node);
        return c.require_scalar_elements(ty, c.span(node));
    }
    let [element, size] = c.tree.parts(node);
    let (element, length) = (c.value_type(element), literal_size(c, size));
    c.array_of(element, length)
}

fn literal_size(c: &Checker, size: NodeId) -> Option<u32> {
    c.word(size).parse::<i32>().ok().filter(|_| c.tree[size].kind == NodeKind::Integer).map(i32::unsigned_abs)
}

pub fn known_length(types: &Types, ty: Type) -> Option<u32> {
    match types.shape(ty)? {
        Shape::Fixed(length) => length,
        Shape::Growable => None,
    }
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

pub fn require_length(c: &mut Checker, value: ExprId, length: ExprId) -> ExprId {
    c.intrinsic(Intrinsic::RequireLength, &[value, length], c.ty(value), c.expr(value).span)
}

/// Holds an array to a size that its written type computes at run time.
pub fn require_written_length(c: &mut Checker, node: NodeId, value: ExprId) -> ExprId {
    let size = (c.tree[node].kind == NodeKind::ArrayType).then(|| c.tree.present(c.tree.children(node)[1])).flatten();
    let Some(size) = size.filter(|&size| literal_size(c, size).is_none()) else { return value };
    let length = c.value_as(size, Type::I32);
    require_length(c, value, length)
}

pub fn default_value(c: &mut Checker, ty: Type, span: Span) -> ExprId {
    if let Some(constructor) = c.records.get(&ty).and_then(|record| record.constructor) {
        return c.call_with(constructor, &[], span);
    }
    let Some((length, element)) = known_length(&c.program.types, ty).zip(c.program.types.element(ty)) else {
        return c.zero(ty, span);
    };
    let arguments = [c.constant(length.into(), Type::I32, span), default_value(c, element, span)];
    c.intrinsic(Intrinsic::Fill, &arguments, ty, span)
}

/// The default value of a type as it is written, whose sizes may be computed.
pub fn build(c: &mut Checker, node: NodeId, ty: Type) -> ExprId {
    let span = c.span(node);
    let written = (c.tree[node].kind == NodeKind::ArrayType).then(|| c.tree.parts::<2>(node));
    match written.zip(c.program.types.element(ty)) {
        Some(([element_node, size], element)) if c.tree.present(size).is_some() => {
            let length = c.value_as(size, Type::I32);
            let arguments = [length, build(c, element_node, element)];
            c.intrinsic(Intrinsic::Fill, &arguments, ty, span)
        }
        _ => default_value(c, ty, span),
    }
}

/// The first value of a variable or a field whose type has been resolved.
pub fn first_value(c: &mut Checker, node: NodeId, ty: Type, value: Option<NodeId>) -> ExprId {
    let Some(value) = value else { return build(c, node, ty) };
    let value = c.value_as(value, ty);
    require_written_length(c, node, value)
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
