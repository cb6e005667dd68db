use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Content, TraceFormat, TraceTable};
use crate::lang::Analysis;
use crate::locale::Locale;
use crate::runner::{Answer, TraceEnding, Tracer};
use crate::testing::{analyse, examples, input_of, programs_in, run};

fn table(analysis: Analysis, input: &str, max_steps: usize) -> TraceTable {
    let (locale, mut lines) = (Locale::English, input.lines());
    let tracer = Tracer { source: &analysis.source, locale, max_steps, interrupt: &AtomicBool::new(false) };
    let answer = |_: &str| lines.next().map_or(Answer::EndOfInput, |line| Answer::Line(line.to_owned()));
    let trace = tracer.trace(analysis.program(false).unwrap(), answer);
    TraceTable::new(Arc::new(analysis), trace, locale)
}

/// Each row's code, and its other cells that are not empty.
fn rows(text: &str, max_steps: usize) -> Vec<String> {
    let table = table(analyse("ty", text), "", max_steps);
    let row = |row: usize| {
        let cells = table.columns[2..].iter().map(|column| (column, table.cell(row, column.content)));
        let cells = cells.filter(|(_, cell)| !cell.is_empty()).map(|(column, cell)| match column.content {
            Content::Variable(_) => format!("{}={cell}", column.title),
            _ => cell,
        });
        cells.collect::<Vec<String>>().join(" | ")
    };
    (0..table.trace.steps.len()).map(row).collect()
}

#[test]
fn a_loop_has_a_row_for_each_test_and_each_step() {
    let round = |i| ["i < 2 | true".to_owned(), "int t = 7 | t=7".into(), format!("i++ | i={i}")];
    let start = ["for (int i = 0; i < 2; i++) | i=0".to_owned()];
    let expected = [&start[..], &round(1), &round(2), &["i < 2 | false".into()]].concat();
    assert_eq!(rows("for (int i = 0; i < 2; i++) { int t = 7; }", 99), expected);
}

#[test]
fn a_statement_goes_on_after_its_call_and_a_last_statement_is_seen() {
    let text = "int f(int n) { return n + 1; }\nvoid g(int n) { n = 9; }\nint a = f(1) + f(1);\ng(a);";
    let call = ["int a = f(1) + f(1) | n (f)=1", "return n + 1 | f | 2"];
    let rest = ["int a = f(1) + f(1) | a=4", "g(a) | n (g)=4", "n = 9 | g | n (g)=9"];
    assert_eq!(rows(text, 99), [&call[..], &call, &rest].concat());
}

#[test]
fn every_case_and_arm_that_is_tested_has_a_row() {
    let text =
        "switch (2) { case 1: print(1); case 2: print(2); }\nif (1 > 2) { print(3); } else if (2 > 1) { print(4); }";
    let switch = ["switch (2)", "case 1 | false", "case 2 | true", "print(2) | 2"];
    assert_eq!(
        rows(text, 99),
        [&switch[..], &["if (1 > 2) | false", "else if (2 > 1) | true", "print(4) | 4"]].concat()
    );
}

#[test]
fn the_limit_is_told_only_when_a_step_was_left_out() {
    assert_eq!(rows("print(1); print(2);", 2), ["print(1) | 1", "print(2) | 2"]);
    let cut = "print(1) | 1 | Stopped at the limit of 1 step, before the end of the program.";
    assert_eq!(rows("print(1); print(2);", 1), [cut]);
    for endless in ["while (true) { }", "void f() { f(); }\nf();"] {
        assert_eq!(rows(endless, 50).len(), 50);
    }
}

#[test]
fn an_error_is_the_last_row_even_after_a_call() {
    let rows = rows("int zero() { return 0; }\nprint(1 / zero());\nprint(2);", 99);
    assert!(rows.len() == 3 && rows[2].starts_with("print(1 / zero()) | Error: "), "{rows:?}");
}

#[test]
fn huge_values_and_output_are_cut_and_a_change_out_of_sight_is_noticed() {
    let doubled = "s = s + s;\n".repeat(20);
    let text = format!("string s = \"ñ\";\n{doubled}print(s);\nint[] v = new int[900000];\nv[5000] = 1;");
    let table = table(analyse("ty", &text), "", 99);
    let steps = &table.trace.steps;
    assert!(steps[21].is_output_cut && steps[21].output == "ñ".repeat(2048));
    assert_eq!([20, 21, 23].map(|row| steps[row].changes.len()), [1, 0, 1]);
    assert!(TraceFormat::ALL.into_iter().all(|format| table.render(format).len() < 30_000));
}

#[test]
fn what_a_program_prints_stays_text() {
    let table = table(analyse("ty", "print(\"=1<b>\x1b[2J\");"), "", 99);
    assert!(table.render(TraceFormat::Csv).ends_with(",'=1<b>␛[2J\n"));
    assert!(table.render(TraceFormat::Html).contains(">=1&lt;b&gt;␛[2J<"));
    assert!(TraceFormat::ALL.into_iter().all(|format| !table.render(format).contains('\x1b')));
}

#[test]
fn in_every_language_the_rows_print_what_a_run_does() {
    for analysis in examples().into_iter().chain(programs_in("tests/programs")) {
        let input = input_of(&analysis);
        let (printed, _) = run(&analysis, &input);
        let TraceTable { trace, analysis, .. } = table(analysis, &input, 3000);
        let traced: String = trace.steps.iter().map(|step| step.output.as_str()).collect();
        match trace.ending {
            TraceEnding::Limit => assert!(printed.starts_with(&traced), "{}", analysis.source.name),
            _ => assert_eq!(traced, printed, "{}", analysis.source.name),
        }
    }
}
