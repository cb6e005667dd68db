//! Structs and unions. They are declared before anything else is checked, so their order does not matter.

use rustc_hash::FxHashMap;

use super::sizes;
use super::state::{RecordInfo, Size, State, records};
use super::types::{default_value, first_value};
use crate::diagnostic::{Advice, Fix, diagnostic};
use crate::ir::{ExprId, ExprKind, Field, Record, Type, deeper};
use crate::lang::check::{Checker, Sort};
use crate::lang::symbol::{Scope, Symbol, SymbolId, SymbolKind};
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::Msg;
use crate::source::{Span, composed};

pub fn declare_all(c: &mut Checker) {
    let tree = c.tree;
    let is_record = |&node: &NodeId| matches!(tree[node].kind, NodeKind::Struct | NodeKind::Union);
    let declare = |node: NodeId| {
        let (name, is_union) = (tree.record(node).name, tree[node].kind == NodeKind::Union);
        if tree[name].kind != NodeKind::Name {
            c.note_if_nameless(name, Sort::Type);
            return None;
        }
        let ty = c.program.types.add_record(Record {
            name: composed(c.word(name)).into_owned(),
            is_union,
            fields: Vec::new(),
        });
        Some((node, ty, c.declare_type(name, ty, if is_union { SymbolKind::Union } else { SymbolKind::Struct })?))
    };
    let declared: Vec<(NodeId, Type, SymbolId)> = tree.nodes().filter(is_record).filter_map(declare).collect();
    for &(node, ty, symbol) in &declared {
        declare_fields(c, node, ty, symbol);
    }
    let mut finished = FxHashMap::default();
    for &(_, ty, _) in &declared {
        break_cycles(c, ty, &mut finished);
    }
}

/// The declarations in a record, each with the statement that says whether it is damaged.
fn written_fields(c: &Checker, record: NodeId) -> Vec<(NodeId, NodeId)> {
    let mut fields = Vec::new();
    for statement in c.tree.record(record).fields {
        for &field in c.tree.grouped(statement) {
            if c.tree[field].kind == NodeKind::Declaration
                && c.tree[c.tree.declaration(field).name].kind == NodeKind::Name
            {
                fields.push((*statement, field));
            }
        }
    }
    fields
}

fn declare_fields(c: &mut Checker, node: NodeId, ty: Type, owner: SymbolId) {
    let (mut fields, mut symbols, mut seen) = (Vec::new(), Vec::new(), FxHashMap::default());
    let (is_union, mut is_plain, mut field_sizes) = (c.program.types.is_union(ty), true, Vec::new());
    for (statement, field) in written_fields(c, node) {
        let parts::Declaration { ty: written, name, value } = c.tree.declaration(field);
        let span = c.span(name);
        let written_sizes = sizes::written(c, written);
        let field_type = c.in_statement(statement, |c| {
            let first = *seen.entry(composed(c.word(name))).or_insert(span);
            if first != span {
                c.report(c.redeclared(span, first).with_hint(Msg::HintAnotherName));
            }
            if is_union && let Some(value) = value {
                let initial = Span { start: span.end, end: c.span(value).end };
                c.report(
                    diagnostic!(UnionInitialValue, c.span(value))
                        .with_fix(Fix::remove(initial, c.source(initial).trim())),
                );
            }
            let function_for = |size: Size<NodeId>| {
                size.map(|length| {
                    c.generated_function(c.symbol(owner).name, length, Type::I32, |c, node, ty| c.value_as(node, ty))
                })
            };
            field_sizes.push(written_sizes.into_iter().map(function_for).collect());
            c.value_type(written)
        });
        is_plain &= value.is_none() && !c.program.types.is_container(field_type);
        symbols.push(c.add_symbol(Symbol {
            name: span,
            kind: SymbolKind::Field,
            ty: field_type,
            scope: Scope::Inside(owner),
            visible: span,
            header: span,
        }));
        fields.push(Field { name: composed(c.word(name)).into_owned(), ty: field_type });
    }
    let positions: FxHashMap<String, usize> =
        fields.iter().enumerate().rev().map(|(index, field)| (field.name.clone(), index)).collect();
    for field in &fields {
        let first = positions[&field.name];
        if c.is_contested(owner) || fields[first].ty != field.ty {
            c.contest(symbols[first]);
        }
    }
    c.program.types.set_fields(ty, fields);
    let constructor = (!is_union && !is_plain).then(|| c.generated_function(c.symbol(owner).name, node, ty, construct));
    // A field that is not here may be one of the other record of this name.
    let is_damaged = c.is_garbled(c.span(node)) || c.is_contested(owner);
    let info = RecordInfo { fields: symbols, field_sizes, positions, constructor, is_damaged };
    c.state_mut::<State>().records.insert(ty, info);
}

