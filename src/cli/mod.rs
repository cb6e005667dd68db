//! The commands.

mod arguments;
mod check;
mod edit;
mod extension;
mod flow;
mod grade;
mod grades;
mod input;
mod output;
mod program_output;
mod reference;
mod repl;
mod report;
mod rewrite;
mod run;
mod test;
mod trace;
mod usage;

use std::process::ExitCode;

use clap::ArgMatches;

use crate::lang::Language;
use crate::locale::{Locale, Phrase};
use crate::sys::{stream, user};

/// The exit status. Scripts rely on these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    Errors = 1,
    Usage = 2,
    RunFailed = 3,
}

/// An error is one line for the user, and ends with the status for wrong usage or an unreadable file.
type Outcome = Result<Status, Phrase>;

/// The options that every command takes.
#[derive(Clone, Copy)]
struct CommonOptions {
    locale: Locale,
    language: Option<&'static Language>,
}

pub fn main() -> ExitCode {
    let words = user::arguments();
    let chosen = arguments::chosen_locale(&words);
    let locale = chosen.unwrap_or_else(Locale::from_environment);
    let outcome = match arguments::command(locale).try_get_matches_from(words) {
        Ok(matches) => dispatch(&matches, locale, chosen),
        Err(error) => Ok(usage::report(&error, locale)),
    };
    let status = outcome.unwrap_or_else(|problem| output::complain(&problem, locale));
    ExitCode::from(status as u8)
}

fn dispatch(matches: &ArgMatches, locale: Locale, chosen: Option<Locale>) -> Outcome {
    let language = matches.get_one::<String>("lang").and_then(|id| Language::from_id(id));
    let options = CommonOptions { locale, language };
    match matches.subcommand() {
        Some(("run", matches)) => run::run(matches, options),
        Some(("check", matches)) => check::check(matches, options),
        Some(("fix", matches)) => rewrite::fix(matches, options),
        Some(("fmt", matches)) => rewrite::format(matches, options),
        Some(("repl", matches)) => repl::repl(matches, options),
        Some(("lsp", _)) => serve(options, chosen),
        Some(("report", matches)) => report::report(matches, options),
        Some(("test", matches)) => test::test(matches, options),
        Some(("grade", matches)) => grade::grade(matches, options),
        Some(("explain", matches)) => reference::explain(matches, options),
        Some(("completions", matches)) => reference::completions(matches, options),
        Some(("man", _)) => reference::manual(options),
        Some(("help", matches)) => reference::help(matches, options),
        _ => edit::edit(matches, options, chosen),
    }
}

/// The protocol wants a status of 1 from a server that was not shut down first.
fn serve(options: CommonOptions, locale: Option<Locale>) -> Outcome {
    match crate::lsp::serve(stream::stdin(None), stream::stdout(), options.language, locale) {
        Ok(was_shut_down) => Ok(if was_shut_down { Status::Fine } else { Status::Errors }),
        Err(error) => output::write_failure(&error).map(|()| Status::Fine),
    }
}
