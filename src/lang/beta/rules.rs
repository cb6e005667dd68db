use crate::diagnostic::{Fix, diagnostic};
use crate::ir::{Comparison, ExprId, Intrinsic, Notation, Operator, Statement, Type};
use crate::lang::check::{Builtin, Checker, Conventions, Lowering, Rules, arithmetic_operator, comparison_operator};
use crate::lang::symbol::SymbolKind;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;
use crate::source::Span;

pub struct Beta;

static CONVENTIONS: Conventions = Conventions {
    notation: Notation {
        point_zero: false,
        characters_are_text: false,
        widest_integer: Type::I64,
        type_name: |_, ty| CONVENTIONS.keyword_of(ty).to_owned(),
    },
    types: &[
        ("num", Type::I64),
        ("number", Type::I64),
        ("bool", Type::BOOL),
        ("boolean", Type::BOOL),
        ("str", Type::TEXT),
    ],
    borrowed_names: &[
        ("int", "num"),
        ("string", "str"),
        ("print", "console"),
        ("println", "console"),
        ("for", "loop"),
        ("while", "loop"),
        ("function", "func"),
        ("def", "func"),
    ],
    builtins: &[
        Builtin {
            signature: "console(…)",
            description: Msg::AboutPrintLine,
            arguments: 0..=usize::MAX,
            lowering: Lowering::Print("\n"),
        },
        Builtin {
            signature: "range(num first, num last)",
            description: Msg::AboutRange,
            arguments: 0..=usize::MAX,
            lowering: Lowering::Function(|c, call| Some(c.fail(diagnostic!(RangeOutsideLoop, call.span)))),
        },
    ],
    methods: &[],
    soft_keywords: &[],
    integer: Type::I64,
    decimal: Type::I64,
    procedure_kind: SymbolKind::Function,
    array_kind: SymbolKind::Array,
    nested_functions: true,
    negative_indexes: false,
    tail_calls: false,
};

/// Any of the three types to any other.
fn convert(c: &mut Checker, value: ExprId, wanted: Type) -> ExprId {
    let span = c.expr(value).span;
    match (c.ty(value), wanted) {
        (Type::TEXT, Type::I64) => c.intrinsic(Intrinsic::IntegerOrLength, &[value], wanted, span),
        (found @ (Type::TEXT | Type::I64), Type::BOOL) => {
            let nothing = c.zero(found, span);
            c.compare(Comparison::NotEqual, (value, nothing), found, span)
        }
        _ => c.convert(value, wanted),
    }
}

impl Rules for Beta {
    fn conventions(&self) -> &Conventions {
        &CONVENTIONS
    }

    fn coerce(&self, c: &mut Checker, value: ExprId, wanted: Type) -> Option<ExprId> {
        Some(convert(c, value, wanted))
    }

    fn binary(&self, c: &mut Checker, token: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
        let (operator, comparison) = (arithmetic_operator(token), comparison_operator(token));
        let ty = match (operator, [left, right].map(|side| c.ty(side))) {
            (Some(Operator::Multiply), [Type::TEXT, Type::I64] | [Type::I64, Type::TEXT]) => {
                return Some(c.intrinsic(Intrinsic::Repeat, &[left, right], Type::TEXT, span));
            }
            (Some(Operator::Add), [Type::TEXT, _] | [_, Type::TEXT]) => Type::TEXT,
            (None, _) if comparison.is_none() => Type::BOOL,
            (None, [Type::TEXT, Type::TEXT]) => Type::TEXT,
            _ => Type::I64,
        };
        let sides = (convert(c, left, ty), convert(c, right, ty));
        match (operator, comparison) {
            (Some(operator), _) => Some(c.arithmetic(operator, sides, ty, span)),
            (_, Some(comparison)) => Some(c.compare(comparison, sides, ty, span)),
            _ => c.logical(token, sides.0, sides.1, span),
        }
    }

    fn unary(&self, c: &mut Checker, operator: Tok, value: ExprId, span: Span) -> Option<ExprId> {
        let value = convert(c, value, if operator == Tok::Not { Type::BOOL } else { Type::I64 });
        c.common_unary(operator, value, span)
    }

    fn expression(&self, c: &mut Checker, node: NodeId, expected: Option<Type>) -> ExprId {
        match c.tree[node].kind {
            NodeKind::Decimal => c.fail(diagnostic!(NoFractions, c.span(node))),
            _ => c.common_expression(node, expected),
        }
    }

    fn statement(&self, c: &mut Checker, node: NodeId) -> Option<Statement> {
        if c.tree[node].kind != NodeKind::ForEach {
            return c.common_statement(node);
        }
        let range = c.tree.for_each(node).collection;
        let (first, last, descends) = bounds(c, range).unwrap_or_else(|| {
            let invalid = c.invalid(Type::I64, c.span(range));
            (invalid, invalid, false)
        });
        c.count(node, first, last, descends)
    }
}

/// The first and last values of a loop's `range`, and whether it may count down.
fn bounds(c: &mut Checker, range: NodeId) -> Option<(ExprId, ExprId, bool)> {
    if c.tree[range].kind != NodeKind::Call || c.word(c.tree.call(range).name) != "range" {
        let fix = (c.tree[range].kind != NodeKind::Call).then(|| Fix::wrap(c.span(range), "range(…)"));
        c.report(diagnostic!(LoopNeedsRange, c.span(range)).with_optional_fix(fix));
        return None;
    }
    let ends: Vec<ExprId> = c.tree.call(range).arguments.iter().map(|&end| c.value_as(end, Type::I64)).collect();
    match ends[..] {
        _ if !c.has_argument_count(range, 1..=2, None) => None,
        [first, last] => Some((first, last, true)),
        _ => Some((c.constant(0, Type::I64, c.span(range)), c.minus_one(ends[0]), false)),
    }
}
