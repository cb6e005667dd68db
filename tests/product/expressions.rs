//! Stepping through expressions, watches, breakpoints' conditions, and editing while paused.

use crate::support::Home;

const SUM: &str = "int twice(int n) {\n    return n * 2;\n}\nint a = 3;\nint b = 4;\nint c = a + b * 2;\n\
                   if (a > 5 && b > 0) {\n    c = 0;\n}\nprint(twice(c) + 1);\n";

#[test]
fn f11_replaces_each_part_enters_calls_and_shows_what_is_skipped() {
    let home = Home::with(&[("a.ty", SUM)]);
    let mut editor = home.edit("a.ty:6");
    editor.press("F9 F5").sees(" 6 ▶").press("F11").sees("▶ int c = 3 + b * 2");
    editor.press("F11").sees("▶ int c = 3 + 4 * 2").press("F11").sees("▶ int c = 3 + 8");
    editor.press("F11").sees("▶ int c = 11");
    insta::assert_snapshot!(editor.snapshot());
    editor.press("F11").sees(" 7 ▶").no_longer_sees("3 + 8").press("F11 F11 F11").sees("(false && b > 0)  skipped");
    editor.press("F8").sees("10 ▶").press("F11").sees("▶ print(twice(11) + 1)").press("F11").sees("▶ twice(n = 11)");
    editor.press("F11 F11").sees("▶ return 22").press("F11").sees("▶ print(22 + 1)").sees("print(twice(11) + 1)");
    editor.press("A-b").sees("▶ twice(n = 11)").no_longer_sees("22 + 1").press("F5").sees(" 23\n").sees("Finished");
}

const SQUARES: &str =
    "int total = 0;\nfor (int i = 0; i < 1000; i++) {\n    total = total + i * i;\n}\nprint(total);\n";

#[test]
fn a_breakpoint_pauses_only_when_its_condition_holds_going_either_way() {
    let home = Home::with(&[("a.ty", SQUARES)]);
    let mut editor = home.edit("a.ty:3");
    editor.press("A-k").sees("only when").write("j % 400 == 399\n").sees("◆ 3").sees("cannot be evaluated");
    editor.press("A-k Home Delete").write("i\n").sees("Pauses here when i % 400 == 399");
    editor.press("F5").sees("int i = 399").press("F8 F8").sees("int i = 400").press("F5").sees("int i = 799");
    editor.command("run back").sees("int i = 399");
    editor.press("A-k").write("1 / (i - 500) > 5\n").press("F5").sees("int i = 500").sees("cannot be evaluated");
    editor.press("A-k Backspace Enter").sees("● 3").press("F5").sees("int i = 501");
}

#[test]
fn a_watch_follows_the_program_and_outlives_a_run() {
    let home = Home::with(&[("a.ty", SQUARES)]);
    let mut editor = home.edit("a.ty:3");
    editor.press("A-w").write("i * 10 + 7\n").sees("will be shown").press("F9 F5").sees("i * 10 + 7 = 7");
    editor.press("F5").sees("i * 10 + 7 = 17").press("C-k").sees("Stopped").press("F5").sees("i * 10 + 7 = 7");
    editor.press("C-t Home Down Delete").no_longer_sees("Watched");
}

#[test]
fn editing_while_paused_is_said_until_a_restart() {
    let home = Home::with(&[("a.ty", "int a = 1;\nprint(a);\n")]);
    let mut editor = home.edit("a.ty:2");
    editor.press("F9 F5").sees(" 2 ▶").press("Up End Left").write("7").sees("before your edits").sees("int a = 1\n");
    editor.click_on("Alt+U restarts").no_longer_sees("before your edits").press("F5").sees(" 17\n");
}
