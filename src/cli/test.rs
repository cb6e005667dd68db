//! `typesty test`.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::ArgMatches;
use indicatif::{ProgressBar, ProgressStyle};

use super::{CommonOptions, Outcome, Status, arguments, grades, output};
use crate::diagnostic::stray_warning;
use crate::grading::{self, Plan, Verdict};
use crate::locale::{Locale, Msg, Phrase, phrase};

const DEFAULT_TIME: Duration = Duration::from_secs(10);
const DEFAULT_OUTPUT: usize = 16 << 20;

pub fn test(matches: &ArgMatches, CommonOptions { locale, language }: CommonOptions) -> Outcome {
    let [expect, input] = ["expect", "input"].map(|id| {
        let given: Vec<&PathBuf> = matches.get_many(id).into_iter().flatten().collect();
        if let [_, .., last] = given[..] {
            output::remark(&phrase!(OptionRepeated, option = id, path = last.display().to_string()), locale);
        }
        given.last().copied()
    });
    let read = |path: Option<&PathBuf>| {
        let Some(path) = path else { return Ok(None) };
        let read = grading::read_companion(path).map_err(|error| error.describe(path))?;
        if let Some(warning) = stray_warning(path, read.stray_line()) {
            output::remark(&warning, locale);
        }
        Ok::<_, Phrase>(Some(read))
    };
    let mut budget = arguments::budget(matches)?;
    budget.is_processor_time = true;
    budget.time = budget.time.or(Some(DEFAULT_TIME));
    budget.output_bytes = budget.output_bytes.or(Some(DEFAULT_OUTPUT));
    let [exact, bless] = ["exact", "bless"].map(|id| matches.get_flag(id));
    let plan = Plan { expected: read(expect)?, input: read(input)?, exact, bless, budget, language, locale };

    let paths = arguments::paths(matches);
    let found = grading::discover(&paths, &expect.into_iter().chain(input).collect::<Vec<&PathBuf>>())?;
    warn_of_other_files(&paths, &found.passed_over, locale);
    let programs = found.programs;
    if programs.is_empty() {
        return Err(phrase!(
            NoPrograms,
            paths = paths.iter().map(|path| path.display().to_string()).collect::<Vec<String>>().join(", ")
        ));
    }
    let progress = progress_bar(programs.len());
    let grades = grading::grade_all(&programs, &plan, workers(matches), || progress.inc(1));
    progress.finish_and_clear();
    for warning in grades.iter().flat_map(|grade| &grade.warnings) {
        output::remark(warning, locale);
    }
    if grades.iter().all(|grade| grade.verdict == Verdict::Skipped) {
        output::remark(&Msg::AllSkipped.into(), locale);
    }

    match arguments::word(matches, "format") {
        "json" => output::print(grades::json(&grades, locale))?,
        "junit" => output::print(grades::junit(&grades, locale))?,
        _ => output::print_lines(&grades::text(&grades, locale))?,
    }
    Ok(if grades.iter().any(|grade| grade.verdict.is_failure()) { Status::Errors } else { Status::Fine })
}

fn warn_of_other_files(named: &[&PathBuf], passed_over: &[PathBuf], locale: Locale) {
    const SHOWN: usize = 10;
    if !passed_over.is_empty() {
        let more = (passed_over.len() > SHOWN).then(|| "…".to_owned());
        let files: Vec<String> =
            passed_over.iter().take(SHOWN).map(|path| path.display().to_string()).chain(more).collect();
        output::remark(&phrase!(PassedOver, count = passed_over.len(), files = files.join(", ")), locale);
    }
    if let Some(zip) = named.iter().copied().chain(passed_over).find(|path| grading::is_archive(path).unwrap_or(false))
    {
        output::remark(&phrase!(UseGradeForZip, path = zip.display().to_string()), locale);
    }
}

pub fn workers(matches: &ArgMatches) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
    matches.get_one::<u32>("jobs").map_or_else(cores, |&jobs| jobs as usize)
}

/// It draws only when standard error is a terminal.
pub fn progress_bar(count: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}").unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(count as u64).with_style(style);
    progress.tick();
    progress
}
