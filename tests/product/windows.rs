//! What only Windows has. Wine's console keeps no picture of escape sequences, so the editor is judged by its files.

use windows_sys::Win32::System::Console::{LEFT_CTRL_PRESSED, RIGHT_ALT_PRESSED};

use crate::support::console::{in_own_console, keyboard_mode};
use crate::support::{Home, eventually};

#[track_caller]
fn comes_to_hold(home: &Home, name: &str, text: &str) {
    assert!(eventually(|| home.read(name) == text), "{name} holds {:?}", home.read(name));
}

#[test]
fn a_new_file_gets_crlf_altgr_and_a_paste_and_the_console_is_given_back() {
    in_own_console(|| {
        let (home, before) = (Home::new(), keyboard_mode());
        let mut editor = home.edit(&["año.ty"]);
        editor.write("// ñ").key(0x32, b'@'.into(), RIGHT_ALT_PRESSED | LEFT_CTRL_PRESSED).key(0x0D, 0x0D, 0);
        editor.write("\x1b[200~f(😀\r  b\x1b[201~").ctrl(b'S');
        comes_to_hold(&home, "año.ty", "// ñ@\r\nf(😀\r\n  b");
        assert_eq!(editor.ctrl(b'Q').status(), 0);
        assert_eq!(keyboard_mode() & 0x7f, before & 0x7f);
        assert!(home.read("state/typesty/session.json").contains("año.ty"));
    });
}

#[test]
fn a_path_with_a_drive_opens_at_its_line_takes_clicks_and_keeps_lf_and_its_links() {
    in_own_console(|| {
        let home = Home::with(&[("a.ty", "// one\n// two\n// three\n")]);
        std::fs::hard_link(home.path("a.ty"), home.path("twin.ty")).unwrap();
        let mut editor = home.edit(&[&format!("{}:3:4", home.path("a.ty").display())]);
        editor.write("3").click(40, 1).write("1").ctrl(b'S');
        comes_to_hold(&home, "twin.ty", "// one1\n// two\n// 3three\n");
    });
}

#[test]
fn the_picker_takes_backslashes_and_quotes_and_saves_to_no_device() {
    in_own_console(|| {
        let home = Home::with(&[("deep/b.ty", "// b\n")]);
        let mut editor = home.edit(&[]);
        let path = home.path("deep").join("b.ty");
        editor.ctrl(b'O').write(&format!("\"{}\"\r", path.display())).write("1").ctrl(b'S');
        comes_to_hold(&home, "deep/b.ty", "1// b\n");
        // The refusal offers another name.
        editor.ctrl(b'N').ctrl(b'S').write("tarea: uno\r\r").ctrl(b'A').write("dos\r");
        assert!(eventually(|| [home.read("dos.ty"), home.read("deep/dos.ty")].concat().ends_with(";\r\n")));
        assert!(!home.path("tarea").exists() && !home.path("deep/tarea").exists());
    });
}

#[test]
fn copies_go_to_and_come_from_the_systems_clipboard() {
    in_own_console(|| {
        let (home, users_own) = (Home::with(&[("a.ty", "// año\n")]), clipboard_win::get_clipboard_string());
        let mut editor = home.edit(&["a.ty"]);
        editor.ctrl(b'A').ctrl(b'C');
        assert!(eventually(|| clipboard_win::get_clipboard_string().is_ok_and(|text| text == "// año\r\n")));
        clipboard_win::set_clipboard_string("// de\r\n// fuera").unwrap();
        editor.ctrl(b'V').ctrl(b'S');
        comes_to_hold(&home, "a.ty", "// de\n// fuera");
        let _ = users_own.map(|text| clipboard_win::set_clipboard_string(&text));
    });
}

#[test]
fn unsaved_text_outlives_a_closed_window_and_a_kill() {
    in_own_console(|| {
        let home = Home::with(&[("a.ty", "")]);
        let mut editor = home.edit(&["a.ty"]);
        editor.write("// uno");
        home.wait_for_draft("// uno");
        assert_eq!(editor.close_window().status(), 129);
        let mut editor = home.edit(&["a.ty"]);
        editor.write("\r dos");
        home.wait_for_draft("// uno dos");
        drop(editor);
        home.edit(&["a.ty"]).write("\r\r").ctrl(b'S').ctrl(b'Q').status();
        assert_eq!((home.read("a.ty"), home.drafts()), ("// uno dos\r\n".to_owned(), Vec::new()));
    });
}

#[test]
fn commands_expand_wildcards_and_write_utf8() {
    let home = Home::with(&[("a.ty", "print(\"año €\");"), ("b.ty", "print(nope);")]);
    assert_eq!(home.run("run a.ty").out, "año €\n");
    let checked = home.run("check *.ty");
    assert!(checked.status == 1 && checked.out.contains("b.ty:1:7"), "{}", checked.err);
}
