use crate::diagnostic::{Advice, Fix, diagnostic};
use crate::lang::parse::{Grammar, OpenBlock, Parser, Precedence};
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, phrase};

pub static GRAMMAR: Grammar = Grammar {
    program: |p| p.top_level(Tok::End),
    statement,
    operand,
    infix,
    at_definition,
    connectives: ["&&", "||"],
    end_statement: |p| p.expect_semicolon(),
    spans_lines: true,
    has_empty_statements: true,
    braces_optional: false,
    has_decimals: true,
    has_sized_types: false,
};

/// `!` takes in a whole comparison; `-` and casts bind tighter than every binary operator.
const NOT: u8 = 4;
const UNARY: u8 = 8;

fn infix(token: Tok) -> Option<Precedence> {
    Some(match token {
        Tok::Question => Precedence::Right(1),
        Tok::Or => Precedence::Left(2),
        Tok::And => Precedence::Left(3),
        Tok::Equal | Tok::NotEqual | Tok::Less | Tok::LessEqual | Tok::Greater | Tok::GreaterEqual => {
            Precedence::Left(4)
        }
        Tok::Plus | Tok::Minus => Precedence::Left(5),
        Tok::Star | Tok::Slash | Tok::Percent => Precedence::Left(6),
        Tok::Power => Precedence::Right(7),
        _ => return None,
    })
}

fn at_entry_point(p: &Parser) -> bool {
    p.at_all(&[Tok::Name, Tok::Name]) && (p.at_word("exec") || p.at_word("main"))
}

fn at_definition(p: &Parser) -> bool {
    p.at_all(&[Tok::TypeName, Tok::Name, Tok::OpenParen]) || at_entry_point(p)
}

fn statement(p: &mut Parser) -> NodeId {
    if let Some(node) = p.common_statement() {
        return node;
    }
    let first = p.token();
    let node = match first.kind {
        Tok::For => {
            p.bump();
            return p.counting_for(first, |p| p.for_clause(ty, false));
        }
        Tok::Switch => return switch(p),
        _ if at_entry_point(p) => {
            p.bump();
            let name = p.name();
            let call = p.call(NodeKind::Call, vec![name]);
            p.node_from(NodeKind::Entry, first, &[call])
        }
        Tok::Name if at_untyped_function(p) => {
            let result = p.missing(Msg::WantedResultType);
            let name = p.name();
            return p.typed_function(first, result, name, ty);
        }
        _ if p.at_declaration() => {
            let (declared, name) = (ty(p), p.name());
            if p.at(Tok::OpenParen) || matches!(p.peek(), Tok::TypeName | Tok::CloseParen) && !p.token().starts_line {
                return p.typed_function(first, declared, name, ty);
            }
            let declared = p.refuse_brackets_after_name(declared);
            p.declaration(first, declared, name)
        }
        _ => p.simple_statement(false),
    };
    p.finish(node)
}

/// `f(int n)` or `f() {`.
fn at_untyped_function(p: &Parser) -> bool {
    p.at_all(&[Tok::Name, Tok::OpenParen, Tok::TypeName, Tok::Name])
        || p.at_all(&[Tok::Name, Tok::OpenParen, Tok::CloseParen, Tok::OpenBrace])
}

fn ty(p: &mut Parser) -> NodeId {
    let element = element_type(p);
    p.array_suffixes(element)
}

fn element_type(p: &mut Parser) -> NodeId {
    let first = p.token();
    if !p.eat(Tok::List) {
        return p.type_name();
    }
    let element = p.bracketed(Tok::Less, Tok::Greater, ty);
    p.node_from(NodeKind::ListType, first, &[element])
}

fn switch(p: &mut Parser) -> NodeId {
    let first = p.bump();
    let mut parts = vec![p.bracketed(Tok::OpenParen, Tok::CloseParen, Parser::expression)];
    p.reach_body();
    p.braced(|p, block| {
        while !p.is_over(block) {
            parts.push(p.guarded(|p| switch_clause(p, block)));
        }
    });
    p.node_from(NodeKind::Switch, first, &parts)
}

