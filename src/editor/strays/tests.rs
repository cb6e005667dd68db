use std::fs;

use proptest::prelude::*;
use tempfile::TempDir;

use crate::editor::{DiskChange, Document, Selection, Text, Viewed};
use crate::source::Encoding;

/// `©` both as UTF-8 and as a stray byte.
pub const MIXED: &[u8] = b"a\xC3\xB1o \xC2\xA9\n// \xA9 \x93\nend\n";

pub fn open(bytes: &[u8]) -> (TempDir, Viewed) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.ty"), bytes).unwrap();
    let viewed = Viewed::new(Document::open(&folder.path().join("a.ty"), None).unwrap());
    (folder, viewed)
}

pub fn saved(viewed: &mut Viewed) -> Vec<u8> {
    let path = viewed.document.path().unwrap().to_owned();
    viewed.document.save(&path, viewed.document.encoding(), false, None).unwrap();
    fs::read(path).unwrap()
}

fn remove(viewed: &mut Viewed, text: &str) {
    let start = viewed.document.text().to_string().find(text).unwrap();
    viewed.edit().replace_ranges(vec![(start..start + text.len(), String::new())]);
}

#[test]
fn stray_bytes_outlive_edits_elsewhere_and_come_back_on_undo() {
    let (_folder, mut viewed) = open(MIXED);
    assert_eq!(viewed.document.text(), "año ©\n// © “\nend\n");
    viewed.edit().paste("é\n");
    let edited = [b"\xC3\xA9\n", MIXED].concat();
    assert_eq!(saved(&mut viewed), edited);
    remove(&mut viewed, "// © “\n");
    assert_eq!((saved(&mut viewed), viewed.document.first_stray()), ("é\naño ©\nend\n".into(), None));
    viewed.edit().undo();
    assert_eq!(saved(&mut viewed), edited);
}

#[test]
fn stray_bytes_move_with_their_line() {
    let (_folder, mut viewed) = open(MIXED);
    viewed.edit().move_lines(false);
    assert_eq!(saved(&mut viewed), b"// \xA9 \x93\na\xC3\xB1o \xC2\xA9\nend\n");
}

#[test]
fn typing_a_stray_character_again_mends_it() {
    let (_folder, mut viewed) = open(b"\xA9 \xC3\xB1");
    remove(&mut viewed, "©");
    viewed.edit().paste("©");
    assert!(viewed.document.is_modified());
    assert_eq!(saved(&mut viewed), "© ñ".as_bytes());
}

#[test]
fn bytes_that_would_be_read_as_another_text_are_not_kept() {
    let (_folder, mut viewed) = open(b"\xC3\xB1 \xC3-\xA9");
    remove(&mut viewed, "-");
    assert_eq!(saved(&mut viewed), "ñ Ã©".as_bytes());
    let (_folder, mut viewed) = open(b"a\0b\0");
    viewed.edit().set_text("日本");
    assert_eq!(saved(&mut viewed), Encoding::Utf16Le.encode("日本").unwrap());
}

#[test]
fn a_reload_takes_the_files_stray_bytes_and_undo_the_earlier_ones() {
    let (folder, mut viewed) = open(MIXED);
    let other = b"a\xC3\xB1o \xA9\n// \xC2\xA9\n";
    fs::write(folder.path().join("a.ty"), other).unwrap();
    assert_eq!(viewed.edit().check_disk(), Some(DiskChange::Reloaded));
    assert_eq!(saved(&mut viewed), other);
    viewed.edit().undo();
    assert_eq!(saved(&mut viewed), MIXED);
    viewed.edit().redo();
    assert_eq!(saved(&mut viewed), other);
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]
    #[test]
    fn undo_and_redo_give_back_the_stray_bytes_of_each_step(
        edits in prop::collection::vec((0..24_usize, 0..6_usize, prop::sample::select(&["", "x", "©", "\n"])), 1..8),
    ) {
        let (_folder, mut viewed) = open(MIXED);
        let mut steps = vec![viewed.document.strays.offsets().to_vec()];
        for (start, length, text) in edits {
            let (range, version) = (viewed.document.text().snap(start)..viewed.document.text().snap(start + length), viewed.document.version());
            viewed.edit().select(Selection::of(range));
            viewed.edit().paste(text);
            if viewed.document.version() != version {
                steps.push(viewed.document.strays.offsets().to_vec());
            }
        }
        for step in steps.iter().rev().skip(1) {
            viewed.edit().undo();
            prop_assert_eq!(viewed.document.strays.offsets(), step);
        }
        for step in &steps[1..] {
            viewed.edit().redo();
            prop_assert_eq!(viewed.document.strays.offsets(), step);
        }
    }
}
