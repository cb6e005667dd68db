//! Turning text into tokens. A language's `logos` lexer finds each lexeme; what comes next is the same for all.

mod literal;

pub use literal::unquote;

use logos::{Lexer, Logos};

use super::token::{Comment, Tok, Token};
use crate::diagnostic::{Diagnostic, Fix, diagnostic};
use crate::locale::Msg;
use crate::source::visible::shorten;
use crate::source::{Span, is_accent};

/// What a lexer has found the start of.
#[derive(Clone, Copy)]
pub enum Lexeme {
    Token(Tok),
    /// A token in another language's spelling, with this one's.
    Misspelt(Tok, &'static str),
    Word,
    Quote,
    LineComment,
    /// Another language's line comment, with this one's mark.
    MisspeltComment(&'static str),
    /// With what closes it.
    BlockComment(&'static str),
}

/// Declares `Lexemes`: the rules that all the languages share, plus those given.
macro_rules! lexer {
    ($($rule:tt)*) => {
        #[derive(logos::Logos)]
        #[logos(skip r"[ \t\r\n\x0B\x0C\x1A\u{A0}\u{2000}-\u{200D}\u{2028}\u{2029}\u{202F}\u{2060}\u{3000}\u{FEFF}]+")]
        pub enum Lexemes {
            #[regex("[A-Za-z_][A-Za-z0-9_]*", |_| Lexeme::Word)]
            #[regex("[\"'“”‘’]", |_| Lexeme::Quote)]
            #[regex("[0-9]+", |_| Lexeme::Token(Tok::Integer))]
            #[regex(r"[0-9]+\.[0-9]+", |_| Lexeme::Token(Tok::Decimal))]
            #[token("(", |_| Lexeme::Token(Tok::OpenParen))]
            #[token(")", |_| Lexeme::Token(Tok::CloseParen))]
            #[token("[", |_| Lexeme::Token(Tok::OpenBracket))]
            #[token("]", |_| Lexeme::Token(Tok::CloseBracket))]
            #[token("{", |_| Lexeme::Token(Tok::OpenBrace))]
            #[token("}", |_| Lexeme::Token(Tok::CloseBrace))]
            #[token(",", |_| Lexeme::Token(Tok::Comma))]
            #[token(";", |_| Lexeme::Token(Tok::Semicolon))]
            #[token(":", |_| Lexeme::Token(Tok::Colon))]
            #[token(".", |_| Lexeme::Token(Tok::Dot))]
            #[token("=", |_| Lexeme::Token(Tok::Assign))]
            #[regex("[-+*/%]=", |_| Lexeme::Token(Tok::Update))]
            #[token("+", |_| Lexeme::Token(Tok::Plus))]
            #[token("-", |_| Lexeme::Token(Tok::Minus))]
            #[token("*", |_| Lexeme::Token(Tok::Star))]
            #[token("/", |_| Lexeme::Token(Tok::Slash))]
            #[token("%", |_| Lexeme::Token(Tok::Percent))]
            #[token("!", |_| Lexeme::Token(Tok::Not))]
            #[token("==", |_| Lexeme::Token(Tok::Equal))]
            #[token("!=", |_| Lexeme::Token(Tok::NotEqual))]
            #[token("<", |_| Lexeme::Token(Tok::Less))]
            #[token("<=", |_| Lexeme::Token(Tok::LessEqual))]
            #[token(">", |_| Lexeme::Token(Tok::Greater))]
            #[token(">=", |_| Lexeme::Token(Tok::GreaterEqual))]
            #[token("===", |_| Lexeme::Misspelt(Tok::Equal, "=="))]
            #[regex("!==|<>|≠|=\u{338}", |_| Lexeme::Misspelt(Tok::NotEqual, "!="))]
            #[regex("=<|≤", |_| Lexeme::Misspelt(Tok::LessEqual, "<="))]
            #[regex("=>|≥", |_| Lexeme::Misspelt(Tok::GreaterEqual, ">="))]
            #[regex("[–—−]", |_| Lexeme::Misspelt(Tok::Minus, "-"))]
            $($rule)*
            Found(Lexeme),
        }

        impl From<Lexemes> for Lexeme {
            fn from(Lexemes::Found(lexeme): Lexemes) -> Lexeme {
                lexeme
            }
        }
    };
}
pub(super) use lexer;

/// A language's words.
pub struct Vocabulary {
    pub keywords: &'static [(&'static str, Tok)],
    pub ignores_case: bool,
    /// Whether a character may stand in a name, besides letters.
    pub in_name: fn(char) -> bool,
    /// Whether single quotes hold a character, and not a string.
    pub has_characters: bool,
}

impl Vocabulary {
    /// Every word is tried against every keyword, so the lengths are compared without a call.
    #[inline(always)]
    pub fn is_same(&self, word: &str, known: &str) -> bool {
        word.len() == known.len() && if self.ignores_case { word.eq_ignore_ascii_case(known) } else { word == known }
    }

