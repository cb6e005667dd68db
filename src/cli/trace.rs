//! `typesty report trace`.

use std::io::{self, BufReader, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clap::ArgMatches;

use super::{CommonOptions, Outcome, Status, arguments, extension, input, output};
use crate::diagnostic;
use crate::locale::{Phrase, phrase};
use crate::report::{Format, TraceFormat, TraceTable};
use crate::runner::{Answer, DEFAULT_TRACE_STEPS, TraceEnding, Tracer};
use crate::source::visible::visible;
use crate::source::{InputLines, ReadError};
use crate::sys::stream;

pub fn report(matches: &ArgMatches, path: &Path, destination: Option<&Path>, options: CommonOptions) -> Outcome {
    let (locale, stdin_name) = (options.locale, Path::new(input::STDIN_NAME));
    let format = format_for(arguments::word(matches, "format"), destination)?;
    let analysis = Arc::new(input::analyse(path, options)?);
    let Some(program) = analysis.program(false) else {
        output::error_lines(&diagnostic::render_all(&analysis.diagnostics, &analysis.source, locale));
        output::remark(&phrase!(NotRun, summary = diagnostic::summary(&analysis.diagnostics)), locale);
        return Ok(Status::Errors);
    };
    let max_steps = matches.get_one::<u32>("steps").map_or(DEFAULT_TRACE_STEPS, |&steps| steps as usize);
    let tracer = Tracer { source: &analysis.source, locale, max_steps, interrupt: &AtomicBool::new(false) };
    let mut stdin = BufReader::new(stream::stdin(None));
    let (mut lines, mut unreadable) = (InputLines::new(&mut stdin), None);
    let trace = tracer.trace(program, |question| {
        // The output goes into the table, so someone typing would not know what is being asked.
        if io::stdin().is_terminal() {
            let _ = write!(stream::stderr(), "{} > ", visible(question.trim_end()));
        }
        match lines.next_line() {
            Ok(Some(line)) => Answer::Line(line),
            Err(error @ ReadError::Foreign(_)) => {
                unreadable = Some(error.describe(stdin_name));
                Answer::Unknown
            }
            _ => Answer::EndOfInput,
        }
    });
    if let Some(problem) = unreadable {
        return Err(problem);
    }
    if let Some(warning) = diagnostic::stray_warning(stdin_name, lines.stray_line()) {
        output::remark(&warning, locale);
    }
    let table = TraceTable::new(analysis, trace, locale);
    match destination {
        Some(path) => output::write_file(path, &table.render_file(format))?,
        None => output::print(table.render(format))?,
    }
    match &table.trace.ending {
        TraceEnding::Failed(error) => {
            output::error_lines(&diagnostic::render(error, &table.analysis.source, locale));
            return Ok(Status::RunFailed);
        }
        TraceEnding::Limit => output::remark(&phrase!(TraceMoreSteps, count = max_steps), locale),
        _ => {}
    }
    Ok(Status::Fine)
}

/// For the other reports.
pub fn refuse_its_options(matches: &ArgMatches) -> Result<(), Phrase> {
    match arguments::word(matches, "format") {
        "csv" => Err(phrase!(OnlyForTrace, option = "--format csv")),
        _ if matches.contains_id("steps") => Err(phrase!(OnlyForTrace, option = "--steps")),
        _ => Ok(()),
    }
}

/// The chosen format, else that of the file's extension, else text.
fn format_for(chosen: &str, destination: Option<&Path>) -> Result<TraceFormat, Phrase> {
    let is_csv = |path: &Path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    let implied = match destination {
        Some(path) if is_csv(path) => "csv",
        Some(path) => extension::format_for(path, Format::ALL.into_iter().find(|format| format.id() == chosen))?.id(),
        None => "text",
    };
    let id = if chosen.is_empty() { implied } else { chosen };
    TraceFormat::from_id(id).ok_or_else(|| phrase!(FormatNotForTrace, format = id))
}
