//! Holding programs to an assignment's cases.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::batch::in_parallel;
use super::{Action, Assignment, Case, CaseMark, HandedIn, MAX_ERRORS, Marks, Submission, Verdict, total};
use crate::diagnostic::{self, Diagnostic, Role, StyledLine};
use crate::lang::{Analysis, Language, Trial, Trials};
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::runner::{Outcome, run_to_end};
use crate::source::{LineEnding, Source, composed};

/// Printed between setting the globals up and a case's own code. Unicode keeps these two for a program's own use.
const CASE_BEGINS: &str = "\u{fdd0}\u{fdd1}";

impl Case {
    pub fn trial(&self) -> Trial<'_> {
        Trial { name: &self.name, code: self.action.code() }
    }
}

impl CaseMark {
    fn failed(verdict: Verdict, details: Vec<StyledLine>) -> CaseMark {
        CaseMark { verdict, score: 0.0, details, time: Duration::ZERO }
    }
}

fn rendered<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    source: &Source,
    locale: Locale,
) -> Vec<StyledLine> {
    diagnostics.into_iter().take(MAX_ERRORS).flat_map(|found| diagnostic::render(found, source, locale)).collect()
}

/// Each case runs when its mark is asked for.
pub fn mark_program<'a>(
    assignment: &'a Assignment,
    source: Source,
    language: &'static Language,
    locale: Locale,
) -> impl Iterator<Item = CaseMark> + 'a {
    let trials: Vec<Trial> = assignment.cases.iter().map(Case::trial).collect();
    // Only a program with errors is checked again, for the explanations that `check` gives.
    let trials = Trials::new(&source, language, &trials).ok_or_else(|| {
        let analysis = Analysis::new(source, language);
        rendered(analysis.errors(), &analysis.source, locale)
    });
    (0..assignment.cases.len()).map(move |index| match &trials {
        Ok(trials) => mark_case(assignment, trials, index, locale),
        Err(errors) => CaseMark::failed(Verdict::Refused, errors.clone()),
    })
}

fn mark_case(assignment: &Assignment, trials: &Trials, index: usize, locale: Locale) -> CaseMark {
    let (case, started) = (&assignment.cases[index], Instant::now());
    let mut program = match trials.program(index, CASE_BEGINS) {
        Ok(program) => program,
        Err(errors) if case.action.code().is_none() => {
            return CaseMark::failed(Verdict::Refused, rendered(&errors, &trials.source, locale));
        }
        Err(errors) => {
            let heading = StyledLine::new(Role::Plain, Msg::CaseCannotCall.get(locale));
            return CaseMark::failed(
                Verdict::CannotCall,
                [vec![heading], rendered(&errors, &trials.source, locale)].concat(),
            );
        }
    };
    if !case.prompts {
        program.silence_prompts();
    }
    let mut output = Vec::new();
    let outcome = run_to_end(Arc::new(program), assignment.budget, false, &mut case.input.as_bytes(), &mut output);
    let (verdict, mut details) = if let Outcome::Failed(error) = outcome {
        (Verdict::of_failure(&error), rendered([&*error], &trials.source, locale))
    } else {
        let output = String::from_utf8_lossy(&output);
        let own =
            output.rsplit_once(CASE_BEGINS).filter(|_| case.action.code().is_some()).map_or(&*output, |(_, own)| own);
        // The line end after a call's value is not the student's doing.
        let is_bare = matches!(case.action, Action::Call(_)) && !case.expected.ends_with('\n');
        let own = own.strip_suffix('\n').filter(|_| is_bare).unwrap_or(own);
        let difference = case.comparison.difference(&case.expected, &LineEnding::Lf.apply(&composed(own)), locale);
        (if difference.is_empty() { Verdict::Passed } else { Verdict::WrongOutput }, difference)
    };
    if verdict.is_failure() {
        details.extend(rendered(trials.warnings(index), &trials.source, locale));
    }
    CaseMark { verdict, score: if verdict.is_failure() { 0.0 } else { case.points }, details, time: started.elapsed() }
}

