use std::collections::VecDeque;

use super::*;
use crate::lang::Draft;

/// Types lines, and notes all that is shown. Of an error, that is its first line up to the code. Printing `!` interrupts.
#[derive(Default)]
struct Script {
    lines: VecDeque<String>,
    shown: String,
    said: String,
    interrupt: Arc<AtomicBool>,
}

impl Console for Script {
    fn print(&mut self, output: &[u8]) {
        self.shown += str::from_utf8(output).unwrap();
        self.interrupt.store(output.starts_with(b"!"), Ordering::Relaxed);
    }

    fn read_line(&mut self) -> Option<String> {
        self.lines.pop_front()
    }

    fn show_value(&mut self, value: &str) {
        self.shown += &format!("{value}\n");
    }

    fn say(&mut self, lines: Vec<StyledLine>) {
        self.shown += match lines[0].pieces[0].0 {
            Role::Error => "error\n",
            _ => "notice\n",
        };
        self.said.extend(lines.iter().map(|line| line.text() + "\n"));
    }
}

fn converse(language: &str, file: &str, typed: &str) -> Script {
    let language = Language::from_id(language).unwrap();
    let mut script = Script { lines: typed.lines().map(str::to_owned).collect(), ..Script::default() };
    let (mut repl, mut draft) =
        (Repl::new(language, Locale::default(), script.interrupt.clone()), Draft::new(language));
    assert!(repl.load(Source::new("file", file), language, &mut script), "{}", script.said);
    while let Some(line) = script.lines.pop_front() {
        if draft.add_typed(&line) {
            script.interrupt.store(false, Ordering::Relaxed);
            repl.enter(&draft.take(), &mut script);
        }
    }
    script
}

#[track_caller]
fn shows(language: &str, file: &str, typed: &str, expected: &str) {
    let script = converse(language, file, typed);
    assert_eq!(script.shown.lines().collect::<Vec<_>>().join(" | "), expected, "{}", script.said);
}

#[test]
fn each_language_has_a_files_definitions_and_does_not_run_its_entry_point() {
    let ty = "int base = 10;\nint add(int n) { return base + n; }\nvoid go() { print(\"ran\"); }\nprint(\"top\");\n";
    shows("ty", &format!("{ty}exec go();"), "add(1)\nbase = 20;\nadd(1) * 0.5\nexec go();", "11 | 10.5 | ran");
    shows("tw", &format!("{ty}main go();"), "ADD(1) > 3\n\"a\" + Base", "true | \"a10\"");
    let tokke = "int base = 10\ndef int add(int n) { return base + n }\ndef int main() { println(\"ran\") }";
    shows("tokke", tokke, "add(1)\nbase += 5\nfor i in [1, 2] { println(add(i)) }\nmain()", "11 | 16 | 17 | ran | 0");
    shows("eulang", "let int base = 10;\nprint(base);", "[base, 2]\nbase = 1\nbase", "[10, 2] | 1");
    shows("beta", "#start\nnum base : 10\nconsole(base)\n#end", "base : base + 1\nbase * 2", "22");
    shows("beta", "", "1 + 1", "2");
}

#[test]
fn effects_happen_once() {
    let file = "int calls = 0;\nint next() { calls++; print(\"call\"); return calls; }";
    shows("ty", file, "int a = next();\nint b = next();\nnext();\na + b\ncalls++\ncalls", "call | call | call | 3 | 4");
}

#[test]
fn functions_and_globals_can_be_defined_again() {
    let typed = "int f() { return 1; }\nint g() { return f() + 1; }\nint f() { return 5; }\ng()";
    shows("ty", "", typed, "6");
    shows(
        "ty",
        "",
        "int f() { return 1; }\nint x = f();\nvoid F(int n) { }\nx\nstring x = \"n\" + x;\nx",
        "1 | \"n1\"",
    );
    // One that would break its callers is refused.
    shows("ty", "", &format!("{typed}\nvoid f() {{ }}\ng()"), "6 | error | 6");
}

