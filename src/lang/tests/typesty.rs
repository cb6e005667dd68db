//! Typesty and TypeWise. `tests/programs/` holds the longer programs.

use super::{assert_codes, findings};
use crate::testing::{analyse, output_of, run};

/// An `int`, a `double`, a `boolean`, a `char` and a `string`.
const OPERANDS: [&str; 5] = ["6", "1.5", "true", "'\\u0003'", "\"s\""];

/// Each cell is the result's type and value, or `-` where the operator refuses the pair. `c` stands for the `char`.
fn assert_table(operator: &str, rows: [&str; 5]) {
    assert_table_in(&["ty", "tw"], operator, rows);
}

fn assert_table_in(languages: &[&str], operator: &str, rows: [&str; 5]) {
    for language in languages {
        for (left, row) in OPERANDS.into_iter().zip(rows) {
            let cells: Vec<&str> = row.split('|').map(str::trim).collect();
            assert_eq!(cells.len(), OPERANDS.len());
            for (right, cell) in OPERANDS.into_iter().zip(cells) {
                let program = format!("print(typeof({left} {operator} {right}), {left} {operator} {right});");
                match cell {
                    "-" => assert_codes(language, &[(&program, "BadOperands BadOperands")]),
                    "T" | "F" => {
                        assert_eq!(output_of(language, &program), format!("boolean {}\n", cell == "T"), "{program}")
                    }
                    _ => assert_eq!(
                        output_of(language, &program).replace('\u{3}', "c"),
                        format!("{cell}\n"),
                        "{program}"
                    ),
                }
            }
        }
    }
}

const NONE: &str = "- | - | - | - | -";

#[test]
fn every_cell_of_the_arithmetic_tables() {
    assert_table(
        "+",
        [
            "int 12     | double 7.5  | int 7        | int 9      | string 6s",
            "double 7.5 | double 3    | double 2.5   | double 4.5 | string 1.5s",
            "int 7      | double 2.5  | -            | -          | string trues",
            "int 9      | double 4.5  | -            | string cc  | string cs",
            "string s6  | string s1.5 | string strue | string sc  | string ss",
        ],
    );
    assert_table(
        "-",
        [
            "int 0       | double 4.5  | int 5      | int 3       | -",
            "double -4.5 | double 0    | double 0.5 | double -1.5 | -",
            "int -5      | double -0.5 | -          | -           | -",
            "int -3      | double 1.5  | -          | -           | -",
            NONE,
        ],
    );
    assert_table(
        "*",
        [
            "int 36 | double 9 | - | int 18 | -",
            "double 9 | double 2.25 | - | double 4.5 | -",
            NONE,
            "int 18 | double 4.5 | - | - | -",
            NONE,
        ],
    );
    assert_table(
        "/",
        [
            "double 1 | double 4 | - | double 2 | -",
            "double 0.25 | double 1 | - | double 0.5 | -",
            NONE,
            "double 0.5 | double 2 | - | - | -",
            NONE,
        ],
    );
    assert_table(
        "^",
        [
            "int 46656 | double 14.696938456699069 | - | - | -",
            "double 11.390625 | double 1.8371173070873836 | - | - | -",
            NONE,
            NONE,
            NONE,
        ],
    );
    assert_table("%", ["double 0 | double 0 | - | - | -", "double 1.5 | double 0 | - | - | -", NONE, NONE, NONE]);
}

#[test]
fn every_cell_of_the_comparison_and_logic_tables() {
    assert_table("==", ["T|F|-|F|-", "F|T|-|F|-", "-|-|T|-|-", "F|F|-|T|-", "-|-|-|-|T"]);
    assert_table("!=", ["F|T|-|T|-", "T|F|-|T|-", "-|-|F|-|-", "T|T|-|F|-", "-|-|-|-|F"]);
    for (operator, [a, b, c, d], strings) in [
        ("<", ["F|F|-|F|-", "T|F|-|T|-", "-|-|F|-|-", "T|F|-|F|-"], "-|-|-|-|F"),
        ("<=", ["T|F|-|F|-", "T|T|-|T|-", "-|-|T|-|-", "T|F|-|T|-"], "-|-|-|-|T"),
        (">", ["F|T|-|T|-", "F|F|-|F|-", "-|-|F|-|-", "F|T|-|F|-"], "-|-|-|-|F"),
        (">=", ["T|T|-|T|-", "F|T|-|F|-", "-|-|T|-|-", "F|T|-|T|-"], "-|-|-|-|T"),
    ] {
        assert_table_in(&["ty"], operator, [a, b, c, d, NONE]);
        assert_table_in(&["tw"], operator, [a, b, c, d, strings]);
    }
    for operator in ["&&", "||"] {
        assert_table(operator, [NONE, NONE, "-|-|T|-|-", NONE, NONE]);
    }
}

#[test]
fn every_cell_of_the_unary_and_cast_tables() {
    for (prefix, cells) in [
        ("-", ["-6", "-1.5", "", "", ""]),
        ("!", ["", "", "false", "", ""]),
        ("(int)", ["6", "1", "", "3", ""]),
        ("(double)", ["6", "1.5", "", "3", ""]),
        ("(char)", ["\u{6}", "\u{1}", "", "\u{3}", ""]),
        ("(boolean)", ["", "", "true", "", ""]),
        ("(string)", ["6", "1.5", "true", "\u{3}", "s"]),
    ] {
        for (operand, cell) in OPERANDS.into_iter().zip(cells) {
            let program = format!("print({prefix} {operand});");
            match cell {
                "" => assert_codes("ty", &[(&program, if prefix.len() == 1 { "BadOperand" } else { "BadCast" })]),
                _ => assert_eq!(output_of("ty", &program), format!("{cell}\n"), "{program}"),
            }
        }
    }
}

