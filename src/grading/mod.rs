//! Running many programs against the output that they should give.

mod companion;
mod compare;
mod discover;
mod summary;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

pub use companion::read_companion;
use companion::{companion_path, comparable};
pub use discover::discover;
pub use summary::{json, junit, text};

use crate::diagnostic::{self, Code, StyledLine};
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
    pub bless: bool,
    pub budget: Budget,
    pub language: Option<&'static Language>,
    pub locale: Locale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    Blessed,
    Skipped,
    WrongOutput,
    Refused,
    RunFailed,
    TimedOut,
    OutOfMemory,
    TooMuchOutput,
    /// The program, or a file that goes with it, could not be read or written.
    FileError,
}

pub struct Grade {
    pub file: String,
    pub verdict: Verdict,
    pub time: Duration,
    /// The diff or the error.
    pub details: Vec<StyledLine>,
    pub diagnostics: Vec<serde_json::Value>,
    /// About stray bytes in the program and the files beside it.
    pub warnings: Vec<Phrase>,
}

impl Verdict {
    pub fn is_failure(self) -> bool {
        !matches!(self, Verdict::Passed | Verdict::Blessed | Verdict::Skipped)
    }
}

/// The grades come back in the order of the programs, however the work was shared out.
pub fn grade_all(programs: &[PathBuf], plan: &Plan, workers: usize, on_each: impl Fn() + Sync) -> Vec<Grade> {
    // Of the programs that share an `.out`, the first writes it and the others are then held to it.
    let mut stems = FxHashSet::default();
    let (writers, readers): (Vec<usize>, Vec<usize>) =
        (0..programs.len()).partition(|&index| plan.bless && stems.insert(companion_path(&programs[index], "out")));
    let mut grades = Vec::new();
    for (indexes, bless) in [(writers, true), (readers, false)] {
        grades.extend(in_parallel(&indexes, workers, |index| {
            let grade = plan.grade(&programs[index], bless);
            on_each();
            (index, grade)
        }));
    }
    grades.sort_by_key(|&(index, _)| index);
    grades.into_iter().map(|(_, grade)| grade).collect()
}

fn in_parallel<T: Send>(items: &[usize], workers: usize, each: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let claim = || items.get(next.fetch_add(1, Ordering::Relaxed)).copied();
    let work = || std::iter::from_fn(claim).map(&each).collect::<Vec<T>>();
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers.min(items.len())).map(|_| scope.spawn(work)).collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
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
            diagnostics: Vec::new(),
            warnings: Vec::new(),
        };
        match self.judge(program, bless, &mut grade) {
            Ok(verdict) => grade.verdict = verdict,
            Err(problem) => grade.details.push(StyledLine::new(diagnostic::Role::Plain, problem.render(self.locale))),
        }
        grade.time = started.elapsed();
        grade
    }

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
            analysis.errors().take(MAX_ERRORS).for_each(|error| self.attach(grade, error, &analysis.source));
            return Ok(Verdict::Refused);
        };
        let mut output = Vec::new();
        if let Outcome::Failed(error) =
            run_to_end(runnable, self.budget, false, &mut input.text.as_bytes(), &mut output)
        {
            self.attach(grade, &error, &analysis.source);
            return Ok(match error.code {
                Code::TimedOut => Verdict::TimedOut,
                Code::OutOfMemory => Verdict::OutOfMemory,
                Code::TooMuchOutput => Verdict::TooMuchOutput,
                _ => Verdict::RunFailed,
            });
        }
        let Some(expected) = expected else {
            let path = companion_path(program, "out");
            let failure = |error: std::io::Error| {
                phrase!(CannotWrite, path = path.display().to_string(), reason = source::describe_io(&error))
            };
            return std::fs::write(&path, output).map(|()| Verdict::Blessed).map_err(failure);
        };
        let [expected, actual] = comparable(&expected, &output);
        grade.details = compare::difference(&expected, &actual, self.exact, self.locale);
        Ok(if grade.details.is_empty() { Verdict::Passed } else { Verdict::WrongOutput })
    }

    fn attach(&self, grade: &mut Grade, error: &diagnostic::Diagnostic, source: &Source) {
        grade.details.extend(diagnostic::render(error, source, self.locale));
        grade.diagnostics.push(crate::report::diagnostic_json(error, source, self.locale));
    }
}
