//! Fixes, formatting, signatures and templates, on the command line and in the editor.

use serde_json::{Value, json};

use crate::support::Home;

#[test]
fn fix_applies_what_is_sure_keeps_the_encoding_and_ends_as_check_would() {
    let home = Home::with(&[("right.ty", "int  si = 1;print( si );"), ("guess.ty", "int total;\nprint(totl)\n")]);
    home.write("a.ty", b"int a\xf1o = 1\r\nprint(a\xf1o)\r\n");
    let fixed = home.run("fix a.ty right.ty");
    assert_eq!((fixed.status, fixed.out.lines().count()), (0, 2), "{}", fixed.out);
    assert!(fixed.out.starts_with("a.ty:1:12: "));
    assert_eq!(std::fs::read(home.path("a.ty")).unwrap(), b"int a\xf1o = 1;\r\nprint(a\xf1o);\r\n");
    assert_eq!(home.read("right.ty"), "int  si = 1;print( si );");
    assert_eq!((home.run("fix guess.ty").status, home.read("guess.ty").as_str()), (1, "int total;\nprint(totl);\n"));
    assert_eq!((home.run("fix none.ty").status, home.path("none.ty").exists()), (2, false));
    assert_eq!(home.run_with_input("fix -", "print(1)\n").out, "print(1);\n");
}

#[test]
fn json_gives_each_fix_as_edits() {
    let found: Value =
        serde_json::from_str(&Home::with(&[("a.ty", "print(\"ñ\")")]).run("check --format json a.ty").out).unwrap();
    let edit = json!([{ "line": 1, "column": 11, "end_line": 1, "end_column": 11, "text": ";" }]);
    assert_eq!(found[0]["fixes"][0]["edits"], edit);
    assert!(found[0]["fixes"][0]["title"].as_str().unwrap().contains(';'));
}

#[test]
fn fmt_rewrites_checks_filters_and_leaves_broken_code_alone() {
    let (flat, tidy, broken) =
        ("if(true){print(1);}\r\n", "if (true) {\r\n    print(1);\r\n}\r\n", "if(true){\nprint(1)\n}\n");
    let home = Home::with(&[("a.ty", flat), ("broken.ty", broken)]);
    assert_eq!((home.run("fmt --check a.ty").status, home.read("a.ty").as_str()), (1, flat));
    assert_eq!(home.run("fmt broken.ty a.ty").status, 1);
    assert_eq!([home.read("a.ty"), home.read("broken.ty")], [tidy, broken]);
    assert_eq!(home.run("fmt --check a.ty").status, 0);
    assert_eq!([flat, broken].map(|text| home.run_with_input("fmt -", text).out), [tidy, broken]);
}

#[cfg(unix)]
#[test]
fn the_error_line_offers_a_fix_which_is_one_step() {
    let home = Home::with(&[("a.ty", "int total = 1;\nprint(totl);\nprint(2)\n")]);
    let mut editor = home.edit("a.ty:2");
    editor.sees("Alt+Q fixes it").press("A-q").sees("`total`").press("Enter").sees("2  print(total);");
    editor.press("C-z").sees("print(totl)").press("C-y C-End").write("\x1b\n").sees("line 3").press("Enter");
    editor.sees("no errors").press("A-q").sees("No error here");
}

#[cfg(unix)]
#[test]
fn formatting_keeps_the_cursor_on_its_word_and_indents_broken_code() {
    let home = Home::with(&[("a.ty", "if(true){print(12+3);}"), ("b.ty", "if (true) {\nprint(1\n}\n")]);
    let mut editor = home.edit("a.ty:1:18 b.ty");
    editor
        .press("A-f")
        .sees("Formatted")
        .write("0")
        .sees("2      print(120 + 3);")
        .press("C-z C-z")
        .sees("if(true){print(12+3);}");
    editor.press("A-2 A-f").sees("only indented").sees("    print(1");
}

#[cfg(unix)]
#[test]
fn typing_a_call_marks_its_parameter_and_a_template_is_filled_with_tab() {
    let home = Home::with(&[("a.ty", "void draw(int width, char mark) { }\n")]);
    let mut editor = home.edit("a.ty:2");
    editor.sees("warning").write("fo").sees("for (int i = 0;").write("r\t").sees("i < count").write("3\tdraw(i, ");
    let (x, y) = editor.find(" void draw(int width, char mark) ·");
    editor.until("the second parameter to be marked", |screen| {
        [11, 22].map(|offset| screen.cell(y, x + offset).unwrap().underline()) == [false, true]
    });
    editor.write("'*');").press("C-s").sees("Saved");
    assert!(home.read("a.ty").ends_with("for (int i = 0; i < 3; i++) {\n    draw(i, '*');\n}"));
}

#[cfg(unix)]
#[test]
fn a_fraction_that_stops_a_run_has_its_fix_too() {
    let home = Home::with(&[("a.ty", "int half = 7 / 2;\nprint(half * 11);\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("F5").sees("Failed").press("A-q Enter").sees("= truncate(7 / 2);").press("F5").sees(" 33\n");
}

#[cfg(unix)]
#[test]
fn one_choice_applies_every_sure_fix() {
    let home = Home::with(&[("a.ty", "entero n = 6\nsi (n > 2) { imprimir(n * 7); }\n")]);
    home.edit("a.ty").press("A-q").click_on("Fix all 4").press("F5").sees(" 42\n").press("C-z").sees("entero n = 6\n");
}

#[cfg(unix)]
#[test]
fn an_assignment_is_not_marked_or_fixed_as_a_program() {
    let home = Home::with(&[("t.toml", "# a note\nversion = 1\n")]);
    let mut editor = home.edit("t.toml");
    editor.sees("not a program").press("A-q").sees("a known fix");
    assert!(!editor.screen().contains('✗'));
}

#[cfg(unix)]
#[test]
fn up_from_the_first_fix_is_all_of_them() {
    let home = Home::with(&[("a.ty", "si (true) { }\nmientras (false) { }\n")]);
    home.edit("a.ty").sees("2 errors").press("A-q Up Enter").sees("while (false)").sees("no errors");
}
