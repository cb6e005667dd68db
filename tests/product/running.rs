//! The main job: open, type, run, read the reports, save and quit.

use crate::support::Home;

const PROGRAM: &str = "int twice(int n) {\n    return n * 2;\n}\nlist<int> seen = new list<int>;\n";

#[test]
fn open_type_run_report_save_and_quit() {
    let home = Home::with(&[("a.ty", PROGRAM)]);
    let mut editor = home.edit("a.ty");
    editor.press("C-End").write("seen.add(twice(21));\nprint(\"got\", seen)").sees("a.ty *").sees("1 error");
    insta::assert_snapshot!("errors", editor.press("F2").sees("E201").snapshot());
    editor.press("Enter").write(";").press("F5").sees("got [42]").sees("Finished in");
    insta::assert_snapshot!("console", editor.sees("no errors").snapshot());
    insta::assert_snapshot!("ast", editor.press("Left Left F3").sees("Syntax tree").snapshot());
    insta::assert_snapshot!("symbols", editor.press("F4").sees("Symbol table").snapshot());
    editor
        .press("Down Enter")
        .sees("Ln 1, Col 15")
        .press("C-s")
        .sees("Saved a.ty")
        .no_longer_sees("a.ty *")
        .press("C-q");
    assert_eq!(editor.status(), 0);
    editor.assert_restored();
    assert_eq!(home.read("a.ty"), format!("{PROGRAM}seen.add(twice(21));\nprint(\"got\", seen);"));
}

#[test]
fn the_starter_program_runs_in_either_locale() {
    Home::new().edit("").press("F5").sees("Hello, world!");
    let home = Home::new();
    let mut editor = home.edit_after("export LANG=es_GT.UTF-8", "");
    insta::assert_snapshot!(editor.press("C-r").sees("Terminó en").snapshot());
}

#[test]
fn endless_loops_stop_and_editing_goes_on_meanwhile() {
    let home = Home::with(&[
        ("quiet.ty", "print(\"in\" + 1);\nwhile (true) { }\n"),
        ("loud.ty", "while (true) { print(\"flood\"); }\n"),
    ]);
    let mut editor = home.edit("quiet.ty loud.ty");
    editor.press("F5").sees("in1").write("// typed\n").sees("1  // typed").press("C-k").sees("Stopped after");
    editor.press("A-2 F5").sees("earlier lines dropped").press("C-c").sees("Stopped after");
}

