use std::any::Any;

use super::builtins::BUILTINS;
use super::operators::{self, as_integer};
use super::{entry, type_names};
use crate::diagnostic::{Fix, diagnostic};
use crate::ir::{Block, ExprId, ExprKind, Intrinsic, Notation, Shape, Statement, Type, TypeKind, Types};
use crate::lang::check::{Checker, Conventions, Method, Rules, arithmetic_operator, comparison_operator};
use crate::lang::symbol::SymbolKind;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Typesty,
    TypeWise,
}

static CONVENTIONS: Conventions = Conventions {
    notation: Notation { point_zero: false, characters_are_text: false, widest_integer: Type::I64, type_name },
    types: &[
        ("int", Type::I64),
        ("double", Type::F64),
        ("boolean", Type::BOOL),
        ("char", Type::CHAR),
        ("string", Type::TEXT),
        ("void", Type::VOID),
    ],
    borrowed_names: &[
        ("bool", "boolean"),
        ("float", "double"),
        ("long", "int"),
        ("integer", "int"),
        ("str", "string"),
        ("println", "print"),
        ("printf", "print"),
        ("writeline", "print"),
        ("console", "print"),
        ("len", "length"),
        ("size", "length"),
    ],
    builtins: BUILTINS,
    methods: &[Method { signature: "add(value)", description: Msg::AboutPush, applies_to: Types::is_growable }],
    soft_keywords: &["exec", "main"],
    integer: Type::I64,
    decimal: Type::F64,
    procedure_kind: SymbolKind::Method,
    array_kind: SymbolKind::Vector,
    nested_functions: false,
    negative_indexes: false,
    tail_calls: false,
};

fn type_name(types: &Types, ty: Type) -> String {
    match types.kind(ty) {
        TypeKind::Sequence(element, Shape::Growable) => format!("list<{}>", type_name(types, element)),
        TypeKind::Sequence(element, _) => format!("{}[]", type_name(types, element)),
        _ => CONVENTIONS.keyword_of(ty).to_owned(),
    }
}

impl Rules for Dialect {
    fn conventions(&self) -> &Conventions {
        &CONVENTIONS
    }

    fn new_state(&self) -> Box<dyn Any> {
        Box::<entry::EntryPoints>::default()
    }

    fn coerce(&self, c: &mut Checker, value: ExprId, wanted: Type) -> Option<ExprId> {
        match (c.ty(value), wanted) {
            (Type::I64, Type::F64) => Some(c.convert(value, wanted)),
            (Type::F64, Type::I64) => Some(as_integer(c, value).unwrap_or_else(|| self.narrow(c, value))),
            _ => None,
        }
    }

    fn binary(&self, c: &mut Checker, operator: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
        match (arithmetic_operator(operator), comparison_operator(operator)) {
            (Some(operator), _) => operators::arithmetic(c, operator, left, right, span),
            (_, Some(comparison)) => operators::compare(c, *self, comparison, (left, right), span),
            _ => c.logical(operator, left, right, span),
        }
    }

    fn expression(&self, c: &mut Checker, node: NodeId, expected: Option<Type>) -> ExprId {
        let span = c.span(node);
        match c.tree[node].kind {
            NodeKind::Postfix => {
                let value = c.value(c.tree.operand(node));
                let changes_it = *self == Dialect::TypeWise && c.is_place(value);
                if changes_it { c.increment_place(node, value, false) } else { c.stepped(node, value) }
            }
            NodeKind::Conditional => conditional(c, node, expected),
            NodeKind::Binary if matches!(c.tree[node].token, Tok::Equal | Tok::NotEqual) => {
                type_names::check_equality(c, node);
                c.common_expression(node, expected)
            }
            NodeKind::Cast => cast(c, node),
            NodeKind::Index | NodeKind::ListIndex => element(c, node),
            NodeKind::MethodCall => method_call(c, node),
            NodeKind::Collection => {
                let (elements, element) = c.elements(node, expected);
                let vector = vector_of(c, element, span);
                c.construct(&elements, vector, span)
            }
            NodeKind::New => match c.tree.creation(node) {
                parts::Creation { ty, sizes: &[size] } => {
                    let element = c.value_type(ty);
                    let arguments = [c.value_as(size, Type::I64), self.default_value(c, element, span)];
                    let vector = vector_of(c, element, span);
                    c.intrinsic(Intrinsic::Fill, &arguments, vector, span)
                }
                parts::Creation { ty, .. } => {
                    let list = c.value_type(ty);
                    c.zero(list, span)
                }
            },
            _ => c.common_expression(node, expected),
        }
    }

