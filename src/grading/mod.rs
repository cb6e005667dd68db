//! Running many programs against the output that they should give.

mod compare;
mod discover;
mod summary;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

pub use discover::discover;
pub use summary::{json, junit, text};

use crate::diagnostic::{self, Code, StyledLine};
use crate::lang::{Analysis, Language};
use crate::locale::{Locale, Phrase, phrase};
use crate::runner::{Budget, Outcome, run_to_end};
use crate::source::{self, Encoding, LineEnding, ReadError, Source};

/// How many of a refused program's errors are shown.
const MAX_ERRORS: usize = 3;

pub struct Plan {
    /// For every program, in place of the files beside it.
    pub expected: Option<String>,
    pub input: Option<String>,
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
}

impl Verdict {
    pub fn is_failure(self) -> bool {
        !matches!(self, Verdict::Passed | Verdict::Blessed | Verdict::Skipped)
    }
}

/// An expected output or an input, with LF line ends. Unlike a program it may hold NUL, which a program can print.
pub fn read_companion(path: &Path) -> Result<String, ReadError> {
    let bytes = source::read_bytes(path)?;
    let text = match source::decode(bytes.clone()) {
        Err(ReadError::Binary) => {
            String::from_utf8(bytes).map(|text| (text, Encoding::Utf8)).map_err(|_| ReadError::Binary)
        }
        decoded => decoded,
    };
    Ok(LineEnding::Lf.apply(&text?.0))
}

/// The `.out` or `.in` beside a program. Its extension may be in capitals, as the program's may.
fn companion_path(program: &Path, extension: &str) -> PathBuf {
    let [plain, capitals] = [extension, &extension.to_uppercase()].map(|extension| program.with_extension(extension));
    if !plain.exists() && capitals.exists() { capitals } else { plain }
}

/// The grades come back in the order of the programs, however the work was shared out.
pub fn grade_all(programs: &[PathBuf], plan: &Plan, workers: usize, on_each: impl Fn() + Sync) -> Vec<Grade> {
    // Of the programs that share an `.out`, the first writes it and the others are then held to it.
    let mut stems = FxHashSet::default();
    let (writers, readers): (Vec<usize>, Vec<usize>) =
        (0..programs.len()).partition(|&index| plan.bless && stems.insert(programs[index].with_extension("")));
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
        };
        match self.judge(program, bless, &mut grade) {
            Ok(verdict) => grade.verdict = verdict,
            Err(problem) => grade.details.push(StyledLine::new(diagnostic::Role::Plain, problem.render(self.locale))),
        }
        grade.time = started.elapsed();
        grade
    }

    fn judge(&self, program: &Path, bless: bool, grade: &mut Grade) -> Result<Verdict, Phrase> {
        let companion = |shared: &Option<String>, extension: &str| {
            let path = companion_path(program, extension);
            match shared.clone().map_or_else(|| read_companion(&path), Ok) {
                Err(error) if error.is_missing() => Ok(None),
                read => read.map(Some).map_err(|error| error.describe(&path)),
            }
        };
        let expected = if bless { None } else { companion(&self.expected, "out")? };
        if expected.is_none() && !bless {
            return Ok(Verdict::Skipped);
        }
        let (input, (text, _)) = (
            companion(&self.input, "in")?.unwrap_or_default(),
            source::read_file(program).map_err(|error| error.describe(program))?,
        );
        let language = self.language.unwrap_or_else(|| Language::detect(program, &text));
        let analysis = Analysis::new(Source::new(&grade.file, text), language);
        let Some(runnable) = analysis.program(false) else {
            analysis.errors().take(MAX_ERRORS).for_each(|error| self.attach(grade, error, &analysis.source));
            return Ok(Verdict::Refused);
        };
        let mut output = Vec::new();
        if let Outcome::Failed(error) = run_to_end(runnable, self.budget, false, &mut input.as_bytes(), &mut output) {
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
        grade.details = compare::difference(
            &expected,
            &LineEnding::Lf.apply(&String::from_utf8_lossy(&output)),
            self.exact,
            self.locale,
        );
        Ok(if grade.details.is_empty() { Verdict::Passed } else { Verdict::WrongOutput })
    }

    fn attach(&self, grade: &mut Grade, error: &diagnostic::Diagnostic, source: &Source) {
        grade.details.extend(diagnostic::render(error, source, self.locale));
        grade.diagnostics.push(crate::report::diagnostic_json(error, source, self.locale));
    }
}
