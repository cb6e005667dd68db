//! `typesty test`.

use serde_json::Value;

use crate::support::{Home, project_path};

#[test]
fn the_projects_own_programs_pass() {
    let output = Home::new()
        .command("test --exact --timeout 100")
        .args(["examples", "tests/programs"].map(project_path))
        .output()
        .unwrap();
    let out = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && out.ends_with(" passed, 0 failed, 0 skipped\n"), "{out}");
}

fn class() -> Home {
    Home::with(&[
        ("class/ana/right.eula", "print(input(\"\")::int * 2);"),
        ("class/beto/tarea.txt", "void f() { print(\"42  \"); print(); }\nmain f();"),
        ("class/beto/notes.txt", "Dear teacher, I did my best."),
        ("class/broken.ty", "print(42)"),
        ("class/endless.ty", "while (true) { }"),
        ("class/flood.beta", "#start loop (i in range(99999)) { console(\"x\" * 999) } #end"),
        ("class/hungry.ty", "string s = \"x\"; while (true) { s = s + s; }"),
        ("class/wrong.tokke", "def void main() { println(\"<41>\") }"),
        ("class/expected.txt", "\u{feff}42\r\n"),
        ("input", "21\r\n"),
    ])
}

const GRADE: &str = "test class --expect class/expected.txt --input input --timeout 2 --max-memory 16 --max-output 1";

#[test]
fn each_submission_fails_alone_and_for_its_own_reason() {
    let finished = class().run(GRADE);
    assert_eq!(finished.status, 1);
    insta::assert_snapshot!(finished.out.replace(std::path::MAIN_SEPARATOR, "/"));
}

#[test]
fn json_and_junit() {
    let home = class();
    std::fs::remove_file(home.path("class/endless.ty")).unwrap();
    let grades: Vec<Value> = serde_json::from_str(&home.run(&format!("{GRADE} --format json")).out).unwrap();
    let reasons: Vec<&str> =
        grades.iter().map(|grade| grade["reason"].as_str().unwrap_or(grade["status"].as_str().unwrap())).collect();
    assert_eq!(reasons, ["passed", "passed", "errors", "output-limit", "memory-limit", "wrong-output"]);
    assert_eq!(grades[2]["diagnostics"][0]["code"], "E201");
    let xml = home.run(&format!("{GRADE} --format junit")).out;
    assert!(xml.contains(r#"tests="6" failures="4""#) && xml.contains("+ &lt;41&gt;"), "{xml}");
}

#[test]
fn skipping_blessing_and_exactness() {
    let home = Home::with(&[
        ("a.ty", "char nul; print(\"a \" + nul + \" \");"),
        ("b.ty", "print(1 / 0);"),
        ("empty/readme.md", ""),
    ]);
    assert!(home.run("test .").out.ends_with("0 passed, 0 failed, 2 skipped\n"));
    assert_eq!(home.run("test . --bless").status, 1);
    assert_eq!((home.read("a.out").as_str(), home.path("b.out").exists()), ("a \0 \n", false));
    home.write("a.out", "a \0");
    assert_eq!(
        ["test a.ty a.ty", "test a.ty --exact", "test empty", "test none"].map(|arguments| home.run(arguments).status),
        [0, 1, 2, 2]
    );
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_a_progress_bar() {
    let home = Home::with(&[("a.ty", "while (true) { }"), ("a.out", "")]);
    let mut terminal = home.terminal("\"$0\" test a.ty --timeout 0.2");
    assert!(terminal.sees("1 failed").raw().contains("0/1"));
}

#[test]
fn companions_may_be_in_capitals_and_one_that_is_shared_is_blessed_once() {
    let home = Home::with(&[("X.TY", "print(1);"), ("X.OUT", "1"), ("s/n.tw", "print(2);"), ("s/n.ty", "print(3);")]);
    assert!(home.run("test X.TY").out.ends_with("1 passed, 0 failed, 0 skipped\n"));
    let blessing = home.run("test s --bless");
    assert_eq!((blessing.status, home.read("s/n.out").as_str()), (1, "2\n"));
    assert!(blessing.out.contains("n.ty: wrong output"), "{}", blessing.out);
}
