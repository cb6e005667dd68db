//! Blocks. When a file's braces do not add up, its indentation tells which one is missing, and where.

use rustc_hash::FxHashMap;

use super::Parser;
use super::recovery::LOOKAHEAD;
use crate::diagnostic::{Fix, diagnostic};
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;
use crate::source::Span;

pub struct Braces {
    /// How many more `{` than `}` the file has, less those accounted for.
    pub unclosed: isize,
    /// When some are unclosed: the `}` that each `{` pairs with by counting alone.
    partners: FxHashMap<usize, usize>,
}

impl Braces {
    pub fn new(tokens: &[Token]) -> Braces {
        let weight =
            |token: &Token| isize::from(token.kind == Tok::OpenBrace) - isize::from(token.kind == Tok::CloseBrace);
        let mut braces = Braces { unclosed: tokens.iter().map(weight).sum(), partners: FxHashMap::default() };
        if braces.unclosed > 0 {
            let mut open = Vec::new();
            for (position, token) in tokens.iter().enumerate() {
                match token.kind {
                    Tok::OpenBrace => open.push(position),
                    Tok::CloseBrace => braces.partners.extend(open.pop().map(|open| (open, position))),
                    _ => {}
                }
            }
        }
        braces
    }
}

/// A block being read.
#[derive(Clone, Copy)]
pub struct OpenBlock {
    /// The indentation of the statement it belongs to.
    indent: u8,
    /// It may be one that was left open.
    doubtful: bool,
    is_indented: bool,
}