    pub fn keyword(&self, word: &str) -> Option<Tok> {
        // The first letter rules out most keywords of the same length, again without a call.
        let first = |text: &str| text.bytes().next().map(|byte| byte | 0x20);
        let is_it = |known: &str| known.len() == word.len() && first(known) == first(word) && self.is_same(word, known);
        self.keywords.iter().find(|(known, _)| is_it(known)).map(|&(_, kind)| kind)
    }
}

/// Letters, with accents also as the separate marks that some systems write.
pub fn is_letter(c: char) -> bool {
    c.is_alphabetic() || is_accent(c)
}

pub fn is_word_character(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' || c == '$' } else { is_letter(c) }
}

pub struct Scanned {
    /// The last is always [`Tok::End`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Comment>,
}

struct Scanner<'a> {
    text: &'a str,
    vocabulary: &'a Vocabulary,
    tokens: Vec<Token>,
    comments: Vec<Comment>,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The next token follows or holds an error.
    suspect: bool,
    indent: u8,
}

pub fn scan<'a, L>(text: &'a str, vocabulary: &Vocabulary, diagnostics: &mut Vec<Diagnostic>) -> Scanned
where
    L: Logos<'a, Source = str, Extras = ()> + Into<Lexeme>,
{
    let tokens = Vec::with_capacity(text.len() / 4 + 1);
    let mut scanner =
        Scanner { text, vocabulary, tokens, comments: Vec::new(), diagnostics, suspect: false, indent: 0 };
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

    fn error(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
        self.suspect = true;
    }

    fn misspelt(&mut self, span: Span, wanted: &str, is_only_reading: bool) {
        let error = diagnostic!(MisspeltOperator, span, found = &self.text[span.range()], wanted = wanted);
        self.diagnostics.push(error.with_fix(Fix { is_only_reading, ..Fix::replace(span, wanted) }));
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', &self.text.as_bytes()[from..]).map_or(self.text.len(), |length| from + length)
    }

    fn word_end(&self, from: usize) -> usize {
        // The lexer has nearly always found the whole word.
        if self.text.as_bytes().get(from).is_some_and(|&next| next.is_ascii() && !is_word_character(next.into())) {
            return from;
        }
        self.text[from..].find(|c| !is_word_character(c)).map_or(self.text.len(), |length| from + length)
    }

    fn push(&mut self, kind: Tok, start: usize, end: usize) -> usize {
        let previous_end = self.tokens.last().map(|previous| previous.span.end as usize);
        let gap = &self.text.as_bytes()[previous_end.unwrap_or(0)..start];
        let line_break = gap.iter().rposition(|&byte| byte == b'\n' || byte == b'\r');
        let starts_line = line_break.is_some() || previous_end.is_none();
        if starts_line {
            let margin = gap[line_break.map_or(0, |at| at + 1)..].iter();
            self.indent = margin.fold(0_u8, |width, &byte| width.saturating_add(if byte == b'\t' { 4 } else { 1 }));
        }
        let suspect = std::mem::take(&mut self.suspect);
        self.tokens.push(Token { kind, span: Span::new(start, end), starts_line, suspect, indent: self.indent });
        end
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
        self.push(self.vocabulary.keyword(word).unwrap_or(Tok::Name), start, end)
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
