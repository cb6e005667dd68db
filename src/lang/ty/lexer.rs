use crate::diagnostic::Diagnostic;
use crate::lang::lex::{self, Lexeme, Scanned, Vocabulary, lexer};
use crate::lang::token::{Tok, Token};

lexer! {
    #[token("$", |_| Lexeme::Word)]
    #[token("//", |_| Lexeme::LineComment)]
    #[token("/*", |_| Lexeme::BlockComment("*/"))]
    #[token("^", |_| Lexeme::Token(Tok::Power))]
    #[token("++", |_| Lexeme::Token(Tok::Increment))]
    #[token("--", |_| Lexeme::Token(Tok::Decrement))]
    #[token("&&", |_| Lexeme::Token(Tok::And))]
    #[token("||", |_| Lexeme::Token(Tok::Or))]
    #[token("?", |_| Lexeme::Token(Tok::Question))]
    #[token("&", |_| Lexeme::Misspelt(Tok::And, "&&"))]
    #[token("|", |_| Lexeme::Misspelt(Tok::Or, "||"))]
    #[token("**", |_| Lexeme::Misspelt(Tok::Power, "^"))]
}

pub static VOCABULARY: Vocabulary = Vocabulary {
    keywords: &[
        ("int", Tok::TypeName),
        ("double", Tok::TypeName),
        ("boolean", Tok::TypeName),
        ("char", Tok::TypeName),
        ("string", Tok::TypeName),
        ("void", Tok::TypeName),
        ("list", Tok::List),
        ("new", Tok::New),
        ("if", Tok::If),
        ("else", Tok::Else),
        ("switch", Tok::Switch),
        ("case", Tok::Case),
        ("default", Tok::Default),
        ("while", Tok::While),
        ("do", Tok::Do),
        ("for", Tok::For),
        ("break", Tok::Break),
        ("continue", Tok::Continue),
        ("return", Tok::Return),
        ("true", Tok::Boolean),
        ("false", Tok::Boolean),
    ],
    ignores_case: true,
    in_name: |_| true,
    has_characters: true,
};

pub fn scan(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Scanned {
    lex::scan::<Lexemes>(text, &VOCABULARY, diagnostics)
}

/// The word before the entry point is what tells the dialects apart.
pub fn has_entry_point(keyword: &str, text: &str, tokens: &[Token]) -> bool {
    tokens.windows(3).any(|three| {
        let is_call = three[1].kind == Tok::Name && three[2].kind == Tok::OpenParen;
        is_call && text[three[0].span.range()].eq_ignore_ascii_case(keyword)
    })
}
