//! Every code's examples are what they claim, and every message is reviewed as a snapshot.

use std::time::Duration;

use crate::diagnostic::{Code, Diagnostic};
use crate::lang::Analysis;
use crate::locale::Locale;
use crate::runner::Budget;
use crate::testing::{analyse, render, run_within};

fn outcome(code: Code, text: &str) -> (Analysis, Vec<Diagnostic>) {
    let analysis = match text.split_once("<F1>") {
        // An example cannot hold a byte that is not UTF-8, so it names it.
        Some((before, after)) => {
            let decoded = crate::source::decode([before.as_bytes(), b"\xF1", after.as_bytes()].concat()).unwrap();
            Analysis::new(decoded.into_source("test.ty"), crate::lang::Language::of_examples(code))
        }
        None => analyse(code.entry().language, text),
    };
    let is_endless = code == Code::TimedOut && text == code.entry().wrong;
    let time = Some(if is_endless { Duration::from_millis(50) } else { Duration::from_secs(120) });
    let budget = Budget { time, output_bytes: Some(1 << 20), ..Budget::default() };
    let failure = (!analysis.has_errors()).then(|| run_within(&analysis, code.entry().input, budget).1).flatten();
    let diagnostics = failure.map_or_else(|| analysis.diagnostics.clone(), |failure| vec![failure]);
    (analysis, diagnostics)
}

#[test]
fn each_wrong_example_gives_its_code_and_each_right_one_gives_nothing() {
    for code in Code::all() {
        let codes = |text| outcome(code, text).1.iter().map(|diagnostic| diagnostic.code).collect::<Vec<_>>();
        assert_eq!(codes(code.entry().wrong), [code], "{}", code.entry().wrong);
        assert_eq!(codes(code.entry().right), [], "{}", code.entry().right);
    }
}

#[test]
fn every_code_as_it_is_shown() {
    let outcomes: Vec<_> = Code::all().map(|code| outcome(code, code.entry().wrong)).collect();
    for locale in Locale::ALL {
        let shown: String =
            outcomes.iter().map(|(analysis, diagnostics)| render(diagnostics, &analysis.source, locale)).collect();
        assert_eq!(crate::locale::tests::placeholders(&shown), Default::default(), "a placeholder was not filled");
        insta::assert_snapshot!(locale.id(), shown);
    }
}

#[test]
fn every_fix_of_a_wrong_example_makes_its_diagnostic_go() {
    let mut mended = 0;
    for code in Code::all() {
        let (analysis, diagnostics) = outcome(code, code.entry().wrong);
        for fix in &diagnostics[0].fixes {
            let text = super::fixes::applied(&analysis.source.text, fix);
            let left = outcome(code, &text).1;
            assert!(left.iter().all(|other| other.code != code && !other.is_error()), "{text}: {left:?}");
        }
        mended += usize::from(!diagnostics[0].fixes.is_empty());
    }
    assert!(mended >= 40, "only {mended} codes have a fix");
}
