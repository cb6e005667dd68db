//! The errors, symbols and tokens as the rows of a table.

use super::table::{Column, Row, Table};
use super::{Report, Subject};
use crate::lang::Analysis;
use crate::lang::symbol::{Scope, Symbol};
use crate::lang::token::TokenClass;
use crate::locale::Msg;
use crate::source::visible::{shorten, visible};
use crate::source::{Position, Span};

/// The name that scripts see, and the one that people do.
pub fn token_names(class: TokenClass) -> (&'static str, Msg) {
    match class {
        TokenClass::Name => ("name", Msg::NodeName),
        TokenClass::Integer => ("integer", Msg::NodeInteger),
        TokenClass::Decimal => ("decimal", Msg::NodeDecimal),
        TokenClass::Text => ("string", Msg::NodeText),
        TokenClass::Character => ("character", Msg::NodeCharacter),
        TokenClass::Keyword => ("keyword", Msg::TokenKeyword),
        TokenClass::Punctuation => ("punctuation", Msg::TokenPunctuation),
        TokenClass::Operator => ("operator", Msg::TokenOperator),
    }
}

pub fn symbols_in_order(analysis: &Analysis) -> Vec<&Symbol> {
    let mut symbols: Vec<&Symbol> = analysis.symbols.iter().collect();
    symbols.sort_by_key(|symbol| symbol.name);
    symbols
}

/// `block` is the word for a block at the top level.
pub fn scope_name<'a>(analysis: &'a Analysis, scope: Scope, block: &'a str) -> &'a str {
    match scope {
        Scope::Global => "global",
        Scope::Block => block,
        Scope::Inside(owner) => analysis.source.slice(analysis.symbol(owner).name),
    }
}

impl Report<'_> {
    pub fn table(&self, subject: Subject) -> Table {
        use Msg::*;
        let Report { analysis, locale, run } = *self;
        let source = &analysis.source;
        let word = |message: Msg| message.get(locale).to_owned();
        // Every table has a line and a column, with its own cells before and after them.
        let row = |span: Span, before: Vec<String>, after: Vec<String>| {
            let Position { line, column } = source.position(span.start);
            let cells = before.into_iter().chain([line.to_string(), column.to_string()]).chain(after);
            Row { cells: cells.map(|cell| visible(&cell).into_owned()).collect(), span }
        };
        let (titles, rows, empty): (Vec<Msg>, Vec<Row>, Msg) = match subject {
            Subject::Errors => {
                let rows = self.diagnostics().zip(1_usize..).map(|(diagnostic, number)| {
                    let before = vec![number.to_string(), word(diagnostic.code.short_title())];
                    row(diagnostic.span, before, vec![diagnostic.code.id().to_owned(), diagnostic.message(locale)])
                });
                (
                    vec![ColumnNumber, ColumnKind, ColumnLine, ColumnColumn, ColumnCode, ColumnMessage],
                    rows.collect(),
                    NoErrorsFound,
                )
            }
            Subject::Symbols => {
                let has_values = !run.values.is_empty();
                let rows = symbols_in_order(analysis).into_iter().map(|symbol| {
                    let scope = scope_name(analysis, symbol.scope, ScopeBlock.get(locale));
                    let name = source.slice(symbol.name).to_owned();
                    let before = vec![
                        name,
                        word(symbol.kind.names().1),
                        analysis.type_name(symbol.ty),
                        shorten(scope, 80).into_owned(),
                    ];
                    let value = has_values.then(|| run.values.get(&symbol.name.start).cloned().unwrap_or_default());
                    row(symbol.name, before, value.into_iter().collect())
                });
                let titles = [ColumnName, ColumnCategory, ColumnType, ColumnScope, ColumnLine, ColumnColumn];
                (titles.into_iter().chain(has_values.then_some(ColumnValue)).collect(), rows.collect(), NoSymbols)
            }
            Subject::Tokens | Subject::Ast => {
                let rows = analysis.tokens.iter().zip(1_usize..).map(|(token, number)| {
                    let before = vec![number.to_string(), word(token_names(token.kind.class()).1).to_lowercase()];
                    row(token.span, before, vec![source.slice(token.span).to_owned()])
                });
                (vec![ColumnNumber, ColumnKind, ColumnLine, ColumnColumn, ColumnLexeme], rows.collect(), NoTokens)
            }
        };
        let column = |title: Msg| Column {
            title: title.get(locale),
            is_numeric: matches!(title, ColumnNumber | ColumnLine | ColumnColumn),
        };
        Table { columns: titles.into_iter().map(column).collect(), rows, empty: empty.get(locale) }
    }
}
