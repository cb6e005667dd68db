//! Every engine must do what the machine's own loop does. In a build with no native code, that is all there is.

use std::time::Duration;

use super::{Engine, Limits};
use crate::diagnostic::Code;
use crate::lang::LANGUAGES;
use crate::locale::Locale;
use crate::testing::engines::{Agreement, Conditions, ROOMY, TIGHT, compare_engines, compare_with_vm};
use crate::testing::generator::hazardous_program;
use crate::testing::{analyse, examples, input_of, programs_in, rendered};

fn conditions(engine: Engine, limits: Limits) -> Conditions<'static> {
    Conditions { engine, limits, streams: false, input: "", time: Duration::from_secs(600) }
}

fn agreed(language: &str, text: &str, conditions: Conditions) -> Agreement {
    let analysis = analyse(language, text);
    assert!(!analysis.has_errors(), "{}", rendered(&analysis, Locale::English));
    compare_with_vm(&analysis, conditions).unwrap()
}

fn natively(language: &str, text: &str) -> Agreement {
    let agreement = agreed(language, text, conditions(Engine::Native, Limits::default()));
    assert_eq!(agreement.units > 0, cfg!(native));
    agreement
}

#[test]
fn each_example_does_the_same_as_native_code() {
    for analysis in examples().into_iter().chain(programs_in("tests/programs")) {
        let input = &input_of(&analysis);
        let agreement = compare_with_vm(&analysis, Conditions { input, ..conditions(Engine::Native, ROOMY) });
        assert_eq!(agreement.unwrap().error, None, "{}", analysis.source.name);
    }
}

/// `ENGINE_SEEDS` asks for more than a quick test can take.
#[test]
fn generated_programs_end_the_same_way_on_both_engines() {
    let seeds = std::env::var("ENGINE_SEEDS").map_or(32, |seeds| seeds.parse().unwrap());
    let (mut endings, mut has_nan) = (Vec::new(), false);
    for (language, seed) in LANGUAGES.iter().flat_map(|language| (0..seeds).map(move |seed| (language.id, seed))) {
        let limits = [TIGHT, ROOMY, Limits { call_depth: 60, ..ROOMY }, ROOMY][seed as usize % 4];
        let streams = seed % 3 == 0;
        let conditions = Conditions { streams, ..conditions(Engine::Native, limits) };
        let agreement = agreed(language, &hazardous_program(language, &[], seed * 2), conditions);
        has_nan |= agreement.output.contains("NaN");
        endings.push(agreement.error);
    }
    for wanted in [Code::Overflow, Code::IndexOutOfRange, Code::OutOfMemory, Code::TooManyCalls] {
        assert!(endings.contains(&Some(wanted)), "none ended with {wanted:?}");
    }
    assert!(has_nan && endings.contains(&None));
}

#[test]
fn the_fuzzer_takes_choices_and_texts_in_every_language() {
    for index in 0..LANGUAGES.len() as u8 {
        compare_engines(&[index << 3, 9, 200, 31]);
        compare_engines(&[&[index << 3 | 1][..], b"print(1);"].concat());
    }
}

#[test]
fn arithmetic_agrees_at_the_edges_of_each_type() {
    let wide =
        ["0", "1", "-1", "-7", "4294967296", "4503599627370497", "9223372036854775807", "-9223372036854775807 - 1"];
    let narrow = ["0", "-1", "2", "46341", "55296", "57344", "1114112", "2147483647", "-2147483647 - 1"];
    let floats = ["0.0", "-0.0", "-6.0", "2.5", "2.0 ^ 63", "-(2.0 ^ 63)", "10.0 ^ 400", "(-8.0) ^ 0.5"];
    let on_wide =
        ["a + b", "a - b", "a * b", "a / b", "a % b", "a << b", "a >> b", "a + 1", "a - 1", "-a", "a / 10", "a % 8"];
    let on_narrow = ["a + b", "a - b", "a * b", "a / b", "a + 1", "a - 1", "a * 2", "ctoint(itochar(a))"];
    let through_floats = [
        "(int) (a / 2)",
        "(int) (a / b)",
        "(int) (a % b)",
        "a % 3 == 0",
        "(int) (a * (double) b)",
        "(int) (a + (double) b)",
        "(int) (a - (double) b)",
    ];
    let on_floats = ["a / b", "a % b", "a % 2", "(int) a", "a < b", "!(a >= b)", "a == b", "a ^ 0.5"];
    // A failure ends the program, so each pair has a run of its own.
    let cases: [(&str, &[&str], &[&str], &str); 4] = [
        ("tokke", &wide, &on_wide, "def void f(int a, int b) { println(E) }\ndef void main() { f(A, B) }"),
        ("eulang", &narrow, &on_narrow, "proc f(int a, int b) { print(E); } f(A, B);"),
        ("ty", &wide, &through_floats, "void f(int a, int b) { print(E); int c = a / 4; } f(A, B);"),
        ("tw", &floats, &on_floats, "void f(double a, double b) { print(E); } f(A, B);"),
    ];
    for (language, values, expressions, program) in cases {
        for expression in expressions {
            // Every value meets three others, or all of them if more seeds are asked for.
            let stride = if std::env::var("ENGINE_SEEDS").is_ok() { 1 } else { 3 };
            let pairs = values.iter().flat_map(|a| values.iter().map(move |b| (a, b)));
            let step = if expression.contains('b') { stride } else { values.len() };
            for (a, b) in pairs.step_by(step) {
                natively(language, &program.replace('E', expression).replace('A', a).replace('B', b));
            }
        }
    }
}

