//! The token cursor and the parts of a recovering parser that all the languages share.
//!
//! A statement reports at most one syntax error. After it the parser is *recovering*: it reads on as best it can,
//! silently, until the next statement or block begins.

mod block;
mod declaration;
mod entry;
mod expression;
mod recovery;
mod repair;
mod report;
mod rewrite;
mod statement;

pub use block::OpenBlock;
pub use entry::{ParsedEntry, parse_entry};
pub use expression::Precedence;

use super::lex::Vocabulary;
use super::token::{Tok, Token, TokenClass};
use super::tree::{NodeId, NodeKind, SyntaxTree};
use crate::diagnostic::{Diagnostic, diagnostic};
use crate::locale::Msg;
use crate::source::Span;

/// Levels of brackets, and of blocks.
const MAX_NESTING: usize = 256;
/// Operators in one chain. Chains are not nesting, but each costs stack while it is checked and compiled.
const MAX_CHAIN: usize = 100_000;

/// What a language's own parser provides.
pub struct Grammar {
    pub program: fn(&mut Parser) -> Vec<NodeId>,
    pub statement: fn(&mut Parser) -> NodeId,
    /// Prefix operators, a primary expression and its postfix operators.
    pub operand: fn(&mut Parser) -> NodeId,
    pub infix: fn(Tok) -> Option<Precedence>,
    /// Whether the next tokens begin something that only stands at the top level.
    pub at_definition: fn(&Parser) -> bool,
    /// How it spells `and` and `or`.
    pub connectives: [&'static str; 2],
    /// Reads what ends a statement that has no error so far.
    pub end_statement: fn(&mut Parser),
    /// Whether a statement goes on past a line end, also outside brackets.
    pub spans_lines: bool,
    /// Whether a `;` alone is passed over.
    pub has_empty_statements: bool,
    /// Whether one statement can be the body of an `if` or a loop.
    pub braces_optional: bool,
    pub has_decimals: bool,
    /// Whether an array's size is written in its type.
    pub has_sized_types: bool,
}

pub struct Parsed {
    pub tree: SyntaxTree,
    /// Names in text that had to be skipped. One of them may have been a declaration.
    pub skipped_names: Vec<Span>,
}

pub struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    grammar: &'a Grammar,
    vocabulary: &'a Vocabulary,
    pub tree: SyntaxTree,
    diagnostics: &'a mut Vec<Diagnostic>,
    skipped_names: Vec<Span>,
    statement: StatementState,
    braces: block::Braces,
    blocks: usize,
    brackets: usize,
    chain: usize,
    /// A limit was passed, and the rest of the file is not read.
    gave_up: bool,
    /// The first errors that one mark more or less might mend.
    stumbles: Vec<repair::Stumble>,
    /// It only has to tell whether a repair works, so hints are not worth their time.
    is_trial: bool,
}

#[derive(Clone, Copy, Default)]
struct StatementState {
    first_token: usize,
    recovering: bool,
    damaged: bool,
    /// Inside a condition, where `=` must have meant `==`.
    comparing: bool,
}

pub fn parse(
    text: &str,
    tokens: &[Token],
    grammar: &Grammar,
    vocabulary: &Vocabulary,
    diagnostics: &mut Vec<Diagnostic>,
) -> Parsed {
    parse_into(SyntaxTree::default(), text, tokens, grammar, vocabulary, diagnostics)
}

/// Tokens that must be one expression and nothing more.
pub fn expression_alone(
    text: &str,
    tokens: &[Token],
    grammar: &Grammar,
    vocabulary: &Vocabulary,
    diagnostics: &mut Vec<Diagnostic>,
) -> (SyntaxTree, NodeId) {
    let mut parser = Parser::new(text, tokens, grammar, vocabulary, diagnostics);
    let expression = parser.expression();
    if !parser.at(Tok::End) {
        parser.expected(if parser.at(Tok::Assign) { Msg::WantedEquality } else { Msg::WantedEndOfExpression });
    }
    (parser.tree, expression)
}

/// Adds a program to a tree, whose root it becomes.
pub fn parse_into(
    tree: SyntaxTree,
    text: &str,
    tokens: &[Token],
    grammar: &Grammar,
    vocabulary: &Vocabulary,
    diagnostics: &mut Vec<Diagnostic>,
) -> Parsed {
    let mut parser = Parser { tree, ..Parser::new(text, tokens, grammar, vocabulary, diagnostics) };
    let statements = (grammar.program)(&mut parser);
    parser.offer_repairs();
    parser.tree.add(NodeKind::Program, Span::new(0, text.len()), (Tok::End, Span::default()), &statements);
    Parsed { tree: parser.tree, skipped_names: parser.skipped_names }
}