/// The rows come back in the order of the submissions.
pub fn mark_class(
    assignment: &Assignment,
    submissions: &[Submission],
    (workers, locale): (usize, Locale),
    on_each: impl Fn() + Sync,
) -> Vec<Marks> {
    let indexes: Vec<usize> = (0..submissions.len()).collect();
    let mut rows = in_parallel(&indexes, workers, |index| {
        let submission = &submissions[index];
        // A fault of Typesty's own with one program must not cost the others their grades.
        let marks = catch_unwind(AssertUnwindSafe(|| mark_student(assignment, submission, locale)));
        on_each();
        (index, marks.unwrap_or_else(|_| without_program(assignment, submission, &[Msg::GraderCrashed.into()], locale)))
    });
    rows.sort_by_key(|&(index, _)| index);
    rows.into_iter().map(|(_, marks)| marks).collect()
}

fn sentences(phrases: &[Phrase], locale: Locale) -> String {
    const SHOWN: usize = 3;
    let more = (phrases.len() > SHOWN).then(|| "…".to_owned());
    phrases.iter().take(SHOWN).map(|phrase| phrase.render(locale)).chain(more).collect::<Vec<String>>().join(" ")
}

fn without_program(assignment: &Assignment, submission: &Submission, reasons: &[Phrase], locale: Locale) -> Marks {
    let cases = vec![CaseMark::failed(Verdict::NoProgram, Vec::new()); assignment.cases.len()];
    let (student, id) = (submission.student.clone(), submission.id.clone());
    Marks { student, id, file: None, code: String::new(), message: sentences(reasons, locale), cases }
}

