//! `typesty fix` and `typesty fmt`, which change files as the editor does: safely, and keeping their encoding.

use std::path::Path;

use clap::ArgMatches;

use super::{CommonOptions, Outcome, Status, arguments, input, output};
use crate::diagnostic::{self, Kind, Role, StyledLine};
use crate::editor::storage::Folders;
use crate::editor::{Document, SaveError, Viewed};
use crate::ide;
use crate::lang::{Analysis, Language};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::describe_io;

/// A fix may uncover another, but no real program needs this many checks.
const MAX_ROUNDS: usize = 200;

struct Target<'a> {
    path: &'a Path,
    viewed: Viewed,
}

impl Target<'_> {
    fn open(path: &Path, options: CommonOptions) -> Result<Target<'_>, Phrase> {
        let document = if input::is_stdin(path) {
            let decoded = input::decode(path)?;
            let language = options.language.unwrap_or_else(|| Language::detect(path, &decoded.text));
            Document::from_decoded(decoded, language)
        } else {
            // To the editor, a missing file is a new one.
            path.metadata()
                .map_err(Into::into)
                .and_then(|_| Document::open(path, options.language))
                .map_err(|error| error.describe(path))?
        };
        Ok(Target { path, viewed: Viewed::new(document) })
    }

    fn name(&self) -> String {
        if input::is_stdin(self.path) { input::STDIN_NAME.to_owned() } else { self.path.display().to_string() }
    }

    fn analyse(&self) -> Analysis {
        Analysis::new(self.viewed.document.source(&self.name()), self.viewed.document.language())
    }

    /// Standard output is for the program itself when that came from standard input.
    fn tell(&self, lines: &[StyledLine]) -> Result<(), Phrase> {
        if input::is_stdin(self.path) {
            output::error_lines(lines);
            return Ok(());
        }
        output::print_lines(lines)
    }

    /// A file that has not changed is not touched.
    fn write(&mut self) -> Result<(), Phrase> {
        let (name, document) = (self.name(), &mut self.viewed.document);
        let written = if input::is_stdin(self.path) {
            document.to_bytes().map(output::print).map_err(SaveError::Lacks)
        } else if document.is_modified() {
            document.save(self.path, document.encoding(), false, Folders::find().spare().as_deref()).map(Ok)
        } else {
            return Ok(());
        };
        written.map_err(|error| {
            let reason = match error {
                SaveError::Lacks(character) => {
                    phrase!(ReasonLacks, encoding = document.encoding().name(), character = character)
                }
                SaveError::ChangedOnDisk => Msg::ReasonChangedMeanwhile.into(),
                SaveError::Write(error) => describe_io(&error.cause),
            };
            phrase!(CannotWrite, path = name, reason = reason)
        })?
    }
}

/// A file that cannot be read or written does not keep the others from being done.
fn for_each_file(matches: &ArgMatches, options: CommonOptions, work: impl Fn(Target) -> Outcome) -> Outcome {
    let outcomes = arguments::paths(matches).into_iter().map(|path| Target::open(path, options).and_then(&work));
    let statuses = outcomes.map(|outcome| outcome.unwrap_or_else(|problem| output::complain(&problem, options.locale)));
    Ok(statuses.max().unwrap_or(Status::Fine))
}

pub fn fix(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let locale = options.locale;
    for_each_file(matches, options, |mut target| {
        let (mut analysis, mut applied) = (target.analyse(), Vec::new());
        for _ in 0..MAX_ROUNDS {
            let fixes = ide::sure_fixes(&analysis);
            if fixes.is_empty() {
                break;
            }
            for (diagnostic, fix) in &fixes {
                let place = StyledLine::new(Role::Strong, format!("{}: ", analysis.source.place(diagnostic.span)));
                applied.push(place.then(Role::Success, fix.title.render(locale)));
            }
            target.viewed.edit().apply_edits(fixes.iter().flat_map(|(_, fix)| &fix.edits));
            analysis = target.analyse();
        }
        target.write()?;
        target.tell(&applied)?;
        target.tell(&diagnostic::render_all(&analysis.diagnostics, &analysis.source, locale))?;
        if !applied.is_empty() || !analysis.diagnostics.is_empty() {
            let summary = diagnostic::summary(&analysis.diagnostics);
            output::remark(
                &phrase!(FixSummary, file = target.name(), count = applied.len(), summary = summary),
                locale,
            );
        }
        Ok(if analysis.has_errors() { Status::Errors } else { Status::Fine })
    })
}

pub fn format(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let (locale, only_checks) = (options.locale, matches.get_flag("check"));
    for_each_file(matches, options, |mut target| {
        let analysis = target.analyse();
        let formatted = ide::format(&analysis, ide::INDENT);
        let would_change = !formatted.edits.is_empty();
        if !formatted.is_whole {
            let obstacles: Vec<_> =
                analysis.errors().filter(|error| error.code.kind() != Kind::Semantic).cloned().collect();
            output::error_lines(&diagnostic::render_all(&obstacles, &analysis.source, locale));
            output::remark(&phrase!(NotFormatted, file = target.name()), locale);
        } else if only_checks && would_change {
            output::print_lines(&[StyledLine::new(
                Role::Plain,
                phrase!(WouldFormat, file = target.name()).render(locale),
            )])?;
        } else {
            target.viewed.edit().apply_edits(&formatted.edits);
        }
        // An editor that filters its text through this must get that text back, formatted or not.
        if !only_checks {
            target.write()?;
        }
        Ok(if !formatted.is_whole || (only_checks && would_change) { Status::Errors } else { Status::Fine })
    })
}
