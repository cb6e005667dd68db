//! `typesty grade`.

use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::report::is_same_file;
use super::test::{progress_bar, workers};
use super::{CommonOptions, Outcome, Status, arguments, extension, input, output};
use crate::diagnostic::StyledLine;
use crate::grading::{self, Assignment, Class, Gradebook, Worksheet};
use crate::locale::phrase;

pub const FORMATS: [&str; 6] = ["text", "json", "csv", "html", "junit", "gradescope"];

pub fn grade(matches: &ArgMatches, CommonOptions { locale, language }: CommonOptions) -> Outcome {
    let [assignment_path, worksheet_path] = ["assignment", "worksheet"].map(|id| matches.get_one::<PathBuf>(id));
    let (Some(assignment_path), path) = (assignment_path, arguments::paths(matches)[0]) else {
        return Ok(Status::Usage);
    };
    let destination = matches.get_one::<PathBuf>("output").filter(|path| !input::is_stdin(path));
    let mut assignment = Assignment::read(assignment_path)?;
    assignment.language = language.or(assignment.language);
    let (given, budget) = (arguments::budget(matches)?, &mut assignment.budget);
    (budget.time, budget.output_bytes) = (given.time.or(budget.time), given.output_bytes.or(budget.output_bytes));
    budget.engine = given.engine;
    if matches.contains_id("max-memory") {
        budget.limits = given.limits;
    }
    let worksheet = worksheet_path.map(|path| Worksheet::read(path)).transpose()?;
    let format = format_of(matches, destination);
    if let Some(destination) = destination {
        let mut inputs = [assignment_path, path].into_iter().chain(worksheet_path);
        if inputs.any(|input| is_same_file(destination, input)) {
            return Err(phrase!(WouldOverwriteInput, path = destination.display().to_string()));
        }
        extension::check_for_grades(destination, worksheet.is_some())?;
    }

    let own_files = [Some(assignment_path), worksheet_path, destination].into_iter().flatten().chain(&assignment.files);
    let (submissions, is_alone) =
        match grading::read_class(path, &own_files.map(PathBuf::as_path).collect::<Vec<&Path>>())? {
            Class::Alone(submission) => (vec![submission], true),
            Class::Students(students) if format == "gradescope" => (vec![grading::as_one_submission(students)?], true),
            Class::Students(students) => (students, false),
        };
    if submissions.is_empty() {
        return Err(phrase!(NoSubmissions, path = path.display().to_string()));
    }
    let progress = progress_bar(submissions.len());
    let rows = grading::mark_class(&assignment, &submissions, (workers(matches), locale), || progress.inc(1));
    progress.finish_and_clear();

    let book = Gradebook { assignment: &assignment, rows: &rows, locale };
    let lines = || if is_alone { book.cases(&rows[0]) } else { book.table() };
    let document = match (&worksheet, format) {
        (Some(worksheet), _) => {
            let (filled, remarks) = worksheet.fill(&book);
            for remark in &remarks {
                output::remark(remark, locale);
            }
            Some(filled)
        }
        (None, "json") => Some(book.json()),
        (None, "csv") => Some(book.csv()),
        (None, "html") => Some(book.html()),
        (None, "junit") => Some(book.junit()),
        (None, "gradescope") => Some(book.gradescope(&rows[0])),
        (None, _) => destination.map(|_| StyledLine::plain_text(&lines())),
    };
    match (document, destination) {
        (Some(document), Some(destination)) => output::write_file(destination, &document)?,
        (Some(document), None) => output::print(document)?,
        (None, _) => output::print_lines(&lines())?,
    }
    Ok(if rows.iter().all(|marks| marks.is_full(&assignment)) { Status::Fine } else { Status::Errors })
}

/// As chosen, or else as the destination's extension promises.
fn format_of<'a>(matches: &'a ArgMatches, destination: Option<&PathBuf>) -> &'a str {
    let extension = destination.map(|path| extension::extension_of(path)).unwrap_or_default();
    match (arguments::word(matches, "format"), extension.as_str()) {
        ("", "json") => "json",
        ("", "csv") => "csv",
        ("", "html" | "htm") => "html",
        ("", "xml") => "junit",
        (chosen, _) => chosen,
    }
}
