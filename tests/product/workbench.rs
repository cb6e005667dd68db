//! Finding one's way about: wrapping, menus, two views, and the manual.

use crate::support::Home;

#[test]
fn long_lines_wrap_and_the_mouse_the_marks_and_movement_follow() {
    let line = format!("    print(\"{}\", \"日本語\", oops);\nprint(2);\n", "word ".repeat(14));
    let home = Home::with(&[("a.ty", &line)]);
    let mut editor = home.edit("a.ty");
    editor.sees("1 error").sees("\n             word word \", \"日本語\", oops);\n  2  print(2);");
    editor.until("the mark on the second row", |screen| screen.cell(2, 36).unwrap().underline());
    editor
        .click((36, 2))
        .click((36, 2))
        .write("1")
        .sees("\", 1);")
        .press("Up")
        .sees("Ln 1, Col 33")
        .press("Down Down")
        .sees("Ln 2");
    editor.press("A-z").sees("›\n  2  print(2);");
    home.write("config/typesty/config.toml", "wrap = false");
    home.write("b.ty", line);
    home.edit("b.ty").sees("›\n  2  print(2);");
}

#[test]
fn the_error_line_and_the_console_show_all_of_a_hint() {
    let home = Home::with(&[("a.ty", "print(oops);")]);
    let mut editor = home.edit("--locale es a.ty");
    editor.sees("1 error").sees("comillas.");
    insta::assert_snapshot!(editor.press("F5").sees("no se ejecutó").snapshot());
}
