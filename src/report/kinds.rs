//! What a report can be of, and the formats that it comes in.

use crate::locale::Msg;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Errors,
    Symbols,
    Ast,
    Tokens,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    Text,
    Json,
    Svg,
    Dot,
}

impl Subject {
    pub const ALL: [Subject; 4] = [Subject::Errors, Subject::Symbols, Subject::Ast, Subject::Tokens];

    pub fn id(self) -> &'static str {
        match self {
            Subject::Errors => "errors",
            Subject::Symbols => "symbols",
            Subject::Ast => "ast",
            Subject::Tokens => "tokens",
        }
    }

    pub fn title(self) -> Msg {
        match self {
            Subject::Errors => Msg::ReportErrors,
            Subject::Symbols => Msg::ReportSymbols,
            Subject::Ast => Msg::ReportAst,
            Subject::Tokens => Msg::ReportTokens,
        }
    }

    /// Only the tree can be drawn, and the drawings come last in [`Format::ALL`].
    pub fn formats(self) -> &'static [Format] {
        if self == Subject::Ast { &Format::ALL } else { &Format::ALL[..3] }
    }
}

impl Format {
    pub const ALL: [Format; 5] = [Format::Html, Format::Text, Format::Json, Format::Svg, Format::Dot];

    pub fn id(self) -> &'static str {
        if self == Format::Text { "text" } else { self.extension() }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Format::Html => "html",
            Format::Text => "txt",
            Format::Json => "json",
            Format::Svg => "svg",
            Format::Dot => "dot",
        }
    }
}
