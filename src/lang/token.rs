//! The tokens of all the languages. Each language's lexer says how it spells them.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tok {
    Name,
    Integer,
    Decimal,
    Text,
    Character,

    // Keywords, from `TypeName` to `Finish`.
    TypeName,
    List,
    Let,
    Function,
    Procedure,
    Struct,
    Union,
    If,
    Elif,
    Else,
    Switch,
    Case,
    Default,
    While,
    Do,
    For,
    In,
    Break,
    Continue,
    Return,
    Free,
    New,
    Boolean,
    Null,
    Start,
    Finish,

    // Punctuation, from `OpenParen` to `Ellipsis`.
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Colon,
    DoubleColon,
    Dot,
    Ellipsis,

    // Operators, from `Assign` to `Tilde`.
    Assign,
    /// `+=` and its kin.
    Update,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    Power,
    Increment,
    Decrement,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    And,
    Or,
    Xor,
    Not,
    ShiftLeft,
    ShiftRight,
    Question,
    Dereference,
    Caret,
    Tilde,

    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Name,
    Integer,
    Decimal,
    Text,
    Character,
    Keyword,
    Punctuation,
    Operator,
}

impl Tok {
    pub fn class(self) -> TokenClass {
        match self {
            Tok::Name => TokenClass::Name,
            Tok::Integer => TokenClass::Integer,
            Tok::Decimal => TokenClass::Decimal,
            Tok::Text => TokenClass::Text,
            Tok::Character => TokenClass::Character,
            _ if self <= Tok::Finish => TokenClass::Keyword,
            _ if self <= Tok::Ellipsis => TokenClass::Punctuation,
            _ => TokenClass::Operator,
        }
    }

    /// Whether it is a keyword that can only begin a statement or a part of one.
    pub fn opens_statement(self) -> bool {
        (Tok::TypeName..=Tok::Free).contains(&self) && self != Tok::In
    }

    /// How a token that the parser can ask for is written.
    pub fn spelling(self) -> &'static str {
        match self {
            Tok::OpenParen => "(",
            Tok::CloseParen => ")",
            Tok::OpenBracket => "[",
            Tok::CloseBracket => "]",
            Tok::OpenBrace => "{",
            Tok::CloseBrace => "}",
            Tok::Comma => ",",
            Tok::Semicolon => ";",
            Tok::Colon => ":",
            Tok::DoubleColon => "::",
            Tok::Assign => "=",
            Tok::Less => "<",
            Tok::Greater => ">",
            Tok::While => "while",
            Tok::In => "in",
            Tok::Let => "let",
            _ => "…",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Tok,
    pub span: Span,
    pub starts_line: bool,
    /// The lexer reported an error in it or just before it, which explains a syntax error here too.
    pub suspect: bool,
    /// The indentation of its line, which tells where a missing brace belongs.
    pub indent: u8,
}

/// A comment with its marks, and without the line end after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    pub span: Span,
    /// It ends at a closing mark, so code can follow it on its line.
    pub is_block: bool,
}
