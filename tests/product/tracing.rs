//! The trace table, as a command and as a popup.

use serde_json::{Value, json};

use crate::support::Home;

const ASKING: &str = "let int n = input(\"How many? \")::int;\nlet int twice = n * 2;\nprint(10 / n);\n";

#[test]
fn the_command_reads_input_and_ends_with_the_error_or_the_limit() {
    let home = Home::with(&[("a.eula", ASKING)]);
    let trace = |options: &str, input: &str| {
        let finished = home.run_with_input(&format!("report trace a.eula --format json {options}"), input);
        (finished.status, serde_json::from_str::<Value>(&finished.out).unwrap())
    };
    let (status, steps) = trace("", "5\n");
    assert_eq!((status, &steps[1]["changes"], &steps[2]["output"]), (0, &json!({"twice": "10"}), &json!("2\n")));
    let (status, steps) = trace("", "0\n");
    assert_eq!((status, &steps[2]["error"]["kind"], &steps[3]), (3, &json!("runtime"), &Value::Null));
    let (status, steps) = trace("--steps 2", "5\n");
    assert_eq!((status, &steps[1]["stopped"], &steps[2]), (0, &json!("limit"), &Value::Null));
}

#[test]
fn a_file_gets_the_format_of_its_extension_and_wrong_usage_is_refused() {
    let home = Home::with(&[("a.ty", "int año = -1;\n"), ("bad.ty", "print(x);\n")]);
    assert_eq!(home.run("report trace a.ty -o a.csv --locale es").status, 0);
    assert_eq!(home.read("a.csv"), "\u{feff}Paso,Línea,Código,año,Salida\n1,1,int año = -1,-1,\n");
    for wrong in ["trace a.ty --format svg", "trace a.ty -o a.ty", "trace a.ty --steps 0", "ast a.ty --format csv"] {
        assert_eq!(home.run(&format!("report {wrong}")).status, 2, "{wrong}");
    }
    assert_eq!(home.run("report trace bad.ty").status, 1);
}

#[cfg(unix)]
#[test]
fn the_popup_stops_at_a_question_until_a_run_has_answered_it() {
    let home = Home::with(&[("a.eula", ASKING)]);
    let mut editor = home.edit("a.eula");
    editor.command("trace table").sees("Stopped where the program asks for input").press("F5").sees("Ctrl+D");
    editor.write("5\n").sees("Finished").command("trace table").sees("finished in 3 steps");
    editor.press("Down").sees("twice = 10").press("C-s").write("csv\n").sees("was written");
    assert!(home.read("a-trace.csv").ends_with("3,3,print(10 / n),,,2\n"));
}

#[cfg(unix)]
#[test]
fn the_popup_scrolls_sideways_says_its_limit_and_jumps_to_the_code() {
    let variables: String = (1..=20).map(|number| format!("int value{number} = {number};\n")).collect();
    let home = Home::with(&[("a.ty", &format!("{variables}while (true) {{ }}\n"))]);
    let mut editor = home.edit("a.ty");
    editor.command("trace table").sees("limit of 1000 steps").sees("more columns →");
    editor.press(&["Right"; 30].join(" ")).sees("value20  Output").sees("← more columns").no_longer_sees("columns →");
    editor.press("Down Down Enter").no_longer_sees("Trace table").write("@").sees("@int value3");
}
