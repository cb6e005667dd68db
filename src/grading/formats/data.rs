//! Grades as JSON, CSV, JUnit XML and Gradescope's results.

use std::fmt::Write as _;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::Gradebook;
use crate::diagnostic::StyledLine;
use crate::grading::{Case, CaseMark, Marks};
use crate::locale::Msg;
use crate::report::{BYTE_ORDER_MARK, csv, escape, json_array};

/// `4`, not `4.0`.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 { json!(value as i64) } else { json!(value) }
}

/// Names as they are, but for a number after each that an earlier one has taken.
pub fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let free = |name: String| {
        let mut candidates = std::iter::once(name.clone()).chain((2..).map(|number| format!("{name} ({number})")));
        candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
    };
    names.map(free).collect()
}

impl Gradebook<'_> {
    pub fn json(&self) -> String {
        let case = |(case, mark): (&Case, &CaseMark)| {
            let (status, reason, _) = mark.verdict.names();
            json!({
                "name": case.name,
                "status": status,
                "score": number(mark.score),
                "max_score": number(case.points),
                "reason": reason,
                "details": StyledLine::plain_text(&mark.details),
                "hidden": case.hidden,
            })
        };
        json_array(self.rows.iter().map(|marks| {
            json!({
                "student": marks.student,
                "id": marks.id,
                "file": marks.file,
                "score": number(marks.score()),
                "max_score": number(self.assignment.max_score()),
                "message": marks.message,
                "cases": self.cases_of(marks).map(case).collect::<Vec<Value>>(),
            })
        }))
    }

    pub fn csv(&self) -> String {
        let title = |header: Msg| header.get(self.locale).to_owned();
        let mut headers = [Msg::ColumnStudent, Msg::ColumnId, Msg::ColumnProgram, Msg::ColumnScore, Msg::ColumnMaximum]
            .map(title)
            .to_vec();
        headers.extend(self.assignment.cases.iter().map(|case| case.name.clone()).chain([title(Msg::ColumnRemarks)]));
        let row = |marks: &Marks| {
            let mut row = vec![
                marks.student.clone(),
                marks.id.clone().unwrap_or_default(),
                marks.file.clone().unwrap_or_default(),
            ];
            let scores = [marks.score(), self.assignment.max_score()]
                .into_iter()
                .chain(marks.cases.iter().map(|mark| mark.score));
            row.extend(scores.map(|score| score.to_string()).chain([marks.message.clone()]));
            row
        };
        format!("{BYTE_ORDER_MARK}{}", csv(std::iter::once(headers).chain(self.rows.iter().map(row))))
    }

    /// A suite a student.
    pub fn junit(&self) -> String {
        let totals = |marks: &[&CaseMark]| {
            let failures = marks.iter().filter(|mark| mark.verdict.is_failure()).count();
            let time = marks.iter().fold(0.0, |time, mark| time + mark.time.as_secs_f64());
            format!(r#"tests="{}" failures="{failures}" errors="0" skipped="0" time="{time:.3}""#, marks.len())
        };
        let all: Vec<&CaseMark> = self.rows.iter().flat_map(|marks| &marks.cases).collect();
        let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        let _ = writeln!(xml, r#"<testsuites name="{}" {}>"#, escape(&self.assignment.name), totals(&all));
        let cases = distinct(self.assignment.cases.iter().map(|case| escape(&case.name)));
        for (marks, student) in self.rows.iter().zip(distinct(self.rows.iter().map(|marks| escape(&marks.student)))) {
            let _ =
                writeln!(xml, r#"  <testsuite name="{student}" {}>"#, totals(&marks.cases.iter().collect::<Vec<_>>()));
            for ((case, mark), name) in self.cases_of(marks).zip(&cases) {
                let failure = mark.verdict.names().1.map(|reason| {
                    let (message, details) = (escape(self.reason(mark)), escape(&self.for_student(marks, case, mark)));
                    format!(r#"<failure type="{reason}" message="{message}">{details}</failure>"#)
                });
                let (time, failure) = (mark.time.as_secs_f64(), failure.unwrap_or_default());
                let _ = writeln!(
                    xml,
                    r#"    <testcase classname="{student}" name="{name}" time="{time:.3}">{failure}</testcase>"#
                );
            }
            xml.push_str("  </testsuite>\n");
        }
        xml + "</testsuites>\n"
    }

    /// What a student may read of a case.
    fn for_student(&self, marks: &Marks, case: &Case, mark: &CaseMark) -> String {
        match marks.file {
            None => marks.message.clone(),
            Some(_) if case.hidden && !marks.ran_nothing() => String::new(),
            Some(_) => StyledLine::plain_text(&mark.details),
        }
    }

    /// Gradescope grades one submission at a time. A hidden case is listed, without its details.
    pub fn gradescope(&self, marks: &Marks) -> String {
        let test = |(case, mark): (&Case, &CaseMark)| {
            json!({
                "name": case.name,
                "score": number(mark.score),
                "max_score": number(case.points),
                "status": mark.verdict.names().0,
                "output": format!("{}\n{}", self.reason(mark), self.for_student(marks, case, mark)).trim(),
                "output_format": "text",
                "visibility": "visible",
            })
        };
        let tests: Vec<Value> = self.cases_of(marks).map(test).collect();
        format!(
            "{:#}\n",
            json!({ "score": number(marks.score()), "output": marks.message, "output_format": "text", "tests": tests })
        )
    }
}
