//! Never lose work.

use std::os::unix::fs::PermissionsExt;

use rustix::process::Signal;

use crate::support::{Home, project_path};

#[test]
fn closing_and_quitting_ask_first() {
    let home = Home::with(&[("a.ty", "")]);
    let mut editor = home.edit("a.ty");
    editor.write("one").press("C-w").sees("Save the changes to a.ty?").press("Esc").no_longer_sees("Save the changes");
    editor
        .press("C-n")
        .write("two")
        .press("C-q")
        .sees("changes to a.ty")
        .write("d")
        .sees("changes to untitled.ty")
        .press("Enter");
    assert_eq!(editor.sees("Save as").write("b.ty\n").status(), 0);
    assert_eq!((home.read("a.ty").as_str(), &home.read("b.ty")[..3], home.drafts().len()), ("", "two", 0));
}

#[test]
fn after_kill_9_the_text_is_offered_back_from_private_files() {
    let home = Home::with(&[("a.ty", "// saved\n")]);
    let mut editor = home.edit("a.ty");
    editor.write("named ").press("C-n C-a").write("untitled text");
    ["named // saved", "untitled text"].into_iter().for_each(|text| home.wait_for_draft(text));
    editor.signal(Signal::KILL).status();
    for draft in home.drafts() {
        assert!(
            [&draft, draft.parent().unwrap()]
                .iter()
                .all(|path| path.metadata().unwrap().permissions().mode() & 0o077 == 0)
        );
    }
    home.edit("").sees("Unsaved work").write("d").press("Esc C-q").status();
    let mut editor = home.edit("a.ty");
    editor.sees("in: a.ty,").press("Enter").sees("untitled text").press("A-1 C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "named // saved\n");
    assert_eq!(home.drafts().len(), 1);
}

#[test]
fn a_signal_or_a_panic_saves_at_once_and_restores_the_terminal() {
    let panics = cfg!(debug_assertions).then_some(None);
    for signal in [Some(Signal::HUP), Some(Signal::TERM)].into_iter().chain(panics) {
        let home = Home::new();
        let mut editor = home.edit("a.ty");
        editor.write("last words").sees("last words");
        match signal {
            Some(signal) => editor.signal(signal),
            None => editor.press("F20"),
        };
        assert_ne!(editor.status(), 0);
        editor.assert_restored();
        home.edit("").press("Enter").sees("last words").sees("a.ty *");
    }
}

#[test]
fn a_closed_pty_ends_the_editor_even_with_no_sighup_and_a_program_running() {
    let home = Home::new();
    // The shell ignores the hang-up and passes nothing on, so the editor has to notice for itself.
    let mut editor = home.terminal("trap '' HUP; \"$0\" a.ty; echo $? > status");
    editor.sees("Ln 1").write("while (true) { }").press("F5").sees("running").hang_up().status();
    assert_eq!(home.read("status"), "129\n");
    home.wait_for_draft("while (true) { }");
}

#[test]
fn text_in_an_editor_that_still_runs_is_offered_once_and_its_draft_left_alone() {
    let home = Home::with(&[("a.ty", "// x"), ("b.ty", "")]);
    let mut first = home.edit("a.ty");
    first.press("End").write(" precious").press("C-n C-a").write("// untitled");
    ["// x precious", "// untitled"].into_iter().for_each(|text| home.wait_for_draft(text));
    let mut second = home.edit("b.ty");
    assert!(!second.sees("no errors").screen().contains("Unsaved work"));
    second.press("C-o").write("a.ty\n").sees("Another editor").press("Enter C-s").sees("Saved").press("C-q").status();
    assert_eq!((home.read("a.ty").as_str(), home.drafts().len()), ("// x precious", 2));
    home.edit("").sees("in: untitled.ty.").press("Enter").sees("// untitled").press("C-s").write("c\n").sees("Saved");
    first.signal(Signal::HUP).status();
    assert!(!home.edit("").sees("no errors").screen().contains("Unsaved work"));
}

#[test]
fn closed_tabs_come_back_with_their_discarded_text_after_a_restart_too() {
    let home = Home::with(&[("a.ty", "// a"), ("b.ty", "// b\n// b\n")]);
    let mut editor = home.edit("a.ty b.ty:2");
    editor.press("End").write(" typed").press("C-w").write("d").press("End").sees("Alt+T brings it back");
    editor.press("C-w A-t").sees("b.ty ×").sees("Ln 2, Col 5").press("A-t").sees("// a typed").sees("a.ty *");
    editor.write(" more").press("C-q").write("d").status();
    for file in home.path("state/typesty/closed").read_dir().unwrap() {
        assert_eq!(file.unwrap().metadata().unwrap().permissions().mode() & 0o077, 0);
    }
    home.edit("").press("A-t C-s").sees("Saved").press("A-t").sees("no closed tab");
    assert_eq!(home.read("a.ty"), "// a typed more");
}

#[test]
fn text_given_up_for_a_reload_or_with_no_state_folder_comes_back_too() {
    let home = Home::with(&[("a.ty", "// a")]);
    let mut editor = home.edit("a.ty");
    editor.write("// mine").sees("// mine");
    home.write("a.ty", "// theirs");
    editor.sees("Keep mine").press("Tab Enter").sees("// theirs").press("C-q").status();
    home.edit("a.ty").press("A-t").sees("// mine");
    let home = Home::with(&[("state", "a file in the folder's place")]);
    home.edit("a.ty").write("// kept").press("C-w").write("d").sees("untitled").press("A-t").sees("// kept");
}

#[test]
fn what_the_first_release_stored_opens_whole() {
    fn copy(from: &std::path::Path, home: &Home, name: &str) {
        if from.is_dir() {
            for entry in from.read_dir().unwrap().map(Result::unwrap) {
                copy(&entry.path(), home, &format!("{name}/{}", entry.file_name().display()));
            }
        } else if name.ends_with(".json") {
            home.write(
                name,
                std::fs::read_to_string(from).unwrap().replace("/tmp/home/", home.path("").to_str().unwrap()),
            );
        } else {
            home.write(name, std::fs::read(from).unwrap());
        }
    }
    let home = Home::new();
    copy(&project_path("tests/fixtures/format-1"), &home, ".");
    let mut editor = home.edit("");
    editor.sees("Lín 2, Col 10").sees("en: b.tw,").press("Enter").sees("// sin nombre");
    assert_eq!(editor.look(|screen| screen.cell(2, 70).unwrap().bgcolor()), vt100::Color::Idx(231));
    editor.press("A-2 C-s").sees("Se guardó");
    assert_eq!(std::fs::read(home.path("b.tw")).unwrap(), b"// a\xf1o m\xe1s\r\nprint(2);\r\n");
}

#[test]
#[cfg(debug_assertions)]
fn checking_goes_on_after_a_panic_in_the_checker() {
    let home = Home::with(&[("a.ty", "panic in the checker")]);
    home.edit("a.ty").sees("Internal error").press("C-a").write("print(1);").sees("no errors");
}

#[test]
fn a_failed_save_says_why_keeps_both_texts_and_offers_save_as() {
    for has_hard_link in [false, true] {
        let home = Home::with(&[("a.ty", "// old\n")]);
        if has_hard_link {
            std::fs::hard_link(home.path("a.ty"), home.path("twin.ty")).unwrap();
        }
        let mut editor = home.edit_after("ulimit -f 1", "a.ty");
        editor
            .paste(&"// more\n".repeat(500))
            .press("C-s")
            .sees("Cannot save a.ty: the file would be too large")
            .press("Enter")
            .sees("─ Save as");
        editor.press("Esc").sees("a.ty *");
        assert_eq!(home.read("a.ty"), "// old\n");
    }
}

#[test]
fn save_as_asks_before_overwriting() {
    let home = Home::with(&[("taken.tw", "theirs")]);
    let mut editor = home.edit("");
    editor.press("C-s").write("taken.tw\n").sees("already exists").press("Enter").no_longer_sees("already exists");
    assert_eq!(home.read("taken.tw"), "theirs");
    editor.press("A-s").write("taken.tw\n").sees("already exists").write("o").sees("Saved taken.tw").sees("TypeWise");
}

#[test]
fn a_character_that_the_encoding_lacks_prompts_for_utf8() {
    let home = Home::new();
    home.write("a.ty", b"// a\xf1o\r\n");
    let mut editor = home.edit("a.ty");
    editor.sees("Windows-1252 CRLF").write("é\n").press("C-s").sees("Saved");
    assert_eq!(std::fs::read(home.path("a.ty")).unwrap(), b"\xe9\r\n// a\xf1o\r\n");
    editor.write("→").press("C-s").sees("has no `→`").press("Enter").sees("UTF-8 CRLF");
    assert_eq!(home.read("a.ty"), "é\r\n→// año\r\n");
}

#[test]
fn a_change_on_disk_reloads_a_clean_tab_and_asks_about_a_modified_one() {
    let home = Home::with(&[("a.ty", "// first\n")]);
    let mut editor = home.edit("a.ty");
    home.write("a.ty", "// second\n");
    editor.sees("// second").write("mine").sees("mine");
    home.write("a.ty", "// third\n");
    editor.sees("Keep mine").press("Enter C-s").sees("[ Overwrite ]");
    assert_eq!(home.read("a.ty"), "// third\n");
    editor.write("r").sees("// third").press("C-z").sees("mine");
}

#[test]
fn alone_it_reopens_the_last_tabs_at_their_cursors() {
    let home = Home::with(&[("a.ty", "// a\n// a\n// a\n"), ("b.ty", "// b\n// b\n")]);
    home.edit("a.ty:3 b.ty").press("A-2 Down End C-q").status();
    home.edit("").sees("b.ty ×").sees("Ln 2, Col 5").press("A-1").sees("Ln 3, Col 1");
}
