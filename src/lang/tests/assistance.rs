//! Completion, descriptions, definitions, renaming, and telling the languages apart.

use std::path::Path;

use crate::lang::{LANGUAGES, Language, RenameError};
use crate::locale::Locale;
use crate::testing::{analyse, examples, output_of};

#[test]
fn completion_offers_what_is_in_scope_even_in_unfinished_code() {
    let text = "int total;\nvoid other() { int tonic; }\nint top(int token) {\n    if (token > to";
    let found = analyse("ty", text).completions(text.len(), "TO", false);
    let words: Vec<&str> = found.iter().map(|completion| completion.word.as_str()).collect();
    assert_eq!(words, ["token", "top", "total", "toLower", "toUpper", "toString", "toCharArray"]);
    assert_eq!(found[1].detail, "int top(int token)");
}

#[test]
fn a_name_is_described_and_leads_to_its_own_declaration() {
    let text = "int n;\nvoid f(double N) { print(n); }\nf(n);";
    let analysis = analyse("ty", text);
    let described = |place: &str| analysis.describe(text.rfind(place).unwrap()).unwrap().0;
    assert_eq!([described("n); }"), described("n);"), described("print")], ["double N", "int n", "print(…)"]);
}

#[test]
fn renaming_touches_one_symbol_and_refuses_to_change_the_meaning() {
    let analysis =
        analyse("ty", "int a; int b;\nvoid f(int c) { print(A, c, \"a\"); }\nvoid g(int a) { print(a); } f(a);");
    let rename = |name| analysis.rename(analysis.reference_at(4).unwrap(), name).map(|spans| spans.len());
    assert_eq!(rename("año"), Ok(3));
    assert_eq!([rename("b"), rename("c")], [Err(RenameError::Clash), Err(RenameError::Clash)]);
    assert!(["while", "2x", "a b", ""].into_iter().all(|name| rename(name) == Err(RenameError::NotAName)));
}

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
