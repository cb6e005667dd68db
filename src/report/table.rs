//! A table, and its layout as text.

use unicode_width::UnicodeWidthStr;

use crate::source::Span;

/// One long name or string must not widen every row.
const MAX_PADDING: usize = 40;

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub title: &'static str,
    pub is_numeric: bool,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// What to say when there are no rows.
    pub empty: &'static str,
}

impl Table {
    pub fn widths(&self) -> Vec<usize> {
        let width = |(index, column): (usize, &Column)| {
            self.rows.iter().map(|row| row.cells[index].width().min(MAX_PADDING)).fold(column.title.width(), usize::max)
        };
        self.columns.iter().enumerate().map(width).collect()
    }

    /// One row, padded to these widths.
    pub fn line<'a>(&self, cells: impl Iterator<Item = &'a str>, widths: &[usize]) -> String {
        let mut line = String::new();
        for ((cell, column), &width) in cells.zip(&self.columns).zip(widths) {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            line.extend(if column.is_numeric { [&padding, cell, "  "] } else { [cell, &padding, "  "] });
        }
        line.truncate(line.trim_end().len());
        line
    }

    pub fn heading(&self, widths: &[usize]) -> String {
        self.line(self.columns.iter().map(|column| column.title), widths)
    }

    pub fn text(&self) -> String {
        if self.rows.is_empty() {
            return format!("{}\n", self.empty);
        }
        let widths = self.widths();
        let rules: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
        let head = [self.heading(&widths), self.line(rules.iter().map(String::as_str), &widths)];
        let body = self.rows.iter().map(|row| self.line(row.cells.iter().map(String::as_str), &widths));
        head.into_iter().chain(body).map(|line| line + "\n").collect()
    }
}
