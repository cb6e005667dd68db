//! Editing with keys and with the mouse.

use crate::support::Home;

#[test]
fn selection_clipboard_undo_and_line_commands() {
    let home = Home::with(&[("a.ty", "one two\nthree\n")]);
    let mut editor = home.edit("a.ty");
    editor.press("CS-Right C-x End C-v").sees("  twoone").sees("a.ty *").press("C-z C-z").no_longer_sees("a.ty *");
    editor.press("C-y C-Home A-Down C-d C-/ C-Home S-Down Tab C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "    three\n two\n // two\n");
}

#[test]
fn a_program_typed_key_by_key_is_that_program() {
    let program = std::fs::read_to_string(crate::support::project_path("examples/notas.ty")).unwrap();
    let home = Home::new();
    home.edit("new.ty").write(&program).press("C-s").sees("Saved");
    assert_eq!(home.read("new.ty"), program);
}

#[test]
fn find_replace_and_go_to_line() {
    let home = Home::with(&[("a.ty", "cat Cat\ncot\ncat\n")]);
    let mut editor = home.edit("a.ty");
    editor
        .press("C-f")
        .write("cat")
        .sees("1 of 3")
        .press("Enter")
        .sees("2 of 3")
        .press("A-c")
        .sees("2 of 2")
        .press("Esc");
    editor.press("C-Home C-e").write("c(").press("A-r").sees("not a valid regex").write(".)t").sees("1 of 3");
    editor.press("Tab").write("<$1>").press("Enter").sees("<a> Cat").press("A-a").sees("Replaced 2 matches");
    editor.press("C-g").write("2:3\n").sees("Ln 2, Col 3").press("C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "<a> Cat\n<o>\n<a>\n");
}

#[test]
fn the_cursor_lands_right_after_tabs_accents_and_wide_characters_and_long_lines_scroll() {
    let home = Home::with(&[("a.txt", &format!("\tn\u{303}日本🙂x\n{}END\n", "long ".repeat(100)))]);
    let mut editor = home.edit("a.txt");
    editor
        .press("End")
        .sees("Col 8")
        .until("the cursor after the line", |screen| screen.cursor_position() == (1, 5 + 12));
    editor.press("Down End").sees("long END");
}

#[test]
fn the_mouse_clicks_drags_selects_scrolls_and_works_tabs_and_popups() {
    let lines: String = (1..=60).map(|number| format!("int name{number} = {number};\n")).collect();
    let home = Home::with(&[("a.ty", &lines), ("b.ty", "// second\n")]);
    let mut editor = home.edit("a.ty b.ty");
    let (x, y) = editor.find("name3");
    editor.click((x, y)).sees("Ln 3, Col 5").click((x, y)).write("word").sees("int word = 3;");
    editor
        .mouse(0, (x, y + 1), 'M')
        .mouse(32, (x + 4, y + 2), 'M')
        .mouse(0, (x + 4, y + 2), 'm')
        .write("x")
        .sees("int x5 = 5;");
    editor.mouse(65, (x, y), 'M').no_longer_sees("name1 ").click_on("b.ty").sees("// second").click_on("a.ty");
    editor
        .click_on("F4 Symbols")
        .sees("Symbol table")
        .click_on("name7")
        .click_on("name7")
        .no_longer_sees("Symbol table")
        .sees("Ln 6, Col 5");
}

#[test]
fn the_picker_browses_matches_loosely_and_takes_paths() {
    let home = Home::with(&[
        ("work/deep/practica.ty", "// found\n"),
        ("work/notes.ty", "// notes\n"),
        ("top.ty", "// top\n"),
        ("work/x.png", "\0\0"),
    ]);
    let mut editor = home.edit("work");
    editor.sees("deep/").write("prc\n").sees("// found").press("C-o").write("~/top.ty\n").sees("// top");
    editor.press("C-o").write("work\n").sees("notes.ty").write("x.png\n").sees("binary file");
    editor.press("C-o").write("work/deep/../deep/practica.ty\n").sees("// found");
    assert_eq!(editor.screen().matches("practica.ty").count(), 1);
}

#[test]
fn thirty_tabs_keep_the_active_one_in_view() {
    let names: Vec<String> = (1..=30).map(|number| format!("file{number}.ty")).collect();
    let home = Home::new();
    let mut editor = home.edit(&names.join(" "));
    editor
        .sees("file1.ty ×")
        .press("C-PgUp")
        .sees("file30.ty ×")
        .sees("‹2")
        .press("A-9")
        .sees("file9.ty ×")
        .press("C-w")
        .sees("file10.ty ×");
}

#[test]
fn the_palette_and_the_help_show_each_commands_key() {
    let home = Home::new();
    let mut editor = home.edit("");
    insta::assert_snapshot!("palette", editor.sees("no errors").press("C-p").write("line").sees("> line").snapshot());
    insta::assert_snapshot!("help", editor.press("F1").sees("Running").snapshot());
}

#[test]
fn settings_apply_and_a_bad_one_is_named() {
    let settings = "tab_width = 2\nclose_brackets = false\nmouse = false\nlocale = \"es\"\nfont = 3\n[keys]\n\"ctrl+b\" = \"run\"\n";
    let home = Home::with(&[("config/typesty/config.toml", settings)]);
    let mut editor = home.edit("a.ty");
    editor.sees("`font`").press("Tab").write("print(").sees("   print(\n").write("7);").press("C-b").sees("Terminó");
    assert_eq!(editor.look(vt100::Screen::mouse_protocol_mode), vt100::MouseProtocolMode::None);
}

#[test]
fn the_theme_picker_is_live_and_remembers() {
    let home = Home::with(&[("config/typesty/themes/mine.toml", "[styles]\ntext = \"white on blue\"\n")]);
    let mut editor = home.edit("");
    let background = |screen: &vt100::Screen| screen.cell(1, 79).unwrap().bgcolor();
    let dark = editor.look(background);
    editor.command("theme").press("Down").until("a preview", |screen| background(screen) != dark);
    editor.press("Esc").until("the old theme", |screen| background(screen) == dark);
    editor.command("theme").write("mine\n").press("C-q").status();
    assert_eq!(home.edit("").look(background), vt100::Color::Idx(4));
}

#[test]
fn save_as_enters_a_typed_folder_adds_the_extension_and_keeps_one_tab_for_a_file() {
    let home = Home::with(&[("a.ty", "print(1);"), ("sub/b.ty", "print(2);"), ("sub/inner/c.ty", "")]);
    let mut editor = home.edit("a.ty sub/b.ty");
    editor.sees("b.ty").press("A-1 A-s").write("none/\n").sees("no folder none/").press("C-a").write("sub/\n");
    editor.write("b").sees("b.ty").write("\n").sees("Overwrite").write("o").sees("Saved");
    assert_eq!(home.read("sub/b.ty"), "print(1);");
    assert_eq!(editor.screen().lines().next().unwrap().trim(), "b.ty ×");
}
