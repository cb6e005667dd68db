use std::any::Any;

use super::builtins::BUILTINS;
use super::sizes::{self, known_length};
use super::state::State;
use super::types::{self, may_fit};
use super::{operators, places, records};
use crate::diagnostic::diagnostic;
use crate::ir::{
    Block, ExprId, ExprKind, Intrinsic, Notation, Shape, Statement, StatementKind, Type, TypeKind, Types, VariableId,
};
use crate::lang::check::{Checker, Conventions, Rules, Signature, comparison_operator};
use crate::lang::symbol::SymbolKind;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::Span;

pub struct Eulang;

static CONVENTIONS: Conventions = Conventions {
    notation: Notation { point_zero: true, characters_are_text: false, widest_integer: Type::I32, type_name },
    types: &[("int", Type::I32), ("float", Type::F32), ("bool", Type::BOOL), ("char", Type::CHAR), ("str", Type::TEXT)],
    borrowed_names: &[
        ("boolean", "bool"),
        ("double", "float"),
        ("long", "int"),
        ("string", "str"),
        ("println", "print"),
        ("printf", "print"),
        ("len", "lenl"),
        ("length", "lena"),
        ("strlen", "lens"),
        ("append", "push"),
        ("free", "vengeance"),
        ("tostring", "itostr"),
    ],
    builtins: BUILTINS,
    methods: &[],
    soft_keywords: &["null"],
    integer: Type::I32,
    decimal: Type::F32,
    procedure_kind: SymbolKind::Procedure,
    array_kind: SymbolKind::Array,
    nested_functions: false,
    negative_indexes: true,
    tail_calls: true,
};

fn type_name(types: &Types, ty: Type) -> String {
    match (types.kind(ty), types.record(ty)) {
        (TypeKind::Sequence(element, Shape::Growable), _) => format!("list[{}]", type_name(types, element)),
        (TypeKind::Sequence(element, Shape::Fixed(length)), _) => {
            format!("{}[{}]", type_name(types, element), length.map(|length| length.to_string()).unwrap_or_default())
        }
        (TypeKind::Pointer(pointee), _) => format!("{} ~", type_name(types, pointee)),
        (_, Some(record)) => record.name.clone(),
        _ => CONVENTIONS.keyword_of(ty).to_owned(),
    }
}

impl Rules for Eulang {
    fn conventions(&self) -> &Conventions {
        &CONVENTIONS
    }

    fn new_state(&self) -> Box<dyn Any> {
        Box::<State>::default()
    }

    /// Arrays and lists are laid out alike, so one stands for the other as it is.
    fn coerce(&self, c: &mut Checker, value: ExprId, wanted: Type) -> Option<ExprId> {
        let (found, span, types) = (c.ty(value), c.expr(value).span, &c.program.types);
        match (found, wanted) {
            (Type::I32, Type::F32) => Some(c.convert(value, wanted)),
            (Type::NULL, _) if types.pointee(wanted).is_some() => Some(c.constant(0, wanted, span)),
            _ => may_fit(types, found, wanted).then(|| sizes::require_stated(c, value, wanted, 0)),
        }
    }

    fn binary(&self, c: &mut Checker, operator: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
        operators::binary(c, operator, left, right, span)
    }

    fn expression(&self, c: &mut Checker, node: NodeId, expected: Option<Type>) -> ExprId {
        let span = c.span(node);
        match c.tree[node].kind {
            NodeKind::Name if c.word(node) == "null" && !c.is_variable(node) => c.constant(0, Type::NULL, span),
            NodeKind::Prefix if c.tree[node].token == Tok::Dereference => places::dereference(c, node),
            NodeKind::Index => places::index(c, node),
            NodeKind::Slice => places::slice(c, node),
            NodeKind::Assignment => places::assignment(c, node),
            NodeKind::Field => records::field(c, node),
            NodeKind::Input => input(c, node),
            NodeKind::Range => range(c, node),
            NodeKind::Collection => {
                let expected = expected.map(|ty| sizes::with_rows_as_written(c, ty, &[node]));
                let (elements, element) = c.elements(node, expected);
                let ty = c.array_of(element, Some(elements.len() as u32));
                c.construct(&elements, ty, span)
            }
            NodeKind::New => {
                let written = c.tree.creation(node).ty;
                let (pointee, sizes) = (c.value_type(written), sizes::computed(c, written));
                let value = types::build(c, pointee, &sizes, c.span(written));
                let pointer = c.program.types.intern(TypeKind::Pointer(pointee));
                c.intrinsic(Intrinsic::Allocate, &[value], pointer, span)
            }
            _ => c.common_expression(node, expected),
        }
    }

