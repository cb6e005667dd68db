//! A class's grades, for people and for other programs.

mod data;
mod page;
mod text;

pub use data::distinct;

use super::{Assignment, Case, CaseMark, Marks};
use crate::locale::{Locale, phrase};

/// Feedback names no more failed cases than this.
const FEEDBACK_CASES: usize = 8;

pub struct Gradebook<'a> {
    pub assignment: &'a Assignment,
    pub rows: &'a [Marks],
    pub locale: Locale,
}

impl Gradebook<'_> {
    fn cases_of<'a>(&'a self, marks: &'a Marks) -> impl Iterator<Item = (&'a Case, &'a CaseMark)> {
        self.assignment.cases.iter().zip(&marks.cases)
    }

    /// `3/4`.
    fn score_of(&self, marks: &Marks) -> String {
        format!("{}/{}", marks.score(), self.assignment.max_score())
    }

    fn reason(&self, mark: &CaseMark) -> &'static str {
        mark.verdict.reason(self.locale)
    }

    fn passes(&self, case: usize) -> usize {
        self.rows.iter().filter(|marks| !marks.cases[case].verdict.is_failure()).count()
    }

    fn summary(&self) -> String {
        let full = self.rows.iter().filter(|marks| marks.is_full(self.assignment)).count();
        let mean = self.rows.iter().map(Marks::score).sum::<f64>() / self.rows.len().max(1) as f64;
        let mean = format!("{}/{}", (mean * 100.0).round() / 100.0, self.assignment.max_score());
        phrase!(ClassSummary, students = self.rows.len(), full = full, mean = mean).render(self.locale)
    }

    /// A few lines for the student, with only the name and the verdict of each case that failed.
    pub(super) fn feedback(&self, marks: &Marks) -> Vec<String> {
        let passed = marks.cases.iter().filter(|mark| !mark.verdict.is_failure()).count();
        let (score, most) = (marks.score().to_string(), self.assignment.max_score().to_string());
        let summary = phrase!(CasesSummary, passed = passed, cases = marks.cases.len(), score = score, most = most);
        let mut lines = vec![summary.render(self.locale)];
        lines.extend(Some(marks.message.clone()).filter(|message| !message.is_empty()));
        let mut failed = self.cases_of(marks).filter(|(_, mark)| mark.verdict.is_failure() && !marks.ran_nothing());
        lines.extend(
            failed.by_ref().take(FEEDBACK_CASES).map(|(case, mark)| format!("{}: {}", case.name, self.reason(mark))),
        );
        lines.extend(failed.next().map(|_| "…".to_owned()));
        lines
    }
}