    fn retests_cases(&self) -> bool {
        *self == Dialect::TypeWise
    }

    fn statement(&self, c: &mut Checker, node: NodeId) -> Option<Statement> {
        match c.tree[node].kind {
            NodeKind::Switch => {
                type_names::check_switch(c, node);
                c.switch(node, self.retests_cases())
            }
            NodeKind::Postfix => {
                let increment = c.increment(node, false);
                c.evaluate(increment, c.span(node))
            }
            NodeKind::Entry => {
                entry::note(c, node);
                None
            }
            _ => c.common_statement(node),
        }
    }

    fn resolve_type(&self, c: &mut Checker, node: NodeId) -> Type {
        let ty = c.common_type(node);
        c.require_scalar_elements(ty, c.span(node))
    }

    fn default_value(&self, c: &mut Checker, ty: Type, span: Span) -> ExprId {
        if ty == Type::BOOL { c.constant(1, ty, span) } else { c.zero(ty, span) }
    }

    fn mismatch_hint(&self, c: &Checker, found: Type, wanted: Type) -> Option<Phrase> {
        let is_castable = |ty: Type| ty.is_number() || ty == Type::CHAR;
        match wanted {
            Type::TEXT => Some(phrase!(HintConvertWith, how = "toString(…)")),
            Type::CHAR if found == Type::TEXT => Some(Msg::HintSingleQuotes.into()),
            _ if is_castable(found) && is_castable(wanted) => {
                Some(phrase!(HintConvertWith, how = format!("({}) …", c.type_name(wanted))))
            }
            _ if c.program.types.is_growable(wanted) => Some(phrase!(HintNewList, ty = c.type_name(wanted))),
            _ => None,
        }
    }

    fn operator_hint(&self, _: &Checker, operator: Tok, left: Type, right: Type) -> Option<Phrase> {
        comparison_operator(operator)?;
        match (left, right) {
            (Type::TEXT, Type::TEXT) => Some(Msg::HintTextEquality.into()),
            (Type::TEXT, Type::CHAR) | (Type::CHAR, Type::TEXT) => Some(Msg::HintSingleQuotes.into()),
            _ => None,
        }
    }

    fn end(&self, c: &mut Checker) -> Block {
        entry::warn_if_nothing_runs(c, if *self == Dialect::TypeWise { "main" } else { "exec" });
        entry::lower(c)
    }
}

impl Dialect {
    /// A `double` where an `int` is wanted.
    fn narrow(self, c: &mut Checker, value: ExprId) -> ExprId {
        let (exact, span) = (self == Dialect::Typesty, c.expr(value).span);
        if matches!(c.expr(value).kind, ExprKind::Float(literal) if literal.fract() != 0.0) {
            let literal = crate::source::visible::shorten(c.source(span), 40);
            if exact {
                let error = diagnostic!(FractionAsInteger, span, value = &*literal);
                return c.fail(error.with_fix(Fix::wrap(span, "truncate(…)")).with_fix(Fix::wrap(span, "round(…)")));
            }
            c.report(diagnostic!(FractionDropped, span, value = &*literal).with_fix(Fix::wrap(span, "truncate(…)")));
        }
        c.add(ExprKind::Convert { value, exact }, Type::I64, span)
    }
}

fn vector_of(c: &mut Checker, element: Type, span: Span) -> Type {
    let vector = c.array_of(element, None);
    c.require_scalar_elements(vector, span)
}

