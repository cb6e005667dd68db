mod assistance;
mod beta;
mod catalogue;
mod comments;
mod defaults;
mod deletions;
mod documentation;
mod eulang;
mod eulang_arrays;
mod fixes;
mod grammars;
mod recovery;
mod robustness;
mod tokke;
mod typesty;
mod warnings;

use crate::testing::{analyse, run};

/// `LINE:COLUMN CODE` for each diagnostic of a program, then for the run-time error if it gets to run.
fn findings(language: &str, text: &str) -> Vec<String> {
    let analysis = analyse(language, text);
    let failure = (!analysis.has_errors()).then(|| run(&analysis, "").1).flatten();
    let describe = |diagnostic: &crate::diagnostic::Diagnostic| {
        let place = analysis.source.position(diagnostic.span.start);
        format!("{}:{} {:?}", place.line, place.column, diagnostic.code)
    };
    analysis.diagnostics.iter().chain(&failure).map(describe).collect()
}

/// Each row is a program and the names of the codes it gives, with spaces between.
fn assert_codes(language: &str, rows: &[(&str, &str)]) {
    for (text, wanted) in rows {
        let found = findings(language, text);
        let codes: Vec<&str> = found.iter().map(|finding| finding.split_once(' ').unwrap().1).collect();
        assert_eq!(codes.join(" "), *wanted, "{text}");
    }
}
