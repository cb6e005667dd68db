//! Everything that the product does with a text, for the property tests and the fuzzer.

use std::time::Duration;

use crate::diagnostic;
use crate::ide::Formatted;
use crate::lang::tree::NodeKind;
use crate::lang::{Analysis, Language};
use crate::locale::Locale;
use crate::report::{Format, Report, RunFacts, Subject};
use crate::runner::{Budget, run_to_end};
use crate::source::{self, Source, Span};
use crate::vm::{Engine, Limits};

const BUDGET: Budget = Budget {
    engine: Engine::Auto,
    is_processor_time: false,
    limits: Limits { call_depth: 200, memory_bytes: 1 << 20 },
    time: Some(Duration::from_millis(20)),
    output_bytes: Some(1 << 12),
};

/// Panics if checking, reporting on, assisting with, formatting or running these bytes does.
pub fn exercise(language_id: &str, bytes: &[u8]) {
    let language = Language::from_id(language_id).expect("a language's id");
    let Ok(decoded) = source::decode(bytes.to_vec()) else { return };
    let analysis = &Analysis::new(decoded.into_source(""), language);

    let report = Report { analysis, run: &RunFacts::default(), locale: Locale::Spanish };
    for subject in Subject::ALL {
        assert!(serde_json::from_str::<serde::de::IgnoredAny>(&report.render(subject, Format::Json)).is_ok());
        assert!(report.render(subject, Format::Html).ends_with("</html>\n"));
    }
    assert!(crate::report::Flowcharts::new(analysis, Locale::Spanish).render(Format::Html).ends_with("</html>\n"));
    let lines = diagnostic::render_all(&analysis.diagnostics, &analysis.source, Locale::English);
    assert_eq!(lines.is_empty(), analysis.diagnostics.is_empty());

    for token in analysis.tokens.iter().step_by(7) {
        let offset = token.span.range().end;
        crate::ide::describe(analysis, offset);
        crate::ide::completions(analysis, offset, offset % 2 == 0, Locale::English);
        crate::ide::signature(analysis, &analysis.source.text[..offset]);
        crate::ide::statement_from(analysis, offset);
    }
    check_formatting(analysis);
    if let Some(program) = analysis.program(true) {
        run_to_end(program, BUDGET, false, &mut "7\nx\n".as_bytes(), &mut std::io::sink());
    }
}

/// Gives the formatted text. Panics if it has other tokens or comments, or, for sound code, another tree or
/// something left to format.
pub fn check_formatting(analysis: &Analysis) -> String {
    let Formatted { edits, is_whole } = crate::ide::format(analysis, "    ");
    let (mut text, mut copied) = (String::new(), 0);
    for edit in edits {
        let replaced = analysis.source.slice(edit.span);
        assert!(replaced != edit.text && edit.text.trim_ascii().is_empty());
        assert!(!replaced.contains(|c: char| c.is_ascii_graphic() || c.is_alphanumeric()));
        text.extend([&analysis.source.text[copied..edit.span.range().start], &edit.text]);
        copied = edit.span.range().end;
    }
    text.push_str(&analysis.source.text[copied..]);

    let mut source = Source::new("", text.as_str());
    source.stray = analysis.source.stray.map(|_| Span::default());
    let after = Analysis::new(source, analysis.language);
    assert_eq!(words_of(analysis), words_of(&after), "{text}");
    if is_whole {
        let again = crate::ide::format(&after, "    ");
        assert!(again.is_whole && again.edits.is_empty(), "{text}");
        assert_eq!(shape_of(analysis), shape_of(&after), "{text}");
    }
    text
}

/// The tokens, and then each line of the comments without the blanks around it.
fn words_of(analysis: &Analysis) -> Vec<&str> {
    let tokens = analysis.tokens.iter().map(|token| analysis.source.slice(token.span));
    let lines = analysis.comments.iter().flat_map(|comment| analysis.source.slice(comment.span).split(['\n', '\r']));
    tokens.chain(lines.map(|line| line.trim_matches(|c: char| c <= ' ' || !c.is_ascii()))).collect()
}

fn shape_of(analysis: &Analysis) -> Vec<(NodeKind, usize)> {
    analysis.tree.outline().map(|(node, depth)| (analysis.tree[node].kind, depth)).collect()
}
