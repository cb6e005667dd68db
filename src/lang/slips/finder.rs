//! The walk over the tokens, and the questions that every kind of slip asks about them.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::meaning::{Meaning, Word, fold};
use super::slip::{Remedy, Slip};
use super::{Family, names, preamble};
use crate::lang::Analysis;
use crate::lang::token::{Tok, Token};
use crate::source::Span;

/// A recogniser is given a token's index. If it finds a slip there, it gives the index at which to go on.
pub struct Finder<'a> {
    pub first: &'a Analysis,
    pub text: &'a str,
    pub family: Family,
    pub tokens: Vec<Token>,
    /// For each token. A name that the program declares means nothing here.
    pub words: Vec<Option<Word>>,
    /// For each opening bracket, the one that closes it, or else 0.
    partners: OnceCell<Vec<usize>>,
    pub types: OnceCell<FxHashMap<&'a str, Option<String>>>,
    /// Whether blocks end with words, as `FinSi`.
    pub has_end_words: bool,
    /// Where each `Dimension` is.
    pub dimensions: Vec<usize>,
    /// The variable that holds the result of the PSeInt function being read.
    pub result: Option<&'a str>,
    /// Where the body of a header that was just read starts.
    pub body: usize,
    pub slips: Vec<Slip>,
}

pub fn find(first: &Analysis) -> Vec<Slip> {
    let mut finder = Finder {
        first,
        text: &first.source.text,
        family: first.language.family,
        tokens: first.tokens.clone(),
        words: Vec::new(),
        partners: OnceCell::new(),
        types: OnceCell::new(),
        has_end_words: false,
        dimensions: Vec::new(),
        result: None,
        body: 0,
        slips: Vec::new(),
    };
    preamble::take_out_comments(&mut finder);
    names::classify(&mut finder);
    let mut at = 0;
    while at < finder.tokens.len() {
        let Token { kind, starts_line, .. } = finder.tokens[at];
        let may_be_label = starts_line && kind <= Tok::Character;
        let may_slip = may_be_label || finder.words[at].is_some() || matches!(kind, Tok::Name | Tok::Dot);
        let next = if may_slip { finder.slip_at(at) } else { None };
        at = next.unwrap_or(0).max(at + 1);
    }
    finder.slips
}

impl<'a> Finder<'a> {
    fn slip_at(&mut self, at: usize) -> Option<usize> {
        let in_statement = if self.starts_statement(at) { self.statement(at) } else { None };
        in_statement.or_else(|| self.expression(at))
    }

    fn statement(&mut self, at: usize) -> Option<usize> {
        let Some(meaning) = self.meaning(at) else { return self.arrow_assignment(at).or_else(|| self.label(at)) };
        match meaning {
            Meaning::If if self.meaning(at + 1) == Some(Meaning::Not) && self.opens_body(at + 2) => {
                self.otherwise(at, at + 1)
            }
            Meaning::If | Meaning::Elif | Meaning::While | Meaning::Switch => self.conditional(at, at),
            Meaning::Else => self.otherwise(at, at),
            Meaning::Do | Meaning::Repeat => self.repeat(at),
            Meaning::Until => self.until(at),
            Meaning::For => self.for_loop(at),
            Meaning::Case | Meaning::Default | Meaning::In => self.label(at),
            Meaning::Break | Meaning::Continue | Meaning::Return => self.jump(at),
            Meaning::End | Meaning::EndProgram => self.end(at),
            Meaning::Program | Meaning::Begin => self.program(at),
            Meaning::Import => self.import(at),
            Meaning::Class => self.class(at),
            Meaning::Modifier => self.class(at).or_else(|| self.function(at)).or_else(|| self.modifiers(at)),
            Meaning::Function | Meaning::Type(_) => self.function(at),
            Meaning::Define => self.define(at).or_else(|| self.function(at)),
            Meaning::Dimension => self.dimension(at),
            Meaning::Read | Meaning::Cin | Meaning::Scanner => self.read_statement(at, at),
            Meaning::PrintLine | Meaning::Printf | Meaning::Cout | Meaning::Console => self.output(at),
            _ => None,
        }
    }

    /// Notes a slip, in the tongue of the word at `at`.
    pub fn report(&mut self, at: usize, slip: Slip, next: usize) -> Option<usize> {
        let is_spanish = self.words.get(at).copied().flatten().is_some_and(|word| word.is_spanish);
        self.slips.push(Slip { is_spanish, ..slip });
        Some(next)
    }

    /// The slip of writing the tokens from `at` to `last` for one word.
    pub fn rename(&mut self, at: usize, last: usize, wanted: &str) -> Option<usize> {
        let span = self.span(at, last);
        if self.first.language.vocabulary.is_same(&self.text[span.range()], wanted) {
            return None;
        }
        self.report(at, Slip::replace(span, wanted), last + 1)
    }

    pub fn removal(&self, at: usize, last: usize) -> Slip {
        Slip::new(self.span(at, last), Remedy::Remove).change(self.with_its_line(self.span(at, last)), "")
    }

    /// The whole line, if there is nothing else on it.
    pub fn with_its_line(&self, span: Span) -> Span {
        let before = self.text[..span.start as usize].trim_end_matches([' ', '\t']);
        let after = self.text[span.end as usize..].trim_start_matches([' ', '\t', '\r']);
        if (before.is_empty() || before.ends_with('\n')) && (after.is_empty() || after.starts_with('\n')) {
            return Span::new(before.len(), self.text.len() - after.len().saturating_sub(1));
        }
        span
    }

