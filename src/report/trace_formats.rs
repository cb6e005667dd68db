//! A trace table as text, JSON, CSV and HTML.

use std::fmt::Write as _;

use serde_json::{Map, Value, json};

use super::markup::escape;
use super::spreadsheet::{self, BYTE_ORDER_MARK};
use super::trace_table::{Content, TraceColumn, TraceTable};
use super::{diagnostic_json, json_array};
use crate::locale::Msg;
use crate::runner::{TraceEnding, TraceStep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceFormat {
    Html,
    Text,
    Csv,
    Json,
}

impl TraceFormat {
    pub const ALL: [TraceFormat; 4] = [TraceFormat::Html, TraceFormat::Text, TraceFormat::Csv, TraceFormat::Json];

    pub fn from_id(id: &str) -> Option<TraceFormat> {
        let id_of = |format: TraceFormat| if format == TraceFormat::Text { "text" } else { format.extension() };
        TraceFormat::ALL.into_iter().find(|&format| id_of(format) == id)
    }

    pub fn extension(self) -> &'static str {
        match self {
            TraceFormat::Html => "html",
            TraceFormat::Text => "txt",
            TraceFormat::Csv => "csv",
            TraceFormat::Json => "json",
        }
    }
}

impl TraceTable {
    pub fn render(&self, format: TraceFormat) -> String {
        match format {
            TraceFormat::Html => self.html(),
            TraceFormat::Text => self.text(),
            TraceFormat::Csv => self.csv(),
            TraceFormat::Json => {
                json_array(self.trace.steps.iter().enumerate().map(|(row, step)| self.json(row, step)))
            }
        }
    }

    pub fn render_file(&self, format: TraceFormat) -> String {
        let start = if format == TraceFormat::Csv { BYTE_ORDER_MARK } else { "" };
        start.to_owned() + &self.render(format)
    }

    /// Text and HTML say under the table why it stops, so only an error needs a cell too.
    pub fn shown_columns(&self) -> impl Iterator<Item = &TraceColumn> {
        let has_failed = matches!(self.trace.ending, TraceEnding::Failed(_));
        self.columns.iter().filter(move |column| column.content != Content::Note || has_failed)
    }

    fn text(&self) -> String {
        let line = |cell: &dyn Fn(&TraceColumn) -> String| {
            let cells: Vec<String> =
                self.shown_columns().map(|column| column.pad(&cell(column), column.width)).collect();
            cells.join("  ").trim_end().to_owned() + "\n"
        };
        let mut text = String::new();
        if !self.trace.steps.is_empty() {
            text += &line(&|column| column.title.clone());
            text += &line(&|column| "─".repeat(column.width));
            text.extend((0..self.trace.steps.len()).map(|row| line(&|column| self.cell(row, column.content))));
        }
        // An error stays the last row.
        if !matches!(self.trace.ending, TraceEnding::Failed(_)) {
            let _ = writeln!(text, "{}{}", if text.is_empty() { "" } else { "\n" }, self.ending().render(self.locale));
        }
        text
    }

    fn csv(&self) -> String {
        let titles: Vec<String> = self.columns.iter().map(|column| column.title.clone()).collect();
        let cells = |row| self.columns.iter().map(|column| self.cell(row, column.content)).collect();
        spreadsheet::csv([titles].into_iter().chain((0..self.trace.steps.len()).map(cells)))
    }

    fn json(&self, row: usize, step: &TraceStep) -> Value {
        let mut changes = Map::new();
        for (index, value) in &step.changes {
            let variable = &self.trace.variables[*index];
            // A call can change a global and give a value to a parameter of the same name.
            let name = match variable.function.as_ref().filter(|_| changes.contains_key(&variable.name)) {
                Some(function) => format!("{} ({function})", variable.name),
                None => variable.name.clone(),
            };
            changes.insert(name, value.as_str().into());
        }
        let mut object = json!({
            "step": row + 1,
            "line": self.line(step),
            "function": step.function,
            "changes": changes,
            "output": step.output,
            "code": self.code(step),
        });
        let ending = Some(&self.trace.ending).filter(|_| row + 1 == self.trace.steps.len());
        let last_word = match ending {
            Some(TraceEnding::Failed(error)) => {
                Some(("error", diagnostic_json(error, &self.analysis.source, self.locale)))
            }
            Some(TraceEnding::Limit) => Some(("stopped", "limit".into())),
            Some(TraceEnding::Unanswered) => Some(("stopped", "input".into())),
            _ => None,
        };
        let extras = [
            step.condition.map(|holds| ("condition", holds.into())),
            step.returned.as_deref().map(|value| ("returned", value.into())),
            step.is_output_cut.then(|| ("output_cut", true.into())),
            last_word,
        ];
        for (key, value) in extras.into_iter().flatten() {
            object[key] = value;
        }
        object
    }

    fn html(&self) -> String {
        let (title, file) = (Msg::ReportTrace.get(self.locale), escape(&self.analysis.source.name));
        let ending = escape(&self.ending().render(self.locale));
        let mut html = format!(
            "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title} · {file}</title>\n<style>\n{}{}</style>\n</head>\n<body>\n\
             <header><h1>{title}</h1><p><code>{file}</code> · {} · {ending}</p></header>\n<main>\n<table>\n<thead><tr>",
            self.locale.id(),
            include_str!("page.css"),
            include_str!("trace.css"),
            self.analysis.language.name,
        );
        for column in self.shown_columns() {
            let _ = write!(html, "<th scope=\"col\" class=\"{}\">{}</th>", class(column), escape(&column.title));
        }
        html.push_str("</tr></thead>\n<tbody>\n");
        for (row, step) in self.trace.steps.iter().enumerate() {
            html.push_str(if step.condition == Some(false) { "<tr class=\"fails\">" } else { "<tr>" });
            for column in self.shown_columns() {
                let _ = match self.cell(row, column.content) {
                    cell if cell.is_empty() => write!(html, "<td></td>"),
                    cell => write!(html, "<td class=\"{}\">{}</td>", class(column), escape(&cell)),
                };
            }
            html.push_str("</tr>\n");
        }
        html.push_str("</tbody>\n</table>\n");
        if !matches!(self.trace.ending, TraceEnding::Finished | TraceEnding::Failed(_)) {
            let _ = writeln!(html, "<p class=\"warning\">{ending}</p>");
        }
        html + "</main>\n</body>\n</html>\n"
    }
}

fn class(column: &TraceColumn) -> &'static str {
    match column.content {
        Content::Step | Content::Line => "number",
        Content::Code => "code",
        Content::Function => "faint",
        Content::Condition => "condition",
        Content::Variable(_) => "variable",
        Content::Returned | Content::Output => "value",
        Content::Note => "error",
    }
}
