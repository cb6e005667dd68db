//! The file tree, finding in files, and earlier versions.

use crate::support::Home;

#[test]
fn the_tree_follows_the_disk_and_opens_makes_and_renames() {
    let home = Home::with(&[("work/a.ty", "// a"), ("work/old/b.ty", "// b")]);
    let mut editor = home.edit_after("cd work", "a.ty");
    editor.press("A-e").sees("▸ old/").click_on("old/").sees("b.ty");
    home.write("work/old/later.ty", "");
    editor
        .sees("later.ty")
        .press("Down Enter")
        .sees("// b")
        .write("1")
        .press("A-e Left C-r")
        .write("new\n")
        .sees("new/");
    editor
        .press("Right C-n")
        .write("c\n")
        .sees("c.ty ×")
        .press("A-e C-r")
        .write("d.beta\n")
        .sees("d.beta ×")
        .sees("Beta");
    editor.press("C-r").write("b.ty\n").sees("there already").press("C-d").write("deep\n").sees("deep/");
    editor.press("A-2 C-s").sees("Saved new/b.ty").press("A-e A-e").no_longer_sees("deep/");
    assert_eq!((home.read("work/new/b.ty").as_str(), home.path("work/old").exists()), ("1// b", false));
}

#[test]
fn deleting_asks_and_can_be_undone_after_a_restart_too() {
    let home = Home::with(&[("work/a.ty", "// a"), ("work/b.ty", "// b")]);
    let mut editor = home.edit_after("cd work", "b.ty");
    editor
        .press("A-e Up Delete")
        .sees("Delete a.ty?")
        .press("Esc Delete Enter")
        .sees("Deleted a.ty")
        .press("C-q")
        .status();
    assert!(!home.path("work/a.ty").exists());
    home.edit_after("cd work", "b.ty").press("A-e C-z").sees("Brought back a.ty");
    assert_eq!(home.read("work/a.ty"), "// a");
}

#[test]
fn find_in_files_searches_unsaved_text_and_any_encoding_and_jumps() {
    let home = Home::with(&[("work/a.ty", "// none\n"), ("work/.hidden/c.ty", "año"), ("work/x.png", "año\0")]);
    home.write("work/deep/b.tw", b"print(1);\r\n    int A\xd1O = 2;\r\n");
    let mut editor = home.edit_after("cd work", "a.ty");
    editor
        .write("// año ")
        .press("A-g")
        .write("año")
        .sees("2 lines")
        .sees("a.ty:1  // año")
        .sees("deep/b.tw:2  int AÑO = 2;");
    editor.press("Down Enter").sees("b.tw ×").sees("Ln 2, Col 9").press("A-g").write("none\n").sees("Ln 1, Col 11");
}

#[test]
fn each_save_and_run_keeps_a_private_version_that_comes_back_as_an_edit() {
    use std::os::unix::fs::PermissionsExt;
    let home = Home::with(&[("a.ty", "print(1);\n")]);
    let mut editor = home.edit("a.ty");
    editor
        .write("print(2);\n")
        .press("C-s")
        .write("print(3);\n")
        .press("F5")
        .sees("Finished")
        .press("C-a")
        .write("// all gone");
    editor.press("C-s C-q").status();
    let mut editor = home.edit("a.ty");
    editor
        .command("earlier")
        .sees("run")
        .sees("- // all gone")
        .sees("+ print(3);")
        .press("Down Down")
        .no_longer_sees("print(2)");
    editor.press("Enter").sees("1  print(1);").press("C-z").sees("1  // all gone");
    let folder = home.path("state/typesty/history").read_dir().unwrap().next().unwrap().unwrap().path();
    let modes = folder.read_dir().unwrap().map(|file| file.unwrap().metadata().unwrap().permissions().mode() & 0o077);
    assert_eq!(modes.collect::<Vec<_>>(), [0; 4]);

    let home = Home::with(&[("config/typesty/config.toml", "history = false")]);
    home.edit("a.ty").write("// a").press("C-s").write("b").command("earlier").sees("setting is off");
    assert!(!home.path("state/typesty/history").exists());
}