fn construct(c: &mut Checker, node: NodeId, ty: Type) -> ExprId {
    let types: Vec<Type> =
        c.program.types.record(ty).into_iter().flat_map(|record| &record.fields).map(|field| field.ty).collect();
    let fields = written_fields(c, node);
    let first_of = |(index, ((statement, field), field_type)): (usize, ((NodeId, NodeId), Type))| {
        let parts::Declaration { ty: written, value, .. } = c.tree.declaration(field);
        let sizes = sizes::of_field(c, ty, index, c.span(written));
        let first = c.in_statement(statement, |c| first_value(c, field_type, &sizes, value, c.span(written)));
        if c.is_valid(first) { first } else { default_value(c, field_type, c.span(field)) }
    };
    let values: Vec<ExprId> = fields.into_iter().zip(types).enumerate().map(first_of).collect();
    c.construct(&values, ty, c.span(c.tree.record(node).name))
}

/// Reports each field through which a record would hold itself, and takes its type away.
/// A record is in `finished` from when it is entered, and is `false` there until it is left.
fn break_cycles(c: &mut Checker, ty: Type, finished: &mut FxHashMap<Type, bool>) {
    let Some(mut fields) =
        c.program.types.record(ty).filter(|_| !finished.contains_key(&ty)).map(|record| record.fields.clone())
    else {
        return;
    };
    finished.insert(ty, false);
    for (index, field) in fields.iter_mut().enumerate() {
        let held = std::iter::successors(Some(field.ty), |&ty| c.program.types.element(ty)).last().unwrap_or(field.ty);
        if finished.get(&held) == Some(&false) {
            let name = c.symbol(records(c)[&ty].fields[index]).name;
            c.report(
                diagnostic!(RecursiveType, name, name = c.type_name(held)).with_fix(Fix::insert_before(name, "~ ")),
            );
            field.ty = Type::ERROR;
        }
        deeper(|| break_cycles(c, held, finished));
    }
    c.program.types.set_fields(ty, fields);
    finished.insert(ty, true);
}

pub fn field(c: &mut Checker, node: NodeId) -> ExprId {
    let parts::Member { receiver, name, .. } = c.tree.member(node);
    let (record, span) = (c.value(receiver), c.span(node));
    let (ty, word) = (c.ty(record), c.word(name));
    let fields = c.program.types.record(ty).map_or(&[][..], |record| &record.fields);
    if let Some(&index) = records(c).get(&ty).and_then(|record| record.positions.get(&*composed(word))) {
        let field_type = fields[index].ty;
        c.refer(c.span(name), records(c)[&ty].fields[index]);
        return c.add(ExprKind::Field { record, field: index as u32 }, field_type, span);
    }
    if ty == Type::ERROR || records(c).get(&ty).is_some_and(|record| record.is_damaged) {
        return c.invalid(Type::ERROR, span);
    }
    let advice = match c.program.types.pointee(ty) {
        Some(_) => {
            let form = if c.tree[receiver].kind == NodeKind::Name { "&…" } else { "&(…)" };
            Some(Advice::new(Msg::HintFollowPointer, Fix::wrap(c.span(receiver), form)))
        }
        None => c.did_you_mean(name, fields.iter().map(|field| field.name.as_str())),
    };
    c.fail(diagnostic!(UnknownField, c.span(name), ty = c.type_name(ty), name = word).with_advice(advice))
}
