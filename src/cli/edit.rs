//! `typesty [FILE[:LINE]…]`.

use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::{CommonOptions, Outcome, Status, arguments, input};
use crate::locale::Locale;
use crate::tui::{self, Launch};

/// Takes `:LINE` or `:LINE:COLUMN`, as diagnostics write them, off a path, unless a file has that very name.
fn split_place(path: &Path) -> (PathBuf, Option<(usize, usize)>) {
    fn number(text: &str) -> Option<(&str, usize)> {
        let (rest, digits) = text.rsplit_once(':')?;
        Some((rest, digits.parse().ok()?)).filter(|_| !rest.is_empty() && !Path::new(text).exists())
    }
    match path.to_str().and_then(number).map(|(rest, last)| (number(rest), rest, last)) {
        Some((Some((file, line)), _, column)) => (file.into(), Some((line, column))),
        Some((None, file, line)) => (file.into(), Some((line, 1))),
        None => (path.to_owned(), None),
    }
}

pub fn edit(matches: &ArgMatches, options: CommonOptions, locale: Option<Locale>) -> Outcome {
    let (piped, paths): (Vec<&PathBuf>, Vec<&PathBuf>) =
        arguments::paths(matches).into_iter().partition(|path| input::is_stdin(path));
    let piped = piped.first().map(|path| input::read(path)).transpose()?;
    let targets = paths.into_iter().map(|path| split_place(path)).collect();
    tui::run(Launch { targets, piped, language: options.language, locale }).map(|()| Status::Fine)
}