impl<'a> Parser<'a> {
    fn new(
        text: &'a str,
        tokens: &'a [Token],
        grammar: &'a Grammar,
        vocabulary: &'a Vocabulary,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Parser<'a> {
        Parser {
            text,
            tokens,
            at: 0,
            grammar,
            vocabulary,
            tree: SyntaxTree::default(),
            diagnostics,
            skipped_names: Vec::new(),
            statement: StatementState::default(),
            braces: block::Braces::new(tokens),
            blocks: 0,
            brackets: 0,
            chain: 0,
            gave_up: false,
            stumbles: Vec::new(),
            is_trial: false,
        }
    }

    pub fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    pub fn token(&self) -> Token {
        self.tokens[self.at]
    }

    pub fn peek(&self) -> Tok {
        self.tokens[self.at].kind
    }

    pub fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    pub fn text_of(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn at(&self, kind: Tok) -> bool {
        self.peek() == kind
    }

    pub fn has_ahead(&self, kind: Tok) -> bool {
        self.tokens[self.at..].iter().any(|token| token.kind == kind)
    }

    /// Whether the next tokens are these.
    pub fn at_all(&self, kinds: &[Tok]) -> bool {
        kinds.iter().enumerate().all(|(distance, &kind)| self.ahead(distance).kind == kind)
    }

    /// Whether the next token is this name, which is no keyword but means something here.
    pub fn at_word(&self, word: &str) -> bool {
        self.at(Tok::Name) && self.vocabulary.is_same(self.text_of(self.token().span), word)
    }

    /// Whether the next token can belong to the statement so far, as far as line ends go.
    pub fn continues(&self) -> bool {
        self.grammar.spans_lines || self.brackets > 0 || !self.token().starts_line
    }

    /// The next token, unless a line end has finished the statement.
    pub fn peek_continuing(&self) -> Tok {
        if self.continues() { self.peek() } else { Tok::End }
    }

    pub fn bump(&mut self) -> Token {
        let token = self.token();
        // An error between two lines belongs to neither statement.
        self.statement.damaged |= token.suspect && (!token.starts_line || token.kind <= Tok::Character);
        self.at += usize::from(token.kind != Tok::End);
        token
    }

    pub fn eat(&mut self, kind: Tok) -> bool {
        self.at(kind) && self.bump().kind == kind
    }

    pub fn expect(&mut self, kind: Tok) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected_token(kind, None);
        }
        found
    }

    /// A node from `start` to the last token read.
    pub fn node(&mut self, kind: NodeKind, start: Span, token: Token, children: &[NodeId]) -> NodeId {
        let span = Span { start: start.start, end: self.previous().span.end.max(start.end) };
        let node = self.tree.add(kind, span, (token.kind, token.span), children);
        if self.tree[node].height as usize > MAX_CHAIN {
            self.give_up(token.span, Msg::LimitChain, MAX_CHAIN);
        }
        node
    }

    /// A node that starts with its own token.
    pub fn node_from(&mut self, kind: NodeKind, first: Token, children: &[NodeId]) -> NodeId {
        self.node(kind, first.span, first, children)
    }

    /// A node that starts with its first child.
    pub fn node_around(&mut self, kind: NodeKind, token: Token, children: &[NodeId]) -> NodeId {
        self.node(kind, self.tree[children[0]].span, token, children)
    }

    pub fn leaf(&mut self, kind: NodeKind) -> NodeId {
        let token = self.bump();
        self.node_from(kind, token, &[])
    }

    fn placeholder(&mut self, kind: NodeKind) -> NodeId {
        let span = self.previous().span.after();
        self.tree.add(kind, span, (Tok::End, span), &[])
    }

    pub fn absent(&mut self) -> NodeId {
        self.placeholder(NodeKind::Absent)
    }

    /// Reports a missing part, and stands in for it.
    pub fn missing(&mut self, wanted: Msg) -> NodeId {
        self.expected(wanted);
        self.placeholder(NodeKind::Unreadable)
    }

    pub fn name(&mut self) -> NodeId {
        let token = self.token();
        // In `for (in …)`, the keyword is in its place and the name is missing.
        let is_in_place =
            token.kind == Tok::In && self.previous().kind != Tok::TypeName && self.ahead(1).kind != Tok::In;
        if token.kind.class() == TokenClass::Keyword && !token.starts_line && !is_in_place {
            self.error(diagnostic!(KeywordAsName, token.span, name = self.text_of(token.span)));
            return self.leaf(NodeKind::Unreadable);
        }
        if self.at(Tok::Name) { self.leaf(NodeKind::Name) } else { self.missing(Msg::WantedName) }
    }

    /// A type's keyword, or a name that the checker will find to be a type or not.
    pub fn type_name(&mut self) -> NodeId {
        if matches!(self.peek(), Tok::TypeName | Tok::Name) {
            self.leaf(NodeKind::Type)
        } else {
            self.missing(Msg::WantedType)
        }
    }

    fn give_up(&mut self, span: Span, what: Msg, limit: usize) {
        if !std::mem::replace(&mut self.gave_up, true) {
            self.diagnostics.push(diagnostic!(TooComplex, span, what = what, limit = limit));
            self.skip_to(self.tokens.len() - 1);
        }
        self.statement.damaged = true;
    }

    /// Gives up if one more level would pass the limit.
    pub fn check_nesting(&mut self, levels: usize) {
        if levels >= MAX_NESTING {
            self.give_up(self.previous().span, Msg::LimitNesting, MAX_NESTING);
        }
    }
}
