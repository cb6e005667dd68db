//! A trace as columns and cells, for every format and for the editor.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use crate::lang::Analysis;
use crate::lang::token::TokenClass;
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::runner::{Trace, TraceEnding, TraceStep, TracedVariable};
use crate::source::Span;
use crate::source::visible::{shorten, visible};

const MAX_CODE: usize = 60;
const MAX_NAME: usize = 40;
const MAX_OUTPUT: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Step,
    Line,
    Code,
    Function,
    Condition,
    Variable(usize),
    Returned,
    Output,
    /// On the last row, why the run did not reach its end.
    Note,
}

pub struct TraceColumn {
    pub content: Content,
    pub title: String,
    /// Of its widest cell, or its title.
    pub width: usize,
}

pub struct TraceTable {
    pub analysis: Arc<Analysis>,
    pub trace: Trace,
    pub locale: Locale,
    pub columns: Vec<TraceColumn>,
}

impl TraceColumn {
    pub fn is_numeric(&self) -> bool {
        matches!(self.content, Content::Step | Content::Line)
    }

    pub fn pad(&self, cell: &str, width: usize) -> String {
        let padding = " ".repeat(width.saturating_sub(cell.width()));
        if self.is_numeric() { padding + cell } else { cell.to_owned() + &padding }
    }
}

impl TraceTable {
    pub fn new(analysis: Arc<Analysis>, trace: Trace, locale: Locale) -> TraceTable {
        let mut table = TraceTable { analysis, trace, locale, columns: Vec::new() };
        let fixed = |(content, title): (Content, Msg)| {
            let widest = (0..table.trace.steps.len()).map(|row| table.cell(row, content).width()).max().unwrap_or(0);
            let title = title.get(locale).to_owned();
            // A column that would be empty is left out, except for the output.
            (widest > 0 || content == Content::Output).then(|| TraceColumn {
                content,
                width: widest.max(title.width()),
                title,
            })
        };
        let before = [
            (Content::Step, Msg::ColumnStep),
            (Content::Line, Msg::ColumnLine),
            (Content::Code, Msg::ColumnCode),
            (Content::Function, Msg::ColumnFunction),
            (Content::Condition, Msg::ColumnCondition),
        ];
        let after = [
            (Content::Returned, Msg::ColumnReturned),
            (Content::Output, Msg::ColumnOutput),
            (Content::Note, Msg::ColumnNote),
        ];
        let columns = before.into_iter().filter_map(fixed).chain(table.variable_columns());
        table.columns = columns.chain(after.into_iter().filter_map(fixed)).collect();
        table
    }

    /// A name that several functions use is followed by its function's.
    fn variable_columns(&self) -> Vec<TraceColumn> {
        let mut uses = FxHashMap::<&str, usize>::default();
        self.trace.variables.iter().for_each(|variable| *uses.entry(&variable.name).or_default() += 1);
        let column = |(index, TracedVariable { name, function }): (usize, &TracedVariable)| {
            let title = match function.as_ref().filter(|_| uses[name.as_str()] > 1) {
                Some(function) => format!("{} ({})", shorten(name, MAX_NAME), shorten(function, MAX_NAME)),
                None => shorten(name, MAX_NAME).into_owned(),
            };
            TraceColumn { content: Content::Variable(index), width: title.width(), title }
        };
        let mut columns: Vec<TraceColumn> = self.trace.variables.iter().enumerate().map(column).collect();
        for (index, value) in self.trace.steps.iter().flat_map(|step| &step.changes) {
            columns[*index].width = columns[*index].width.max(visible(value).width());
        }
        columns
    }

    pub fn line(&self, step: &TraceStep) -> usize {
        self.analysis.source.line_of(step.span.start)
    }

    /// On one line, and with no control characters.
    pub fn cell(&self, row: usize, content: Content) -> String {
        let step = &self.trace.steps[row];
        let text = match content {
            Content::Step => (row + 1).to_string(),
            Content::Line => self.line(step).to_string(),
            Content::Code => self.code(step),
            Content::Function => shorten(step.function.as_deref().unwrap_or_default(), MAX_NAME).into_owned(),
            Content::Condition => match step.condition {
                Some(holds) => if holds { Msg::TraceTrue } else { Msg::TraceFalse }.get(self.locale).to_owned(),
                None => String::new(),
            },
            Content::Variable(variable) => {
                let change = step.changes.iter().rfind(|(index, _)| *index == variable);
                change.map(|(_, value)| value.clone()).unwrap_or_default()
            }
            Content::Returned => step.returned.clone().unwrap_or_default(),
            Content::Output => {
                let lines = step.output.strip_suffix('\n').filter(|rest| !rest.is_empty()).unwrap_or(&step.output);
                let text = lines.replace('\n', "↵") + if step.is_output_cut { "…" } else { "" };
                shorten(&text, MAX_OUTPUT).into_owned()
            }
            Content::Note if row + 1 < self.trace.steps.len() => String::new(),
            Content::Note => match &self.trace.ending {
                TraceEnding::Finished => String::new(),
                TraceEnding::Failed(error) => {
                    phrase!(TraceError, message = error.message(self.locale)).render(self.locale)
                }
                _ => self.ending().render(self.locale),
            },
        };
        visible(&text).into_owned()
    }

    /// How the run ended.
    pub fn ending(&self) -> Phrase {
        let count = self.trace.steps.len();
        match &self.trace.ending {
            TraceEnding::Finished => phrase!(TraceFinished, count = count),
            TraceEnding::Limit => phrase!(TraceLimit, count = count),
            TraceEnding::Failed(error) => {
                let line = self.analysis.source.line_of(error.span.start);
                phrase!(TraceFailed, line = line, message = visible(&error.message(self.locale)).into_owned())
            }
            TraceEnding::Unanswered => Msg::TraceUnanswered.into(),
            TraceEnding::Interrupted => Msg::TraceInterrupted.into(),
        }
    }

    pub fn code(&self, step: &TraceStep) -> String {
        let text = self.analysis.source.slice(self.widened(step));
        // A statement may be as long as the file.
        let start = &text[..text.floor_char_boundary(16 * MAX_CODE)];
        let joined = start.lines().map(str::trim).collect::<Vec<&str>>().join(" ").replace('\t', " ");
        shorten(joined.trim_end_matches(';'), MAX_CODE).into_owned()
    }

    /// A condition gets the keyword that it follows, and the head of a statement its closing bracket.
    fn widened(&self, step: &TraceStep) -> Span {
        let Analysis { tokens, source, .. } = &*self.analysis;
        let text = |index: usize| tokens.get(index).map_or("", |token| source.slice(token.span));
        let is_keyword =
            |index: usize| tokens.get(index).is_some_and(|token| token.kind.class() == TokenClass::Keyword);
        let mut first = tokens.partition_point(|token| token.span.start < step.span.start);
        let mut end = tokens.partition_point(|token| token.span.start < step.span.end);
        if first >= end {
            return step.span;
        }
        let keyword = (0..first).rev().find(|&index| text(index) != "(");
        if let Some(keyword) = keyword.filter(|&index| step.condition.is_some() && is_keyword(index)) {
            let is_else_if = keyword > 0 && is_keyword(keyword - 1) && text(keyword - 1).eq_ignore_ascii_case("else");
            first = keyword - usize::from(is_else_if);
        }
        // What lies past this many tokens is cut off anyway.
        let count = |bracket: &str| (first..end).take(MAX_CODE).filter(|&index| text(index) == bracket).count();
        for _ in count(")")..count("(") {
            end += usize::from(text(end) == ")");
        }
        tokens[first].span.to(tokens[end - 1].span)
    }
}
