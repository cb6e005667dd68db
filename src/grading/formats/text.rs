//! Grades on a terminal.

use unicode_width::UnicodeWidthStr;

use super::Gradebook;
use crate::diagnostic::{Role, StyledLine};
use crate::grading::Marks;
use crate::locale::Msg;
use crate::source::visible::{shorten, visible};

const WIDEST_CELL: usize = 36;

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}  ", " ".repeat(width.saturating_sub(text.width())))
}

impl Gradebook<'_> {
    fn role_of(&self, marks: &Marks) -> Role {
        match marks.score() {
            _ if marks.is_full(self.assignment) => Role::Success,
            0.0 => Role::Error,
            _ => Role::Warning,
        }
    }

    /// A row a student.
    pub fn table(&self) -> Vec<StyledLine> {
        let cell = |text: &str| shorten(&visible(text), WIDEST_CELL).into_owned();
        // The rows are in the order of their names.
        let shared: Vec<&str> = self
            .rows
            .windows(2)
            .filter(|pair| pair[0].student == pair[1].student)
            .map(|pair| &*pair[0].student)
            .collect();
        let name = |marks: &Marks| match marks.id.as_ref().filter(|_| shared.contains(&&*marks.student)) {
            Some(id) => format!("{} ({})", cell(&marks.student), cell(id)),
            None => cell(&marks.student),
        };
        let cells = |marks: &Marks| [name(marks), self.score_of(marks), cell(marks.file.as_deref().unwrap_or("-"))];
        let headers =
            [Msg::ColumnStudent, Msg::ColumnScore, Msg::ColumnProgram].map(|header| header.get(self.locale).to_owned());
        let rows: Vec<[String; 3]> = self.rows.iter().map(cells).collect();
        let widths =
            [0, 1, 2].map(|column| rows.iter().chain([&headers]).map(|row| row[column].width()).max().unwrap_or(0));
        let pad = |row: &[String; 3]| [0, 1, 2].map(|column| padded(&row[column], widths[column]));
        let mut lines =
            vec![StyledLine::new(Role::Strong, pad(&headers).concat() + Msg::ColumnRemarks.get(self.locale))];
        for (marks, row) in self.rows.iter().zip(&rows) {
            let ([student, score, file], remarks) = (pad(row), self.feedback(marks)[1..].join(" · "));
            let rest = if remarks.is_empty() { file.trim_end().to_owned() } else { file };
            lines.push(
                StyledLine::new(Role::Plain, student)
                    .then(self.role_of(marks), score)
                    .then(Role::Plain, rest)
                    .then(Role::Faint, remarks),
            );
        }
        lines.extend([StyledLine::default(), StyledLine::new(Role::Strong, self.summary())]);
        lines
    }

    /// Each case of one program, as its author may see it.
    pub fn cases(&self, marks: &Marks) -> Vec<StyledLine> {
        let (mut lines, mut said) = (Vec::new(), None);
        for (case, mark) in self.cases_of(marks) {
            let (role, word) = if mark.verdict.is_failure() {
                (Role::Error, Msg::GradeFailed)
            } else {
                (Role::Success, Msg::GradePassed)
            };
            let reason = if mark.verdict.is_failure() { format!(": {}", self.reason(mark)) } else { String::new() };
            let line = StyledLine::new(role, format!("{:8}", word.get(self.locale))).then(Role::Plain, &case.name);
            lines.push(line.then(Role::Faint, format!("{reason} ({}/{})", mark.score, case.points)));
            // A program's own errors are the same for each case, and tell nothing of a hidden one.
            let is_repeated = marks.ran_nothing() && said.replace(&mark.details) == Some(&mark.details);
            if !is_repeated && (!case.hidden || marks.ran_nothing()) {
                lines.extend(mark.details.iter().map(|line| line.indented(8)));
            }
        }
        lines.push(StyledLine::default());
        lines.extend((!marks.message.is_empty()).then(|| StyledLine::new(Role::Plain, &marks.message)));
        lines.push(StyledLine::new(self.role_of(marks), &self.feedback(marks)[0]));
        lines
    }
}
