//! The REPL, on the command line and in the console.

use crate::support::Home;

const PROGRAM: &str =
    "int base = 40;\nint add(int n) { return base + n; }\nvoid go() { print(\"r\" + \"an\"); }\nexec go();\n";

#[test]
fn a_pipe_gets_no_prompts_and_its_errors_go_to_stderr() {
    let home = Home::with(&[("a.ty", PROGRAM), ("bad.ty", "int f() { return nope; }")]);
    let typed = "add(2)\nnope\nif (false) { print(1); }\nelse { print(2); }\nif (true) { base = 0; }\nadd(\n3)\n1 +";
    let finished = home.run_with_input("repl a.ty", typed);
    assert_eq!((finished.status, finished.out.as_str()), (0, "42\n2\n3\n"));
    assert!(finished.err.contains("<entry 2>:1:1") && finished.err.contains("<entry 6>:1:4"), "{}", finished.err);
    let refused = home.run_with_input("repl bad.ty", "1");
    assert!(refused.status == 1 && refused.out.is_empty() && refused.err.contains("bad.ty:1:18"), "{}", refused.err);
}

#[cfg(unix)]
#[test]
fn at_a_terminal_it_continues_lines_survives_ctrl_c_and_remembers_its_history() {
    let home = Home::with(&[("a.ty", PROGRAM)]);
    let mut repl = home.terminal("exec \"$0\" repl a.ty");
    repl.sees("\n>").write("int more() {\r").sees("\n…").write("return add(2); }\rmore()\r").sees("\n42\n>");
    repl.write("base = 50; print(7 * 11); while (true) { }\r").sees("77").press("C-c").sees("still here.\n>");
    repl.write("int lost() {\r").sees("lost() {\n…").press("C-c").sees("…\n>").write("more() + 1\r").sees("\n53\n>");
    assert_eq!(repl.press("C-d").status(), 0);
    home.terminal("exec \"$0\" repl").sees("\n>").write("\x1b[A").sees("> more() + 1");
}

#[cfg(unix)]
#[test]
fn at_a_terminal_an_entry_asks_for_input() {
    let home = Home::new();
    let mut repl = home.terminal("exec \"$0\" repl --lang eulang");
    repl.sees("\n>").write("let int n = input(\"Age? \")::int;\r").sees("\nAge?").write("20\r").sees("\nAge? 20\n>");
    repl.write("n = input(\"Again? \")::int;\r").sees("\nAgain?").press("C-c").sees("still here.\n>");
    repl.write("n + 1\r").sees("\n21\n");
}

#[cfg(unix)]
#[test]
fn the_console_has_the_tabs_definitions_a_history_and_a_way_to_stop() {
    let home = Home::with(&[("a.ty", PROGRAM)]);
    let mut editor = home.edit("a.ty");
    editor.press("A-i").write("add(2)\r").sees(" 42\n");
    assert!(!editor.screen().contains("ran"));
    editor.paste("int more() {\nreturn add(3);\n}\nbase = 50;\n").sees("> base = 50;\n >");
    editor.write("while (true) { print(7 * 11); }\r").sees(" 77\n").press("C-k").sees("still here.\n >");
    editor.write("more()\r").sees(" 53\n").write("base = 60\rnope\r").sees("<entry 7>");
    editor.press("Up Up Up Up Down").sees("> more()").press("Enter").sees(" 63\n");
    editor.press("Esc").press("A-i").write("base + 1\r").sees(" 61\n");
    editor.press("F5").sees(" ran\n").sees("Finished").press("A-i").write("base + 1\r").sees(" 41\n");
    editor.press("C-d").sees("The REPL is closed.");
}

#[cfg(unix)]
#[test]
fn in_the_console_an_entry_asks_for_input_and_a_tab_with_errors_is_left_out() {
    let home = Home::with(&[("a.eula", "let int n = nope;\n")]);
    let mut editor = home.edit("a.eula");
    editor.press("A-i").sees("were not loaded").write("let int n = input(\"Age? \")::int;\r20\rn + 1\r").sees(" 21\n");
    editor.write("n = input(\"Again? \")::int;\r").sees("\n Again?").press("C-k").sees("still here.\n >");
    editor.write("n + 2\r").sees(" 22\n");
}

#[cfg(unix)]
#[test]
fn while_paused_it_evaluates_in_the_chosen_frame() {
    let home =
        Home::with(&[("a.ty", "int f(int n) {\nif (n == 1) {\nreturn 0;\n}\nreturn f(n - 1);\n}\nprint(f(2) + 7);\n")]);
    let mut editor = home.edit("a.ty:3");
    editor.press("F9 F5").sees("▶ f(n = 1)").press("A-i").write("n * 100\r").sees(" 100");
    editor.press("C-t Tab Down").sees("▶ f(n = 2)").press("A-i").write("n * 100\r").sees(" 200");
    editor.press("F5").sees(" 7\n").sees("Finished");
}

#[cfg(unix)]
#[test]
fn after_a_failure_it_evaluates_and_shows_the_keys_of_an_entry() {
    let home = Home::with(&[("a.ty", "int n = 6;\nprint(1 / (n - n));\n")]);
    home.edit("a.ty").press("F5").sees("Failed").press("A-i").sees("Enter Send").write("n * 7\n").sees(" 42\n");
}
