use crate::diagnostic::{Advice, Fix, diagnostic};
use crate::lang::parse::{Grammar, Parser, Precedence};
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, phrase};

pub static GRAMMAR: Grammar = Grammar {
    program: |p| p.top_level(Tok::End),
    statement,
    operand,
    infix,
    at_definition: |p| matches!(p.peek(), Tok::Function | Tok::Procedure | Tok::Struct | Tok::Union),
    connectives: ["&&", "||"],
    end_statement: |p| p.expect_semicolon(),
    spans_lines: true,
    has_empty_statements: true,
    braces_optional: true,
    has_decimals: true,
    has_sized_types: true,
};

/// `**` binds tighter than the prefix operators.
const POWER: u8 = 7;

fn infix(token: Tok) -> Option<Precedence> {
    Some(match token {
        Tok::Or => Precedence::Left(1),
        Tok::And => Precedence::Left(2),
        Tok::Equal | Tok::NotEqual => Precedence::Left(3),
        Tok::Less | Tok::LessEqual | Tok::Greater | Tok::GreaterEqual => Precedence::Left(4),
        Tok::Plus | Tok::Minus => Precedence::Left(5),
        Tok::Star | Tok::Slash | Tok::Percent => Precedence::Left(6),
        Tok::Power | Tok::Caret => Precedence::Right(POWER),
        _ => return None,
    })
}

fn statement(p: &mut Parser) -> NodeId {
    if let Some(node) = p.common_statement() {
        return node;
    }
    let first = p.token();
    let node = match (first.kind, p.ahead(1).kind) {
        (Tok::For, _) => {
            p.bump();
            if matches!(p.ahead(1).kind, Tok::Let | Tok::TypeName) {
                p.error(
                    diagnostic!(
                        Expected,
                        p.ahead(1).span,
                        wanted = Msg::WantedName,
                        found = phrase!(Quoted, text = p.text_of(p.ahead(1).span))
                    )
                    .with_hint(Msg::HintForIn),
                );
                return p.absent();
            }
            return p.for_each(first);
        }
        (Tok::Struct | Tok::Union, _) => return record(p),
        (Tok::Function | Tok::Procedure, _) => return function(p, first, NodeKind::Function),
        (Tok::Star, Tok::Function | Tok::Procedure) => {
            p.bump();
            function(p, first, NodeKind::Prototype)
        }
        (Tok::Let | Tok::List, _) | (Tok::Name, Tok::Tilde) => declaration(p),
        _ if p.at_declaration() => declaration(p),
        _ => p.simple_statement(false),
    };
    p.finish(node)
}

fn declaration(p: &mut Parser) -> NodeId {
    let first = p.token();
    if !p.eat(Tok::Let) {
        p.missing_keyword(first, "let");
    }
    let lacks_type = p.at(Tok::Name) && matches!(p.ahead(1).kind, Tok::Assign | Tok::Semicolon);
    let declared = if lacks_type { p.missing(Msg::WantedType) } else { ty(p) };
    let name = p.name();
    let declared = p.refuse_brackets_after_name(declared);
    p.declaration(first, declared, name)
}

fn record(p: &mut Parser) -> NodeId {
    let first = p.bump();
    let mut parts = vec![p.name()];
    p.braced(|p, block| {
        while !p.is_over(block) {
            parts.push(p.guarded(|p| {
                let starts_field = matches!(p.peek(), Tok::Let | Tok::TypeName | Tok::List | Tok::Name);
                let field = if starts_field { declaration(p) } else { p.missing(Msg::WantedField) };
                p.finish(field)
            }));
        }
    });
    p.node_from(if first.kind == Tok::Union { NodeKind::Union } else { NodeKind::Struct }, first, &parts)
}

/// `func name(…)::type`, `func type::name(…)` or `proc name(…)`.
fn function(p: &mut Parser, first: Token, kind: NodeKind) -> NodeId {
    let has_result = p.bump().kind == Tok::Function;
    let leads_with_result =
        has_result && (matches!(p.peek(), Tok::TypeName | Tok::List) || p.ahead(1).kind == Tok::DoubleColon);
    let leading = leads_with_result.then(|| (ty(p), p.expect(Tok::DoubleColon)).0);
    let (name, parameters) = (p.name(), p.parameters(parameter));
    let result = match leading {
        Some(result) => result,
        None if !has_result => p.absent(),
        None => {
            if !p.eat(Tok::DoubleColon) {
                let fix = p.at(Tok::Colon).then(|| Fix::replace(p.token().span, "::").only_reading());
                p.expected_with_hint(
                    phrase!(Quoted, text = "::"),
                    Some(Advice { hint: Msg::HintResultType.into(), fix }),
                );
                p.eat(Tok::Colon);
            }
            ty(p)
        }
    };
    let body = if kind == NodeKind::Prototype { p.absent() } else { p.body(true) };
    p.node_from(kind, first, &[result, name, parameters, body])
}

