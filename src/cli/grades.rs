//! The grades as text, JSON and JUnit XML.

use std::fmt::Write as _;

use serde_json::json;

use crate::diagnostic::{Role, StyledLine};
use crate::grading::{Grade, Verdict, distinct};
use crate::locale::{Locale, Msg, phrase};
use crate::report::{diagnostic_json, escape, json_array};

fn count(grades: &[Grade], status: &str) -> usize {
    grades.iter().filter(|grade| grade.verdict.names().0 == status).count()
}

pub fn text(grades: &[Grade], locale: Locale) -> Vec<StyledLine> {
    let mut lines = Vec::new();
    for grade in grades {
        let (role, word) = match grade.verdict {
            Verdict::Passed => (Role::Success, Msg::GradePassed),
            Verdict::Blessed => (Role::Note, Msg::GradeBlessed),
            Verdict::Skipped => (Role::Warning, Msg::GradeSkipped),
            _ => (Role::Error, Msg::GradeFailed),
        };
        let reason =
            Some(grade.verdict.reason(locale)).filter(|reason| !reason.is_empty()).map(|reason| format!(": {reason}"));
        lines.push(
            StyledLine::new(role, format!("{:8}", word.get(locale)))
                .then(Role::Plain, &grade.file)
                .then(Role::Faint, reason.unwrap_or_default()),
        );
        lines.extend(grade.details.iter().map(|detail| detail.indented(8)));
    }
    let [passed, failed, skipped, blessed] =
        ["passed", "failed", "skipped", "blessed"].map(|status| count(grades, status));
    let total = match blessed {
        0 => phrase!(GradeTotals, passed = passed, failed = failed, skipped = skipped),
        _ => phrase!(BlessTotals, blessed = blessed, failed = failed),
    };
    lines.extend([StyledLine::default(), StyledLine::new(Role::Strong, total.render(locale))]);
    lines
}

pub fn json(grades: &[Grade], locale: Locale) -> String {
    json_array(grades.iter().map(|grade| {
        let (status, reason, _) = grade.verdict.names();
        let errors: Vec<_> = grade.errors.iter().map(|error| diagnostic_json(error, &grade.source, locale)).collect();
        json!({
            "file": grade.file,
            "status": status,
            "reason": reason,
            "message": grade.verdict.reason(locale),
            "details": StyledLine::plain_text(&grade.details),
            "diagnostics": errors,
            "seconds": grade.time.as_millis() as f64 / 1000.0,
        })
    }))
}

pub fn junit(grades: &[Grade], locale: Locale) -> String {
    let time: f64 = grades.iter().map(|grade| grade.time.as_secs_f64()).sum();
    let (failures, skipped) = (count(grades, "failed"), count(grades, "skipped"));
    let totals = format!(
        r#"name="typesty" tests="{}" failures="{failures}" errors="0" skipped="{skipped}" time="{time:.3}""#,
        grades.len()
    );
    let mut xml =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n");
    for (grade, name) in grades.iter().zip(distinct(grades.iter().map(|grade| escape(&grade.file)))) {
        let message = escape(grade.verdict.reason(locale));
        let result = match grade.verdict.names() {
            ("failed", Some(reason), _) => {
                format!(
                    r#"<failure type="{reason}" message="{message}">{}</failure>"#,
                    escape(&StyledLine::plain_text(&grade.details))
                )
            }
            ("skipped", ..) => format!(r#"<skipped message="{message}"/>"#),
            _ => String::new(),
        };
        let time = grade.time.as_secs_f64();
        let _ =
            writeln!(xml, r#"    <testcase classname="typesty" name="{name}" time="{time:.3}">{result}</testcase>"#);
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
