//! The debugger.

use crate::support::Home;

const FACTORIAL: &str = "int calls = 0;\nint fact(int n) {\n    calls++;\n    if (n <= 1) {\n\n        return 1;\n    }\n    int rest = fact(n - 1);\n    return n * rest;\n}\nprint(fact(3));\n";

#[test]
fn a_breakpoint_in_a_recursive_function_stepping_two_frames_and_the_end() {
    let home = Home::with(&[("a.ty", FACTORIAL)]);
    let mut editor = home.edit("a.ty:5");
    editor.press("F9").sees("● 6 ").press("F5").sees("▶ fact(n = 1)");
    insta::assert_snapshot!(editor.snapshot());
    editor.press("C-t Tab Down").sees("▶ fact(n = 2)").sees("int n = 2").sees(" 8 ▶").press("Esc");
    editor.press("F8").sees("int rest = 1").sees(" 9 ▶").press("F7").sees("int rest = 2").sees("int n = 3");
    editor.press("F5").sees(" 6\n").sees("Finished").no_longer_sees("Call stack");
}

#[test]
fn step_into_over_out_run_to_cursor_and_what_changed() {
    let home = Home::with(&[("a.ty", FACTORIAL)]);
    let mut editor = home.edit("a.ty");
    editor.press("F7").sees(" 1 ▶").press("F7 F7 F8").sees(" 4 ▶");
    let ((x, y), (_, unchanged)) = (editor.find("int calls = 1"), editor.find("int n = 3"));
    editor.until("the change to stand out", |screen| {
        screen.cell(y, x + 12).unwrap().bgcolor() != screen.cell(unchanged, x + 8).unwrap().bgcolor()
    });
    editor
        .press("F8 F8")
        .sees("int rest = 2")
        .press("C-k C-g")
        .write("6\n")
        .command("run to cursor")
        .sees("▶ fact(n = 1)");
    editor.command("step out").sees("▶ fact(n = 2)");
}

#[test]
fn editing_while_paused_never_marks_a_wrong_line() {
    let home = Home::with(&[("a.ty", "int a = 1;\nint b = 2;\nint c = 3;\nprint(c);\n")]);
    let mut editor = home.edit("a.ty:3");
    editor
        .press("F9 F8 F8")
        .sees(" 2 ▶int b")
        .press("C-Home Enter")
        .sees(" 3 ▶int b")
        .sees("● 4  int c")
        .sees("line 3");
    editor.press("Down C-l").no_longer_sees("▶int").press("F5").sees("● 3 ▶int c").sees("from before your edits");
}

#[test]
fn a_running_loop_can_be_paused_and_given_a_breakpoint() {
    let home = Home::with(&[("a.beta", "#start\nloop (i in range(999999999999)) {\n    num twice: i * 2\n}\n#end\n")]);
    let mut editor = home.edit("a.beta:3");
    editor.press("F5").sees("running").command("pause").sees("paused").sees("num i = ").press("F5").sees("running");
    editor.press("C-g").write("3\n").press("F9").sees("● 3 ▶");
}

#[test]
fn structs_pointers_and_huge_arrays_unfold_after_an_error_too() {
    let program = "struct node { let int[1000000] big; let node ~ next; }\nlet node ~ p = new node;\n&p.next = p;\n&p.big[10203] = 7;\nprint(1 / 0);\n";
    let home = Home::with(&[("a.eula", program)]);
    let mut editor = home.edit("a.eula");
    editor
        .resize(140, 40)
        .press("F5")
        .sees("node ~ p = → {big: [0, 0,")
        .press("C-t Down Right")
        .sees("node ~ next (↺ back to p) = →");
    editor
        .press("Down Right Down Down Right")
        .sees("[10000…10099]")
        .press("Down Down Down Right Down Down Down Down")
        .sees("[10203] = 7");
}
