//! Reports for scripts. Keys and kinds are the same in every locale; only messages are translated.

use std::fmt::Write as _;

use serde_json::{Value, json};

use super::rows::{scope_name, symbols_in_order, token_names};
use super::{Report, Subject};
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::lang::Analysis;
use crate::locale::Locale;
use crate::source::Source;

/// An array with one item to a line.
pub fn json_array(items: impl IntoIterator<Item = Value>) -> String {
    let mut text = String::from("[");
    for (index, item) in items.into_iter().enumerate() {
        let _ = write!(text, "{}\n  {item}", if index > 0 { "," } else { "" });
    }
    let ending = if text.len() > 1 { "\n]\n" } else { "]\n" };
    text + ending
}

pub fn diagnostic_json(diagnostic: &Diagnostic, source: &Source, locale: Locale) -> Value {
    let (start, end) = (source.position(diagnostic.span.start), source.position(diagnostic.span.end));
    let related = diagnostic.label.map(|(span, label)| {
        let place = source.position(span.start);
        json!({ "line": place.line, "column": place.column, "message": label.get(locale) })
    });
    json!({
        "file": source.name,
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "severity": diagnostic.code.severity().id(),
        "kind": diagnostic.code.kind().id(),
        "code": diagnostic.code.id(),
        "message": diagnostic.message(locale),
        "hint": diagnostic.hint(locale),
        "related": related,
        "fixes": diagnostic.fixes.iter().map(|fix| fix_json(fix, source, locale)).collect::<Vec<Value>>(),
    })
}

fn fix_json(fix: &Fix, source: &Source, locale: Locale) -> Value {
    let edit = |edit: &Edit| {
        let (start, end) = (source.position(edit.span.start), source.position(edit.span.end));
        json!({ "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column, "text": edit.text })
    };
    let edits: Vec<Value> = fix.edits.iter().map(edit).collect();
    json!({ "title": fix.title.render(locale), "only_reading": fix.is_only_reading, "edits": edits })
}

pub fn document(report: &Report, subject: Subject) -> String {
    let Report { analysis, locale, run } = *report;
    let source = &analysis.source;
    match subject {
        Subject::Errors => {
            json_array(report.diagnostics().map(|diagnostic| diagnostic_json(diagnostic, source, locale)))
        }
        Subject::Symbols => json_array(symbols_in_order(analysis).into_iter().map(|symbol| {
            let place = source.position(symbol.name.start);
            let mut object = json!({
                "name": source.slice(symbol.name),
                "kind": symbol.kind.names().0,
                "type": analysis.type_name(symbol.ty),
                "scope": scope_name(analysis, symbol.scope, "block"),
                "line": place.line,
                "column": place.column,
            });
            if let Some(value) = run.values.get(&symbol.name.start) {
                object["value"] = value.as_str().into();
            }
            object
        })),
        Subject::Tokens => json_array(analysis.tokens.iter().map(|token| {
            let (place, kind) = (source.position(token.span.start), token_names(token.kind.class()).0);
            json!({ "kind": kind, "text": source.slice(token.span), "line": place.line, "column": place.column })
        })),
        Subject::Ast => tree(analysis),
    }
}

/// Written without recursion, because a chain of operators is as deep as it is long.
fn tree(analysis: &Analysis) -> String {
    let mut text = String::new();
    let mut open = 0;
    for (id, depth) in analysis.tree.outline() {
        if depth < open {
            text.push_str(&"]}".repeat(open - depth));
            text.push(',');
        }
        let (node, indent) = (analysis.tree[id], "  ".repeat(depth.min(20)));
        let place = analysis.source.position(node.span.start);
        let _ = write!(text, "{}{indent}{{\"kind\":\"{}\",", if depth > 0 { "\n" } else { "" }, node.kind.id());
        if node.kind.has_detail() {
            let _ = write!(text, "\"text\":{},", Value::from(analysis.source.slice(node.token_span)));
        }
        let _ = write!(text, "\"line\":{},\"column\":{},\"children\":[", place.line, place.column);
        open = depth + 1;
    }
    text + &"]}".repeat(open) + "\n"
}