#[test]
fn an_error_or_an_interruption_loses_nothing() {
    shows("ty", "", "int z = 0;\nint a = 1;\nint a = 1 / z;\nnope\na +* 2\na", "error | error | error | 1");
    shows(
        "ty",
        "",
        "int z = 0;\nint a = 7; int b = 1 / z; int f() { return b; }\na\nb\nint c = 2;\nc",
        "error | 7 | error | 2",
    );
    shows("ty", "", "int n = 0;\nwhile (true) { n++; if (n == 5) { print(\"!\"); } }\nn", "! | notice | 5");
    shows("ty", "int z = 0;\nint a = 1 / z;\nint f() { return a + 1; }", "f()", "error | 1");
}

#[test]
fn unfinished_lines_go_on() {
    shows("ty", "", "int f(int n)\n{\n\nreturn n +\n1;\n}\nf(\n2)\n1 +\n2\n/* a\n\nb */ 4", "3 | 3 | 4");
    shows("ty", "", "if (false) {\nprint(1);\n}\nelse {\nprint(2);\n}\nif (true) {\nprint(3);\n}\n\n4", "2 | 3 | 4");
    shows("ty", "", "print((1);\nprint(\"a);\n1 +\n\n}\n5", "error | error | error | error | 5");
    shows("tokke", "", "def int f(int n) {\nreturn n\n}\nf(1 +\n2)", "3");
}

#[test]
fn entries_read_input() {
    shows("eulang", "", "let int n = input(\"\")::int;\n41\nn + 1", "42");
}

#[test]
fn the_heap_and_references_outlast_entries_and_collections() {
    let typed = "struct P { let int x = 3; let str name; }\nlet P~ p = new P;\nlet P~ q = p;\n&p.name = \"Ana\";\n\
        let int n = 1;\nproc bump(int ^v) { v = v + 1; }\nbump(n);\nlet list[str] l;\n\
        for (i in [1...50000]) { l = [\"a\", &q.name + \"x\"]; }\nbump(&q.x);\nl\n&p\nn";
    shows("eulang", "", typed, "[\"a\", \"Anax\"] | {x: 4, name: \"Ana\"} | 2");
    shows(
        "eulang",
        "",
        "let int n = 2;\nlet int[n]~ p;\nlet int k = 9;\np = new int[2];\np = new int[n + 1];\nk",
        "error | 9",
    );
    shows("tokke", "", "char[] s = \"a\"\nchar[] t = s\ns = s + \"b\"\ns\nt", "\"ab\" | \"a\"");
}

#[test]
fn an_error_names_its_entry_or_its_file_and_the_line_there() {
    let said = converse("ty", "\nint f(int n) { return 1 / n; }", "int a = 0;\nint g() {\nreturn f(a);\n}\ng()").said;
    for place in ["file:2:", "<entry 2>:2:8", "<entry 3>:1:1"] {
        assert!(said.contains(place), "{said}");
    }
}

#[test]
fn a_slip_is_named_as_in_a_file_and_a_word_for_leaving_is_told_the_key() {
    for (language, typed, said) in [
        ("ty", "si (1 > 0) { print(1); }", "Write `if`"),
        ("ty", "int n = 1;\nimprimir(n)", "Write `print`"),
        ("eulang", "mientras (false) { }", "Write `while`"),
        ("ty", "salir", "Ctrl+D"),
        ("ty", "int imprimir(int n) { return n; }\nimprimir(1, 2)", "argument"),
    ] {
        let script = converse(language, "", typed);
        assert!(script.said.contains(said), "{typed}: {}", script.said);
    }
    shows("ty", "", "int salir = 3;\nsalir", "3");
}

#[test]
fn a_question_for_a_global_is_announced() {
    shows("eulang", "let int n = input(\"\")::int;", "7\nn + 1", "notice | 8");
}
