//! From lexemes to tokens and comments, with the errors on the way.

use super::Lexeme;
use super::vocabulary::{KeywordFilter, Vocabulary, is_letter, is_word_character};
use crate::diagnostic::{Diagnostic, Fix, diagnostic};
use crate::lang::token::{Comment, Tok, Token};
use crate::locale::Msg;
use crate::source::Span;
use crate::source::visible::shorten;
use logos::{Lexer, Logos};

pub struct Scanned {
    /// The last is always [`Tok::End`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Comment>,
}

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub vocabulary: &'a Vocabulary,
    keyword_filter: KeywordFilter,
    pub tokens: Vec<Token>,
    comments: Vec<Comment>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// The next token follows or holds an error.
    suspect: bool,
    indent: u8,
}

pub fn scan<'a, L>(text: &'a str, vocabulary: &Vocabulary, diagnostics: &mut Vec<Diagnostic>) -> Scanned
where
    L: Logos<'a, Source = str, Extras = ()> + Into<Lexeme>,
{
    let tokens = Vec::with_capacity(text.len() / 4 + 1);
    let mut scanner = Scanner {
        text,
        vocabulary,
        keyword_filter: KeywordFilter::new(vocabulary),
        tokens,
        comments: Vec::new(),
        diagnostics,
        suspect: false,
        indent: 0,
    };
    let mut lexer: Lexer<'a, L> = L::lexer(text);
    while let Some(found) = lexer.next() {
        let (start, matched) = (lexer.span().start, lexer.span().end);
        let end = scanner.take(found.ok().map(Into::into), start, matched);
        lexer.bump(end - matched);
    }
    scanner.push(Tok::End, text.len(), text.len());
    Scanned { tokens: scanner.tokens, comments: scanner.comments }
}

impl Scanner<'_> {
    /// Deals with a lexeme, and gives the offset at which it really ends.
    fn take(&mut self, lexeme: Option<Lexeme>, start: usize, matched: usize) -> usize {
        let is_mark = match lexeme {
            Some(Lexeme::Token(kind)) => kind >= Tok::Dot,
            other => matches!(other, Some(Lexeme::Misspelt(..)) | None),
        };
        if is_mark && let Some(end) = self.decoration(start) {
            return end;
        }
        match lexeme {
            Some(Lexeme::Token(kind @ (Tok::Integer | Tok::Decimal))) => self.number(kind, start, matched),
            Some(Lexeme::Token(kind)) => self.push(kind, start, matched),
            Some(Lexeme::Misspelt(kind, wanted)) => {
                self.misspelt(Span::new(start, matched), wanted, true);
                self.push(kind, start, matched)
            }
            Some(Lexeme::MisspeltComment(wanted)) => {
                // The mark may have been meant as an operator, or as a directive.
                self.misspelt(Span::new(start, matched), wanted, false);
                self.comment(start, self.line_end(matched), false)
            }
            Some(Lexeme::Word) => self.word(start, matched),
            Some(Lexeme::Quote) => self.quoted(start, matched),
            Some(Lexeme::LineComment) => self.comment(start, self.line_end(matched), false),
            Some(Lexeme::BlockComment(close)) => match self.text[matched..].find(close) {
                Some(length) => self.comment(start, matched + length + close.len(), true),
                None => {
                    self.error(diagnostic!(UnclosedComment, Span::new(start, matched), close = close));
                    self.comment(start, self.text.len(), true)
                }
            },
            None if self.text[start..].starts_with(is_letter) => self.word(start, matched),
            None => self.stray(start, matched),
        }
    }

    fn comment(&mut self, start: usize, end: usize, is_block: bool) -> usize {
        self.comments.push(Comment { span: Span::new(start, end), is_block });
        end
    }

    pub(super) fn error(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
        self.suspect = true;
    }

    fn misspelt(&mut self, span: Span, wanted: &str, is_only_reading: bool) {
        let error = diagnostic!(MisspeltOperator, span, found = &self.text[span.range()], wanted = wanted);
        self.diagnostics.push(error.with_fix(Fix { is_only_reading, ..Fix::replace(span, wanted) }));
    }

    pub(super) fn line_end(&self, from: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', &self.text.as_bytes()[from..]).map_or(self.text.len(), |length| from + length)
    }

    fn word_end(&self, from: usize) -> usize {
        // The lexer has nearly always found the whole word.
        if self.text.as_bytes().get(from).is_some_and(|&next| next.is_ascii() && !is_word_character(next.into())) {
            return from;
        }
        self.text[from..].find(|c| !is_word_character(c)).map_or(self.text.len(), |length| from + length)
    }

    pub(super) fn push(&mut self, kind: Tok, start: usize, end: usize) -> usize {
        let starts_line = match self.tokens.last().map(|previous| previous.span.end as usize) {
            // Most tokens touch the one before, or are one space from it.
            Some(from) if from == start || (from + 1 == start && self.text.as_bytes()[from] == b' ') => false,
            previous_end => self.cross_gap(previous_end, start),
        };
        let suspect = std::mem::take(&mut self.suspect);
        self.tokens.push(Token { kind, span: Span::new(start, end), starts_line, suspect, indent: self.indent });
        end
    }

    /// Whether the token at `start` is the first on its line. If so, notes the line's indentation.
    #[inline(never)]
    fn cross_gap(&mut self, previous_end: Option<usize>, start: usize) -> bool {
        let gap = &self.text.as_bytes()[previous_end.unwrap_or(0)..start];
        let line_break = gap.iter().rposition(|&byte| byte == b'\n' || byte == b'\r');
        let starts_line = line_break.is_some() || previous_end.is_none();
        if starts_line {
            let margin = gap[line_break.map_or(0, |at| at + 1)..].iter();
            self.indent = margin.fold(0_u8, |width, &byte| width.saturating_add(if byte == b'\t' { 4 } else { 1 }));
        }
        starts_line
    }

    fn word(&mut self, start: usize, matched: usize) -> usize {
        let end = self.word_end(matched);
        let word = &self.text[start..end];
        // Outside ASCII, a word holds nothing but letters.
        let mut others = word.bytes().filter(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).map(char::from);
        if let Some(found) = others.find(|&c| !(self.vocabulary.in_name)(c)) {
            // The rest of the statement is still worth checking, so the token is not suspect.
            self.diagnostics.push(diagnostic!(
                BadName,
                Span::new(start, end),
                name = &*shorten(word, 40),
                found = found
            ));
        }
        let keyword = if self.keyword_filter.may_be_keyword(word) { self.vocabulary.keyword(word) } else { None };
        self.push(keyword.unwrap_or(Tok::Name), start, end)
    }

    fn number(&mut self, kind: Tok, start: usize, matched: usize) -> usize {
        let end = self.word_end(matched);
        if end > matched {
            self.error(diagnostic!(BadNumber, Span::new(start, end), found = &*shorten(&self.text[start..end], 40)));
        }
        self.push(kind, start, end)
    }

    /// A run of stray characters is one error.
    fn stray(&mut self, start: usize, end: usize) -> usize {
        let found = self.text[start..].chars().next().unwrap_or_default();
        match self.diagnostics.last_mut() {
            Some(last) if self.suspect && last.span.end as usize == start => last.span.end = end as u32,
            _ => {
                let hint = matches!(found, '¿' | '¡' | '`' | '´').then(|| Msg::HintStrayInText.into());
                let code_point = format!("U+{:04X}", found as u32);
                let error = diagnostic!(StrayCharacter, Span::new(start, end), found = found, code_point = code_point);
                self.error(error.with_optional_hint(hint));
            }
        }
        end
    }
}
