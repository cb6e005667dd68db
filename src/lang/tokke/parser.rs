use crate::lang::parse::{Grammar, Parser, Precedence};
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;

pub static GRAMMAR: Grammar = Grammar {
    program: |p| p.top_level(Tok::End),
    statement,
    operand,
    infix,
    at_definition: |p| p.at(Tok::Function),
    connectives: ["&&", "||"],
    end_statement,
    spans_lines: false,
    has_empty_statements: true,
    braces_optional: false,
    has_decimals: true,
    has_sized_types: false,
};

/// `^` binds tighter than the prefix operators.
const POWER: u8 = 9;

fn infix(token: Tok) -> Option<Precedence> {
    Some(Precedence::Left(match token {
        Tok::Or => 1,
        Tok::Xor => 2,
        Tok::And => 3,
        Tok::Equal | Tok::NotEqual => 4,
        Tok::Less | Tok::LessEqual | Tok::Greater | Tok::GreaterEqual => 5,
        Tok::ShiftLeft | Tok::ShiftRight => 6,
        Tok::Plus | Tok::Minus => 7,
        Tok::Star | Tok::Slash | Tok::Percent => 8,
        Tok::Power => POWER,
        _ => return None,
    }))
}

fn statement(p: &mut Parser) -> NodeId {
    if let Some(node) = p.common_statement() {
        return node;
    }
    let first = p.token();
    if p.eat(Tok::For) {
        return for_statement(p, first);
    }
    if p.eat(Tok::Function) {
        let result = if p.at_all(&[Tok::Name, Tok::OpenParen]) { p.missing(Msg::WantedResultType) } else { ty(p) };
        let name = p.name();
        return p.typed_function(first, result, name, ty);
    }
    if !p.at_declaration() {
        let node = p.simple_statement(true);
        return p.finish(node);
    }
    let (declared, name) = (ty(p), p.name());
    if p.peek_continuing() == Tok::OpenParen {
        p.missing_keyword(first, "def");
        return p.typed_function(first, declared, name, ty);
    }
    let declared = p.refuse_brackets_after_name(declared);
    let node = p.declaration(first, declared, name);
    p.finish(node)
}

/// A semicolon or a line end.
fn end_statement(p: &mut Parser) {
    if !p.eat(Tok::Semicolon) && !p.at_boundary() {
        p.expected_with_hint(Msg::WantedLineEnd, p.ending_hint());
    }
}

fn for_statement(p: &mut Parser, keyword: Token) -> NodeId {
    if p.at(Tok::OpenParen) && [2, 3].iter().any(|&distance| p.ahead(distance).kind == Tok::In) {
        return p.for_each(keyword);
    }
    if matches!(p.peek(), Tok::OpenParen | Tok::TypeName) && p.ahead(2).kind != Tok::In {
        return p.counting_for(keyword, |p| p.for_clause(ty, true));
    }
    let [name, collection] = p.iteration();
    let body = p.body(false);
    p.node_from(NodeKind::ForEach, keyword, &[name, collection, body])
}

fn ty(p: &mut Parser) -> NodeId {
    let element = p.type_name();
    p.array_suffixes(element)
}

fn operand(p: &mut Parser) -> NodeId {
    let mut value = match p.peek() {
        Tok::Minus | Tok::Not | Tok::Increment | Tok::Decrement => return p.prefix(POWER),
        Tok::OpenBracket => p.collection(Tok::OpenBracket, Tok::CloseBracket),
        Tok::New => return new(p),
        Tok::TypeName if p.ahead(1).kind == Tok::OpenBracket && p.ahead(2).kind != Tok::CloseBracket => return new(p),
        _ => p.primary(),
    };
    loop {
        value = match p.peek_continuing() {
            Tok::OpenBracket => p.index(value),
            Tok::Increment | Tok::Decrement => p.postfix(value),
            _ => return value,
        };
    }
}

/// `int[2][3]`, with or without `new`.
fn new(p: &mut Parser) -> NodeId {
    let first = p.token();
    p.eat(Tok::New);
    let mut parts = vec![p.type_name()];
    while parts.len() == 1 || p.peek_continuing() == Tok::OpenBracket {
        p.check_nesting(parts.len() - 1);
        parts.push(p.in_square_brackets(Parser::expression));
    }
    p.node_from(NodeKind::New, first, &parts)
}
