//! `--engine`, and native code as a person meets it.

use crate::support::Home;

const HOT: &str = "int total = 0;\nfor (int i = 0; i < 300000; i++) { total = total + i % 7; }\nprint(total);\n";
const FAILS_LATE: &str = "int[] v = {1, 2};\nint at(int n) {\n    int twice = 2 * n;\n    return v[truncate(n / 150000)];\n}\nint total = 0;\nfor (int i = 0; true; i++) {\n    total = total + at(i);\n}\n";

fn engines() -> &'static [&'static str] {
    if cfg!(native) { &["vm", "auto", "native"] } else { &["vm", "auto"] }
}

#[test]
fn errors_and_limits_read_the_same_on_each_engine() {
    let home = Home::with(&[
        ("late.ty", FAILS_LATE),
        ("deep.ty", "int f(int n) { return 1 + f(n + 1); }\nprint(f(0));"),
        ("full.ty", "list<string> l = new list<string>;\nwhile (true) { l.add(\"n\" + length(l)); }"),
        ("flood.ty", "while (true) { print(\"0123456789\"); }"),
        ("loop.ty", "while (true) { }"),
        ("calls.eula", "func f(int n)::int { return f(n); }\nprint(f(1));"),
    ]);
    for (arguments, wanted) in [
        ("late.ty", "at  late.ty:4:12"),
        ("deep.ty", "1000000"),
        ("full.ty --max-memory 20", "20 MiB"),
        ("flood.ty --max-output 2", "2 MiB"),
        ("loop.ty --timeout 0.2", "0.2"),
        ("calls.eula --timeout 0.2", "0.2"),
    ] {
        let runs: Vec<_> =
            engines().iter().map(|engine| home.run(&format!("run {arguments} --engine {engine}"))).collect();
        assert!(runs[0].err.contains(wanted), "{}", runs[0].err);
        for run in &runs {
            assert_eq!((run.status, &run.err, &run.out), (3, &runs[0].err, &runs[0].out), "{arguments}");
        }
    }
}

#[test]
fn verdicts_are_the_same_on_each_engine() {
    let assignment = "[[case]]\nexpect = \"899997\"\n";
    let home = Home::with(&[
        ("a.toml", assignment),
        ("c/ana.ty", HOT),
        ("c/ana.out", "899997\n"),
        ("c/leo.ty", FAILS_LATE),
        ("c/leo.out", ""),
    ]);
    for (command, wanted) in [("test c", "1 passed, 1 failed"), ("grade a.toml c", "1 with full marks")] {
        let runs: Vec<_> =
            engines().iter().map(|engine| home.run(&format!("{command} --engine {engine}")).out).collect();
        assert!(runs.iter().all(|out| out.contains(wanted) && *out == runs[0]), "{runs:?}");
    }
}

#[cfg(unix)]
#[test]
fn after_hot_code_the_editor_shows_the_variables_goes_back_and_can_stop_a_loop() {
    let home = Home::with(&[("a.ty", FAILS_LATE), ("b.ty", &format!("{HOT}while (true) {{ total = 1 - total; }}"))]);
    let mut editor = home.edit("a.ty");
    editor
        .resize(120, 30)
        .press("F5")
        .sees("Failed")
        .sees("at(n = 300000)")
        .sees("int twice = 600000")
        .sees("int total = 450000");
    editor.press("A-b").sees("4 ▶").sees("int twice = 600000");
    home.edit("b.ty").press("F5").sees("899997").press("C-k").sees("Stopped");
}

#[cfg(not(native))]
#[test]
fn a_build_with_no_native_code_says_so() {
    let run = Home::with(&[("a.ty", HOT)]).run("run a.ty --engine native");
    assert!(run.status == 2 && run.err.contains("native code") && run.out.is_empty(), "{}", run.err);
}

#[cfg(all(native, target_os = "linux"))]
mod pages {
    use super::*;

    fn run_with(home: &Home, fault: &str, arguments: &str) -> (i32, String, String) {
        let output = home.command(arguments).env("FAULT", fault).env("LD_PRELOAD", home.faults()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, err)
    }

    #[test]
    fn where_executable_memory_is_refused_auto_goes_on_and_native_says_why() {
        let home = Home::with(&[("a.ty", HOT)]);
        assert_eq!(run_with(&home, "no-code", "run a.ty"), (0, "899997\n".to_owned(), String::new()));
        let (status, out, err) = run_with(&home, "no-code", "run a.ty --engine native");
        assert!(status == 2 && out.is_empty() && err.contains("refuses the executable memory"), "{err}");
    }

    #[test]
    fn a_short_program_makes_no_code_and_each_run_frees_what_it_made() {
        let home = Home::with(&[("one.ty", "print(1);")]);
        assert_eq!(run_with(&home, "count-code", "run one.ty").2, "made 0, left 0\n");
        for student in 0..5 {
            home.write(&format!("c/{student}.ty"), HOT);
            home.write(&format!("c/{student}.out"), "899997\n");
        }
        assert_eq!(run_with(&home, "count-code", "test c -j 1").2, "made 15, left 0\n");
    }
}
