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

#[test]
fn at_a_terminal_it_continues_lines_survives_ctrl_c_and_remembers_its_history() {
    let home = Home::with(&[("a.ty", PROGRAM)]);
    let mut repl = home.terminal("exec \"$0\" repl a.ty");
    repl.sees("\n>").write("int more() {\r").sees("\n…").write("return add(2); }\rmore()\r").sees("\n42\n>");
    repl.write("base = 50; print(7 * 11); while (true) { }\r").sees("77").press("C-c").sees("still here.\n>");
    repl.write("int lost() {\r").sees("lost() {\n…").press("C-c").sees("…\n>").write("more() + 1\r").sees("\n53\n>");
    assert_eq!(repl.press("C-d").status(), 0);
    home.terminal("exec \"$0\" repl").sees("\n>").press("Up").sees("> more() + 1");
}

#[test]
fn at_a_terminal_an_entry_asks_for_input() {
    let home = Home::new();
    let mut repl = home.terminal("exec \"$0\" repl --lang eulang");
    repl.sees("\n>").write("let int n = input(\"Age? \")::int;\r").sees("\nAge?").write("20\r").sees("\nAge? 20\n>");
    repl.write("n = input(\"Again? \")::int;\r").sees("\nAgain?").press("C-c").sees("still here.\n>");
    repl.write("n + 1\r").sees("\n21\n");
}