    fn statement(&self, c: &mut Checker, node: NodeId) -> Option<Statement> {
        match c.tree[node].kind {
            NodeKind::Struct | NodeKind::Union => None,
            NodeKind::Prototype => {
                check_prototype(c, node);
                None
            }
            NodeKind::Declaration => declaration(c, node),
            NodeKind::ForEach => for_each(c, node),
            NodeKind::Free => {
                let (operand, span) = (c.tree.operand(node), c.span(node));
                let mut pointer = c.value(operand);
                if c.ty(pointer) != Type::ERROR && c.program.types.pointee(c.ty(pointer)).is_none() {
                    pointer = c.fail(diagnostic!(
                        NotFreeable,
                        c.span(operand),
                        keyword = c.word(node),
                        ty = c.type_name(c.ty(pointer))
                    ));
                }
                let release = c.intrinsic(Intrinsic::Free, &[pointer], Type::VOID, span);
                c.evaluate(release, span)
            }
            _ => c.common_statement(node),
        }
    }

    fn resolve_type(&self, c: &mut Checker, node: NodeId) -> Type {
        types::resolve(c, node)
    }

    fn default_value(&self, c: &mut Checker, ty: Type, span: Span) -> ExprId {
        types::default_value(c, ty, span)
    }

    fn for_storing(&self, c: &mut Checker, value: ExprId) -> ExprId {
        types::owned(c, value)
    }

    fn reference(&self, c: &mut Checker, value: ExprId) -> Option<ExprId> {
        c.reference_to_place(value).or_else(|| places::character_reference(c, value))
    }

    fn admit_parameter(&self, c: &mut Checker, written: NodeId, parameter: VariableId, span: Span) -> Block {
        let (mut sizes, mut block) = (sizes::computed(c, written), Block::new());
        if sizes.is_empty() {
            return block;
        }
        let variables = sizes::move_to_variables(c, c.program.variable(parameter).ty, &mut sizes, &mut block);
        c.state_mut::<State>().size_variables.insert(parameter, variables);
        let value = c.read(parameter, span);
        let checked = sizes::require(c, value, &sizes);
        if c.is_valid(checked) {
            block.push(Statement { kind: StatementKind::Evaluate(checked), mark: None });
        }
        block
    }

    fn can_return(&self, ty: Type) -> bool {
        ty.is_scalar() && ty != Type::TEXT
    }

    fn can_print(&self, ty: Type) -> bool {
        ty.is_scalar()
    }

    fn mismatch_hint(&self, c: &Checker, found: Type, wanted: Type) -> Option<Phrase> {
        let types = &c.program.types;
        let how = match (found, wanted) {
            (Type::I32, Type::TEXT) => "itostr(…)",
            (Type::F32, Type::TEXT) => "ftostr(…)",
            (Type::CHAR, Type::TEXT) => "\"\" + …",
            (Type::TEXT, Type::I32) => "stoint(…)",
            (Type::TEXT, Type::F32) => "stofloat(…)",
            (Type::F32, Type::I32) => "floor(…)",
            (Type::CHAR, Type::I32) => "ctoint(…)",
            (Type::I32, Type::CHAR) => "itochar(…)",
            (Type::TEXT, Type::CHAR) => return Some(Msg::HintSingleQuotes.into()),
            _ if types.pointee(found) == Some(wanted) => return Some(Msg::HintFollowPointer.into()),
            _ if sizes::is_transposed(types, found, wanted) => {
                return Some(phrase!(HintSizesReadOutward, ty = c.type_name(found)));
            }
            _ => {
                let (found_element, wanted_element) = types.element(found).zip(types.element(wanted))?;
                let is_alike = sizes::innermost(types, found_element) == sizes::innermost(types, wanted_element);
                return Some(if is_alike { Msg::HintSameLength } else { Msg::HintSameElements }.into());
            }
        };
        Some(phrase!(HintConvertWith, how = how))
    }

    fn operator_hint(&self, c: &Checker, operator: Tok, left: Type, right: Type) -> Option<Phrase> {
        let either = |test: &dyn Fn(Type) -> bool| test(left) || test(right);
        let hint = match (comparison_operator(operator), left, right) {
            _ if either(&|ty| c.program.types.pointee(ty).is_some()) => Msg::HintFollowPointer,
            (Some(_), Type::CHAR, Type::CHAR) => Msg::HintCompareCodes,
            (Some(_), Type::TEXT, Type::TEXT) => Msg::HintTextEquality,
            (Some(_), Type::TEXT, Type::CHAR) | (Some(_), Type::CHAR, Type::TEXT) => Msg::HintSingleQuotes,
            _ if operator == Tok::Plus && either(&|ty| ty == Type::TEXT) && either(&Type::is_number) => {
                Msg::HintConvertToText
            }
            _ => return None,
        };
        Some(hint.into())
    }