impl Parser<'_> {
    /// The statements of a whole file, up to a token that ends it.
    pub fn top_level(&mut self, end: Tok) -> Vec<NodeId> {
        let mut statements = Vec::new();
        while !self.at(end) && !self.at(Tok::End) {
            if self.at(Tok::CloseBrace) {
                self.braces.unclosed += 1;
                let brace = self.token().span;
                statements.push(self.guarded(|this| {
                    this.slip(diagnostic!(UnopenedBrace, brace).with_fix(Fix::remove(brace, "}")));
                    this.leaf(NodeKind::Unreadable)
                }));
            } else {
                self.next_statement(&mut statements);
            }
        }
        statements
    }

    pub(super) fn next_statement(&mut self, statements: &mut Vec<NodeId>) {
        if !(self.grammar.has_empty_statements && self.eat(Tok::Semicolon)) {
            statements.push(self.statement());
        }
    }

    /// Statements up to the end of the block, or up to one of these tokens.
    pub fn statements(&mut self, block: OpenBlock, ends: &[Tok]) -> Vec<NodeId> {
        let mut statements = Vec::new();
        while !self.is_over(block) && !ends.contains(&self.peek()) {
            self.next_statement(&mut statements);
        }
        statements
    }

    pub fn is_over(&self, block: OpenBlock) -> bool {
        matches!(self.peek(), Tok::CloseBrace | Tok::End | Tok::Finish) || self.has_run_on(block)
    }

    /// Whether the next token belongs after a `}` that is missing.
    fn has_run_on(&self, block: OpenBlock) -> bool {
        if !block.doubtful || self.braces.unclosed <= 0 {
            return false;
        }
        let next = self.token();
        let may_align = matches!(next.kind, Tok::CloseBrace | Tok::Case | Tok::Default);
        let is_outdented = next.indent < block.indent || (next.indent == block.indent && !may_align);
        (next.starts_line && block.is_indented && is_outdented)
            || matches!(next.kind, Tok::Else | Tok::Elif)
            || (self.grammar.at_definition)(self)
    }

    pub fn block(&mut self) -> NodeId {
        let first = self.token();
        let statements = self.braced(|this, block| this.statements(block, &[]));
        self.node_from(NodeKind::Block, first, &statements)
    }

    /// Reads `{`, the contents and `}`, making do if either brace is missing.
    pub fn braced<T>(&mut self, contents: impl FnOnce(&mut Self, OpenBlock) -> T) -> T {
        let (position, opening) = (self.at, self.token());
        if !self.eat(Tok::OpenBrace) {
            self.report_missing_brace();
            self.braces.unclosed += 1;
        }
        self.resume();
        let (first, indent) = (self.token(), self.tokens[self.statement.first_token].indent);
        let partner = self.braces.partners.get(&position).map(|&partner| self.tokens[partner]);
        let block = OpenBlock {
            indent,
            doubtful: partner.is_none_or(|partner| partner.indent != indent),
            is_indented: !first.starts_line || first.indent > indent,
        };
        self.check_nesting(self.blocks);
        let brackets = std::mem::take(&mut self.brackets);
        self.blocks += 1;
        let result = contents(self, block);
        self.blocks -= 1;
        self.brackets = brackets;
        if self.has_run_on(block) || !self.eat(Tok::CloseBrace) {
            self.braces.unclosed -= 1;
            if opening.kind == Tok::OpenBrace && !self.is_explained() {
                let error = diagnostic!(UnclosedBlock, self.previous().span.after())
                    .with_fix(self.closing_brace(first.starts_line));
                self.diagnostics.push(error.with_label(opening.span, Msg::LabelOpenedHere));
            }
        }
        result
    }

    /// The fix that ends a block after the last token read, on a line of its own if the block's statements are.
    fn closing_brace(&self, has_lines: bool) -> Fix {
        let previous = self.previous().span;
        if !has_lines {
            return Fix::insert_after(previous, " }");
        }
        let header = &self.text[..self.tokens[self.statement.first_token].span.start as usize];
        let margin = &header[header.trim_end_matches([' ', '\t']).len()..];
        // A comment stays on its line, unless it may go on past it.
        let gap = &self.text[previous.end as usize..self.token().span.start as usize];
        let rest = gap.find(['\n', '\r']).filter(|&length| !gap[..length].contains(['*', '~'])).unwrap_or(0);
        Fix::insert_after(Span { end: previous.end + rest as u32, ..previous }, &format!("\n{margin}}}"))
    }

    /// The fix for a body of one statement, just read, that has no braces.
    fn both_braces(&self, header: Span, first: Token) -> Fix {
        let closing = self.closing_brace(first.starts_line).edits.into_iter().map(|edit| (edit.span, edit.text));
        let fix = Fix::new(Msg::FixAddBraces, [(header.after(), " {".to_owned())].into_iter().chain(closing));
        // More statements, indented or on the same line, may have been meant as part of it.
        let is_own_else = self.at(Tok::Else) && self.token().indent == self.tokens[self.statement.first_token].indent;
        let is_over =
            self.at(Tok::End) || if self.at(Tok::Else) { is_own_else } else { self.starts_line_at_own_level() };
        fix.only_reading_if(self.braces.unclosed == 0 && is_over)
    }

    fn report_missing_brace(&mut self) {
        let error = diagnostic!(MissingBrace, self.previous().span.after());
        // A `{` alone mends it only if the file has a `}` to spare.
        self.error(if self.braces.unclosed < 0 {
            error.with_optional_fix(self.insertion(Tok::OpenBrace))
        } else {
            error
        });
    }

    /// The body of a function, an `if` or a loop.
    pub fn body(&mut self, is_function: bool) -> NodeId {
        self.reach_body();
        if self.at(Tok::OpenBrace) || (self.braces.unclosed < 0 && (is_function || self.closing_brace_follows())) {
            return self.block();
        }
        let needs_braces = is_function || !self.grammar.braces_optional;
        let (header, report) = (self.previous().span, self.next_report().filter(|_| needs_braces));
        if needs_braces {
            self.report_missing_brace();
        }
        let first = self.token();
        if self.statement.recovering && self.starts_line_at_own_level()
            || matches!(first.kind, Tok::CloseBrace | Tok::End)
        {
            return self.missing(Msg::WantedStatement);
        }
        self.check_nesting(self.blocks);
        self.blocks += 1;
        let statement = self.statement();
        self.blocks -= 1;
        if let Some(index) =
            report.filter(|&index| index + 1 == self.diagnostics.len() && !self.tree[statement].damaged)
        {
            let fix = self.both_braces(header, first);
            self.diagnostics[index].fixes.push(fix);
        }
        self.resume();
        self.node_from(NodeKind::Block, first, &[statement])
    }

    /// Passes over whatever stands between a header and its body.
    pub fn reach_body(&mut self) {
        if self.at(Tok::Semicolon) && !self.statement.recovering {
            let semicolon = self.token().span;
            let fix = Fix::remove(semicolon, ";").only_reading_if(self.ahead(1).kind == Tok::OpenBrace);
            self.error(diagnostic!(SemicolonBeforeBody, semicolon).with_fix(fix));
            self.bump();
        }
        if self.at(Tok::OpenBrace) {
            return;
        }
        let rest = self.tokens[self.at..].iter().take(LOOKAHEAD);
        let brace = rest.enumerate().find(|(_, token)| token.starts_line || token.kind == Tok::OpenBrace);
        // A header whose parentheses closed too early goes on with an operator.
        let goes_on = (self.grammar.infix)(self.peek()).is_some() && self.is_in_parentheses();
        let is_junk =
            self.statement.recovering || goes_on || matches!(self.peek(), Tok::CloseParen | Tok::CloseBracket);
        if let Some((distance, _)) = brace.filter(|(_, token)| is_junk && token.kind == Tok::OpenBrace) {
            self.expected_with_hint(crate::locale::phrase!(Quoted, text = "{"), self.ending_hint());
            self.skip_to(self.at + distance);
        }
    }

    fn starts_line_at_own_level(&self) -> bool {
        self.token().starts_line && self.token().indent <= self.tokens[self.statement.first_token].indent
    }

    /// Whether a `}` stands where the end of a block starting here would.
    fn closing_brace_follows(&self) -> bool {
        let indent = self.tokens[self.statement.first_token].indent;
        let (mut depth, mut same_line) = (0, true);
        for token in self.tokens[self.at..].iter().take(LOOKAHEAD) {
            same_line &= !token.starts_line;
            match token.kind {
                Tok::CloseBrace if depth == 0 => return same_line || token.indent == indent,
                Tok::CloseBrace => depth -= 1,
                _ if token.starts_line && token.indent <= indent => return false,
                Tok::OpenBrace => depth += 1,
                _ => {}
            }
        }
        false
    }
}
