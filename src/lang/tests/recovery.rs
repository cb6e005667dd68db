//! One mistake gives one error, at its place, and the rest of the file is still read.

use super::findings;
use crate::locale::Locale;
use crate::testing::{analyse, rendered};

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
fn habits_from_other_languages_get_one_error_that_names_them() {
    let rows = [
        ("ty", "int x; if (x > 0 and x < 5) { }"),
        ("ty", "list<int> l = new list<int>();"),
        ("ty", "int[] w = [1, 2];"),
        ("ty", "double d = 3,5;"),
        ("ty", "print(.5);"),
        ("ty", "print(5.);"),
        ("ty", "for (int j = 0; j < 3; j + 1) { }"),
        ("ty", "int[] a = {1}; print(a == a);"),
        ("ty", "void g() { } void g(int n) { } g();"),
        ("tokke", "def void main() { for (int x in [1, 2]) { println(x) } }"),
        ("tokke", "def void main() { do { println(1) } while (false) }"),
        ("tokke", "def void main() { println(1, 2) }"),
        ("eulang", "struct s { let int v; } let s ~ p = new s; print(p->v);"),
        ("eulang", "let list[int] l; l.push(2);"),
        ("eulang", "let int[2] a; let float[2] b = a;"),
        ("beta", "#start for (i in range(3)) { console(i) } #end"),
        ("beta", "#start console(true or false) #end"),
    ];
    let mut shown = String::new();
    for (language, text) in rows {
        let analysis = analyse(language, text);
        assert_eq!(analysis.diagnostics.len(), 1, "{}", rendered(&analysis, Locale::English));
        shown += &rendered(&analysis, Locale::English);
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn nothing_follows_from_a_first_error() {
    for (language, text, wanted) in [
        (
            "eulang",
            "struct s { let int a; } struct s { let str a; let int b; } let s v; v.a = \"x\"; v.b = 1;",
            "Redeclared",
        ),
        ("eulang", "struct s { let int a; let str a; } let s v; v.a = \"x\";", "Redeclared"),
        ("eulang", "let int[1] v; let str[1] v; for (s in v) { print(s + \"x\"); }", "Redeclared"),
        ("eulang", "*proc f(str s); proc f(int n) { } proc f(str s) { } f(\"x\");", "Redeclared"),
        ("tokke", "def void main(int n) { }\ndef int main() { }", "Redeclared"),
        ("tokke", "byte n\nint n\ndef void main() { n = 300 }", "Redeclared"),
        ("ty", "print(\"uno\ndos\ntres\");\nprint(1);", "UnclosedString"),
        ("beta", "#start\nconsole(\"uno\ndos\", 1)\n#end", "UnclosedString"),
        ("ty", "if (\"a\" == \"b) {\n    print(1);\n}", "UnclosedString"),
        ("ty", "print(\"a + 1 + \"b\");", "UnclosedString"),
        ("ty", "print(\"a);\nprint(\"b);", "UnclosedString UnclosedString"),
        ("tw", "print(1);\n---------------------------\nprint(2);", "Decoration"),
        ("tokke", "***** Inicio *****\ndef void main() { }", "Decoration"),
        ("eulang", "─ ─ ─ ─\nprint(1);", "Decoration"),
        ("eulang", "let int[2][3] m = [[1, 2, 3], [4, 5, 6]];", "TypeMismatch"),
        ("eulang", "let float[2][2] m = [[1, 2, 3], [4, 5, 6]];", "TypeMismatch"),
    ] {
        super::assert_codes(language, &[(text, wanted)]);
    }
}

#[test]
fn a_hint_fits_the_program_that_it_is_about() {
    for (language, text, wanted) in [
        ("ty", "void start() { } void show(int n) { }", "`exec start();`"),
        ("ty", "void main(int n) { }", "`exec main(…);`"),
        ("eulang", "let int[2][3] m = [[1, 2, 3], [4, 5, 6]];", "write `int[3][2]`"),
        ("eulang", "let int n = input(\"\")::int;", "too large for `int`"),
        ("eulang", "print(stoint(\"99999999999\"));", "too large for `int`"),
        ("beta", "#start console(.5) #end", "only whole numbers"),
    ] {
        let analysis = analyse(language, text);
        let first = analysis.diagnostics.first().cloned().or_else(|| crate::testing::run(&analysis, "99999999999").1);
        let hint = first.unwrap().hint(Locale::English);
        assert!(hint.contains(wanted), "{text}: {hint}");
    }
}

#[test]
fn declared_here_points_only_into_the_same_function() {
    let analysis =
        analyse("ty", "void f() { int n; }\nvoid g() { print(n); }\nvoid h() { print(n); int n; }\nprint(n);");
    let line = |error: &crate::diagnostic::Diagnostic| error.label.map(|(span, _)| analysis.source.line_of(span.start));
    assert_eq!(analysis.errors().map(line).collect::<Vec<_>>(), [None, Some(3), None]);
}
