//! Tables and trees as text, JSON, HTML, DOT and SVG.

mod drawing;
mod html;
mod json;
mod markup;
mod outline;
mod table;

pub use json::{diagnostic_json, json_array};
pub use markup::escape;
pub use outline::Outline;
pub use table::Table;

use crate::diagnostic::Diagnostic;
use crate::lang::Analysis;
use crate::locale::{Locale, Msg};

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

/// What the last run of the analysed text adds to its reports.
#[derive(Clone, Debug, Default)]
pub struct RunFacts {
    pub error: Option<Diagnostic>,
    /// The final value of each global, by the offset of its name.
    pub values: rustc_hash::FxHashMap<u32, String>,
}

#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub analysis: &'a Analysis,
    pub run: &'a RunFacts,
    pub locale: Locale,
}

impl<'a> Report<'a> {
    pub fn diagnostics(self) -> impl Iterator<Item = &'a Diagnostic> {
        self.run.error.iter().chain(&self.analysis.diagnostics)
    }

    pub fn render(&self, subject: Subject, format: Format) -> String {
        let outline = || Outline::new(self.analysis, self.locale);
        match (subject, format) {
            (_, Format::Html) => html::page(self, subject),
            (_, Format::Json) => json::document(self, subject),
            (Subject::Ast, Format::Svg) => drawing::svg(&outline()),
            (Subject::Ast, Format::Dot) => drawing::dot(&outline()),
            (Subject::Ast, _) => outline().text(),
            _ => self.table(subject).text(),
        }
    }
}