#[test]
fn the_layout_follows_the_window_and_no_size_crashes_it() {
    let home = Home::with(&[("a.ty", "int f(int n) {\n    print(n);\n    return 1 / n;\n}\nf(0);\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("F5").sees("Failed after");
    insta::assert_snapshot!("below", editor.snapshot());
    insta::assert_snapshot!("beside", editor.resize(120, 28).sees("│─ Console").snapshot());
    insta::assert_snapshot!(
        "single",
        editor.resize(40, 12).no_longer_sees("│─ Console").press("Esc").sees("1  int f").snapshot()
    );
    for (columns, rows) in [(1, 1), (2, 30), (9, 3), (200, 2), (17, 6), (50, 16), (110, 8)] {
        editor.resize(columns, rows);
        for keys in ["F1", "F2", "F3", "F4", "C-p", "C-o", "C-e", "C-g", "F7", "C-t", "F6", "C-Space", "C-w"] {
            editor.write("x").press("Backspace").press(keys).click((0, 0));
            std::thread::sleep(std::time::Duration::from_millis(10));
            editor.press("Esc Esc").write(" ");
        }
    }
    editor.resize(80, 24).press("C-k Esc C-a").write("still here").sees("1✗ still here");
}

#[test]
fn the_console_scrolls_searches_copies_clears_and_resizes() {
    let home = Home::with(&[("a.ty", "for (int i = 1; i <= 50; i++) { print(\"row \" + i); }\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("F5").sees("Finished").press("F6 Home").sees(" row 1\n");
    editor
        .press("C-f")
        .write("row 3")
        .sees("1 of 11")
        .press("Enter")
        .sees(" row 30\n")
        .press("Esc S-Down C-c")
        .sees("Copied 2 lines");
    editor.press("F6 C-End C-v").sees("2  row 30\n").sees("  row 31\n");
    let title = editor.find("─ Console");
    editor.press("A-=").until("a taller console", |screen| {
        screen.rows(0, 80).nth(usize::from(title.1) - 2).unwrap().contains("Console")
    });
    editor.press("A-l").no_longer_sees("row 32");
}

#[test]
fn a_run_time_error_joins_the_report_and_its_place_jumps_to_the_code() {
    let home = Home::with(&[("a.ty", "void f(int n) {\n    print(1 / n);\n}\n\nf(0);\n")]);
    let mut editor = home.edit("a.ty");
    editor
        .press("F5")
        .sees("Failed after")
        .press("Esc")
        .no_longer_sees("Call stack")
        .mouse(65, (9, 18), 'M')
        .click_on("a.ty:5:1")
        .sees("Ln 5, Col 1");
    editor.press("F2").sees("run-time").press("Enter").sees("Ln 2, Col 11");
}

#[test]
fn a_refusal_offers_run_anyway() {
    let home = Home::with(&[("a.tw", "print(nope);\nprint(6 * 7);\n")]);
    home.edit("a.tw").press("F5").sees("Run anyway").command("run anyway").sees(" 42\n").sees("skipping");
}

#[test]
fn the_console_takes_the_focus_for_a_prompt() {
    let home = Home::with(&[(
        "a.eula",
        "let str name = input(\"Name? \")::str;\nprint(name + itostr(input(\"Age? \")::int + 1));\n",
    )]);
    let mut editor = home.edit("a.eula");
    editor
        .press("F5")
        .sees("waiting for your input")
        .write("Ioñi")
        .press("Left Left Backspace")
        .sees(" Name? Iñi\n")
        .press("Enter");
    editor
        .sees(" Age?")
        .write("20\n")
        .sees(" Iñi21\n")
        .sees("Finished")
        .press("Esc")
        .write("// back in the code\n")
        .sees("1  // back");
    editor.press("F5").sees("waiting").paste("Ana\n7\n").sees(" Ana8\n");
    editor.press("F5").sees("waiting").press("C-d").sees("the input has ended");
    editor.press("C-d").sees("cannot be edited");
    editor.press("F5").sees("waiting").write("Ana\nx\n").sees("Failed").write("5").sees("cannot be edited");
    editor.press("F5").sees("waiting").press("C-k").sees("Stopped");
}

#[test]
fn answers_typed_early_reach_the_program_and_those_too_many_never_reach_the_code() {
    let program = "let int a = input(\"a? \")::int;\nfor (i in [1...3000000]) { }\nprint(a / input(\"b? \")::int);\n";
    let home = Home::with(&[("a.eula", program)]);
    let mut editor = home.edit("a.eula");
    for (keys, answers, ending) in [("F5", "84\n2\n", " 42\n"), ("F5", "1\n0\n", "Failed"), ("F8 F8", "5\n", "paused")]
    {
        editor.press(keys).sees("waiting").write(answers).sees(ending).write("\n7\x7f\n8\n9").sees("cannot be edited");
        editor.press("Esc C-k");
    }
    assert_eq!(editor.press("C-q").status(), 0);
}

#[test]
fn from_the_command_line_the_prompt_shows_before_the_line_is_read() {
    let home = Home::with(&[("a.eula", "print(input(\"n? \")::int * 2);")]);
    home.terminal("\"$0\" run a.eula | /bin/cat").sees("n?").write("21\n").sees("42");
    assert_eq!(home.terminal("\"$0\" run a.eula --timeout 0.2").sees("E410").status(), 3);
}

#[test]
fn the_palette_changes_a_tabs_language() {
    let home = Home::new();
    let mut editor = home.edit("");
    editor.command("language").write("beta\n").sees("#start").sees("untitled.beta").press("F5").sees("Hello, world!");
    editor
        .press("Down Down C-/")
        .sees("# str name")
        .command("language")
        .write("tokke\n")
        .sees("Tokke")
        .sees("untitled.tokke *");
}

#[test]
fn editing_keys_leave_the_code_alone_from_other_panes() {
    let home = Home::with(&[("a.ty", "print(6 * 7);\nprint(1 / 0);\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("F5").sees(" 42\n").press("F6 C-x Tab C-d C-l").no_longer_sees(" 42\n");
    editor.press("C-t C-l C-d C-Delete C-Backspace C-x A-Up").sees("cannot be edited").press("C-q");
    assert_eq!(editor.status(), 0);
}

#[test]
fn run_anyway_says_what_it_cannot_skip() {
    Home::with(&[("a.ty", "print(1)")]).edit("a.ty").command("run anyway").sees("Only semantic errors");
}
