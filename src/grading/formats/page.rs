//! Grades as one page that needs nothing else.

use std::fmt::Write as _;

use super::Gradebook;
use crate::diagnostic::{Role, StyledLine};
use crate::grading::Marks;
use crate::locale::{Msg, phrase};
use crate::report::{PAGE_STYLE, escape};
use crate::source::LineEnding;

/// Of a longer program, only the start is shown.
const SHOWN_CODE: usize = 64 << 10;

fn styled(lines: &[StyledLine]) -> String {
    let piece = |(role, text): &(Role, String)| {
        let class = match role {
            Role::Error => "error",
            Role::Warning => "warning",
            Role::Note => "note",
            Role::Faint => "faint",
            Role::Success => "passed",
            Role::Plain | Role::Strong => return escape(text),
        };
        format!("<span class=\"{class}\">{}</span>", escape(text))
    };
    lines.iter().map(|line| line.pieces.iter().map(piece).collect::<String>() + "\n").collect()
}

impl Gradebook<'_> {
    pub fn html(&self) -> String {
        let (title, heading) = (escape(&self.assignment.name), |heading: Msg| heading.get(self.locale));
        let students: String = self.rows.iter().enumerate().map(|(index, marks)| self.student(index, marks)).collect();
        format!(
            "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{PAGE_STYLE}{}</style>\n</head>\n<body>\n\
             <header><h1>{title}</h1><p>{}</p></header>\n<main>\n\
             <h2>{}</h2>\n{}<h2>{}</h2>\n{}<h2>{}</h2>\n{students}</main>\n</body>\n</html>\n",
            self.locale.id(),
            include_str!("page.css"),
            self.summary(),
            heading(Msg::HeadingCases),
            self.case_table(),
            heading(Msg::HeadingClass),
            self.class_table(),
            heading(Msg::HeadingSubmissions),
        )
    }

    fn table_of(&self, headers: &[Msg], rows: impl Iterator<Item = String>) -> String {
        let headers: String = headers.iter().map(|header| format!("<th>{}</th>", header.get(self.locale))).collect();
        let rows: String = rows.map(|cells| format!("<tr>{cells}</tr>\n")).collect();
        format!("<table>\n<thead><tr>{headers}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n")
    }

    fn case_table(&self) -> String {
        let rows = self.assignment.cases.iter().enumerate().map(|(index, case)| {
            let (passed, all) = (self.passes(index), self.rows.len());
            let hidden = if case.hidden { Msg::RemarkHidden.get(self.locale) } else { "" };
            format!(
                "<td>{}. {} <span class=\"faint\">{hidden}</span></td><td class=\"number\">{}</td>\
                 <td class=\"share\"><meter max=\"{all}\" value=\"{passed}\"></meter> {}</td>",
                index + 1,
                escape(&case.name),
                case.points,
                phrase!(PassedOf, passed = passed, all = all).render(self.locale),
            )
        });
        self.table_of(&[Msg::ColumnCase, Msg::ColumnPoints, Msg::ColumnPassed], rows)
    }

    fn class_table(&self) -> String {
        let rows = self.rows.iter().enumerate().map(|(index, marks)| {
            let sign = |(case, mark): (&crate::grading::Case, &crate::grading::CaseMark)| {
                let (class, sign) = if mark.verdict.is_failure() { ("error", '✗') } else { ("passed", '✓') };
                format!("<span class=\"{class}\" title=\"{}\">{sign}</span> ", escape(&case.name))
            };
            format!(
                "<td><a href=\"#s{index}\">{}</a></td><td class=\"number\">{}</td><td class=\"signs\">{}</td><td class=\"faint\">{}</td>",
                escape(&marks.student),
                self.score_of(marks),
                self.cases_of(marks).map(sign).collect::<String>(),
                escape(&marks.message),
            )
        });
        self.table_of(&[Msg::ColumnStudent, Msg::ColumnScore, Msg::HeadingCases, Msg::ColumnRemarks], rows)
    }

    fn student(&self, index: usize, marks: &Marks) -> String {
        let mut html = format!(
            "<section id=\"s{index}\">\n<h3>{} <span class=\"faint\">{}</span></h3>\n",
            escape(&marks.student),
            self.score_of(marks)
        );
        if !marks.message.is_empty() {
            let _ = writeln!(html, "<p>{}</p>", escape(&marks.message));
        }
        let failures = self.cases_of(marks).filter(|(_, mark)| !mark.details.is_empty());
        for (case, mark) in failures.take(if marks.ran_nothing() { 1 } else { usize::MAX }) {
            if !marks.ran_nothing() {
                let _ = writeln!(
                    html,
                    "<p><span class=\"error\">✗</span> <b>{}</b>: {}</p>",
                    escape(&case.name),
                    self.reason(mark)
                );
            }
            let _ = writeln!(html, "<pre>{}</pre>", styled(&mark.details));
        }
        if let Some(file) = &marks.file {
            let code = LineEnding::Lf.apply(&marks.code[..marks.code.floor_char_boundary(SHOWN_CODE)]);
            let cut = (marks.code.len() > SHOWN_CODE).then_some("…");
            let lines: String =
                code.lines().chain(cut).map(|line| format!("<span>{}</span>\n", escape(line))).collect();
            let open = if marks.is_full(self.assignment) { "" } else { " open" };
            let _ = writeln!(
                html,
                "<details{open}><summary><code>{}</code></summary><pre class=\"code\">{lines}</pre></details>",
                escape(file)
            );
        }
        html + "</section>\n"
    }
}
