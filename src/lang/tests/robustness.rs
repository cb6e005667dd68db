//! No text makes the product panic.

use proptest::prelude::*;

use crate::lang::LANGUAGES;
use crate::testing::exercise::exercise;
use crate::testing::{examples, seeded};

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn any_bytes_give_diagnostics_and_no_panic(bytes in prop::collection::vec(any::<u8>(), 0..60), text in "[ -~\n\rñ“”‘]{0,80}") {
        for language in LANGUAGES {
            exercise(language.id, &bytes);
            exercise(language.id, text.as_bytes());
        }
    }
}

#[test]
fn any_mutated_example_gives_diagnostics_and_no_panic() {
    let examples = examples();
    let edits = prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index, u8)>(), 1..6);
    proptest!(seeded(400), |(example in 0..examples.len(), edits in edits)| {
        let example = &examples[example];
        let mut words: Vec<String> = example.tokens.iter().map(|token| format!("{}{}", if token.starts_line { "\n" } else { " " }, example.source.slice(token.span))).collect();
        for (at, other, kind) in edits {
            let (at, other) = (at.index(words.len()), other.index(words.len()));
            match kind % 4 {
                0 => drop(words.remove(at)),
                1 => words.swap(at, other),
                2 => words.insert(at, words[other].clone()),
                _ => words[at] = words[other].clone(),
            }
        }
        exercise(example.language.id, words.concat().as_bytes());
    });
}
