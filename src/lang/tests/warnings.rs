//! Warnings about programs that run, but not as their authors think.

use super::{assert_codes, findings};
use crate::locale::Locale;
use crate::testing::analyse;

#[test]
fn a_global_read_before_its_declaration_is_named_at_the_call_in_every_language() {
    for (language, text) in [
        ("ty", "int f() { return g(); } int g() { return late; }\nprint(1 +\nf());\nint late = 1;"),
        ("tw", "int f() { return late; }\nif (true) {\nf(); }\nint late = 1;"),
        ("tokke", "def int f() { return late }\nint early = 1 +\nf()\nint late = 1\ndef void main() { f() }"),
        ("eulang", "func f()::int { return g(); }\nfunc g()::int { return late; }\nf();\nlet int late = 1; f();"),
        ("beta", "#start\nfunc f () { console(late) }\nf()\nnum late: 1\nf()\n#end"),
    ] {
        assert_eq!(findings(language, text), ["3:1 GlobalReadEarly"], "{text}");
    }
}

#[test]
fn only_a_call_that_can_reach_a_read_is_warned_of() {
    let early = "GlobalReadEarly";
    assert_codes(
        "ty",
        &[
            ("int f() { return own + 1; } int own = f();", early),
            ("void f() { n++; } f(); int n;", early),
            (
                "void a(int k) { if (k > 0) { b(k); } } void b(int k) { a(k - 1); c(); } void c() { print(n); } a(1); int n;",
                early,
            ),
            ("void f() { print(n); } int n; f(); int other;", ""),
            ("void f() { print(n); } exec f(); int n;", ""),
            ("void f() { n = 1; } f(); int n;", ""),
            ("void f(int n) { print(n); } void g() { print(n); } f(1); int n; g();", ""),
            ("void f() { print(n) } f(); int n;", "MissingSemicolon"),
        ],
    );
    assert_codes(
        "eulang",
        &[
            ("struct s { let int x = n; } let s[2] v; let int n = 1;", early),
            ("struct s { let int[n] x; } let s v; let int n = 1;", early),
            ("proc f(int x = n) { print(n); } f(); let int n = 1;", early),
            ("proc f(int x = n) { } f(2); let int n = 1;", ""),
            ("proc f() { l = [1]; } f(); let list[int] l;", ""),
        ],
    );
}

#[test]
fn the_global_that_is_named_is_one_that_has_not_run() {
    let text = "void f() { print(a); g(); } void g() { print(b); } f(); int a; f(); int b; f();";
    let analysis = analyse("ty", text);
    assert_eq!(analysis.diagnostics.len(), 2);
    assert!(analysis.diagnostics[1].message(Locale::English).contains("`b`"));
}

#[test]
fn a_default_that_names_an_earlier_parameter() {
    let warned = "DefaultNamesParameter";
    assert_codes(
        "eulang",
        &[
            ("let int a; proc f(int a, int b = 1 + round(a)) { }", warned),
            ("proc f(int a, int b = a) { } let int a;", warned),
            ("proc f(int a, int b = a) { }", "UnknownVariable"),
            ("let int a; let int b; proc f(int a = a, int c = b, int b = 0) { }", ""),
            (
                "struct s { let int a; } let s v; let int a; func a()::int { return 1; } proc f(int a, int b = v.a + a()) { }",
                "",
            ),
        ],
    );
    assert_codes("beta", &[("#start\nnum a: 1\nif (a) { func f (num a, num b: a) { } }\n#end", warned)]);
}

#[test]
fn typeof_against_what_it_never_gives() {
    let warned = "ImpossibleTypeName";
    for language in ["ty", "tw"] {
        assert_codes(
            language,
            &[
                (r#"print(typeof(1) == "INT");"#, warned),
                (r#"print(("bool") != (TypeOf(true)));"#, warned),
                (r#"switch (typeof(1)) { case "int": break; case "array": break; default: print(1); }"#, warned),
                (r#"print(typeof(1) == "list", typeof(1) != "\u0069nt", toUpper(typeof(1)) == "INT");"#, ""),
                (r#"string typeof(int n) { return "INT"; } print(typeof(1) == "INT");"#, ""),
            ],
        );
    }
    assert!(
        analyse("ty", r#"print(typeof(1) == "Bool");"#).diagnostics[0].hint(Locale::English).contains(r#""boolean""#)
    );
}
