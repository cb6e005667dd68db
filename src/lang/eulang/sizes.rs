//! Holding arrays to their sizes, at any depth.
//!
//! A size written as a number is part of the type. A computed one is held by the array itself, which is overwritten
//! and never replaced. That leaves a pointer and a union's field, which can get a new array and so need the size again.

use super::state::{Size, State, records};
use crate::ir::{ExprId, ExprKind, Intrinsic, Shape, Statement, StatementKind, Type, Types, VariableId};
use crate::lang::check::Checker;
use crate::lang::tree::{NodeId, NodeKind};
use crate::source::Span;

/// A type, then that of its elements or of what it points to, and so on.
fn levels(types: &Types, ty: Type) -> impl Iterator<Item = Type> {
    std::iter::successors(Some(ty), |&ty| types.element(ty).or(types.pointee(ty)))
}

pub fn is_behind_pointer(types: &Types, ty: Type, depth: u32) -> bool {
    levels(types, ty).take(depth as usize).any(|level| types.pointee(level).is_some())
}

pub fn known_length(types: &Types, ty: Type) -> Option<u32> {
    match types.shape(ty)? {
        Shape::Fixed(length) => length,
        Shape::Growable => None,
    }
}

pub fn literal(c: &Checker, size: NodeId) -> Option<u32> {
    c.word(size).parse::<i32>().ok().filter(|_| c.tree[size].kind == NodeKind::Integer).map(i32::unsigned_abs)
}

/// The sizes in a written type that are not plain numbers, from left to right.
pub fn written(c: &Checker, mut ty: NodeId) -> Vec<Size<NodeId>> {
    let (mut sizes, mut depth) = (Vec::new(), 0);
    while let NodeKind::ArrayType | NodeKind::PointerType = c.tree[ty].kind {
        let size = c.tree.array_size(ty);
        sizes.extend(size.filter(|&size| literal(c, size).is_none()).map(|length| Size { depth, length }));
        (ty, depth) = (c.tree.inner_type(ty), depth + 1);
    }
    sizes.reverse();
    sizes
}

pub fn computed(c: &mut Checker, ty: NodeId) -> Vec<Size<ExprId>> {
    written(c, ty).into_iter().map(|size| size.map(|length| c.value_as(length, Type::I32))).collect()
}

/// Moves each size behind a pointer into a variable of its own, for later assignments. Adds their declarations to `block`.
pub fn move_to_variables(
    c: &mut Checker,
    ty: Type,
    sizes: &mut [Size<ExprId>],
    block: &mut Vec<Statement>,
) -> Vec<Size<VariableId>> {
    let mut variables = Vec::new();
    for size in sizes {
        // At a prompt, an earlier entry keeps its globals even if what computed them is gone.
        if is_behind_pointer(&c.program.types, ty, size.depth) && (c.is_valid(size.length) || c.is_at_prompt()) {
            let (variable, span) = (c.hidden_variable(Type::I32), c.expr(size.length).span);
            c.program.variables[variable.0 as usize].global_default = c.is_top_level().then(|| c.zero(Type::I32, span));
            block.push(Statement { kind: StatementKind::Declare(variable, size.length), mark: None });
            size.length = c.read(variable, span);
            variables.push(size.map(|_| variable));
        }
    }
    variables
}

/// Those of a field are computed anew each time, by functions that see the globals.
pub fn of_field(c: &mut Checker, record: Type, field: usize, span: Span) -> Vec<Size<ExprId>> {
    let sizes = records(c)[&record].field_sizes[field].clone();
    sizes.into_iter().map(|size| size.map(|function| c.call_with(function, &[], span))).collect()
}

/// The computed sizes that are still known of a place, from the variable or field that it is part of.
pub fn of_place(c: &mut Checker, mut place: ExprId) -> Vec<Size<ExprId>> {
    let (span, mut below) = (c.expr(place).span, 0);
    while let ExprKind::Element { sequence: whole, .. } | ExprKind::Pointee(whole) = c.expr(place).kind {
        (place, below) = (whole, below + 1);
    }
    let sizes = match c.expr(place).kind {
        ExprKind::Field { record, field } => of_field(c, c.ty(record), field as usize, span),
        ExprKind::Variable(variable) => {
            let variables = c.state::<State>().size_variables.get(&variable).cloned().unwrap_or_default();
            variables.into_iter().map(|size| size.map(|variable| c.read(variable, span))).collect()
        }
        _ => Vec::new(),
    };
    sizes.into_iter().filter_map(|size| Some(Size { depth: size.depth.checked_sub(below)?, ..size })).collect()
}

/// The value, checked at run time.
pub fn require(c: &mut Checker, mut value: ExprId, sizes: &[Size<ExprId>]) -> ExprId {
    let (ty, span) = (c.ty(value), c.expr(value).span);
    for size in sizes {
        let arguments = [value, size.length, c.constant(size.depth.into(), Type::I32, span)];
        value = c.intrinsic(Intrinsic::RequireLength, &arguments, ty, span);
    }
    value
}

/// The value, with what is `depth` levels down in it checked against the sizes that only `wanted` states.
pub fn require_stated(c: &mut Checker, value: ExprId, wanted: Type, depth: u32) -> ExprId {
    let (types, span) = (&c.program.types, c.expr(value).span);
    let pairs = levels(types, c.ty(value)).skip(depth as usize).zip(levels(types, wanted));
    let unknown = |(depth, (found, wanted))| {
        Some(Size { depth, length: known_length(types, wanted).filter(|_| known_length(types, found).is_none())? })
    };
    let sizes: Vec<Size<u32>> = (depth..).zip(pairs).filter_map(unknown).collect();
    let sizes: Vec<Size<ExprId>> =
        sizes.into_iter().map(|size| size.map(|length| c.constant(length.into(), Type::I32, span))).collect();
    require(c, value, &sizes)
}

/// The type expected of some literals, with the length that all their rows share in the place of the stated one.
/// Rows that are all wrong in the same way are then one mismatch, of the whole.
pub fn with_rows_as_written(c: &mut Checker, ty: Type, literals: &[NodeId]) -> Type {
    let (tree, types) = (c.tree, &c.program.types);
    let Some(row) = types.element(ty).filter(|&row| known_length(types, row).is_some()) else { return ty };
    let rows: Vec<NodeId> = literals.iter().flat_map(|&literal| tree.children(literal)).copied().collect();
    let length_of = |&row: &NodeId| (tree[row].kind == NodeKind::Collection).then(|| tree.children(row).len() as u32);
    let shared =
        rows.first().and_then(length_of).filter(|&length| rows.iter().all(|row| length_of(row) == Some(length)));
    let Some(length) = shared else { return ty };
    let outer = known_length(types, ty);
    let row = with_rows_as_written(c, row, &rows);
    let Some(element) = c.program.types.element(row) else { return ty };
    let row = c.array_of(element, Some(length));
    c.array_of(row, outer)
}

pub fn innermost(types: &Types, ty: Type) -> Type {
    std::iter::successors(Some(ty), |&ty| types.element(ty)).last().unwrap_or(ty)
}

/// Whether two array types have the same sizes, in opposite orders.
pub fn is_transposed(types: &Types, found: Type, wanted: Type) -> bool {
    let [sizes, mut others] =
        [found, wanted].map(|ty| levels(types, ty).map_while(|level| known_length(types, level)).collect::<Vec<u32>>());
    others.reverse();
    sizes.len() > 1 && sizes == others && innermost(types, found) == innermost(types, wanted)
}