#[test]
fn where_the_dialects_differ() {
    let both = |text| ["ty", "tw"].map(|language| run(&analyse(language, text), "").0);
    assert_eq!(both("int n = 9 / 2; print(n);"), ["", "4\n"]);
    assert_eq!(both("int n = 5; print(n--, n);"), ["4 5\n", "4 4\n"]);
    assert_eq!(both("switch (1) { case 1: print(1); case 2: print(2); default: print(0); }"), ["1\n2\n", "1\n0\n"]);
}

#[test]
fn run_time_errors_at_the_edges() {
    assert_codes(
        "ty",
        &[
            ("int n = -9223372036854775808; print(n % -1);", ""),
            ("int n = -9223372036854775808; print(-n);", "Overflow"),
            ("int n = 3037000500; print(n * n);", "Overflow"),
            ("for (int i = 9223372036854775806; i <= 9223372036854775807; i++) { }", "Overflow"),
            ("print(1 ^ 9999999999, (0 - 1) ^ 9999999999);", ""),
            ("print(1.5 % 0);", "DivisionByZero"),
            ("print(5 % 0);", "DivisionByZero"),
            ("print(truncate(10.0 ^ 30));", "ValueDoesNotFit"),
            ("print((char) 55296);", "ValueDoesNotFit"),
            ("int[] v = {1}; print(v[-1]);", "IndexOutOfRange"),
            ("int[] v = {1, 2}; v[1 / 2] = 0;", "NotWhole"),
            ("list<int> l = new list<int>; l[[0]] = 1;", "IndexOutOfRange"),
        ],
    );
}

#[test]
fn only_a_path_that_can_reach_the_end_is_warned_of() {
    let function = |body: &str| findings("ty", &format!("int f(int n) {{ {body} }} print(1);")).len();
    assert_eq!(function("if (n > 0) { return 1; } else { return 2; }"), 0);
    assert_eq!(function("while (true) { if (n > 0) { return 1; } }"), 0);
    assert_eq!(function("do { return 1; } while (n > 0);"), 0);
    assert_eq!(function("switch (n) { case 1: return 1; break; default: return 2; }"), 0);
    assert_eq!(function("while (true) { break; }"), 1);
    assert_eq!(function("switch (n) { case 1: print(1); default: return 2; }"), 1);
    assert_eq!(function("for (int i = 0; i < n; i++) { return 1; }"), 1);
}

#[test]
fn keep_going_skips_statements_and_leaves_declarations_at_their_default() {
    let program = "boolean b = 5; int n = 2; n = \"x\"; print(b, n); print(nope);\n\
                   void f() { print(\"in\"); g(); if (1) { print(\"no\"); } print(\"out\"); } f(); f(1);";
    assert_eq!(run(&analyse("tw", program), ""), ("true 2\nin\nout\n".to_owned(), None));
    assert!(analyse("tw", "print(1) print(2);").program(true).is_none());
}

#[test]
fn limits_are_exact_and_chains_are_not_nesting() {
    let nested = |levels: usize| format!("int n = {}1{}; print(n);", "(".repeat(levels), ")".repeat(levels));
    let blocks = |levels: usize| format!("{}print(1);{}", "if (true) {".repeat(levels), "}".repeat(levels));
    assert_codes(
        "ty",
        &[(&nested(256), ""), (&nested(257), "TooComplex"), (&blocks(256), ""), (&blocks(257), "TooComplex")],
    );
    assert_eq!(output_of("ty", &format!("print(0{});", " + 1".repeat(20_000))), "20000\n");
    for link in ["1 + ", "1 ^ ", "- ", "!", "true ? 1 : ", "(int) "] {
        assert_codes("ty", &[(&format!("print({}1);", link.repeat(100_001)), "TooComplex")]);
    }
}

#[test]
fn a_function_that_skips_its_return_gives_the_default() {
    let analysis = analyse("tw", "int f() { return zz; } print(f()); print(\"end\");");
    assert_eq!(run(&analysis, ""), ("0\nend\n".to_owned(), None));
}

#[test]
fn a_declaration_that_calls_does_something() {
    assert_codes("ty", &[("int f() { print(1); return 1; } int x = f();", ""), ("int x = 1;", "NothingRuns")]);
}

#[test]
fn only_typewise_orders_strings_and_does_so_by_code_point() {
    let text =
        r#"string a = "ab"; print(a < "b", a < "abc", "" < a, "Z" < a, "ñ" > "z", "😀" > "\uFFFD", a <= a, a > a);"#;
    assert_eq!(output_of("tw", text), "true true true true true true true false\n");
    assert_codes("ty", &[(r#"print("a" < "b");"#, "BadOperands")]);
    assert_codes("tw", &[(r#"print("a" < 'b');"#, "BadOperands")]);
}

#[test]
fn a_name_declared_twice_is_one_error_whichever_declaration_its_uses_mean() {
    assert_codes(
        "tw",
        &[
            ("int a; string A; a = \"x\"; print(length(a), a * 2);", "Redeclared"),
            ("void f() { } int f(int n) { return n; } print(f(1)); f();", "Redeclared"),
            ("int a; string a; print(a, nope);", "Redeclared UnknownVariable"),
            ("int a; string a; if (a) { int n = true; }", "Redeclared TypeMismatch"),
            ("int a; int a; a = true;", "Redeclared TypeMismatch"),
        ],
    );
    assert_eq!(run(&analyse("tw", "int a = 1; string a = \"x\"; print(a + 1);"), "").0, "2\n");
}
