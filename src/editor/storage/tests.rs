use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use super::*;
use crate::editor::{DiskChange, Document, SaveError};
use crate::source::Encoding;

fn save(document: &mut Document) -> Result<(), SaveError> {
    let path = document.path().unwrap().to_owned();
    document.save(&path, document.encoding(), false, None)
}

#[test]
fn a_file_opened_and_saved_unchanged_is_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ty");
    for encoding in [Encoding::Utf8, Encoding::Utf8Bom, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Windows1252] {
        for text in ["año\n", "año\r\nb", "año\rb\r", "año\r\nmixed\nends\r\u{a0}"] {
            let bytes = encoding.encode(text).unwrap();
            fs::write(&path, &bytes).unwrap();
            save(&mut Document::open(&path, None).unwrap()).unwrap();
            assert_eq!(fs::read(&path).unwrap(), bytes, "{encoding:?} {text:?}");
        }
    }
}

#[test]
fn a_save_keeps_permissions_hard_links_and_chains_of_symlinks() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("deep")).unwrap();
    fs::write(at("deep/real"), "old text").unwrap();
    fs::set_permissions(at("deep/real"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real", at("deep/second")).unwrap();
    symlink("deep/second", at("first")).unwrap();
    write_safely(&at("first"), b"replaced", None).unwrap();
    fs::hard_link(at("deep/real"), at("twin")).unwrap();
    for text in ["a longer text than before", "short"] {
        write_safely(&at("first"), text.as_bytes(), None).unwrap();
        assert_eq!(fs::read_to_string(at("twin")).unwrap(), text);
    }
    assert!(at("first").is_symlink() && at("deep/second").is_symlink());
    assert_eq!(at("twin").metadata().unwrap().mode() & 0o777, 0o750);
    assert_eq!(at("deep").read_dir().unwrap().count(), 2, "a spare file was left behind");
}

#[test]
fn a_save_never_silently_overwrites_a_change_on_disk() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ty");
    let mut document = Document::open(&path, None).unwrap();
    fs::write(&path, "created meanwhile").unwrap();
    assert!(matches!(save(&mut document), Err(SaveError::ChangedOnDisk)));
    assert_eq!(document.check_disk(), Some(DiskChange::Reloaded));
    document.paste("mine ");
    fs::write(&path, "theirs").unwrap();
    assert_eq!([document.check_disk(), document.check_disk()], [Some(DiskChange::Conflict), None]);
    assert!(matches!(save(&mut document), Err(SaveError::ChangedOnDisk)));
    assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
}

#[test]
fn a_running_editors_drafts_are_not_offered_and_an_orphans_are_offered_once() {
    let state = tempfile::tempdir().unwrap();
    let [first, second, third] = [(); 3].map(|()| Recovery::new(Some(state.path())));
    first.update(1, Some(Snapshot::of(&Document::new("text", crate::lang::Language::default()), "a.ty".to_owned())));
    first.flush().unwrap();
    assert!(second.find_orphans().drafts.is_empty());
    drop(first);
    let orphans = second.find_orphans();
    assert_eq!(orphans.drafts[0].text, "text");
    assert!(third.find_orphans().drafts.is_empty());
    orphans.delete();
    assert_eq!(state.path().join("recovery").read_dir().unwrap().count(), 0);
}

#[test]
fn format_1_state_opens_whole_and_a_later_format_is_left_alone() {
    let state = tempfile::tempdir().unwrap();
    let (file, old) = (state.path().join("a.txt"), state.path().join("recovery/old"));
    fs::write(&file, "one\ntwo\n").unwrap();
    fs::create_dir_all(&old).unwrap();
    let draft = |version: u32, base: &str| {
        format!(
            r#"{{"version":{version},"name":"a.txt","path":{file:?},"language":"tw","encoding":"utf16-le","cursor":5,"base":"{base}","text":"one\naño\n"}}"#
        )
    };
    fs::write(old.join("0001.json"), draft(1, "7b9c7bc72169cef7")).unwrap();
    fs::write(old.join("0002.json"), draft(1, "0000000000000000")).unwrap();
    fs::write(old.join("0003.json"), draft(2, "")).unwrap();
    let orphans = Recovery::new(Some(state.path())).find_orphans();
    let [mut current, mut outdated] = [0, 1].map(|index| orphans.drafts[index].restore(false));
    assert_eq!((current.text().to_string().as_str(), current.cursor(), current.language().id), ("one\naño\n", 5, "tw"));
    assert_eq!(current.encoding(), Encoding::Utf16Le);
    orphans.delete();
    assert!(old.join("0003.json").exists());

    let session =
        format!(r#"{{"version":1,"tabs":[{{"path":{file:?},"language":"tw","line":2,"column":3,"active":true}}]}}"#);
    fs::write(state.path().join("session.json"), session).unwrap();
    let reopened = Session::load(state.path()).unwrap().tabs[0].reopen().unwrap();
    assert_eq!((reopened.cursor(), reopened.language().id), (6, "tw"));

    assert!(matches!(save(&mut outdated), Err(SaveError::ChangedOnDisk)));
    save(&mut current).unwrap();
}
