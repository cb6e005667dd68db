use super::builtins::BUILTINS;
use super::operators;
use super::strings::{self, string_of};
use crate::diagnostic::{Fix, diagnostic};
use crate::ir::{Block, ExprId, ExprKind, Intrinsic, Notation, Statement, StatementKind, Type, Types};
use crate::lang::check::{Checker, Conventions, Rules, comparison_operator};
use crate::lang::symbol::SymbolKind;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, Phrase};
use crate::source::Span;

pub struct Tokke;

static CONVENTIONS: Conventions = Conventions {
    notation: Notation { point_zero: true, characters_are_text: true, widest_integer: Type::I64, type_name },
    types: &[
        ("byte", Type::BYTE),
        ("int", Type::I64),
        ("float", Type::F32),
        ("double", Type::F64),
        ("char", Type::CHAR),
        ("boolean", Type::BOOL),
        ("void", Type::VOID),
    ],
    borrowed_names: &[
        ("bool", "boolean"),
        ("long", "int"),
        ("string", "char[]"),
        ("str", "char[]"),
        ("printf", "print"),
        ("length", "size"),
        ("len", "size"),
        ("substring", "splice"),
    ],
    builtins: BUILTINS,
    methods: &[],
    soft_keywords: &[],
    integer: Type::I64,
    decimal: Type::F64,
    procedure_kind: SymbolKind::Function,
    array_kind: SymbolKind::Array,
    nested_functions: false,
    negative_indexes: false,
    tail_calls: false,
};

fn type_name(types: &Types, ty: Type) -> String {
    types.element(ty).map_or_else(|| CONVENTIONS.keyword_of(ty).to_owned(), |element| type_name(types, element) + "[]")
}

impl Rules for Tokke {
    fn conventions(&self) -> &Conventions {
        &CONVENTIONS
    }

    fn coerce(&self, c: &mut Checker, value: ExprId, wanted: Type) -> Option<ExprId> {
        let (found, span, (min, max)) = (c.ty(value), c.expr(value).span, wanted.limits());
        match c.expr(value).kind {
            _ if found == Type::NULL && c.program.types.is_container(wanted) => Some(c.constant(0, wanted, span)),
            _ if !found.is_number() || !wanted.is_number() => None,
            ExprKind::Integer(literal) if !(min..=max).contains(&literal) => Some(c.literal_out_of_range(wanted, span)),
            _ => Some(c.convert(value, wanted)),
        }
    }

    fn binary(&self, c: &mut Checker, operator: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
        operators::binary(c, operator, left, right, span)
    }

    fn unary(&self, c: &mut Checker, operator: Tok, value: ExprId, span: Span) -> Option<ExprId> {
        operators::unary(c, operator, value, span)
    }

    fn expression(&self, c: &mut Checker, node: NodeId, expected: Option<Type>) -> ExprId {
        let (span, word) = (c.span(node), c.word(node));
        match c.tree[node].kind {
            NodeKind::Integer if word.ends_with('b') => c.integer(&word[..word.len() - 1], false, Type::BYTE, span),
            NodeKind::Decimal if word.ends_with('f') => c.decimal(&word[..word.len() - 1], Type::F32, span),
            NodeKind::Text => {
                let text = c.common_expression(node, expected);
                string_of(c, text)
            }
            NodeKind::Collection => {
                let (elements, element) = c.elements(node, expected);
                let ty = c.array_of(element, None);
                c.construct(&elements, ty, span)
            }
            NodeKind::New => {
                let element = c.value_type(c.tree.creation(node).ty);
                let sizes: Vec<ExprId> =
                    c.tree.creation(node).sizes.iter().map(|&size| c.value_as(size, Type::I64)).collect();
                sizes.into_iter().rfold(self.default_value(c, element, span), |item, size| {
                    let ty = c.array_of(c.ty(item), None);
                    c.intrinsic(Intrinsic::Fill, &[size, item], ty, span)
                })
            }
            NodeKind::Assignment => {
                let target = c.target(c.tree.assignment(node).target);
                let value = c.assigned_value(node, target);
                let value = strings::extension(c, target, value).unwrap_or(value);
                c.assign(target, value, false, span)
            }
            _ => c.common_expression(node, expected),
        }
    }

    fn statement(&self, c: &mut Checker, node: NodeId) -> Option<Statement> {
        use NodeKind::{Declaration, Declarations, Function, Return, Unreadable};
        let kind = c.tree[node].kind;
        // After a misplaced brace, everything would seem to be outside its function.
        let is_misplaced = c.is_top_level()
            && !c.is_at_prompt()
            && !matches!(kind, Declaration | Declarations | Function | Return | Unreadable);
        if is_misplaced && !c.is_garbled(c.span(c.tree.root())) {
            c.report(diagnostic!(StatementOutsideFunction, c.span(node)));
        }
        let statement = match kind {
            NodeKind::ForEach => {
                let collection = c.value(c.tree.for_each(node).collection);
                let collection = self.for_storing(c, collection);
                c.for_each(node, collection)
            }
            NodeKind::Free => free(c, node),
            _ => c.common_statement(node),
        };
        statement.filter(|_| !is_misplaced)
    }

