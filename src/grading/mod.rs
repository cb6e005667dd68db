//! Running many programs against the output that they should give, or against an assignment.

mod assignment;
mod batch;
mod companion;
mod compare;
mod comparison;
mod discover;
mod formats;
mod grade;
mod marking;
mod results;
mod submissions;
mod unseen;
mod worksheet;

use std::path::Path;
use std::time::{Duration, Instant};

pub use assignment::{Action, Assignment, Case, assignment_beside, total};
pub use batch::grade_all;
pub use companion::read_companion;
use companion::{companion_path, comparable};
pub use comparison::Comparison;
pub use discover::discover;
pub use formats::{Gradebook, distinct};
pub use grade::{Grade, Verdict};
pub use marking::{mark_class, mark_program};
pub use results::{CaseMark, HandedIn, Marks, Submission};
pub use submissions::{Class, as_one_submission, is_archive, read_class};
pub use worksheet::Worksheet;

use crate::diagnostic::{self, Diagnostic, StyledLine};
use crate::lang::{Analysis, Language};
use crate::locale::{Locale, Phrase, phrase};
use crate::runner::{Budget, Outcome, run_to_end};
use crate::source::{self, Decoded, Source};

/// How many of a refused program's errors are shown.
const MAX_ERRORS: usize = 3;

pub struct Plan {
    /// For every program, in place of the files beside it.
    pub expected: Option<Decoded>,
    pub input: Option<Decoded>,
    pub exact: bool,
    /// Write each output as the expected one, instead of comparing.
    pub bless: bool,
    pub budget: Budget,
    pub language: Option<&'static Language>,
    pub locale: Locale,
}

impl Plan {
    fn grade(&self, program: &Path, bless: bool) -> Grade {
        let started = Instant::now();
        let file = program.display().to_string();
        let mut grade = Grade {
            file,
            verdict: Verdict::FileError,
            time: Duration::ZERO,
            details: Vec::new(),
            errors: Vec::new(),
            source: Source::new("", ""),
            warnings: Vec::new(),
        };
        match self.judge(program, bless, &mut grade) {
            Ok(verdict) => grade.verdict = verdict,
            Err(problem) => grade.details.push(StyledLine::new(diagnostic::Role::Plain, problem.render(self.locale))),
        }
        grade.time = started.elapsed();
        grade
    }

    /// Adds the details and warnings to `grade`. An error is a file that could not be read or written.
    fn judge(&self, program: &Path, bless: bool, grade: &mut Grade) -> Result<Verdict, Phrase> {
        let mut companion = |shared: &Option<Decoded>, extension: &str| {
            if shared.is_some() {
                return Ok(shared.clone());
            }
            let path = companion_path(program, extension);
            match read_companion(&path) {
                Ok(read) => {
                    grade.warnings.extend(diagnostic::stray_warning(&path, read.stray_line()));
                    Ok(Some(read))
                }
                Err(error) if error.is_missing() => Ok(None),
                Err(error) => Err(error.describe(&path)),
            }
        };
        let expected = if bless { None } else { companion(&self.expected, "out")? };
        if expected.is_none() && !bless {
            return Ok(Verdict::Skipped);
        }
        let input = companion(&self.input, "in")?.unwrap_or_default();
        let decoded = source::read_file(program).map_err(|error| error.describe(program))?;
        grade.warnings.extend(diagnostic::stray_warning(program, decoded.stray_line()));
        let language = self.language.unwrap_or_else(|| Language::detect(program, &decoded.text));
        let analysis = Analysis::new(decoded.into_source(&grade.file), language);
        let Some(runnable) = analysis.program(false) else {
            let errors = analysis.errors().take(MAX_ERRORS).cloned().collect();
            self.record_errors(grade, errors, analysis.source);
            return Ok(Verdict::Refused);
        };
        let mut output = Vec::new();
        if let Outcome::Failed(error) =
            run_to_end(runnable, self.budget, false, &mut input.text.as_bytes(), &mut output)
        {
            let verdict = Verdict::of_failure(&error);
            self.record_errors(grade, vec![*error], analysis.source);
            return Ok(verdict);
        }
        // Only when blessing does a program with nothing expected get this far.
        let Some(expected) = expected else {
            let path = companion_path(program, "out");
            let failure = |error: std::io::Error| {
                phrase!(CannotWrite, path = path.display().to_string(), reason = source::describe_io(&error))
            };
            return std::fs::write(&path, output).map(|()| Verdict::Blessed).map_err(failure);
        };
        let [expected, actual] = comparable(&expected, &output);
        grade.details = compare::difference(&expected, &actual, self.exact, self.locale);
        if grade.details.is_empty() {
            return Ok(Verdict::Passed);
        }
        // One may be the reason, as when nothing calls `main`.
        for warning in analysis.diagnostics.iter().take(MAX_ERRORS) {
            grade.details.extend(diagnostic::render(warning, &analysis.source, self.locale));
        }
        Ok(Verdict::WrongOutput)
    }

    fn record_errors(&self, grade: &mut Grade, errors: Vec<Diagnostic>, source: Source) {
        for error in &errors {
            grade.details.extend(diagnostic::render(error, &source, self.locale));
        }
        (grade.errors, grade.source) = (errors, source);
    }
}
