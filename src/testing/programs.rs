//! Finding, checking and running programs, for the unit tests.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::diagnostic::{self, Diagnostic};
use crate::lang::{Analysis, Language};
use crate::locale::Locale;
use crate::runner::{Budget, Outcome, run_to_end};
use crate::source::Source;

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn analyse(language: &str, text: &str) -> Analysis {
    let language = Language::from_id(language).unwrap();
    Analysis::new(Source::new(format!("test.{}", language.extension), text), language)
}

/// The programs directly in a folder of the project.
pub fn programs_in(folder: &str) -> Vec<Analysis> {
    let mut paths: Vec<PathBuf> = project_path(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: PathBuf| {
        let language = Language::from_extension(&path)?;
        Some(Analysis::new(Source::new(path.to_str()?, std::fs::read_to_string(&path).unwrap()), language))
    };
    let programs: Vec<Analysis> = paths.into_iter().filter_map(read).collect();
    assert!(!programs.is_empty());
    programs
}

pub fn examples() -> Vec<Analysis> {
    programs_in("examples")
}

/// The `.in` file beside a program, or nothing.
pub fn input_of(analysis: &Analysis) -> String {
    std::fs::read_to_string(Path::new(&analysis.source.name).with_extension("in")).unwrap_or_default()
}

/// What a program prints, and the run-time error that ends it, if any. Statements with errors are skipped.
pub fn run_within(analysis: &Analysis, input: &str, budget: Budget) -> (String, Option<Diagnostic>) {
    let program = analysis.program(true).unwrap_or_else(|| panic!("{}", rendered(analysis, Locale::English)));
    let mut output = Vec::new();
    let error = match run_to_end(program, budget, false, &mut input.as_bytes(), &mut output) {
        Outcome::Failed(error) => Some(*error),
        _ => None,
    };
    (String::from_utf8(output).unwrap(), error)
}

pub fn run(analysis: &Analysis, input: &str) -> (String, Option<Diagnostic>) {
    run_within(analysis, input, Budget { time: Some(Duration::from_secs(120)), ..Budget::default() })
}

/// The output of a program that must have no errors of any kind.
pub fn output_of(language: &str, text: &str) -> String {
    let analysis = analyse(language, text);
    assert!(!analysis.has_errors(), "{}", rendered(&analysis, Locale::English));
    let (output, error) = run(&analysis, "");
    assert_eq!(error, None, "{text}");
    output
}

pub fn render(diagnostics: &[Diagnostic], source: &Source, locale: Locale) -> String {
    diagnostic::render_all(diagnostics, source, locale).iter().map(|line| line.text() + "\n").collect()
}

pub fn rendered(analysis: &Analysis, locale: Locale) -> String {
    render(&analysis.diagnostics, &analysis.source, locale)
}
