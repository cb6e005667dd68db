//! Going back in a run.

use crate::support::Home;

const SUMS: &str = "int total = 0;\nint add(int n) {\n    total = total + n;\n    print(\"sum \" + total);\n    return total;\n}\nfor (int i = 1; i <= 3; i++) {\n    add(i * 10);\n}\nprint(\"the \" + \"end\");\n";

#[test]
fn from_the_end_of_a_plain_run_the_console_the_stack_and_the_variables_go_back() {
    let home = Home::with(&[("a.ty", SUMS)]);
    let mut editor = home.edit("a.ty");
    editor.resize(120, 30).press("F5").sees("the end").sees("Finished");
    editor.press("A-b").sees("10 ▶").no_longer_sees("the end").no_longer_sees("Finished").sees("sum 60");
    editor.press("A-b A-b A-b").sees(" 4 ▶").sees("▶ add(n = 30)").no_longer_sees("sum 60").sees("sum 30");
    editor.press("A-b").sees(" 3 ▶").sees("int total = 30");
    editor.press("F5").sees("sum 60").sees("the end").sees("Finished").press("A-b").sees("10 ▶");
}

#[test]
fn running_back_meets_each_breakpoint_and_then_the_start() {
    let home = Home::with(&[("a.ty", SUMS)]);
    let mut editor = home.edit("a.ty:3");
    editor.press("F5").sees("Finished").press("F9");
    for frame in ["▶ add(n = 30)", "▶ add(n = 20)", "▶ add(n = 10)"] {
        editor.command("run back").sees(frame).sees("3 ▶");
    }
    editor.command("run back").sees("No breakpoint came earlier").sees(" 1 ▶");
    editor.press("A-b").sees("This is the first statement").press("F5").sees("▶ add(n = 10)");
}

#[test]
fn from_an_error_back_past_a_question_which_is_not_asked_again() {
    let program = "let int a = input(\"first? \")::int;\nlet int b = input(\"second? \")::int;\nprint(a / b);\n";
    let home = Home::with(&[("a.eula", program)]);
    let mut editor = home.edit("a.eula");
    editor.resize(120, 30).press("F5").write("84\n0\n").sees("second? 0").sees("Failed");
    editor.press("A-b").sees("3 ▶").no_longer_sees("Failed").sees("second? 0");
    editor.press("A-b").sees("2 ▶").no_longer_sees("second? 0").sees("first? 84");
    editor.press("F7").sees("3 ▶").sees("second? 0").sees("int b = 0").press("F5").sees("Failed");
}

#[test]
fn a_value_leads_to_the_statement_that_changed_it() {
    let program = "int[] v = new int[3];\nvoid put(int[] w, int at) {\n    w[at] = 0 - at;\n}\nput(v, 1);\nput(v, 2);\nint zero = v[0];\nprint(1 / zero);\n";
    let home = Home::with(&[("a.ty", program)]);
    let mut editor = home.edit("a.ty");
    editor.resize(120, 30).press("F5").sees("Failed").command("where did").sees("Choose a value");
    editor.press("End").command("where did").sees("last that changed zero").sees("7 ▶");
    editor.press("End Right Down Down").sees("[1] = -1").write("\x7f");
    editor.sees("last that changed v[1]").sees("3 ▶").sees("at = 1)");
}

#[test]
fn a_plain_run_that_is_paused_midway_steps_back_and_forward_to_the_same_place() {
    let home = Home::with(&[(
        "a.ty",
        "int n = 0;\nprint(\"be\" + \"gun\");\nwhile (true) {\n    n = n % 1000 + 1;\n    if (n == 0) { n--; }\n}\n",
    )]);
    let mut editor = home.edit("a.ty");
    editor.press("F5").sees("begun").press("F7").sees("F5 Continue");
    let state = |screen: &str| -> Vec<String> {
        screen
            .lines()
            .filter(|row| row.contains('▶') || row.contains("int n = "))
            .map(|row| row.trim_end().to_owned())
            .collect()
    };
    let before = state(&editor.look(vt100::Screen::contents));
    editor.press("A-b").until("an earlier statement", |screen| {
        screen.contents().contains("paused") && state(&screen.contents()) != before
    });
    editor.press("F7").until("the same place", |screen| state(&screen.contents()) == before);
}

#[test]
fn a_long_replay_shows_its_progress_and_can_be_stopped() {
    let home = Home::with(&[("a.ty", "for (int i = 0; i < 20000000; i++) {\n    i = i;\n}\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("F5").sees("Finished").press("A-b").sees("Replaying the run").press("C-k").sees("Stopped");
    editor.command("step back").sees("Going back takes a run");
}

#[test]
fn alt_b_moves_by_a_word_before_a_run_and_after_an_edit() {
    let home = Home::with(&[("a.ty", "print(1); // one two")]);
    let mut editor = home.edit("a.ty");
    editor.press("End A-b").write("x").sees("one xtwo").press("F5").sees("Finished");
    editor.press("End").write(" six").press("A-b").write("y").sees("xtwo ysix");
}

#[test]
fn after_a_stop_stepping_back_says_why_it_cannot() {
    let home = Home::with(&[("a.ty", "print(6 * 7);\nwhile (true) { }\n")]);
    home.edit("a.ty").press("F5").sees(" 42").press("C-k").sees("Stopped").press("A-b").sees("Going back takes");
}
