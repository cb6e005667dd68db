//! One mistake gives one error, at its place, and the rest of the file is still read.

use proptest::prelude::*;

use super::findings;
use crate::lang::{Analysis, LANGUAGES};
use crate::locale::Locale;
use crate::report::{Format, Report, RunFacts, Subject};
use crate::source::Source;
use crate::testing::{analyse, examples, rendered, seeded};

#[test]
fn each_usual_slip_is_named_once_where_it_is() {
    for (text, wanted) in [
        ("int n;\nwhile (n = 1) { }", "2:10 AssignmentInCondition"),
        ("print(1 === 1);", "1:9 MisspeltOperator"),
        ("string s = 'text';", "1:12 NotOneCharacter"),
        ("int i;\nfor (i = 0; i < 9; i += 1) { }", "2:22 NoCompoundAssignment"),
        ("int a, b = 2, c;\nprint(a + b + c);", "1:6 SeveralInOneDeclaration"),
        ("bool b = true;\nif (b) { }", "1:1 UnknownType"),
        ("float half(int n) { return n / 2; }\nprint(half(1));", "1:1 UnknownType"),
        ("void f() {\n    if (true) {\n        f();\n    f();\n}\nvoid g() { }\ng();", "3:13 UnclosedBlock"),
        ("void f() {\nf();\nvoid g() {\n}\ng();", "2:5 UnclosedBlock"),
        ("void f() {\n    if (true)\n        f();\n        f();\n    }\n}\nprint(1);", "2:14 MissingBrace"),
        ("if (true) {\n    print(1);\nelse {\n    print(2);\n}", "2:14 UnclosedBlock"),
        ("print(\"a);\nprint(2);", "1:7 UnclosedString"),
        ("void f() {\n    /* note\n}\nf();", "2:5 UnclosedComment"),
        ("if (true);\n{\n    print(1);\n} else { }", "1:10 SemicolonBeforeBody"),
        ("for (int i = 0; i < 3; i++;) { print(i); }", "1:27 SemicolonAfterStep"),
        ("for (int i = 0, i < 3, i++) { print(i); }", "1:15 Expected"),
        ("int a = 1\n\n// note\nprint(a);", "1:10 MissingSemicolon"),
        ("whlie (true) {\n    break;\n}", "1:14 Expected"),
        ("total = 1;\ntotal = total + 1;\nprint(total);", "1:1 UnknownVariable"),
        ("int[] v = {1, 2;\nprint(v);", "1:16 UnclosedBracket"),
        ("f(int n) { return; }\nf(1);", "1:1 Expected"),
    ] {
        assert_eq!(findings("ty", text), [wanted], "{text}");
    }
}

#[test]
fn lexical_syntax_and_semantic_errors_come_in_one_pass() {
    let text = "int a = 1 # 2;\nif (b = 1) { }\nint c = ;\nstring d = a + c\nprint(e, e, f);";
    let wanted = [
        "1:11 StrayCharacter",
        "2:5 UnknownVariable",
        "2:7 AssignmentInCondition",
        "3:9 Expected",
        "4:12 TypeMismatch",
        "4:17 MissingSemicolon",
        "5:7 UnknownVariable",
        "5:13 UnknownVariable",
    ];
    assert_eq!(findings("ty", text), wanted);
}

#[test]
fn hints_for_particular_cases() {
    let text = "float x = 1;\nint count;\nprint(cuont, lenght(\"a\"));\nif (true) { int inner; }\nprint(inner, later);\nint later;\n\
                print(1 < x < 3);\nprint(\"a\" == 'a');\nx == 2;\nretrun x;\nlist<int> l = {1};\nint COUNT;\nprint(l.size());\n";
    insta::assert_snapshot!(rendered(&analyse("ty", text), Locale::English));
}

#[test]
fn deleting_any_one_token_of_an_example_rarely_gives_more_than_two_errors() {
    for example in examples() {
        let mut counts = Vec::new();
        for token in &example.tokens {
            let mut text = example.source.text.clone();
            text.replace_range(token.span.range(), "");
            counts.push(Analysis::new(Source::new("", text), example.language).errors().count());
        }
        let [failing, noisy] = [0, 2].map(|most| counts.iter().filter(|&&count| count > most).count());
        assert!(failing > 50 && noisy * 10 <= failing, "{}: {noisy} of {failing}", example.source.name);
    }
}

/// Everything that the product does with a text short of running it.
fn exercise(analysis: &Analysis) {
    let report = Report { analysis, run: &RunFacts::default(), locale: Locale::Spanish };
    for subject in Subject::ALL {
        assert!(serde_json::from_str::<serde::de::IgnoredAny>(&report.render(subject, Format::Json)).is_ok());
        assert!(report.render(subject, Format::Html).ends_with("</html>\n"));
    }
    assert_eq!(rendered(analysis, Locale::English).is_empty(), analysis.diagnostics.is_empty());
    analysis.program(true).map(|program| crate::vm::Machine::new(program, Default::default()));
}

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn any_bytes_give_diagnostics_and_no_panic(bytes in prop::collection::vec(any::<u8>(), 0..60), text in "[ -~\n\rñ“”‘]{0,80}") {
        for text in crate::source::decode(bytes).map(|(text, _)| text).into_iter().chain([text]) {
            LANGUAGES.iter().for_each(|language| exercise(&Analysis::new(Source::new("", text.as_str()), language)));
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
        exercise(&Analysis::new(Source::new("", words.concat()), example.language));
    });
}
