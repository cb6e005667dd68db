//! What matters over SSH and tmux.

use std::time::Duration;

use crate::support::{Home, eventually};

#[test]
fn a_copy_reaches_the_local_clipboard_and_pastes_here() {
    let home = Home::with(&[("a.ty", "año")]);
    let mut editor = home.edit("a.ty");
    editor.press("C-a C-c End C-v").sees("añoaño");
    assert!(editor.raw().contains("\x1b]52;c;YcOxbw==\x07"));
}

#[test]
fn a_bracketed_paste_is_one_step_as_it_is_however_large() {
    let home = Home::new();
    let mut editor = home.edit("a.ty");
    let text = "if (a) {\n  (\"b\n}\n".repeat(65_000);
    editor.paste(&text).sees("Ln 195001, Col 1").press("C-s").sees("Saved");
    assert!(home.read("a.ty") == text);
    editor.press("C-z").sees("Ln 1, Col 1");
}

#[test]
fn control_characters_from_a_file_or_a_program_are_shown_and_never_sent() {
    let home = Home::with(&[("a\x1b[5m.ty", "// \x1b]0;title\x07\nprint(\"\\u001b[5m!\\u009b\");\n")]);
    let mut editor = home.edit("a*.ty");
    editor.sees("␛]0;title␇").press("F5").sees(" ␛[5m!").press("F3").sees("Syntax tree");
    assert!(["\x1b]0", "\x1b[5m", "\u{9b}"].iter().all(|sequence| !editor.raw().contains(sequence)));
    let mut plain = home.terminal("\"$0\" run a*.ty");
    plain.sees("␛[5m!");
}

#[test]
fn colour_falls_back_with_the_selection_and_errors_still_visible() {
    let home = Home::with(&[("a.ty", "int n = 1;\nprint(oops);\n")]);
    let style_code = regex::Regex::new(r"\x1b\[[\d;]*m").unwrap();
    for (setup, used, unused) in [
        ("export COLORTERM=truecolor", "38;2;", "38;5;"),
        ("", "38;5;", "38;2;"),
        ("export TERM=xterm", "36m", "38;"),
        ("export NO_COLOR=1", "7m", "[3"),
    ] {
        let mut editor = home.edit_after(setup, "a.ty");
        editor.sees("1 error").press("S-Right").sees("Col 2");
        editor.until(setup, |screen| {
            let look = |x| screen.cell(1, x).map(|cell| (cell.bgcolor(), cell.inverse()));
            look(5) != look(6) && screen.cell(2, 11).unwrap().underline()
        });
        let colours = || style_code.find_iter(&editor.raw()).map(|code| code.as_str()).collect::<String>();
        assert!(eventually(|| colours().contains(used)) && !colours().contains(unused), "{setup}");
    }
}

#[test]
fn it_asks_the_terminal_nothing_and_writes_nothing_while_idle() {
    let home = Home::new();
    let mut editor = home.edit("");
    editor.sees("no errors").until("highlighting", |screen| screen.cell(1, 5).unwrap().italic());
    editor.snapshot();
    let written = editor.raw();
    std::thread::sleep(Duration::from_millis(700));
    assert_eq!(editor.raw(), written);
    assert!(["\x1b[6n", "\x1b[c", "\x1b[?u", ";?"].iter().all(|query| !written.contains(query)));
}

#[test]
fn altgr_characters_type_and_key_releases_do_not() {
    let home = Home::with(&[("config/typesty/config.toml", "close_brackets = false")]);
    let reported: String = "{}[]@#\\~".chars().map(|c| format!("\x1b[{};7u\x1b[{0};7:3u", c as u32)).collect();
    home.edit("a.ty").write(&reported).write("\x1b[97;1:3u.").sees(" {}[]@#\\~.\n");
}

#[test]
fn without_a_terminal_it_points_to_run() {
    let finished = Home::new().run("a.ty");
    assert_eq!((finished.status, finished.out.as_str()), (2, ""));
    assert!(finished.err.contains("typesty run"));
}