fn switch_clause(p: &mut Parser, block: OpenBlock) -> NodeId {
    let first = p.token();
    let mut parts = Vec::new();
    if !p.eat(Tok::Default) {
        if !p.eat(Tok::Case) {
            p.expected(Msg::WantedCase);
        }
        parts.push(p.expression());
    }
    p.expect(Tok::Colon);
    p.resume();
    let start = p.previous();
    let statements = p.statements(block, &[Tok::Case, Tok::Default]);
    let span = statements.first().map_or(start.span.after(), |&statement| p.tree[statement].span);
    parts.push(p.node(NodeKind::Block, span, start, &statements));
    p.node_from(if parts.len() == 2 { NodeKind::Case } else { NodeKind::Default }, first, &parts)
}

fn operand(p: &mut Parser) -> NodeId {
    let first = p.token();
    let mut value = match first.kind {
        Tok::Not => return p.prefix(NOT),
        Tok::Minus => return p.prefix(UNARY),
        Tok::Increment | Tok::Decrement => return p.refuse_prefix_step(UNARY),
        Tok::OpenParen if p.ahead(1).kind == Tok::TypeName => {
            let parts = [p.bracketed(Tok::OpenParen, Tok::CloseParen, ty), p.expression_at(UNARY)];
            return p.node_from(NodeKind::Cast, first, &parts);
        }
        Tok::OpenBrace if p.opens_no_block() => p.collection(Tok::OpenBrace, Tok::CloseBrace),
        Tok::OpenBracket if p.previous().kind == Tok::Assign => {
            let report = p.next_report();
            p.slip(diagnostic!(MisspeltOperator, first.span, found = "= […]", wanted = "= {…}"));
            let values = p.collection(Tok::OpenBracket, Tok::CloseBracket);
            let edits = [(first.span, "{".to_owned()), (p.previous().span, "}".to_owned())];
            p.add_fix(report, |_| Fix::new(phrase!(FixReplace, text = "{…}"), edits).only_reading());
            values
        }
        Tok::New => return new(p),
        _ => p.primary(),
    };
    loop {
        value = match p.peek() {
            Tok::OpenBracket if p.ahead(1).kind == Tok::OpenBracket => {
                let open = p.token();
                let index = p.in_square_brackets(|p| p.in_square_brackets(Parser::expression));
                p.node_around(NodeKind::ListIndex, open, &[value, index])
            }
            Tok::OpenBracket => p.index(value),
            Tok::Increment | Tok::Decrement => p.postfix(value),
            Tok::Dot => {
                p.bump();
                let name = p.name();
                if !p.at(Tok::OpenParen) {
                    p.expected_with_hint(phrase!(Quoted, text = "("), Some(Msg::HintOnlyAdd.into()));
                    return p.node_around(NodeKind::MethodCall, first, &[value, name]);
                }
                p.call(NodeKind::MethodCall, vec![value, name])
            }
            _ => return value,
        };
    }
}

fn new(p: &mut Parser) -> NodeId {
    let first = p.bump();
    let mut parts = vec![element_type(p)];
    if p.tree[parts[0]].kind != NodeKind::ListType {
        parts.push(p.in_square_brackets(Parser::expression));
    } else if p.at(Tok::OpenParen) {
        let hint = phrase!(HintNewList, ty = p.text_of(p.tree[parts[0]].span));
        let is_empty = p.ahead(1).kind == Tok::CloseParen;
        let fix = is_empty.then(|| Fix::remove(p.token().span.to(p.ahead(1).span), "()").only_reading());
        p.expected_with_hint(phrase!(Quoted, text = ";"), Some(Advice { hint, fix }));
    }
    p.node_from(NodeKind::New, first, &parts)
}