#[test]
fn calls_nest_to_the_limit_and_no_further_and_tail_calls_take_no_room() {
    let program =
        |n: usize| format!("int sum(int n) {{ if (n == 0) {{ return 0; }} return 1 + sum(n - 1); }} print(sum({n}));");
    assert_eq!(natively("ty", &program(999_999)).output, "999999\n");
    assert_eq!(natively("ty", &program(1_000_000)).error, Some(Code::TooManyCalls));
    let program = "func even(int n)::bool { if (n == 0) return true; return odd(n - 1, 1, 2, 3, 4, 5, 6, 7); }
        func odd(int n, int a, int b, int c, int d, int e, int f, int g)::bool { if (n == 0) return false; return even(n - g + f); }
        print(even(1100001));";
    assert_eq!(natively("eulang", program).output, "false\n");
}

#[test]
fn a_short_program_is_not_compiled_and_a_hot_loop_is_entered_while_it_runs() {
    let program = |rounds: usize| {
        format!(
            "double x = 0.5; int[] v = {{1, 2}}; void f() {{ for (int i = 0; i < {rounds}; i++) {{ x = x + v[i % 2]; }} print(v[2]); }} f();"
        )
    };
    let run = |rounds: usize| agreed("ty", &program(rounds), conditions(Engine::Auto, Limits::default()));
    assert_eq!(run(50_000).units, 0);
    assert_eq!(
        run(300_000),
        Agreement { output: String::new(), error: Some(Code::IndexOutOfRange), units: usize::from(cfg!(native)) }
    );
}

#[test]
fn functions_that_turn_hot_at_different_times_call_each_other_through_collections() {
    let program = "string rare(int n) { string s = \"\"; while (n > 0) { s = s + n % 10; n = truncate(n / 10); } return last(s); }
        string last(string s) { return s + \".\"; }
        int walk(int n) { if (n < 2) { return n; } if (n == 7) { return length(rare(n * 999)) + walk(n - 1); } return walk(n - 1) + walk(n - 2); }
        print(walk(27));";
    let agreement = agreed("ty", program, conditions(Engine::Auto, ROOMY));
    assert_eq!((agreement.output.as_str(), agreement.units > 1), ("196418\n", cfg!(native)));
}

#[test]
fn a_function_too_large_to_compile_still_has_its_loops_compiled_and_can_be_called() {
    let filler = "n = n + 1;".repeat(2500);
    let program = format!(
        "int large(int n) {{ {filler} for (int i = 0; i < 9; i++) {{ n = n + i; }} return n; }}
         int total = 0; for (int i = 0; i < 3; i++) {{ total = total + large(i); }} print(total);"
    );
    assert_eq!(natively("ty", &program).output, "7611\n");
}

#[test]
fn a_row_that_a_loop_keeps_to_is_looked_up_again_when_it_is_replaced() {
    let program = "int[][] m = [[1, 2], [30, 40]]
        def int turn() { int[] held = m[0]; m[0] = m[1]; m[1] = held; return 5 }
        def void main() {
            int total = 0
            for (int i = 0; i < 4; i++) { int[] before = m[0]; m[0][1] = turn() + i; total += before[0] + m[0][1] }
            print(total + \" \" + m)
            for (int row = 1; row < 3; row++) { for (int i = 0; i < 2; i++) { total += m[row][i] } }
        }";
    let Agreement { output, error, .. } = natively("tokke", program);
    assert_eq!((output.as_str(), error), ("120 [[1,7],[30,8]]", Some(Code::IndexOutOfRange)));
}
