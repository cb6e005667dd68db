use crate::diagnostic::Code;
use crate::lang::Analysis;
use crate::locale::Locale;
use crate::testing::{analyse, examples, rendered, run};

fn shown(analysis: &Analysis) -> String {
    format!("{}\n{}", analysis.source.text, rendered(analysis, Locale::English))
}

/// The text after the first diagnostic's fix.
fn fixed(analysis: &Analysis) -> String {
    let fix = analysis.diagnostics[0].fixes.first().unwrap_or_else(|| panic!("no fix: {}", shown(analysis)));
    let mut text = analysis.source.text.clone();
    for edit in fix.edits.iter().rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

/// Each row is set in a program at the `@`. It has one error, whose fix gives the right text, which has none.
fn assert_fixes(language: &str, frame: &str, rows: &[(&str, &str)]) {
    for (wrong, right) in rows {
        let analysis = analyse(language, &frame.replace('@', wrong));
        assert_eq!(analysis.diagnostics.len(), 1, "{}", shown(&analysis));
        assert_eq!(fixed(&analysis), frame.replace('@', right));
        let after = analyse(language, &fixed(&analysis));
        assert!(!after.has_errors(), "{}", shown(&after));
    }
}

#[test]
fn typesty_slips_give_one_error_and_its_fix() {
    let rows = [
        ("SI (x > 2) { }", "if (x > 2) { }"),
        ("si x > 2 { }", "if (x > 2) { }"),
        ("if (b) { } sino { }", "if (b) { } else { }"),
        ("if (b) { } si no { }", "if (b) { } else { }"),
        ("if (b) { } sino si (b) { }", "if (b) { } else if (b) { }"),
        ("if (b) entonces { }", "if (b) { }"),
        ("mientras (b) { break; }", "while (b) { break; }"),
        ("while (b) { romper; }", "while (b) { break; }"),
        ("hacer { } while (b);", "do { } while (b);"),
        ("do { } mientras (b);", "do { } while (b);"),
        ("do { } hasta que x > 1;", "do { } while (!(x > 1));"),
        ("para (int i = 0; i < 2; i++) { print(i); }", "for (int i = 0; i < 2; i++) { print(i); }"),
        ("Para i <- 9 Hasta 1 Con Paso -2 { print(i); }", "for (int i = 9; i >= 1; i = i - 2) { print(i); }"),
        ("Según (x) { case 1: break; }", "switch (x) { case 1: break; }"),
        ("switch (x) { caso 1: break; }", "switch (x) { case 1: break; }"),
        ("switch (x) { De Otro Modo: break; }", "switch (x) { default: break; }"),
        ("funcio\u{301}n f(entero a) { print(a); }", "void f(int a) { print(a); }"),
        ("int f() { retornar 1; }", "int f() { return 1; }"),
        ("Escribir \"x: \", x + 1", "print(\"x: \" + (x + 1));"),
        ("carácter c = 'a';", "char c = 'a';"),
        ("cadena cadena = \"\";", "string cadena = \"\";"),
        ("Definir p, y Como Real", "double p; double y;"),
        ("Dimension w[3]", "int[] w = new int[3];"),
        ("v[0] <- 2", "v[0] = 2;"),
        ("b = Verdadero;", "b = true;"),
        ("b = b y x > 1;", "b = b && x > 1;"),
        ("b = b O b;", "b = b || b;"),
        ("b = not x > 1;", "b = !(x > 1);"),
        ("x = x mod 2;", "x = x % 2;"),
        ("def f(a):\n    return a;", "int f(int a) {\n    return a;\n}"),
        ("if x > 1:\n    x++;", "if (x > 1) {\n    x++;\n}"),
        ("for i in range(x):\n    print(i);", "for (int i = 0; i < x; i++) {\n    print(i);\n}"),
        ("# it's a note", "// it's a note"),
        ("#define N 3", "int N = 3;"),
        ("using namespace std; x++;", " x++;"),
        ("import java.util.*; x++;", " x++;"),
        ("public class A { x++; }", " x++; "),
        ("public static void main(String[] args) { }", "void main() { }\nexec main();"),
        ("final int n = 1;", "int n = 1;"),
        ("System.out.println(x);", "print(x);"),
        ("console.log(x, b);", "print(x, b);"),
        ("printf(\"%d%% of %d\\n\", x, v[0]);", "print(x + \"% of \" + v[0]);"),
        ("std::cout << x << x << std::endl;", "print(\"\" + x + x);"),
        ("x = v.length;", "x = length(v);"),
        ("x = v.size();", "x = length(v);"),
        ("println(x);", "print(x);"),
        ("bool c;", "boolean c;"),
        ("if (b) { } elif (b) { }", "if (b) { } else if (b) { }"),
        ("print(str(x));", "print(toString(x));"),
        ("x = len(v);", "x = length(v);"),
        ("let s = \"a\";", "string s = \"a\";"),
        ("let int n = 1;", "int n = 1;"),
        ("func f(int a)::bool { return b; }", "boolean f(int a) { return b; }"),
    ];
    for language in ["ty", "tw"] {
        let rows: Vec<_> = rows.into_iter().filter(|(_, right)| language == "ty" || !right.contains("exec")).collect();
        assert_fixes(language, "int x; boolean b; int[] v = {1}; print(x, b, v);\n@\nprint(1);\n", &rows);
    }
}

#[test]
fn the_other_languages_get_their_own_spellings() {
    let tokke = [
        ("String s = \"a\"", "char[] s = \"a\""),
        ("Escribir \"a\", 1", "println(\"a\" + 1)"),
        ("System.out.println()", "println(\"\")"),
        ("System.out.print(1)", "print(1)"),
        ("println(True)", "println(true)"),
        ("para n en [1] { println(n) }", "for (n in [1]) { println(n) }"),
        ("println(\"ab\".length())", "println(size(\"ab\"))"),
    ];
    assert_fixes("tokke", "def void main() {\n@\n}\n", &tokke);
    let eulang = [
        ("entero n = 1;", "let int n = 1;"),
        ("if (true) { } sino si (true) { }", "if (true) { } elif (true) { }"),
        ("int f(int a) { return a; }", "func f(int a)::int { return a; }"),
        ("for (int i = 0; i < x; i++) { print(i); }", "for (i in [0...x - 1]) { print(i); }"),
        ("s = str(x);", "s = itostr(x);"),
        ("let lista[int] l;", "let list[int] l;"),
        ("let entero[2] v;", "let int[2] v;"),
        ("cin >> x;", "x = input(\"\")::int;"),
        ("x = int(input(\"?\"));", "x = input(\"?\")::int;"),
        ("cout << s << x;", "print(s + itostr(x));"),
        ("x = s.length;", "x = lens(s);"),
    ];
    assert_fixes("eulang", "let int x; let str s;\n@\nprint(x);\n", &eulang);
    let beta = [
        ("Definir s Como Cadena", "str s: \"\""),
        ("imprimir(x)", "console(x)"),
        ("console.log(x)", "console(x)"),
        ("console(x y x)", "console(x & x)"),
        ("/* note */", "~ note ~"),
        ("Para i <- 1 Hasta 3 { console(i) }", "loop (i in range(1, 3)) { console(i) }"),
    ];
    assert_fixes("beta", "#start\nnum x: 1\n@\n#end\n", &beta);
}

#[test]
fn what_a_language_lacks_is_one_error_with_no_fix() {
    for (language, text, code) in [
        ("ty", "int n; Leer n; print(n);", Code::NoInput),
        ("ty", "print(Integer.parseInt(keys.nextLine()));", Code::NoInput),
        ("beta", "#start console(len(\"a\")) #end", Code::NoSuchConstruct),
        ("ty", "int n = int(input(\"n\")); print(n);", Code::NoInput),
        ("ty", "int n; scanf(\"%d\", &n); print(n);", Code::NoInput),
        ("ty", "Scanner s = new Scanner(System.in); s.close(); print(1);", Code::NoInput),
        ("tokke", "def void main() { int n; cin >> n }", Code::NoInput),
        ("tokke", "def void main() { switch (1) { case 1: break } }", Code::NoSuchConstruct),
        ("eulang", "let int n; hacer { n++; } mientras (n < 2);", Code::NoSuchConstruct),
        ("beta", "#start num n: 1\nwhile (n < 3) { n: n + 1 }\n#end", Code::NoSuchConstruct),
    ] {
        let analysis = analyse(language, text);
        let found: Vec<_> = analysis.diagnostics.iter().map(|error| (error.code, error.fixes.len())).collect();
        assert_eq!(found, [(code, 0)], "{}", shown(&analysis));
    }
}

#[test]
fn pseudocode_becomes_a_program_in_every_language_one_fix_for_each_error() {
    let text = "Algoritmo pares\n  Definir n Como Entero\n  n <- 0\n  Para i <- 1 Hasta 5 Hacer\n    \
                Si i mod 2 == 0 Entonces\n      n <- n + i\n    SiNo\n      n <- n + 1\n    Fin Si\n  FinPara\n  \
                Escribir n\nFinAlgoritmo\n";
    for language in ["ty", "tw", "tokke", "eulang", "beta"] {
        let mut analysis = analyse(language, text);
        for left in (1..=13).rev() {
            assert_eq!(analysis.diagnostics.len(), left, "{}", shown(&analysis));
            analysis = analyse(language, &fixed(&analysis));
        }
        assert_eq!(run(&analysis, "").0, "9\n", "{}", shown(&analysis));
    }
}

#[test]
fn a_case_of_pseudocode_does_not_run_on() {
    let text = "Segun 1 Hacer\n  1, 2:\n    print(1);\n  3:\n    print(3);\n  De Otro Modo:\n    print(0);\nFinSegun\n";
    let mut analysis = analyse("ty", text);
    for left in (1..=5).rev() {
        assert_eq!(analysis.diagnostics.len(), left, "{}", shown(&analysis));
        analysis = analyse("ty", &fixed(&analysis));
    }
    assert_eq!(run(&analysis, "").0, "1\n");
}

#[test]
fn pseudocode_on_one_line_has_only_its_slips() {
    let analysis = analyse("ty", "int[] x = {1}; SI 2 > x[0] ENTONCES ESCRIBIR x SINO ESCRIBIR 0 FINSI");
    let codes: Vec<_> = analysis.diagnostics.iter().map(|error| error.code).collect();
    assert_eq!(codes, [Code::SpanishWord; 5], "{}", shown(&analysis));
}

#[test]
fn another_error_beside_a_slip_keeps_its_place_and_its_fix() {
    let text = "entero total = 1; mientras (totl > 1) { }";
    let analysis = analyse("ty", text);
    let last = analysis.diagnostics.last().unwrap();
    assert_eq!((analysis.diagnostics.len(), &text[last.range()]), (3, "totl"));
    assert_eq!(last.fixes[0].edits[0].span, last.span);
}

#[test]
fn a_declared_word_is_a_name_in_a_wrong_program_too() {
    for text in [
        "int si = 1; si (si) { }",
        "int x; int y; print(x y x);",
        "void f(int x, boolean no) { print(no x); }",
        "void imprimir(int n) { } imprimir(1) imprimir(2);",
        "boolean falso; print(falso)",
        "int n; n = fin;",
    ] {
        let analysis = analyse("ty", text);
        assert!(analysis.has_errors() && super::explain(&analysis).is_none(), "{}", shown(&analysis));
    }
}

#[test]
fn right_programs_have_no_slips() {
    for example in examples() {
        assert!(super::finder::find(&example).is_empty(), "{}", example.source.name);
    }
}

#[test]
fn any_jumble_of_words_gives_edits_that_can_be_applied() {
    let words: Vec<&str> = "si sino entonces mientras para hasta que hacer repetir segun caso funcion def fin FinSi \
        algoritmo inicio definir como dimension var let public class import entero int y no Escribir printf cout cin \
        leer input Scanner len range in std console . length nextInt <- << >> = : :: ; , ( ( ) ) [ ] { } # // /* */ \
        str parseInt Else #define x ñ 1 \"%\" \" \n \n \n"
        .split(' ')
        .collect();
    let mut seed = 1_u64;
    let mut next = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    for round in 0..5_000 {
        let text = (0..=next(10)).map(|_| words[next(words.len())]).collect::<Vec<_>>().join(" ");
        let analysis = analyse(["ty", "tokke", "eulang", "beta"][round % 4], &text);
        for diagnostic in &analysis.diagnostics {
            assert!(text.get(diagnostic.range()).is_some(), "{text}");
            for fix in &diagnostic.fixes {
                assert!(fix.edits.iter().all(|edit| text.get(edit.span.range()).is_some()), "{text}");
                assert!(fix.edits.is_sorted_by(|left, right| left.span.end <= right.span.start), "{text}");
            }
        }
    }
}
