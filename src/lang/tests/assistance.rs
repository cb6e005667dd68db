//! Telling the languages apart, and their starter programs.

use std::path::Path;

use crate::lang::{LANGUAGES, Language};
use crate::locale::Locale;
use crate::testing::{examples, output_of};

#[test]
fn every_example_is_recognised_by_its_text_and_has_no_warning() {
    for example in examples() {
        assert_eq!(
            Language::detect(Path::new("a.txt"), &example.source.text),
            example.language,
            "{}",
            example.source.name
        );
        assert_eq!(example.diagnostics, []);
    }
}

#[test]
fn every_starter_program_greets_in_both_locales() {
    for language in LANGUAGES {
        let greetings = Locale::ALL.map(|locale| output_of(language.id, language.starter.get(locale)));
        assert_eq!(greetings, ["Hello, world!\n", "¡Hola, mundo!\n"]);
    }
}
