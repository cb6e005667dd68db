//! `typesty report`.

use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::{CommonOptions, Outcome, Status, arguments, extension, input, output};
use crate::lang::Analysis;
use crate::locale::phrase;
use crate::report::{Format, Report, RunFacts, Subject};
use crate::sys::files::identity;

pub fn report(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    if arguments::word(matches, "subject") == "flow" {
        return super::flow::flow(matches, options);
    }
    if matches.contains_id("function") {
        return Err(phrase!(FlowOnlyOption, option = "--function"));
    }
    let subject = Subject::ALL.into_iter().find(|subject| subject.id() == arguments::word(matches, "subject"));
    let (subject, path) = (subject.unwrap_or(Subject::Errors), arguments::paths(matches)[0]);
    let destination = matches.get_one::<PathBuf>("output").filter(|path| !input::is_stdin(path));
    if arguments::word(matches, "subject") == "trace" {
        if destination.is_some_and(|destination| is_same_file(destination, path)) {
            return Err(phrase!(WouldOverwriteSource, path = path.display().to_string()));
        }
        return super::trace::report(matches, path, destination.map(PathBuf::as_path), options);
    }
    super::trace::refuse_its_options(matches)?;
    let chosen = Format::ALL.into_iter().find(|format| format.id() == arguments::word(matches, "format"));
    let format = match destination {
        Some(destination) => extension::format_for(destination, chosen)?,
        None => chosen.unwrap_or(Format::Text),
    };
    if !subject.formats().contains(&format) {
        return Err(phrase!(FormatOnlyForAst, format = format.id()));
    }
    if destination.is_some_and(|destination| is_same_file(destination, path)) {
        return Err(phrase!(WouldOverwriteSource, path = path.display().to_string()));
    }
    let analysis = input::analyse(path, options)?;
    let text =
        Report { analysis: &analysis, run: &RunFacts::default(), locale: options.locale }.render(subject, format);
    deliver(text, destination, &analysis, options)
}

/// Writes a report, and then says whether its program has errors.
pub fn deliver(text: String, destination: Option<&PathBuf>, analysis: &Analysis, options: CommonOptions) -> Outcome {
    match destination {
        Some(path) => output::write_file(path, &text)?,
        None => output::print(text)?,
    }
    if !analysis.has_errors() {
        return Ok(Status::Fine);
    }
    let summary = crate::diagnostic::summary(&analysis.diagnostics);
    output::remark(&phrase!(FileSummary, file = &analysis.source.name, summary = summary), options.locale);
    Ok(Status::Errors)
}

/// A device does not count: writing to the terminal that the program is read from loses nothing.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && identity(a).is_some_and(|first| identity(b) == Some(first))
}