fn mark_student(assignment: &Assignment, submission: &Submission, locale: Locale) -> Marks {
    let mark = |program: &HandedIn| {
        let language =
            assignment.language.unwrap_or_else(|| Language::detect(Path::new(&program.file), &program.decoded.text));
        mark_program(assignment, program.decoded.clone().into_source(&program.file), language, locale).collect()
    };
    // Between equal scores, a program that runs is the better one, and then the first.
    let merit = |cases: &[CaseMark]| {
        let ran = cases.iter().filter(|case| !matches!(case.verdict, Verdict::Refused | Verdict::CannotCall)).count();
        (total(cases.iter().map(|case| case.score)), ran)
    };
    let marked = submission.programs.iter().map(|program| (program, mark(program)));
    let best =
        marked.reduce(|best: (_, Vec<CaseMark>), next| if merit(&next.1) > merit(&best.1) { next } else { best });
    let Some((program, cases)) = best else {
        let nothing = [Msg::NothingHandedIn.into()];
        let reasons = if submission.problems.is_empty() { &nothing[..] } else { &submission.problems };
        return without_program(assignment, submission, reasons, locale);
    };
    let mut remarks: Vec<Phrase> = Vec::new();
    if cases.iter().all(|case| case.verdict == Verdict::Refused) {
        remarks.push(Msg::ProgramHasErrors.into());
    }
    if submission.programs.len() > 1 {
        remarks.push(phrase!(BestOfPrograms, file = program.file.as_str(), count = submission.programs.len()));
    }
    // A report in PDF beside a program is nothing to remark on, unless the program falls short.
    if cases.iter().any(|case| case.verdict.is_failure()) {
        remarks.extend(diagnostic::stray_warning(Path::new(&program.file), program.decoded.stray_line()));
        remarks.extend(submission.problems.iter().cloned());
    }
    let (student, id, code) = (submission.student.clone(), submission.id.clone(), program.decoded.text.clone());
    Marks { student, id, file: Some(program.file.clone()), code, message: sentences(&remarks, locale), cases }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grading::Comparison;

    /// The details of one case that fails, or nothing.
    fn failure(language: &str, program: &str, action: Action, (input, expected): (&str, &str)) -> String {
        let (input, expected) = (input.to_owned(), expected.to_owned());
        let (name, comparison) = ("case".to_owned(), Comparison::Lines);
        let case = Case { name, action, input, expected, comparison, prompts: false, points: 1.0, hidden: false };
        let cases = vec![case.clone(), case];
        let assignment =
            Assignment { name: String::new(), language: None, budget: Default::default(), cases, files: Vec::new() };
        let language = Language::from_id(language).unwrap();
        let marks: Vec<CaseMark> =
            mark_program(&assignment, Source::new("a", program), language, Locale::English).collect();
        assert_eq!(
            (marks[0].verdict, marks[0].details.is_empty()),
            (marks[1].verdict, marks[0].verdict == Verdict::Passed)
        );
        marks[0].details.iter().map(|line| line.text() + "\n").collect()
    }

    #[test]
    fn a_call_has_the_globals_afresh_and_not_the_entry_point_in_every_language() {
        let programs = [
            (
                "ty",
                "int noisy() { print(\"x\"); return 1; }\nint g = noisy();\ng = g + 1;\nprint(g);\n\
                    int f(int n) { g++; return g * n; }\nvoid main() { g = 9; }\nexec main();",
            ),
            ("tw", "int g = 2;\nint F(int n) { g++; return g * n; }\nvoid start() { print(g); }\nmain start();"),
            ("tokke", "int g = 2\ndef int f(int n) {\ng += 1\nreturn g * n\n}"),
            (
                "eulang",
                "let int g = 2;\nfunc f(int n)::int { g++; return g * n; }\nprint(f(1));\n\
                        let str s = input(\"?\")::str;\nwhile (s != \"x\") { g = 0; }",
            ),
        ];
        for (language, program) in programs {
            assert_eq!(failure(language, program, Action::Call("f(5);".into()), ("", "15")), "", "{language}");
            assert_eq!(
                failure(language, program, Action::Code("f(1);\nprint(f(5))".into()), ("", "20")),
                "",
                "{language}"
            );
        }
    }

    #[test]
    fn a_loop_that_prints_as_it_works_runs_unheard_and_one_that_only_prints_does_not() {
        let program = "int n = 0;\nint sum = 0;\nint next() { n++; return n; }\n\
            for (int i = 1; i <= 3; i++) { print(i); sum = sum + i; n++; }\nint mean = sum / n;\n\
            for (int i = 1; i <= 3; i++) { print(next()); }";
        assert_eq!(failure("ty", program, Action::Call("10 * mean + next()".into()), ("", "24")), "");
    }

    #[test]
    fn a_function_of_beta_can_be_called() {
        let program = include_str!("../../examples/bisiestos.beta");
        assert_eq!(failure("beta", program, Action::Call("dias(2024)".into()), ("", "366")), "");
    }

    #[test]
    fn prompts_can_be_left_out() {
        assert_eq!(
            failure("eulang", "let str s = input(\"Name: \")::str; print(s);", Action::WholeProgram, ("Eva\n", "Eva")),
            ""
        );
    }

    #[test]
    fn a_failure_is_explained() {
        let call = |text: &str| Action::Call(text.into());
        let square = "int cuadrado(int n) { return 10 / n; }";
        let failures = [
            failure("ty", square, call("cuadrdo(2)"), ("", "4")),
            failure("ty", square, call("cuadrado(2, 3)"), ("", "4")),
            failure("ty", square, call("cuadrado(\"dos\")"), ("", "4")),
            failure("ty", square, call("cuadrado(0)"), ("", "4")),
            failure("ty", square, call("cuadrado("), ("", "4")),
            failure("eulang", "struct s { let int a; } let s x;", call("x"), ("", "null")),
            failure("ty", "print(4);", call("cuadrado(2)"), ("", "4")),
            failure("ty", "void main() { print(4); }", Action::WholeProgram, ("", "4")),
            failure("tokke", "def int f() { return 4 }", Action::WholeProgram, ("", "4")),
            failure("ty", "si (true) { print(4); }", Action::WholeProgram, ("", "4")),
        ];
        insta::assert_snapshot!(failures.join("\n"));
    }
}
