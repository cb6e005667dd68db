//! `typesty check`.

use clap::ArgMatches;

use super::{CommonOptions, Outcome, Status, arguments, input, output};
use crate::diagnostic;
use crate::locale::phrase;
use crate::report::{diagnostic_json, json_array};

pub fn check(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let locale = options.locale;
    let mut status = Status::Fine;
    // Lazily, so that the analyses of many files are never all in memory.
    let analyses = arguments::paths(matches).into_iter().filter_map(|path| match input::analyse(path, options) {
        Ok(analysis) => {
            if analysis.has_errors() {
                status = status.max(Status::Errors);
            }
            Some(analysis)
        }
        // An unreadable file does not keep the others from being checked.
        Err(problem) => {
            status = status.max(output::complain(&problem, locale));
            None
        }
    });
    if arguments::word(matches, "format") == "json" {
        let objects = analyses.flat_map(|analysis| {
            (0..analysis.diagnostics.len())
                .map(move |index| diagnostic_json(&analysis.diagnostics[index], &analysis.source, locale))
        });
        output::print(json_array(objects))?;
    } else {
        let mut last = None;
        for analysis in analyses {
            let analysis = last.insert(analysis);
            output::print_lines(&diagnostic::render_all(&analysis.diagnostics, &analysis.source, locale))?;
            if !analysis.diagnostics.is_empty() {
                let summary = diagnostic::summary(&analysis.diagnostics);
                output::remark(&phrase!(FileSummary, file = &analysis.source.name, summary = summary), locale);
            }
        }
        // The process is about to end, and freeing a large analysis takes a tenth as long as making it.
        std::mem::forget(last);
    }
    Ok(status)
}
