//! What Tokke refuses and what stops it. `tests/programs/` holds what it runs.

use super::assert_codes;

fn assert_in_main(rows: &[(&str, &str)]) {
    for (body, wanted) in rows {
        assert_codes("tokke", &[(&format!("def int main() {{\n{body}\nreturn 0\n}}"), wanted)]);
    }
}

#[test]
fn run_time_errors() {
    assert_in_main(&[
        ("byte b = 255b\nb++", "ValueDoesNotFit"),
        ("int n = -1\nbyte b = n", "ValueDoesNotFit"),
        ("float f = 10.0 ^ 39", "ValueDoesNotFit"),
        ("int n = 10.0 ^ 19", "ValueDoesNotFit"),
        ("println(2 ^ 63)", "Overflow"),
        ("println(1.0f / 0)", "DivisionByZero"),
        ("println(1 >> -1)", "BadShift"),
        ("println(splice(\"ab\", 0, 2))", "SliceOutOfRange"),
        ("int a = int[-1]", "NegativeSize"),
    ]);
}

#[test]
fn every_use_of_a_null_or_freed_array_is_caught() {
    for usage in [
        "println(b[0])",
        "b[0] = 'c'",
        "println(size(b))",
        "println(b)",
        "for x in b { }",
        "b = b + 1",
        "println(splice(b, 0, 0))",
        "println(b == \"\")",
    ] {
        assert_in_main(&[
            (&format!("char[] b\n{usage}"), "NullUsed"),
            (&format!("char[] a = \"ab\"\nchar[] b = a\nfree a\n{usage}"), "FreedUsed"),
        ]);
    }
    assert_in_main(&[
        ("int[] a = [1]\nint[] b = a\nfree a\nfree b", "FreedTwice"),
        ("int[] a = [1]\nfree a\nfree a", "NullUsed"),
    ]);
}

#[test]
fn refusals_and_slips() {
    assert_in_main(&[
        ("byte b = 300", "LiteralOutOfRange"),
        ("println('a' + 1)", "BadOperands"),
        ("println(1.5 && 1)", "BadOperands"),
        ("println(\"a\" < \"b\")", "BadOperands"),
        ("int[] a = [1.5, true]", "TypeMismatch"),
        ("int n = null", "TypeMismatch"),
        ("if (1) { }", "NotACondition"),
        ("string s = \"a\"\nprintln(s)", "UnknownType"),
        ("println(1 & 2)", "MisspeltOperator"),
        ("println(1) println(2)", "Expected"),
        ("int n = 1\n+ 2", "Expected"),
        ("Println(1)", "UnknownFunction"),
    ]);
    assert_codes(
        "tokke",
        &[
            ("int main() { return 0 }", "MissingKeyword"),
            ("def int main(int n) { return n }", "MissingMain"),
            ("", "MissingMain"),
        ],
    );
}

#[test]
fn a_float_that_overflows_is_an_error_wherever_in_a_formula() {
    assert_in_main(&[
        ("double d = 10.0 ^ 308; println(d * 10)", "NotFinite"),
        ("double d = 10.0 ^ 308; println(1 / (d + d))", "NotFinite"),
        ("double d = 10.0 ^ 308; println((d * d - d * d) / 2 + 1)", "NotFinite"),
        ("double d = 10.0 ^ 308; println((d * d) ^ 0)", "NotFinite"),
        ("float f = 10.0 ^ 38; println(f * f * 0.0)", "NotFinite"),
        ("double d = 10.0 ^ 308; println(d / 2 + d / 4)", ""),
    ]);
}

#[test]
fn joining_reads_a_string_before_a_call_changes_it() {
    let text = "char[] alias
        def char[] spoil(char[] p) { p[0] = 'Z'; return \"!\" }
        def char[] spoilAlias() { return spoil(alias) }
        def void main() {
            char[] s = \"ab\"; s = s + spoil(s)
            char[] t = \"ab\"; alias = t; t = t + spoilAlias()
            println(s + t + alias)
        }";
    assert_eq!(crate::testing::output_of("tokke", text), "ab!ab!Zb\n");
}

#[test]
fn a_call_stack_ends_at_main() {
    let analysis = crate::testing::analyse("tokke", "def void f() { println(1 / 0) }\ndef void main() { f() }");
    assert_eq!(crate::testing::run(&analysis, "").1.unwrap().trace.len(), 2);
}

#[test]
fn without_main_there_is_nothing_to_run_anyway() {
    let worth = |text| crate::testing::analyse("tokke", text).is_worth_running_anyway();
    assert_eq!([worth(""), worth("def void main() { println(x) }")], [false, true]);
}
