use crate::diagnostic::{Fix, diagnostic};
use crate::lang::parse::{Grammar, Parser, Precedence};
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, phrase};

pub static GRAMMAR: Grammar = Grammar {
    program,
    statement,
    operand,
    infix,
    at_definition: |_| false,
    connectives: ["&", "|"],
    end_statement,
    spans_lines: false,
    has_empty_statements: false,
    braces_optional: false,
    has_decimals: false,
    has_sized_types: false,
};

const UNARY: u8 = 6;

fn infix(token: Tok) -> Option<Precedence> {
    Some(Precedence::Left(match token {
        Tok::Or => 1,
        Tok::And => 2,
        Tok::Equal | Tok::NotEqual | Tok::Less | Tok::LessEqual | Tok::Greater | Tok::GreaterEqual => 3,
        Tok::Plus | Tok::Minus => 4,
        Tok::Star | Tok::Slash | Tok::Percent => 5,
        _ => return None,
    }))
}

fn program(p: &mut Parser) -> Vec<NodeId> {
    if !p.eat(Tok::Start) {
        let fix = Fix::insert_before(p.token().span, "#start\n").only_reading_if(!p.has_ahead(Tok::Start));
        p.slip(diagnostic!(MissingFrame, p.token().span, mark = "#start").with_fix(fix));
    }
    let statements = p.top_level(Tok::Finish);
    if !p.eat(Tok::Finish) {
        let gap = p.text_of(p.previous().span.to(p.token().span));
        let fix = Fix::insert_after(p.token().span, if gap.ends_with(['\n', '\r']) { "#end\n" } else { "\n#end" })
            .only_reading();
        p.slip(diagnostic!(MissingFrame, p.previous().span.after(), mark = "#end").with_fix(fix));
    } else if !p.at(Tok::End) {
        p.slip(diagnostic!(Expected, p.token().span, wanted = Msg::EndOfFile, found = p.found()));
    }
    statements
}

fn statement(p: &mut Parser) -> NodeId {
    if let Some(node) = p.common_statement() {
        return node;
    }
    let first = p.token();
    let node = match (first.kind, p.ahead(1).kind) {
        (Tok::For, _) => {
            p.bump();
            return p.for_each(first);
        }
        (Tok::Name, Tok::OpenParen) if p.at_word("for") && p.ahead(3).kind == Tok::In => {
            p.misspelt("loop");
            p.bump();
            return p.for_each(first);
        }
        (Tok::Function, _) => return function(p),
        _ if p.at(Tok::TypeName) || (p.at_two_names() && matches!(p.ahead(2).kind, Tok::Colon | Tok::Assign)) => {
            let parts = [p.type_name(), p.name(), value_after_colon(p).unwrap_or_else(|| missing_value(p))];
            p.node_from(NodeKind::Declaration, first, &parts)
        }
        (Tok::Name, Tok::Colon | Tok::Assign | Tok::Update | Tok::Increment) => assignment(p),
        (Tok::Start, _) => p.missing(Msg::WantedStatement),
        _ => p.expression(),
    };
    p.finish(node)
}

/// Nothing is written: a statement ends with its line, or at a token that cannot continue it.
fn end_statement(p: &mut Parser) {
    let next = p.token().span;
    if p.eat(Tok::Semicolon) {
        p.slip(diagnostic!(NoSemicolons, next).with_fix(Fix::remove(next, ";").only_reading()));
    } else if !p.at_boundary() && (p.at(Tok::CloseParen) || p.peek() != Tok::OpenParen && p.is_in_parentheses()) {
        // What is left of the line cannot be a statement, so the slip is in this one.
        p.expected_with_hint(Msg::WantedLineEnd, p.ending_hint());
    }
}

fn missing_value(p: &mut Parser) -> NodeId {
    p.expected_with_hint(phrase!(Quoted, text = ":"), Some(Msg::HintNeedsInitialValue.into()));
    p.absent()
}

/// `: value`, if it is there. Other languages' `=` is named, and read the same.
fn value_after_colon(p: &mut Parser) -> Option<NodeId> {
    if p.at(Tok::Assign) {
        p.misspelt(":");
    }
    (p.eat(Tok::Colon) || p.eat(Tok::Assign)).then(|| p.expression())
}

fn assignment(p: &mut Parser) -> NodeId {
    let (target, operator) = (p.name(), p.token());
    if let Some(value) = value_after_colon(p) {
        return p.node_around(NodeKind::Assignment, operator, &[target, value]);
    }
    p.refuse_update(target, ":")
}

fn function(p: &mut Parser) -> NodeId {
    let first = p.bump();
    let name = p.name();
    let parameters = p.parameters(|p| {
        let first = p.token();
        let parts = [p.parameter_type(Parser::type_name), p.name(), value_after_colon(p).unwrap_or_else(|| p.absent())];
        p.node_from(NodeKind::Parameter, first, &parts)
    });
    let has_result = p.at(Tok::Colon) || p.at_all(&[Tok::TypeName, Tok::OpenBrace]);
    if has_result {
        p.expect(Tok::Colon);
    }
    let result = if has_result { p.type_name() } else { p.absent() };
    let body = p.body(true);
    p.node_from(NodeKind::Function, first, &[result, name, parameters, body])
}

fn operand(p: &mut Parser) -> NodeId {
    if matches!(p.peek(), Tok::Not | Tok::Minus) { p.prefix(UNARY) } else { p.primary() }
}
