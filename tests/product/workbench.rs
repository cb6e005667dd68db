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

#[test]
fn the_bottom_bar_leads_to_the_menus_which_work_by_keys_and_by_mouse() {
    let home = Home::new();
    let mut editor = home.edit("--locale es");
    editor.sees("^Q Salir").click_on("F10 Menú").sees("Guardar como").click_on("Editar").sees("Deshacer");
    insta::assert_snapshot!(editor.press("Right").sees("Alt+Z").snapshot());
    editor.press("Right Enter").sees("¡Hola, mundo!\n").press("F10").click_on("Nueva pestaña").sees("sin-nombre-2.ty");
    editor.command("correr").sees("Terminó");
}

#[test]
fn a_starter_follows_its_extension_names_get_theirs_and_all_tabs_save_at_once() {
    let home = Home::with(&[("a.ty", "")]);
    let mut editor = home.edit("--locale es");
    editor
        .press("C-s")
        .write("hola.beta\n")
        .sees("Se guardó")
        .sees("#start")
        .press("C-o")
        .write("a.ty\n// a")
        .press("C-n");
    editor.write("// b").command("guardar todo").write("tarea 1.1\n").sees("Todas las pestañas");
    assert_eq!((home.read("a.ty").as_str(), &home.read("tarea 1.1.ty")[..4]), ("// a", "// b"));
    editor.press("F4 C-s Enter").sees("se guardó en");
    assert!(home.path("tarea 1.1-simbolos.html").exists());
}

#[test]
fn two_views_show_one_file_or_two_and_each_keeps_its_place() {
    let lines: String = (1..=60).map(|number| format!("// line {number}\n")).collect();
    let home = Home::with(&[("a.ty", &lines), ("b.ty", "// other\n")]);
    let mut editor = home.edit("a.ty b.ty");
    editor
        .press("A-v C-End")
        .write("// end")
        .sees("│ 61  // end")
        .sees("  1  // line 1 ")
        .press("A-o")
        .write("// top\n");
    editor
        .sees("│ 62  // end")
        .sees("Ln 2, Col 1")
        .press("A-2 A-v")
        .sees("─ b.ty ─")
        .mouse(64, (9, 10), 'M')
        .no_longer_sees("// end");
    editor.click_on("line 55").sees("a.ty * ×").sees("Ln 56").sees("// other").press("A-v").no_longer_sees("// other");
}

#[test]
fn the_manual_opens_at_the_word_is_searched_and_its_examples_run() {
    let home = Home::with(&[("a.ty", "print(toUpper(\"a\"));")]);
    let mut editor = home.edit("--locale es a.ty:1:9");
    editor.press("A-h").sees("Manual de Typesty").until("the row of toUpper to be marked", |screen| {
        screen.contents().lines().any(|line| line.contains("▐toLower") || line.contains("▐toUpper"))
    });
    editor
        .write("SWITCH (")
        .sees("1 de ")
        .press("Enter")
        .sees("Abrir el ejemplo")
        .press("Enter")
        .sees("ejemplo.ty ×")
        .press("F5")
        .sees("Terminó");
    editor.command("ejemplo").write("bisi\n").sees("bisiestos.beta ×").press("F5").sees("Días en total");
    editor.press("A-h").sees("Manual de Beta").press("Tab").click_on("Abrir el ejemplo").sees("ejemplo.beta ×");
}