    pub fn kind(&self, at: usize) -> Tok {
        self.tokens.get(at).map_or(Tok::End, |token| token.kind)
    }

    pub fn before(&self, at: usize) -> Tok {
        self.kind(at.wrapping_sub(1))
    }

    pub fn meaning(&self, at: usize) -> Option<Meaning> {
        self.words.get(at)?.map(|word| word.meaning)
    }

    pub fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| &self.text[token.span.range()])
    }

    pub fn is_word(&self, at: usize, words: &[&str]) -> bool {
        self.kind(at) == Tok::Name && words.contains(&&*fold(self.word(at)))
    }

    pub fn span(&self, at: usize, last: usize) -> Span {
        self.tokens[at].span.to(self.tokens[last.min(self.tokens.len() - 1)].span)
    }

    pub fn slice(&self, tokens: Range<usize>) -> &'a str {
        if tokens.is_empty() || tokens.start >= self.tokens.len() {
            ""
        } else {
            &self.text[self.span(tokens.start, tokens.end - 1).range()]
        }
    }

    /// The white space that the token's line starts with.
    pub fn margin(&self, at: usize) -> &'a str {
        let before = &self.text[..self.tokens[at].span.start as usize];
        let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start().len()]
    }

    /// Whether the token is on the line of the one before.
    pub fn continues(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|token| !token.starts_line)
    }

    pub fn starts_statement(&self, at: usize) -> bool {
        let follows_mark = matches!(
            self.before(at),
            Tok::Semicolon | Tok::OpenBrace | Tok::CloseBrace | Tok::Colon | Tok::Else | Tok::Start | Tok::CloseParen
        );
        follows_mark || !self.continues(at) || at == self.body
    }

    pub fn is_arrow(&self, at: usize) -> bool {
        matches!((self.kind(at), self.kind(at + 1)), (Tok::Less, Tok::Minus) | (Tok::Colon, Tok::Assign))
            && self.tokens[at].span.end == self.tokens[at + 1].span.start
    }

    pub fn partner(&self, open: usize) -> Option<usize> {
        let partners = self.partners.get_or_init(|| {
            let (mut partners, mut open) = (vec![0; self.tokens.len()], [Vec::new(), Vec::new(), Vec::new()]);
            for (at, token) in self.tokens.iter().enumerate() {
                let (kind, opens) = match token.kind {
                    Tok::OpenParen | Tok::CloseParen => (0, token.kind == Tok::OpenParen),
                    Tok::OpenBracket | Tok::CloseBracket => (1, token.kind == Tok::OpenBracket),
                    Tok::OpenBrace | Tok::CloseBrace => (2, token.kind == Tok::OpenBrace),
                    _ => continue,
                };
                if opens {
                    open[kind].push(at);
                } else if let Some(opener) = open[kind].pop() {
                    partners[opener] = at;
                }
            }
            partners
        });
        partners.get(open).copied().filter(|&close| close > 0)
    }

    /// The `)` of the `(` at `open`, if that is one.
    pub fn closing_paren(&self, open: usize) -> Option<usize> {
        if self.kind(open) == Tok::OpenParen { self.partner(open) } else { None }
    }

    /// The token after this one, or after its brackets.
    pub fn skip(&self, at: usize) -> usize {
        let opens = matches!(self.kind(at), Tok::OpenParen | Tok::OpenBracket);
        (if opens { self.partner(at).unwrap_or(at) } else { at }) + 1
    }

    /// The first token outside brackets that is wanted, or that is past the statement.
    pub fn seek(&self, mut at: usize, is_wanted: impl Fn(usize) -> bool) -> usize {
        while !self.ends_statement(at) && !is_wanted(at) {
            at = self.skip(at);
        }
        at
    }

    pub fn ends_statement(&self, at: usize) -> bool {
        !self.continues(at) || matches!(self.kind(at), Tok::Semicolon | Tok::CloseBrace | Tok::Finish)
    }

    pub fn statement_end(&self, at: usize) -> usize {
        self.seek(at + 1, |next| matches!(self.meaning(next), Some(Meaning::End | Meaning::Else)) && self.has_end_words)
    }

    /// The last token of the statement that ends at `end`, its `;` included.
    pub fn last_of_statement(&self, end: usize) -> usize {
        if self.kind(end) == Tok::Semicolon { end } else { end - 1 }
    }

    /// What a statement that ends at `end` still lacks.
    pub fn missing_terminator(&self, end: usize) -> &'static str {
        if self.kind(end) == Tok::Semicolon { "" } else { self.family.terminator() }
    }

    /// The stretches between separators outside brackets.
    pub fn split(&self, tokens: Range<usize>, separators: &[Tok]) -> Vec<Range<usize>> {
        let (mut parts, mut start, mut at) = (Vec::new(), tokens.start, tokens.start);
        while at < tokens.end {
            if separators.contains(&self.kind(at)) {
                parts.push(start..at);
                start = at + 1;
            }
            at = self.skip(at);
        }
        parts.push(start..tokens.end);
        parts.retain(|part| !part.is_empty());
        parts
    }
}
