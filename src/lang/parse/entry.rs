//! An entry typed at a prompt: statements with no frame around them, of which the last may be a bare expression.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::lang::Language;
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind, SyntaxTree};

pub struct ParsedEntry {
    /// The earlier tree with this entry's nodes, and no root yet.
    pub tree: SyntaxTree,
    pub statements: Vec<NodeId>,
    /// The expression at its end.
    pub value: Option<NodeId>,
}

pub fn parse_entry(
    text: &str,
    tokens: &[Token],
    language: &Language,
    tree: SyntaxTree,
    diagnostics: &mut Vec<Diagnostic>,
) -> ParsedEntry {
    let mut parser = Parser::new(text, tokens, language.grammar, language.vocabulary, diagnostics);
    parser.tree = tree;
    let (mut statements, mut value) = (Vec::new(), None);
    while !parser.at(Tok::End) {
        if parser.at_last_expression() {
            value = Some(parser.guarded(Parser::expression));
            break;
        }
        if parser.at(Tok::CloseBrace) {
            statements.extend(parser.top_level(Tok::End));
        } else {
            parser.next_statement(&mut statements);
        }
    }
    ParsedEntry { tree: parser.tree, statements, value }
}

impl Parser<'_> {
    /// Whether all that is left is an expression, other than one that is written for its effect.
    fn at_last_expression(&self) -> bool {
        let (mut errors, rest) = (Vec::new(), &self.tokens[self.at..]);
        if rest.iter().rev().skip(2).any(|token| token.kind == Tok::Semicolon) {
            return false;
        }
        let mut trial = Parser::new(self.text, rest, self.grammar, self.vocabulary, &mut errors);
        trial.is_trial = true;
        let value = trial.expression();
        let (node, is_ended) = (trial.tree[value], trial.eat(Tok::Semicolon));
        let is_call = matches!(node.kind, NodeKind::Call | NodeKind::MethodCall | NodeKind::Input);
        let is_statement = matches!(node.token, Tok::Increment | Tok::Decrement) || (is_call && is_ended);
        trial.at(Tok::End) && !is_statement && errors.is_empty()
    }
}
