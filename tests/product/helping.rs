//! Help while typing, and the report popups.

use crate::support::Home;

#[test]
fn errors_are_marked_live_and_stepped_through() {
    let home = Home::with(&[("a.ty", "int a = 1;\nprint(b);\nprint(a);\nstring s = a;\n")]);
    let mut editor = home.edit("a.ty");
    editor.sees("2✗").sees("4✗").sees("2 errors").press("A-n").sees("no variable named `b`");
    let (x, y) = editor.find("b);");
    editor.until("an underline", |screen| screen.cell(y, x).unwrap().underline());
    editor.press("A-n").sees("Ln 4, Col 12").press("A-p Delete").write("a").sees("1 error").no_longer_sees("2✗");
}

#[test]
fn completion_takes_tab_but_never_a_meant_enter_or_letter() {
    let home = Home::with(&[("a.ty", "int counter(int n) { return n; }\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("C-End").write("cou").sees("counter  int counter(int n)").press("Enter");
    editor.write("cou").sees("Ln 3, Col 4").sees("Tab Complete").write("nt").press("Tab Enter");
    editor.write("whi").press("C-Space").sees("while · keyword").press("Enter C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "int counter(int n) { return n; }\ncou\ncounter\nwhile");
}

#[test]
fn type_definition_back_and_rename() {
    let home = Home::with(&[("a.ty", "double rate = 2;\nvoid f(int rate) { }\nprint(rate);\n")]);
    let mut editor = home.edit("a.ty:3:8");
    editor.sees("double rate · variable").press("F12").sees("Ln 1, Col 8").press("A-Left").sees("Ln 3, Col 8");
    editor.press("A-r").write("tasa\n").sees("Renamed in 2 places").press("C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "double tasa = 2;\nvoid f(int rate) { }\nprint(tasa);\n");
}

#[test]
fn popups_filter_fold_explain_and_export() {
    let home = Home::with(&[("a.ty", "int first = 1;\nint second = first + ;\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("F4").sees("│ first").write("seco").no_longer_sees("│ first").sees("│ second");
    editor.press("C-s Enter").sees("a-symbols.html");
    assert!(home.read("a-symbols.html").contains("<code>second</code>"));
    editor
        .press("F3")
        .sees("Integer 1")
        .press("Home Left")
        .no_longer_sees("Integer 1")
        .write("second")
        .sees("Name second")
        .press("Enter");
    editor
        .sees("Ln 2, Col 5")
        .press("F2")
        .sees("E202")
        .press("F1")
        .sees("Wrong (Typesty):")
        .press("Esc")
        .sees("Enter Go to code");
}

#[test]
fn the_completion_menu_goes_when_its_word_does() {
    let home = Home::with(&[("a.ty", "int counter;\ncou")]);
    let mut editor = home.edit("a.ty");
    editor.press("C-End C-Space").sees("Tab Complete");
    home.write("a.ty", "");
    editor.no_longer_sees("Tab Complete").write("int counter;\ncou").press("C-a C-Space").sees("Tab Complete");
    editor.write("x").press("C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "x");
}
