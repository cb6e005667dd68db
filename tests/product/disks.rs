//! Network disks, mounted files, missing folders and awkward names.
#![cfg(target_os = "linux")]

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;

use rustix::process::Signal;

use crate::support::{Editor, Home};

/// The editor on `a.ty`, with one of the faults of `faults.c`.
fn edit_with(home: &Home, fault: &str) -> Editor {
    home.edit_after(&format!("export FAULT={fault} LD_PRELOAD={}", home.faults().display()), "a.ty")
}

fn hidden_files(home: &Home) -> Vec<String> {
    let names = home.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.starts_with('.')).collect()
}

#[test]
fn a_mounted_file_and_a_disk_that_cannot_sync_take_saves_and_drafts() {
    for fault in ["mounted", "no-sync"] {
        let home = Home::with(&[("a.ty", "// old\n")]);
        let mut editor = edit_with(&home, fault);
        editor.write("// new\n");
        home.wait_for_draft("// new");
        editor.press("C-s").sees("Saved");
        assert_eq!((home.read("a.ty").as_str(), hidden_files(&home)), ("// new\n// old\n", vec![]), "{fault}");
    }
}

#[test]
fn without_locks_a_running_editors_draft_stays_and_an_ended_ones_is_recovered() {
    let home = Home::new();
    let mut first = edit_with(&home, "no-locks");
    first.write("// precious");
    home.wait_for_draft("// precious");
    edit_with(&home, "no-locks").sees("Another editor").press("Tab Tab Enter C-q").status();
    assert_eq!(home.drafts().len(), 1);
    first.write(" too");
    home.wait_for_draft("// precious too");
    first.signal(Signal::KILL).status();
    edit_with(&home, "no-locks").sees("was cut off").press("Enter C-s").sees("Saved");
    assert_eq!((home.read("a.ty").as_str(), home.drafts().len()), ("// precious too", 0));
}

#[test]
fn after_a_kill_in_the_middle_of_a_save_the_whole_copy_is_offered() {
    let home = Home::with(&[("a.ty", "// a long old text\n")]);
    fs::hard_link(home.path("a.ty"), home.path("twin.ty")).unwrap();
    edit_with(&home, "killed-saving").press("C-a").write("// new").press("C-s").status();
    assert_eq!(home.read("a.ty"), "// newong old text\n");
    home.edit("a.ty").sees("half written").sees(".saving").press("Enter C-s").sees("Saved");
    assert_eq!((home.read("twin.ty").as_str(), hidden_files(&home)), ("// new", vec![]));
}

#[test]
fn a_folder_that_is_removed_and_made_again_is_watched_again() {
    let home = Home::with(&[("work/deep/a.ty", "// first\n")]);
    let mut editor = home.edit("work/deep/a.ty");
    for text in ["// second", "// third"] {
        fs::remove_dir_all(home.path("work")).unwrap();
        editor.sees("is gone from the disk");
        home.write("work/deep/a.ty", text);
        editor.sees(text);
    }
    home.write("work/deep/a.ty", "// fourth");
    editor.sees("// fourth");
}

#[test]
fn a_read_only_file_is_marked_on_opening() {
    let home = Home::with(&[("a.ty", "")]);
    fs::set_permissions(home.path("a.ty"), PermissionsExt::from_mode(0o444)).unwrap();
    let mut editor = home.edit("a.ty");
    editor.sees("a.ty is read-only").write("x").no_longer_sees("is read-only").sees("read-only");
    editor.press("A-s").write("b\n").sees("Saved b.ty").no_longer_sees("read-only");
}

#[test]
fn the_picker_shows_and_opens_names_that_are_not_utf8() {
    let home = Home::new();
    let folder = home.path("").join(OsStr::from_bytes(b"pr\xe1ctica"));
    fs::create_dir(&folder).unwrap();
    let file = folder.join(OsStr::from_bytes(b"a\xf1o.ty"));
    fs::write(&file, "// wanted").unwrap();
    let mut editor = home.edit("");
    editor.press("C-o").sees("práctica/").write("prá\t").sees("año.ty").write("\n").sees("// wanted");
    editor.write("1").press("A-s Enter").sees("Saved práctica/año.ty");
    assert_eq!((fs::read_to_string(file).unwrap().as_str(), folder.read_dir().unwrap().count()), ("1// wanted", 1));
}

#[test]
fn with_the_working_folder_gone_the_picker_starts_near_it() {
    let home = Home::with(&[("course/neighbour.ty", ""), ("course/gone/a.ty", "")]);
    let mut editor = home.edit_after("cd course/gone", "");
    fs::remove_dir_all(home.path("course/gone")).unwrap();
    editor.press("C-o").sees("neighbour.ty");
}

#[test]
fn a_file_among_thirty_thousand_is_found_and_not_called_new() {
    let home = Home::with(&[("many/0.ty", "// one of many")]);
    (1..30_000)
        .for_each(|number| fs::hard_link(home.path("many/0.ty"), home.path(&format!("many/{number}.ty"))).unwrap());
    let mut editor = home.edit("many");
    for name in ["29999.ty", "15000.ty", "25001.ty", "10002.ty"] {
        editor.press("C-a").paste(name).sees(&format!("│ {name} "));
        assert!(!editor.snapshot().contains("New file"));
    }
    editor.press("Enter").sees("// one of many");
}

#[test]
fn save_as_offers_to_make_a_missing_folder() {
    let home = Home::new();
    let mut editor = home.edit("");
    editor.press("C-s").write("course/week 1/a\n").sees("does not exist").press("Enter").sees("Saved");
    assert!(home.read("course/week 1/a.ty").contains("print"));
}
