//! `typesty run`.

use std::io::BufReader;
use std::path::Path;
use std::time::Instant;

use clap::ArgMatches;

use super::program_output::ProgramOutput;
use super::{CommonOptions, Outcome, Status, arguments, input, output};
use crate::diagnostic::{self, StyledLine};
use crate::locale::{Msg, phrase};
use crate::runner;
use crate::source::InputLines;
use crate::sys::stream;

pub fn run(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let (locale, budget) = (options.locale, arguments::budget(matches)?);
    let analysis = input::analyse(arguments::paths(matches)[0], options)?;
    output::error_lines(&diagnostic::render_all(&analysis.diagnostics, &analysis.source, locale));
    let Some(program) = analysis.program(matches.get_flag("keep-going")) else {
        output::remark(&phrase!(NotRun, summary = diagnostic::summary(&analysis.diagnostics)), locale);
        if analysis.is_worth_running_anyway() {
            output::remark(&Msg::TryKeepGoing.into(), locale);
        } else if matches.get_flag("keep-going") {
            output::remark(&Msg::CannotSkip.into(), locale);
        }
        return Ok(Status::Errors);
    };
    // The time limit also covers a program that waits for a line.
    let mut stdin = BufReader::new(stream::stdin(budget.time.and_then(|time| Instant::now().checked_add(time))));
    let mut stdout = ProgramOutput::new();
    let mut lines = InputLines::new(&mut stdin);
    let outcome = runner::run_on_lines(program, budget, stdout.is_terminal, &mut lines, &mut stdout);
    if let Some(warning) = diagnostic::stray_warning(Path::new(input::STDIN_NAME), lines.stray_line()) {
        finish_line(&mut stdout);
        output::remark(&warning, locale);
    }
    match outcome {
        runner::Outcome::Finished { result: 0 } => {}
        runner::Outcome::Finished { result } => {
            finish_line(&mut stdout);
            output::remark(&phrase!(MainReturned, result = result), locale);
        }
        runner::Outcome::CannotWrite(error) => output::write_failure(&error)?,
        runner::Outcome::CannotRead(error) => {
            finish_line(&mut stdout);
            return Err(error.describe(Path::new(input::STDIN_NAME)));
        }
        runner::Outcome::Failed(error) => {
            finish_line(&mut stdout);
            output::error_lines(&diagnostic::render(&error, &analysis.source, locale));
            return Ok(Status::RunFailed);
        }
    }
    Ok(if analysis.has_errors() { Status::Errors } else { Status::Fine })
}

/// Keeps a message off the line that the program left unfinished.
fn finish_line(stdout: &mut ProgramOutput) {
    if stdout.is_terminal && !stdout.ends_line {
        output::error_lines(&[StyledLine::default()]);
        stdout.ends_line = true;
    }
}