fn conditional(c: &mut Checker, node: NodeId, expected: Option<Type>) -> ExprId {
    let parts::Conditional { condition, then, otherwise } = c.tree.conditional(node);
    let condition = c.condition(condition);
    let sides = [then, otherwise].map(|side| c.value_expecting(side, expected));
    let ty = match sides.map(|side| c.ty(side)) {
        [Type::ERROR, _] | [_, Type::ERROR] => Type::ERROR,
        [first, second] if first == second => first,
        [first, second] if first.is_number() && second.is_number() => Type::F64,
        _ => Type::TEXT,
    };
    let [then, otherwise] = sides.map(|side| c.convert(side, ty));
    c.add(ExprKind::Choose { condition, then, otherwise }, ty, c.span(node))
}

fn cast(c: &mut Checker, node: NodeId) -> ExprId {
    let parts::Cast { ty, value } = c.tree.cast(node);
    let span = c.span(node);
    let (wanted, value) = (c.value_type(ty), c.value(value));
    let found = c.ty(value);
    let is_castable = |ty: Type| ty.is_number() || ty == Type::CHAR;
    if found == Type::ERROR || wanted == Type::ERROR {
        return c.invalid(wanted, span);
    }
    if found != wanted && wanted != Type::TEXT && !(is_castable(found) && is_castable(wanted)) {
        c.report(diagnostic!(BadCast, span, found = c.type_name(found), wanted = c.type_name(wanted)));
        return c.invalid(wanted, span);
    }
    let value = if wanted == Type::I64 { as_integer(c, value).unwrap_or(value) } else { value };
    c.add(ExprKind::Convert { value, exact: false }, wanted, span)
}

fn element(c: &mut Checker, node: NodeId) -> ExprId {
    let parts::Indexing { collection, index } = c.tree.indexing(node);
    let span = c.span(node);
    let sequence = c.value(collection);
    let brackets = [c.tree[node].token_span, Span { start: span.end.saturating_sub(1), ..span }];
    let fix = |form: &str, marks: [&str; 2]| {
        c.fix_if_wanted(|| {
            Some(
                Fix::new(phrase!(FixReplace, text = form), brackets.into_iter().zip(marks.map(str::to_owned)))
                    .only_reading(),
            )
        })
    };
    match (c.program.types.shape(c.ty(sequence)), c.tree[node].kind) {
        (Some(Shape::Growable), NodeKind::Index) => {
            c.report(diagnostic!(ListWithSingleBrackets, span).with_optional_fix(fix("[[…]]", ["[[", "]]"])))
        }
        (Some(Shape::Fixed(_)), NodeKind::ListIndex) => {
            c.report(diagnostic!(VectorWithDoubleBrackets, span).with_optional_fix(fix("[…]", ["", ""])))
        }
        _ => {}
    }
    c.element(sequence, index, span)
}

/// `list.add(value)` is the only one.
fn method_call(c: &mut Checker, node: NodeId) -> ExprId {
    let parts::Member { receiver, name, arguments } = c.tree.member(node);
    let span = c.span(node);
    let list = c.value(receiver);
    let element = c.program.types.element(c.ty(list)).filter(|_| c.program.types.is_growable(c.ty(list)));
    let is_add = c.word(name).eq_ignore_ascii_case("add");
    let wanted = element.filter(|_| is_add).unwrap_or(Type::ERROR);
    let values: Vec<ExprId> = arguments.iter().map(|&argument| c.value_as(argument, wanted)).collect();
    match values[..] {
        _ if c.ty(list) == Type::ERROR => list,
        _ if wanted == Type::ERROR => {
            let error = diagnostic!(NoSuchMethod, c.span(name), ty = c.type_name(c.ty(list)), name = c.word(name));
            c.fail(error.with_optional_hint((!is_add).then(|| Msg::HintOnlyAdd.into())))
        }
        [value] => c.intrinsic(Intrinsic::Push, &[list, value], Type::VOID, span),
        _ => {
            let wanted = phrase!(ArgumentCount, count = 1_usize);
            c.fail(diagnostic!(WrongArgumentCount, span, name = "add", wanted = wanted, found = values.len()))
        }
    }
}