    fn default_value(&self, c: &mut Checker, ty: Type, span: Span) -> ExprId {
        c.constant(0, ty, span)
    }

    /// `int a = int[n]` declares an array.
    fn initialise(&self, c: &mut Checker, ty: NodeId, value: Option<NodeId>) -> (Type, ExprId) {
        let Some(new) = value.filter(|&value| c.tree[value].kind == NodeKind::New && c.tree[ty].kind == NodeKind::Type)
        else {
            return c.common_initialise(ty, value);
        };
        let element = c.value_type(ty);
        let ty = c.tree.creation(new).sizes.iter().fold(element, |element, _| c.array_of(element, None));
        (ty, c.value_as(new, ty))
    }

    /// A string that gets a second name must no longer be extended in place.
    fn for_storing(&self, c: &mut Checker, value: ExprId) -> ExprId {
        let has_name = c.program.is_string(c.ty(value)) && c.is_place(value);
        if has_name { c.intrinsic(Intrinsic::Share, &[value], c.ty(value), c.expr(value).span) } else { value }
    }

    fn as_text(&self, c: &mut Checker, value: ExprId) -> ExprId {
        strings::as_text(c, value)
    }

    fn mismatch_hint(&self, c: &Checker, found: Type, wanted: Type) -> Option<Phrase> {
        let mixes_quotes = |string: Type, character: Type| c.program.is_string(string) && character == Type::CHAR;
        (mixes_quotes(found, wanted) || mixes_quotes(wanted, found)).then(|| Msg::HintSingleQuotes.into())
    }

    fn operator_hint(&self, c: &Checker, operator: Tok, left: Type, right: Type) -> Option<Phrase> {
        match comparison_operator(operator) {
            Some(_) if c.program.is_string(left) && c.program.is_string(right) => Some(Msg::HintTextEquality.into()),
            Some(_) => self.mismatch_hint(c, left, right),
            None if matches!(operator, Tok::And | Tok::Or | Tok::Xor) => Some(Msg::HintBitsNeedIntegers.into()),
            None => (left == Type::CHAR || right == Type::CHAR).then(|| Msg::HintCharacterIsNoNumber.into()),
        }
    }

    fn end(&self, c: &mut Checker) -> Block {
        let main = c.function_named("main");
        let Some(main) = main.filter(|&main| c.signature(main).parameters.is_empty()) else {
            let has_twin = main.and_then(|main| c.signature(main).symbol).is_some_and(|main| c.is_contested(main));
            if !c.is_garbled(c.span(c.tree.root())) && !has_twin {
                let error = diagnostic!(MissingMain, main.map_or(Span::default(), |main| c.signature(main).name));
                c.report(error.with_optional_fix(adding_main(c)));
            }
            return Block::new();
        };
        let (span, result) = (c.signature(main).name, c.signature(main).result);
        let call = c.call_with(main, &[], span);
        c.program.implicit_entry = Some(span);
        let mut kind = StatementKind::Evaluate(call);
        if result.is_integer() {
            // As in C, reaching the end of `main` is success.
            let zero = c.constant(0, result, span);
            c.set_implicit_result(main, zero);
            kind = StatementKind::Return(Some(call));
        }
        if c.is_valid(call) { vec![Statement { kind, mark: None }] } else { Block::new() }
    }
}

/// Takes the parameters from a `main` that has some, or adds one that calls the last function that has none.
fn adding_main(c: &Checker) -> Option<Fix> {
    let statements = c.tree.children(c.tree.root()).iter();
    let mut functions =
        statements.filter(|&&node| c.tree[node].kind == NodeKind::Function).map(|&node| c.tree.function(node));
    if let Some(main) = functions.clone().find(|function| c.word(function.name) == "main") {
        return Some(Fix::replace(c.span(main.parameters), "()"));
    }
    let start = functions.rfind(|function| c.tree.children(function.parameters).is_empty())?;
    Some(c.appending(&format!("def void main() {{\n    {}()\n}}", c.word(start.name))))
}

/// Releases the array, and leaves null where it was named.
fn free(c: &mut Checker, node: NodeId) -> Option<Statement> {
    let (operand, span) = (c.tree.operand(node), c.span(node));
    let target = c.target(operand);
    let ty = Some(c.ty(target)).filter(|&ty| ty != Type::ERROR)?;
    if !c.program.types.is_container(ty) {
        c.report(diagnostic!(NotFreeable, c.span(operand), keyword = "free", ty = c.type_name(ty)));
        return None;
    }
    let array = c.previous(target);
    let emptied = ExprKind::Then(c.intrinsic(Intrinsic::Free, &[array], Type::VOID, span), c.constant(0, ty, span));
    let null = c.add(emptied, ty, span);
    let assignment = c.assign(target, null, false, span);
    c.evaluate(assignment, span)
}
