//! Writing to the standard streams, in colour where they are a terminal.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use super::Status;
use crate::diagnostic::{Role, StyledLine};
use crate::locale::{Locale, Phrase, phrase};
use crate::source::describe_io;
use crate::sys::stream;
use crate::sys::terminal::{Stream, enable_sequences};

fn wants_colour(stream: &(impl IsTerminal + Stream)) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    stream.is_terminal() && !is_refused && !is_dumb && enable_sequences(stream)
}

fn paint(lines: &[StyledLine], colour: bool) -> String {
    let mut text = String::new();
    for line in lines {
        for (role, piece) in &line.pieces {
            let code = match role {
                _ if !colour => "",
                Role::Plain => "",
                Role::Strong => "1",
                Role::Faint => "2",
                Role::Error => "1;31",
                Role::Warning => "1;33",
                Role::Note => "1;36",
                Role::Success => "1;32",
            };
            text += &if code.is_empty() { piece.clone() } else { format!("\x1b[{code}m{piece}\x1b[0m") };
        }
        text.push('\n');
    }
    text
}

/// A reader that has gone away is no failure.
pub fn write_failure(error: &io::Error) -> Result<(), Phrase> {
    if error.kind() == ErrorKind::BrokenPipe {
        Ok(())
    } else {
        Err(phrase!(CannotWriteOutput, reason = describe_io(error)))
    }
}

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Phrase> {
    stream::stdout().write_all(text.as_ref()).or_else(|error| write_failure(&error))
}

pub fn write_file(path: &Path, text: &str) -> Result<(), Phrase> {
    std::fs::write(path, text)
        .map_err(|error| phrase!(CannotWrite, path = path.display().to_string(), reason = describe_io(&error)))
}

pub fn print_lines(lines: &[StyledLine]) -> Result<(), Phrase> {
    print(paint(lines, wants_colour(&io::stdout())))
}

pub fn print_help(page: &clap::builder::StyledStr) -> Result<(), Phrase> {
    print(if wants_colour(&io::stdout()) { page.ansi().to_string() } else { page.to_string() })
}

pub fn error_lines(lines: &[StyledLine]) {
    if !lines.is_empty() {
        let _ = stream::stderr().write_all(paint(lines, wants_colour(&io::stderr())).as_bytes());
    }
}

pub fn remark(phrase: &Phrase, locale: Locale) {
    error_lines(&[StyledLine::new(Role::Plain, phrase.render(locale))]);
}

pub fn complain(problem: &Phrase, locale: Locale) -> Status {
    error_lines(&[StyledLine::new(Role::Error, "typesty: ").then(Role::Plain, problem.render(locale))]);
    Status::Usage
}
