//! Tables and trees as text, JSON, HTML, DOT and SVG.

mod drawing;
mod flow;
mod html;
mod json;
mod kinds;
mod listing;
mod markup;
mod outline;
mod rows;
mod spreadsheet;
mod table;
mod trace_formats;
mod trace_table;
#[cfg(test)]
mod trace_tests;
mod tree_page;

pub use flow::Flowcharts;
pub use json::{diagnostic_json, json_array};
pub use kinds::{Format, Subject};
pub use markup::escape;
pub use outline::Outline;
pub use spreadsheet::{BYTE_ORDER_MARK, csv, guarded};
pub use table::Table;
pub use trace_formats::TraceFormat;
pub use trace_table::{Content, TraceColumn, TraceTable};

/// What every HTML page starts its style with.
pub const PAGE_STYLE: &str = include_str!("page.css");

use crate::diagnostic::Diagnostic;
use crate::lang::Analysis;
use crate::locale::Locale;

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
