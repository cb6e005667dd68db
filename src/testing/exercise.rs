//! Everything that the product does with a text, for the property tests and the fuzzer.

use std::time::Duration;

use crate::diagnostic;
use crate::lang::{Analysis, Language};
use crate::locale::Locale;
use crate::report::{Format, Report, RunFacts, Subject};
use crate::runner::{Budget, run_to_end};
use crate::source;
use crate::vm::Limits;

const BUDGET: Budget = Budget {
    limits: Limits { call_depth: 200, memory_bytes: 1 << 20 },
    time: Some(Duration::from_millis(20)),
    output_bytes: Some(1 << 12),
};

/// Panics if checking, reporting on, assisting with or running these bytes does.
pub fn exercise(language_id: &str, bytes: &[u8]) {
    let language = Language::from_id(language_id).expect("a language's id");
    let Ok(decoded) = source::decode(bytes.to_vec()) else { return };
    let analysis = &Analysis::new(decoded.into_source(""), language);

    let report = Report { analysis, run: &RunFacts::default(), locale: Locale::Spanish };
    for subject in Subject::ALL {
        assert!(serde_json::from_str::<serde::de::IgnoredAny>(&report.render(subject, Format::Json)).is_ok());
        assert!(report.render(subject, Format::Html).ends_with("</html>\n"));
    }
    let lines = diagnostic::render_all(&analysis.diagnostics, &analysis.source, Locale::English);
    assert_eq!(lines.is_empty(), analysis.diagnostics.is_empty());

    for token in analysis.tokens.iter().step_by(7) {
        let offset = token.span.range().end;
        crate::ide::describe(analysis, offset);
        crate::ide::completions(analysis, offset, offset % 2 == 0);
        crate::ide::statement_from(analysis, offset);
    }
    if let Some(program) = analysis.program(true) {
        run_to_end(program, BUDGET, false, &mut "7\nx\n".as_bytes(), &mut std::io::sink());
    }
}
