use crate::diagnostic::Diagnostic;
use crate::lang::lex::{self, Lexeme, Scanned, Vocabulary, lexer};
use crate::lang::token::{Tok, Token};

lexer! {
    #[regex("[0-9]+b", |_| Lexeme::Token(Tok::Integer))]
    #[regex(r"[0-9]+(\.[0-9]+)?f", |_| Lexeme::Token(Tok::Decimal))]
    #[token("//", |_| Lexeme::LineComment)]
    #[token("/*", |_| Lexeme::BlockComment("*/"))]
    #[token("^", |_| Lexeme::Token(Tok::Power))]
    #[token("^^", |_| Lexeme::Token(Tok::Xor))]
    #[token("&&", |_| Lexeme::Token(Tok::And))]
    #[token("||", |_| Lexeme::Token(Tok::Or))]
    #[token("<<", |_| Lexeme::Token(Tok::ShiftLeft))]
    #[token(">>", |_| Lexeme::Token(Tok::ShiftRight))]
    #[token("++", |_| Lexeme::Token(Tok::Increment))]
    #[token("--", |_| Lexeme::Token(Tok::Decrement))]
    #[token("&", |_| Lexeme::Misspelt(Tok::And, "&&"))]
    #[token("|", |_| Lexeme::Misspelt(Tok::Or, "||"))]
    #[token("~", |_| Lexeme::Misspelt(Tok::Not, "!"))]
    #[token("**", |_| Lexeme::Misspelt(Tok::Power, "^"))]
    #[token("# ", |_| Lexeme::MisspeltComment("//"))]
}

pub static VOCABULARY: Vocabulary = Vocabulary {
    keywords: &[
        ("byte", Tok::TypeName),
        ("int", Tok::TypeName),
        ("float", Tok::TypeName),
        ("double", Tok::TypeName),
        ("char", Tok::TypeName),
        ("boolean", Tok::TypeName),
        ("void", Tok::TypeName),
        ("def", Tok::Function),
        ("if", Tok::If),
        ("else", Tok::Else),
        ("while", Tok::While),
        ("for", Tok::For),
        ("in", Tok::In),
        ("break", Tok::Break),
        ("continue", Tok::Continue),
        ("return", Tok::Return),
        ("new", Tok::New),
        ("free", Tok::Free),
        ("null", Tok::Null),
        ("true", Tok::Boolean),
        ("false", Tok::Boolean),
    ],
    ignores_case: false,
    in_name: |c| c != '$',
    has_characters: true,
};

pub fn scan(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Scanned {
    lex::scan::<Lexemes>(text, &VOCABULARY, diagnostics)
}

pub fn recognises(_: &str, tokens: &[Token]) -> bool {
    tokens.windows(2).any(|pair| pair[0].kind == Tok::Function && pair[1].kind == Tok::TypeName)
}