fn parameter(p: &mut Parser) -> NodeId {
    let (first, declared) = (p.token(), p.parameter_type(ty));
    if p.at(Tok::Dereference) {
        p.misspelt("^");
    }
    let kind =
        if p.eat(Tok::Caret) || p.eat(Tok::Dereference) { NodeKind::ReferenceParameter } else { NodeKind::Parameter };
    let name = p.name();
    let parts = [p.refuse_brackets_after_name(declared), name, p.initial_value()];
    p.node_from(kind, first, &parts)
}

fn ty(p: &mut Parser) -> NodeId {
    let first = p.token();
    let mut node = if p.eat(Tok::List) {
        let element = p.in_square_brackets(ty);
        p.node_from(NodeKind::ListType, first, &[element])
    } else {
        p.type_name()
    };
    for levels in 0.. {
        let suffix = p.token();
        node = if p.eat(Tok::Tilde) {
            p.node_around(NodeKind::PointerType, suffix, &[node])
        } else if p.at(Tok::OpenBracket) {
            let size = p.in_square_brackets(|p| if p.at(Tok::CloseBracket) { p.absent() } else { p.expression() });
            p.node_around(NodeKind::ArrayType, suffix, &[node, size])
        } else {
            break;
        };
        p.check_nesting(levels);
    }
    node
}

fn operand(p: &mut Parser) -> NodeId {
    let first = p.token();
    let mut value = match first.kind {
        Tok::Minus | Tok::Not | Tok::Increment | Tok::Decrement => return p.prefix(POWER),
        Tok::New => {
            p.bump();
            let pointee = ty(p);
            return p.node_from(NodeKind::New, first, &[pointee]);
        }
        Tok::OpenBracket => collection_or_range(p),
        _ => dereferenced(p),
    };
    loop {
        let next = p.token();
        value = match next.kind {
            Tok::OpenBracket => {
                match p.in_square_brackets(|p| (p.expression(), p.eat(Tok::Ellipsis).then(|| p.expression()))) {
                    (start, Some(end)) => p.node_around(NodeKind::Slice, next, &[value, start, end]),
                    (index, None) => p.node_around(NodeKind::Index, next, &[value, index]),
                }
            }
            Tok::Dot => {
                p.bump();
                let name = p.name();
                if p.at(Tok::OpenParen) && !p.token().starts_line {
                    let hint = phrase!(HintNoMethods, name = p.text_of(p.tree[name].span));
                    p.expected_with_hint(Msg::WantedOperator, Some(hint.into()));
                }
                p.node_around(NodeKind::Field, next, &[value, name])
            }
            Tok::Minus if p.ahead(1).kind == Tok::Greater => arrow(p, value),
            Tok::DoubleColon if p.tree[value].kind == NodeKind::Call && p.text_of(first.span) == "input" => {
                p.bump();
                let read = p.type_name();
                p.node_around(NodeKind::Input, next, &[value, read])
            }
            Tok::Increment | Tok::Decrement => p.postfix(value),
            Tok::Caret => {
                p.misspelt("**");
                return value;
            }
            _ => return value,
        };
    }
}

/// Reports `p->field`, and reads it as `&p.field`.
fn arrow(p: &mut Parser, pointer: NodeId) -> NodeId {
    let (minus, report) = (p.token(), p.next_report());
    let (span, written) = (minus.span.to(p.ahead(1).span), p.tree[pointer]);
    p.slip(diagnostic!(MisspeltOperator, span, found = "->", wanted = "&p.field"));
    p.bump();
    p.bump();
    let record = p.node_around(NodeKind::Prefix, Token { kind: Tok::Dereference, span, ..minus }, &[pointer]);
    let name = p.name();
    let field = p.node_around(NodeKind::Field, minus, &[record, name]);
    // In a chain, each fix holds the text of those before it, so only the first few get one.
    if report.is_some() && written.height < 16 {
        let (text, name) = (p.text_of(written.span), p.text_of(p.tree[name].span));
        let is_tight = matches!(written.kind, NodeKind::Name | NodeKind::Group);
        let meant = if is_tight { format!("&{text}.{name}") } else { format!("&({text}).{name}") };
        p.add_fix(report, |p| Fix::replace(p.tree[field].span, &meant).only_reading());
    }
    field
}

/// `&` binds tighter than `.` and `[]`. Two of them are read by the lexer as `&&`.
fn dereferenced(p: &mut Parser) -> NodeId {
    let mut marks = Vec::new();
    while matches!(p.peek(), Tok::Dereference | Tok::And) {
        let mark = p.bump();
        let single =
            |start: u32| Token { kind: Tok::Dereference, span: crate::source::Span { start, end: start + 1 }, ..mark };
        marks.extend((mark.span.start..mark.span.end).map(single));
    }
    marks.into_iter().rfold(p.primary(), |pointer, mark| p.node_from(NodeKind::Prefix, mark, &[pointer]))
}

fn collection_or_range(p: &mut Parser) -> NodeId {
    let (open, mut items) = (p.token(), Vec::new());
    let is_range = p.in_square_brackets(|p| {
        p.separated(&mut items, Tok::CloseBracket, Parser::expression);
        let is_range = items.len() == 1 && p.eat(Tok::Ellipsis);
        items.extend(is_range.then(|| p.expression()));
        is_range
    });
    p.node_from(if is_range { NodeKind::Range } else { NodeKind::Collection }, open, &items)
}
