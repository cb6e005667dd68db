use crate::diagnostic::Fix;
use crate::testing::analyse;

pub fn applied(text: &str, fix: &Fix) -> String {
    assert!(fix.edits.is_sorted_by(|first, second| first.span.end <= second.span.start), "{fix:?}");
    let mut text = text.to_owned();
    for edit in fix.edits.iter().rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

/// The text after its only diagnostic's first fix, and whether that is the only reading.
fn fixed(language: &str, text: &str) -> (String, bool) {
    let analysis = analyse(language, text);
    let [diagnostic] = &analysis.diagnostics[..] else { panic!("{text}: {:?}", analysis.diagnostics) };
    let fix = diagnostic.fixes.first().unwrap_or_else(|| panic!("{text} has no fix"));
    let text = applied(text, fix);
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
        ("ty", "print(1;", "print(1);"),
        ("beta", "#start console(1)", "#start console(1)\n#end"),
        ("ty", "int n; n *= 3 + 1;", "int n; n = n * (3 + 1);"),
        ("ty", "int n; n -= 2 - 1;", "int n; n = n - (2 - 1);"),
        ("ty", "int n; n += 2 * 3;", "int n; n = n + 2 * 3;"),
        ("beta", "#start num n: 1 n++ #end", "#start num n: 1 n: n + 1 #end"),
        ("ty", "print(\"a\" + true || false + \"b\");", "print(\"a\" + (true || false) + \"b\");"),
        ("ty", "print('Hola');", "print(\"Hola\");"),
        ("ty", "int v[] = {1}; print(v);", "int[] v = {1}; print(v);"),
        ("ty", "int v[3]; print(v);", "int[] v = new int[3]; print(v);"),
        ("eulang", "let int m[2][3];", "let int[3][2] m;"),
        (
            "eulang",
            "struct s { let int v; } let s ~ p = new s; print(p->v);",
            "struct s { let int v; } let s ~ p = new s; print(&p.v);",
        ),
        ("eulang", "let int a, b = 1;", "let int a; let int b = 1;"),
        ("ty", "int[] v = [1]; print(v);", "int[] v = {1}; print(v);"),
        ("ty", "int[] v = {1}; print(v[[0]]);", "int[] v = {1}; print(v[0]);"),
        ("ty", "void main() { }\nvoid f(int n) { }\n", "void main() { }\nvoid f(int n) { }\n\nexec main();\n"),
        ("ty", "if (true)\n    print(1); // one\nprint(2);", "if (true) {\n    print(1); // one\n}\nprint(2);"),
        ("ty", "if (1 < 2 { }", "if (1 < 2) { }"),
        ("beta", "#start\n=== uno ===\n#end", "#start\n# === uno ===\n#end"),
        ("ty", "int i; ++i;", "int i; i++;"),
        ("ty", "int n; print(n;", "int n; print(n);"),
        ("ty", r#"print('a "b\" c');"#, r#"print("a \"b\" c");"#),
        ("eulang", "let int[1] ~ p = new int[1]; (&p)[0] += 1;", "let int[1] ~ p = new int[1]; (&p)[0] = (&p)[0] + 1;"),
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
        ("ty", "print(\"Hola (tú));", "print(\"Hola (tú)\");"),
        ("ty", "print(\"uno\n  dos\");", "print(\"uno dos\");"),
        ("ty", "print(2 * (1 + 3);", "print(2 * (1 + 3));"),
        ("ty", "int n = 2.5; print(n);", "int n = truncate(2.5); print(n);"),
        ("ty", "int n 5; print(n);", "int n = 5; print(n);"),
        ("ty", "int n; print(++n);", "int n; print(n++);"),
        ("ty", "int[] v = {1}; v[length(v) - 1] += 1;", "int[] v = {1}; v[length(v) - 1] = v[length(v) - 1] + 1;"),
        ("ty", "int n; print(1 < n < 3);", "int n; print(1 < n && n < 3);"),
        ("ty", "char c = \"a\"; print(c);", "char c = 'a'; print(c);"),
        ("eulang", "let str s = 1 + 2;", "let str s = itostr(1 + 2);"),
        ("ty", "print(1));", "print(1);"),
        ("ty", "print(1 2);", "print(1, 2);"),
        ("ty", "if (true) { print(1);", "if (true) { print(1); }"),
        ("ty", "if (true) print(1); }", "if (true) { print(1); }"),
        ("ty", "print(typeof(1) == \"Int\");", "print(typeof(1) == \"int\");"),
        (
            "eulang",
            "struct s { let int size; } let s a; a.sise = 1;",
            "struct s { let int size; } let s a; a.size = 1;",
        ),
    ] {
        assert_eq!(fixed(language, wrong), (right.to_owned(), false));
    }
}

#[test]
fn a_name_that_is_only_out_of_reach_is_not_respelt() {
    let analysis = analyse("ty", "int total; { int totals; } print(totals);");
    assert_eq!(analysis.diagnostics[0].fixes, []);
}

#[test]
fn past_a_thousand_errors_a_missing_semicolon_still_has_its_fix() {
    let with_fix = |line: &str| {
        let analysis = analyse("ty", &format!("int n;\n{}", line.repeat(1200)));
        analysis.errors().filter(|error| !error.fixes.is_empty()).count()
    };
    assert_eq!([with_fix("n += 1;\n"), with_fix("n = 1\n")], [1000, 1200]);
}
