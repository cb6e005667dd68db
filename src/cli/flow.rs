//! `typesty report flow`.

use std::path::PathBuf;

use clap::ArgMatches;

use super::{CommonOptions, Outcome, arguments, extension, input, report};
use crate::locale::phrase;
use crate::report::{Flowcharts, Format};

pub fn flow(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let path = arguments::paths(matches)[0];
    if matches.contains_id("steps") {
        return Err(phrase!(OnlyForTrace, option = "--steps"));
    }
    let destination = matches.get_one::<PathBuf>("output").filter(|path| !input::is_stdin(path));
    let word = arguments::word(matches, "format");
    let chosen = Flowcharts::FORMATS.into_iter().find(|format| format.id() == word);
    if chosen.is_none() && !word.is_empty() {
        return Err(phrase!(FlowFormat, format = word));
    }
    let format = match destination {
        Some(destination) => Some(extension::format_for(destination, chosen)?),
        None => chosen,
    };
    // Text is what an extension that promises nothing gives.
    let format = format.filter(|&format| format != Format::Text).unwrap_or(Format::Svg);
    if !Flowcharts::FORMATS.contains(&format) {
        return Err(phrase!(FlowFormat, format = format.id()));
    }
    if destination.is_some_and(|destination| report::is_same_file(destination, path)) {
        return Err(phrase!(WouldOverwriteSource, path = path.display().to_string()));
    }
    let analysis = input::analyse(path, options)?;
    let mut flowcharts = Flowcharts::new(&analysis, options.locale);
    if let Some(name) = matches.get_one::<String>("function") {
        flowcharts = flowcharts.only(name)?;
    }
    report::deliver(flowcharts.render(format), destination, &analysis, options)
}
