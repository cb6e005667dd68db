use crate::diagnostic::Diagnostic;
use crate::lang::lex::{self, Lexeme, Scanned, Vocabulary, lexer};
use crate::lang::token::{Tok, Token};

lexer! {
    #[token("#start", |_| Lexeme::Token(Tok::Start))]
    #[token("#end", |_| Lexeme::Token(Tok::Finish))]
    #[regex("#|#(start|end)[A-Za-z0-9_]", |_| Lexeme::LineComment)]
    #[token("~", |_| Lexeme::BlockComment("~"))]
    #[token("&", |_| Lexeme::Token(Tok::And))]
    #[token("|", |_| Lexeme::Token(Tok::Or))]
    #[token("++", |_| Lexeme::Token(Tok::Increment))]
    #[token("&&", |_| Lexeme::Misspelt(Tok::And, "&"))]
    #[token("||", |_| Lexeme::Misspelt(Tok::Or, "|"))]
    #[token(":=", |_| Lexeme::Misspelt(Tok::Colon, ":"))]
    #[token("//", |_| Lexeme::MisspeltComment("#"))]
}

pub static VOCABULARY: Vocabulary = Vocabulary {
    keywords: &[
        ("num", Tok::TypeName),
        ("number", Tok::TypeName),
        ("bool", Tok::TypeName),
        ("boolean", Tok::TypeName),
        ("str", Tok::TypeName),
        ("func", Tok::Function),
        ("if", Tok::If),
        ("else", Tok::Else),
        ("loop", Tok::For),
        ("in", Tok::In),
        ("return", Tok::Return),
        ("true", Tok::Boolean),
        ("false", Tok::Boolean),
    ],
    ignores_case: false,
    in_name: |_| false,
    has_characters: false,
};

pub fn scan(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Scanned {
    lex::scan::<Lexemes>(text, &VOCABULARY, diagnostics)
}

pub fn recognises(_: &str, tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|first| first.kind == Tok::Start)
        || tokens.last().is_some_and(|last| last.kind == Tok::Finish)
}
