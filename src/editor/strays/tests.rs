use std::fs;

use proptest::prelude::*;
use tempfile::TempDir;

use crate::editor::{DiskChange, Document, Selection, Text};
use crate::source::Encoding;

/// `©` both as UTF-8 and as a stray byte.
pub const MIXED: &[u8] = b"a\xC3\xB1o \xC2\xA9\n// \xA9 \x93\nend\n";

pub fn open(bytes: &[u8]) -> (TempDir, Document) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.ty"), bytes).unwrap();
    let document = Document::open(&folder.path().join("a.ty"), None).unwrap();
    (folder, document)
}

pub fn saved(document: &mut Document) -> Vec<u8> {
    let path = document.path().unwrap().to_owned();
    document.save(&path, document.encoding(), false, None).unwrap();
    fs::read(path).unwrap()
}

fn remove(document: &mut Document, text: &str) {
    let start = document.text().to_string().find(text).unwrap();
    document.replace_ranges(vec![(start..start + text.len(), String::new())]);
}

#[test]
fn stray_bytes_outlive_edits_elsewhere_and_come_back_on_undo() {
    let (_folder, mut document) = open(MIXED);
    assert_eq!(document.text(), "año ©\n// © “\nend\n");
    document.paste("é\n");
    let edited = [b"\xC3\xA9\n", MIXED].concat();
    assert_eq!(saved(&mut document), edited);
    remove(&mut document, "// © “\n");
    assert_eq!((saved(&mut document), document.first_stray()), ("é\naño ©\nend\n".into(), None));
    document.undo();
    assert_eq!(saved(&mut document), edited);
}

#[test]
fn stray_bytes_move_with_their_line() {
    let (_folder, mut document) = open(MIXED);
    document.move_lines(false);
    assert_eq!(saved(&mut document), b"// \xA9 \x93\na\xC3\xB1o \xC2\xA9\nend\n");
}

#[test]
fn typing_a_stray_character_again_mends_it() {
    let (_folder, mut document) = open(b"\xA9 \xC3\xB1");
    remove(&mut document, "©");
    document.paste("©");
    assert!(document.is_modified());
    assert_eq!(saved(&mut document), "© ñ".as_bytes());
}

#[test]
fn bytes_that_would_be_read_as_another_text_are_not_kept() {
    let (_folder, mut document) = open(b"\xC3\xB1 \xC3-\xA9");
    remove(&mut document, "-");
    assert_eq!(saved(&mut document), "ñ Ã©".as_bytes());
    let (_folder, mut document) = open(b"a\0b\0");
    document.set_text("日本");
    assert_eq!(saved(&mut document), Encoding::Utf16Le.encode("日本").unwrap());
}

#[test]
fn a_reload_takes_the_files_stray_bytes_and_undo_the_earlier_ones() {
    let (folder, mut document) = open(MIXED);
    let other = b"a\xC3\xB1o \xA9\n// \xC2\xA9\n";
    fs::write(folder.path().join("a.ty"), other).unwrap();
    assert_eq!(document.check_disk(), Some(DiskChange::Reloaded));
    assert_eq!(saved(&mut document), other);
    document.undo();
    assert_eq!(saved(&mut document), MIXED);
    document.redo();
    assert_eq!(saved(&mut document), other);
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]
    #[test]
    fn undo_and_redo_give_back_the_stray_bytes_of_each_step(
        edits in prop::collection::vec((0..24_usize, 0..6_usize, prop::sample::select(&["", "x", "©", "\n"])), 1..8),
    ) {
        let (_folder, mut document) = open(MIXED);
        let mut steps = vec![document.strays.offsets().to_vec()];
        for (start, length, text) in edits {
            let (range, version) = (document.text().snap(start)..document.text().snap(start + length), document.version());
            document.select(Selection::of(range));
            document.paste(text);
            if document.version() != version {
                steps.push(document.strays.offsets().to_vec());
            }
        }
        for step in steps.iter().rev().skip(1) {
            document.undo();
            prop_assert_eq!(document.strays.offsets(), step);
        }
        for step in &steps[1..] {
            document.redo();
            prop_assert_eq!(document.strays.offsets(), step);
        }
    }
}
