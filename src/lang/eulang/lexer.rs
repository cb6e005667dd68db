use crate::diagnostic::Diagnostic;
use crate::lang::lex::{self, Lexeme, Scanned, Vocabulary, lexer};
use crate::lang::token::{Tok, Token};

lexer! {
    #[token("//", |_| Lexeme::LineComment)]
    #[token("/*", |_| Lexeme::BlockComment("*/"))]
    #[token("**", |_| Lexeme::Token(Tok::Power))]
    #[token("^", |_| Lexeme::Token(Tok::Caret))]
    #[token("~", |_| Lexeme::Token(Tok::Tilde))]
    #[regex("[&@]", |_| Lexeme::Token(Tok::Dereference))]
    #[token("&&", |_| Lexeme::Token(Tok::And))]
    #[token("||", |_| Lexeme::Token(Tok::Or))]
    #[token("++", |_| Lexeme::Token(Tok::Increment))]
    #[token("--", |_| Lexeme::Token(Tok::Decrement))]
    #[token("...", |_| Lexeme::Token(Tok::Ellipsis))]
    #[token("::", |_| Lexeme::Token(Tok::DoubleColon))]
    #[token("|", |_| Lexeme::Misspelt(Tok::Or, "||"))]
    #[regex(r"\.\.|…", |_| Lexeme::Misspelt(Tok::Ellipsis, "..."))]
    #[token("# ", |_| Lexeme::MisspeltComment("//"))]
}

pub static VOCABULARY: Vocabulary = Vocabulary {
    keywords: &[
        ("int", Tok::TypeName),
        ("float", Tok::TypeName),
        ("bool", Tok::TypeName),
        ("char", Tok::TypeName),
        ("str", Tok::TypeName),
        ("list", Tok::List),
        ("let", Tok::Let),
        ("func", Tok::Function),
        ("proc", Tok::Procedure),
        ("struct", Tok::Struct),
        ("union", Tok::Union),
        ("if", Tok::If),
        ("elif", Tok::Elif),
        ("else", Tok::Else),
        ("while", Tok::While),
        ("for", Tok::For),
        ("in", Tok::In),
        ("break", Tok::Break),
        ("continue", Tok::Continue),
        ("return", Tok::Return),
        ("new", Tok::New),
        ("vengeance", Tok::Free),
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

/// Elsewhere these keywords are names, and no name comes right before a type or another name.
pub fn recognises(_: &str, tokens: &[Token]) -> bool {
    tokens.windows(2).any(|pair| match pair[0].kind {
        Tok::Let | Tok::Function | Tok::Procedure | Tok::Struct | Tok::Union => {
            matches!(pair[1].kind, Tok::TypeName | Tok::List | Tok::Name)
        }
        kind => kind == Tok::Ellipsis && pair[1].kind == Tok::Integer,
    })
}