    fn begin(&self, c: &mut Checker) {
        records::declare_all(c);
    }
}

/// `T[]` takes its size from the value, before running if that is known then.
fn declaration(c: &mut Checker, node: NodeId) -> Option<Statement> {
    let parts::Declaration { ty: written, value, .. } = c.tree.declaration(node);
    let (mut ty, mut sizes, mut preceding) = (c.value_type(written), sizes::computed(c, written), Block::new());
    let variables = sizes::move_to_variables(c, ty, &mut sizes, &mut preceding);
    let value = types::first_value(c, ty, &sizes, value, c.span(written));
    let types = &c.program.types;
    if let (TypeKind::Sequence(element, Shape::Fixed(None)), Some(length)) =
        (types.kind(ty), known_length(types, c.ty(value)))
    {
        ty = c.array_of(element, Some(length));
    }
    let statement = c.declaration_of(node, ty, value)?;
    if let StatementKind::Declare(variable, _) = statement.kind
        && !variables.is_empty()
    {
        c.state_mut::<State>().size_variables.insert(variable, variables);
        c.precede_with(preceding);
    }
    Some(statement)
}

fn range_ends(c: &mut Checker, range: NodeId) -> [ExprId; 2] {
    let parts::Range { first, last } = c.tree.range(range);
    [first, last].map(|end| c.value_as(end, Type::I32))
}

fn range(c: &mut Checker, node: NodeId) -> ExprId {
    let ends = range_ends(c, node);
    let length = match ends.map(|end| c.expr(end).kind) {
        [ExprKind::Integer(first), ExprKind::Integer(last)] => u32::try_from((last - first + 1).max(0)).ok(),
        _ => None,
    };
    let ty = c.array_of(Type::I32, length);
    c.intrinsic(Intrinsic::Range, &ends, ty, c.span(node))
}

/// Goes through a copy. A range is only counted, never built.
fn for_each(c: &mut Checker, node: NodeId) -> Option<Statement> {
    let written = c.tree.for_each(node).collection;
    if c.tree[written].kind == NodeKind::Range {
        let [first, last] = range_ends(c, written);
        return c.count(node, first, last, false);
    }
    let collection = c.value(written);
    let copy = if c.ty(collection) == Type::TEXT {
        let characters = c.array_of(Type::CHAR, None);
        c.intrinsic(Intrinsic::Characters, &[collection], characters, c.span(written))
    } else {
        types::owned(c, collection)
    };
    c.for_each(node, copy)
}

fn input(c: &mut Checker, node: NodeId) -> ExprId {
    let parts::Input { call, ty: written } = c.tree.input(node);
    let span = c.span(node);
    let prompts: Vec<ExprId> =
        c.tree.call(call).arguments.iter().map(|&prompt| c.value_as(prompt, Type::TEXT)).collect();
    let ty = c.value_type(written);
    if ty != Type::ERROR && !ty.is_scalar() {
        return c.fail(diagnostic!(InputNeedsType, c.span(written)));
    }
    if !c.has_argument_count(call, 0..=1, None) {
        return c.invalid(ty, span);
    }
    let prompt = prompts.first().copied().unwrap_or_else(|| c.text("", span));
    let line = c.intrinsic(Intrinsic::ReadLine, &[prompt], Type::TEXT, span);
    if ty == Type::TEXT { line } else { c.intrinsic(Intrinsic::Parse, &[line], ty, span) }
}

fn check_prototype(c: &mut Checker, node: NodeId) {
    let (name, promised) = (c.tree.function(node).name, c.read_signature(node, false));
    let Some(function) = c.find_function(name) else {
        return c.report(diagnostic!(UnknownFunction, c.span(name), name = c.word(name)));
    };
    let defined = c.signature(function).clone();
    if let Some(symbol) = defined.symbol {
        c.refer(c.span(name), symbol);
    }
    let shape = |signature: &Signature| -> Vec<(Type, bool)> {
        signature
            .parameters
            .iter()
            .map(|parameter| (parameter.ty, parameter.by_reference))
            .chain([(signature.result, false)])
            .collect()
    };
    let (first, second) = (shape(&promised), shape(&defined));
    if first != second && !defined.damaged && first.iter().chain(&second).all(|&(ty, _)| ty != Type::ERROR) {
        c.report(
            diagnostic!(PrototypeMismatch, c.span(name), name = c.word(name))
                .with_label(defined.name, Msg::LabelDeclaredHere),
        );
    }
}
