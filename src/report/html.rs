//! A report as one page that needs nothing else.

use std::fmt::Write as _;

use super::markup::escape;
use super::{Report, Subject, tree_page};
use crate::diagnostic::{self, Diagnostic, Role};
use crate::locale::Msg;

pub fn page(report: &Report, subject: Subject) -> String {
    let Report { analysis, locale, .. } = *report;
    let (title, file) = (subject.title().get(locale), escape(&analysis.source.name));
    let (content, style) = match subject {
        Subject::Ast => (tree_page::content(analysis, locale), include_str!("tree_page.css")),
        _ => (table(report, subject), ""),
    };
    format!(
        "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} · {file}</title>\n<style>\n{}{style}</style>\n</head>\n<body>\n\
         <header><h1>{title}</h1><p><code>{file}</code> · {} · {}</p></header>\n<main>\n{content}</main>\n</body>\n</html>\n",
        locale.id(),
        super::PAGE_STYLE,
        analysis.language.name,
        diagnostic::summary(report.diagnostics()).render(locale),
    )
}

fn table(report: &Report, subject: Subject) -> String {
    let table = report.table(subject);
    if table.rows.is_empty() {
        return format!("<p>{}</p>\n", table.empty);
    }
    let class = |is_numeric: bool| if is_numeric { " class=\"number\"" } else { "" };
    let mut html = String::from("<table>\n<thead><tr>");
    for column in &table.columns {
        let _ = write!(html, "<th{}>{}</th>", class(column.is_numeric), escape(column.title));
    }
    html.push_str("</tr></thead>\n<tbody>\n");
    let mut diagnostics = report.diagnostics().filter(|_| subject == Subject::Errors);
    for row in &table.rows {
        let diagnostic = diagnostics.next();
        html.push_str("<tr>");
        for (cell, column) in row.cells.iter().zip(&table.columns) {
            let is = |title: Msg| column.title == title.get(report.locale);
            let content = match diagnostic {
                Some(diagnostic) if is(Msg::ColumnMessage) => explanation(report, diagnostic),
                Some(diagnostic) if is(Msg::ColumnKind) => {
                    format!("<span class=\"{}\">{}</span>", diagnostic.code.severity().id(), escape(cell))
                }
                None if [Msg::ColumnName, Msg::ColumnType, Msg::ColumnLexeme, Msg::ColumnValue].into_iter().any(is) => {
                    format!("<code>{}</code>", escape(cell))
                }
                _ => escape(cell),
            };
            let _ = write!(html, "<td{}>{content}</td>", class(column.is_numeric));
        }
        html.push_str("</tr>\n");
    }
    html + "</tbody>\n</table>\n"
}

/// Messages quote code between backticks.
fn prose(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| {
        if index % 2 == 1 { format!("<code>{}</code>", escape(piece)) } else { escape(piece) }
    };
    if text.matches('`').count().is_multiple_of(2) {
        text.split('`').enumerate().map(piece).collect()
    } else {
        escape(text)
    }
}

fn explanation(report: &Report, diagnostic: &Diagnostic) -> String {
    let mut html = prose(&diagnostic.message(report.locale)) + "<pre>";
    for line in diagnostic::excerpts(diagnostic, &report.analysis.source, report.locale) {
        for (role, text) in &line.pieces {
            let class = match role {
                Role::Error => "error",
                Role::Warning => "warning",
                Role::Note => "note",
                Role::Faint => "faint",
                _ => "plain",
            };
            let _ = write!(html, "<span class=\"{class}\">{}</span>", escape(text));
        }
        html.push('\n');
    }
    html + &format!("</pre><p>{}</p>", prose(&diagnostic.hint(report.locale)))
}
