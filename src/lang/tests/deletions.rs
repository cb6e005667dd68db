//! How well one slip is recovered from: each token of each example is deleted in turn.

use super::fixes::applied;
use crate::lang::token::TokenClass;
use crate::lang::{Analysis, Language};
use crate::source::Source;
use crate::testing::examples;

fn words(language: &Language, text: &str) -> Vec<String> {
    language.tokens(text).iter().map(|token| text[token.span.range()].to_owned()).collect()
}

/// Counts of the deletions that give an error.
#[derive(Default)]
struct Tally {
    failing: usize,
    one_error: usize,
    restored: usize,
    restored_by_first: usize,
}

#[test]
fn one_deleted_token_gives_one_error_and_a_deleted_mark_is_restored() {
    let (mut all, mut marks) = (Tally::default(), Tally::default());
    for example in examples() {
        let (language, original) = (example.language, words(example.language, &example.source.text));
        for token in &example.tokens {
            let without = |gap: &str| {
                let mut text = example.source.text.clone();
                text.replace_range(token.span.range(), gap);
                text
            };
            // A space keeps the neighbours from becoming one token.
            let merges = language.tokens(&without("")).len() + 1 != original.len();
            let text = without(if merges { " " } else { "" });
            let analysis = Analysis::new(Source::new("", text.clone()), language);
            let fixes = analysis.errors().flat_map(|error| &error.fixes);
            let restoring = fixes.map(|fix| words(language, &applied(&text, fix))).position(|words| words == original);
            let (errors, is_mark) = (analysis.errors().count(), token.kind.class() == TokenClass::Punctuation);
            for tally in [Some(&mut all), is_mark.then_some(&mut marks)].into_iter().flatten() {
                tally.failing += usize::from(errors > 0);
                tally.one_error += usize::from(errors == 1);
                tally.restored += usize::from(restoring.is_some());
                tally.restored_by_first += usize::from(restoring == Some(0));
            }
        }
    }
    for (name, tally) in [("any token", &all), ("punctuation", &marks)] {
        let counts = [tally.one_error, tally.restored, tally.restored_by_first];
        let [one, restored, first] = counts.map(|count| 100.0 * count as f64 / tally.failing as f64);
        println!(
            "{name}: {} fail, one error {one:.1}%, restored {restored:.1}%, by the first fix {first:.1}%",
            tally.failing
        );
    }
    assert!(all.failing > 1000 && all.one_error * 100 >= all.failing * 90);
    assert!(marks.restored * 100 >= marks.failing * 80);
}
