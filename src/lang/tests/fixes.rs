use crate::testing::analyse;

/// The text after its only diagnostic's first fix, and whether that is the only reading.
fn fixed(language: &str, text: &str) -> (String, bool) {
    let analysis = analyse(language, text);
    let [diagnostic] = &analysis.diagnostics[..] else { panic!("{text}: {:?}", analysis.diagnostics) };
    let fix = diagnostic.fixes.first().unwrap_or_else(|| panic!("{text} has no fix"));
    let mut text = text.to_owned();
    for edit in fix.edits.iter().rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    assert_eq!(analyse(language, &text).diagnostics, [], "{text}");
    (text, fix.is_only_reading)
}

#[test]
fn a_slip_with_one_reading_carries_its_edit() {
    for (language, wrong, right) in [
        ("ty", "print(1) // one\nprint(2);", "print(1); // one\nprint(2);"),
        ("ty", "print(“año”);", "print(\"año\");"),
        ("ty", "print(1 ≠ 2 );", "print(1 != 2 );"),
        ("ty", "print(true and true);", "print(true && true);"),
        ("ty", "int n; if (n = 1) {}", "int n; if (n == 1) {}"),
        ("ty", "if (true) {} elif (true) {}", "if (true) {} else if (true) {}"),
        ("ty", "for (int i; i < 1; i++;) {}", "for (int i; i < 1; i++) {}"),
        ("eulang", "int n = 1;", "let int n = 1;"),
        ("tokke", "void main() {}", "def void main() {}"),
        ("beta", "#start console(1); #end", "#start console(1) #end"),
    ] {
        assert_eq!(fixed(language, wrong), (right.to_owned(), true));
    }
}

#[test]
fn a_guess_carries_its_edit_and_says_that_it_is_one() {
    for (language, wrong, right) in [
        ("ty", "int total; print(totl);", "int total; print(total);"),
        ("ty", "println(1);", "print(1);"),
        ("ty", "bool b; print(b);", "boolean b; print(b);"),
        ("ty", "print(1;", "print(1);"),
        ("ty", "print(1));", "print(1);"),
        ("ty", "print(1 2);", "print(1, 2);"),
        ("ty", "if (true) { print(1);", "if (true) { print(1);}"),
        ("ty", "if (true) print(1); }", "if (true) { print(1); }"),
        ("ty", "print(typeof(1) == \"Int\");", "print(typeof(1) == \"int\");"),
        (
            "eulang",
            "struct s { let int size; } let s a; a.sise = 1;",
            "struct s { let int size; } let s a; a.size = 1;",
        ),
        ("beta", "#start console(1)", "#start console(1)\n#end"),
    ] {
        assert_eq!(fixed(language, wrong), (right.to_owned(), false));
    }
}

#[test]
fn a_name_that_is_only_out_of_reach_is_not_respelt() {
    let analysis = analyse("ty", "int total; { int totals; } print(totals);");
    assert_eq!(analysis.diagnostics[0].fixes, []);
}
