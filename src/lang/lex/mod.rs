//! Turning text into tokens. A language's `logos` lexer finds each lexeme; what comes next is the same for all.

mod decoration;
mod literal;
mod scanner;
mod unclosed;
mod vocabulary;

pub use literal::unquote;
pub use scanner::{Scanned, scan};
pub use vocabulary::{Vocabulary, is_word_character};

use super::token::Tok;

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
