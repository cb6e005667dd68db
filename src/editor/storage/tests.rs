use std::fs;
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use super::*;
use crate::editor::{DiskChange, Document, SaveError, Viewed};
use crate::source::Encoding;

fn save(viewed: &mut Viewed) -> Result<(), SaveError> {
    let path = viewed.document.path().unwrap().to_owned();
    viewed.document.save(&path, viewed.document.encoding(), false, None)
}

#[test]
fn a_file_opened_and_saved_unchanged_is_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ty");
    for encoding in [Encoding::Utf8, Encoding::Utf8Bom, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Windows1252] {
        for text in ["año\n", "año\r\nb", "año\rb\r", "año\r\nmixed\nends\r\u{a0}"] {
            let bytes = encoding.encode(text).unwrap();
            fs::write(&path, &bytes).unwrap();
            save(&mut Viewed::new(Document::open(&path, None).unwrap())).unwrap();
            assert_eq!(fs::read(&path).unwrap(), bytes, "{encoding:?} {text:?}");
        }
    }
}

#[cfg(unix)]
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
    let mut viewed = Viewed::new(Document::open(&path, None).unwrap());
    fs::write(&path, "created meanwhile").unwrap();
    assert!(matches!(save(&mut viewed), Err(SaveError::ChangedOnDisk)));
    assert_eq!(viewed.edit().check_disk(), Some(DiskChange::Reloaded));
    viewed.edit().paste("mine ");
    fs::write(&path, "theirs").unwrap();
    assert_eq!([viewed.edit().check_disk(), viewed.edit().check_disk()], [Some(DiskChange::Conflict), None]);
    assert!(matches!(save(&mut viewed), Err(SaveError::ChangedOnDisk)));
    assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
}

fn unsaved(state: &Path, files: &[PathBuf], occasion: Occasion) -> Unsaved {
    Unsaved::find(&Recovery::new(Some(state)), None, files, occasion)
}

fn texts(unsaved: &Unsaved) -> Vec<(&str, Origin)> {
    unsaved.found.iter().map(|found| (found.draft.text.as_str(), found.origin)).collect()
}

fn write_draft(editor: &Recovery, tab: u64, file: Option<&Path>, text: &str) {
    let untitled = || Viewed::new(Document::new("", crate::lang::Language::default()));
    let mut viewed = file.map_or_else(untitled, |file| Viewed::new(Document::open(file, None).unwrap()));
    viewed.edit().paste(text);
    editor.update(tab, Some(Snapshot::of(&viewed.document, 0, "a.ty".to_owned())));
    editor.flush().unwrap();
}

#[test]
fn an_ended_editors_drafts_are_offered_once() {
    let state = tempfile::tempdir().unwrap();
    write_draft(&Recovery::new(Some(state.path())), 1, None, "text");
    assert_eq!(texts(&unsaved(state.path(), &[], Occasion::Opening)), []);
    let first = unsaved(state.path(), &[], Occasion::Start);
    assert_eq!(texts(&first), [("text", Origin::EndedEditor)]);
    assert_eq!(texts(&unsaved(state.path(), &[], Occasion::Start)), []);
    first.settle();
    assert_eq!(state.path().join("recovery").read_dir().unwrap().count(), 0);
}

#[test]
fn a_running_editors_text_is_offered_until_it_is_taken_and_again_when_it_changes() {
    let state = tempfile::tempdir().unwrap();
    let (editor, files) = (Recovery::new(Some(state.path())), [state.path().join("a.ty")]);
    write_draft(&editor, 1, Some(&files[0]), "named");
    write_draft(&editor, 2, None, "untitled");
    assert_eq!(texts(&unsaved(state.path(), &[], Occasion::Start)), []);
    assert_eq!(unsaved(state.path(), &[], Occasion::StartWithNoFile).found.len(), 2);
    let offered = unsaved(state.path(), &files, Occasion::Opening);
    assert_eq!(texts(&offered), [("named", Origin::RunningEditor)]);
    let draft_file = offered.found[0].file.clone();
    offered.settle();
    assert!(draft_file.exists());
    assert_eq!(texts(&unsaved(state.path(), &files, Occasion::Opening)), []);
    write_draft(&editor, 1, Some(&files[0]), "more");
    unsaved(state.path(), &files, Occasion::Opening).found.pop().unwrap();
    write_draft(&editor, 1, Some(&files[0]), "named");
    drop(editor);
    assert_eq!(texts(&unsaved(state.path(), &files, Occasion::Start)), [("untitled", Origin::EndedEditor)]);
}

#[test]
fn a_free_lock_proves_nothing_about_another_machines_editor() {
    let state = tempfile::tempdir().unwrap();
    write_draft(&Recovery::new(Some(state.path())), 1, None, "text");
    let folder = files_ending_in(&state.path().join("recovery"), "").remove(0);
    let owner = r#"{"version":1,"process":{"host":"another","id":1,"started":null},"holds_lock":true}"#;
    fs::write(folder.join("owner"), owner).unwrap();
    let offered = unsaved(state.path(), &[], Occasion::Start);
    assert_eq!(texts(&offered), [("text", Origin::RunningEditor)]);
    offered.settle();
    assert!(unsaved(state.path(), &[], Occasion::Start).found.is_empty() && folder.join("0001.json").exists());
}

#[cfg(unix)]
#[test]
fn a_save_keeps_attributes_and_takes_no_access_list_from_its_folder() {
    // Version 2, then the owner, user 1234, the group, the mask and others.
    let list = |named: u8| {
        let entries = [(1, 6, -1), (2, named, 1234), (4, 0, -1), (0x10, named, -1), (0x20, 0, -1)];
        let entry = |(tag, rights, id): (u8, u8, i32)| [[tag, 0, rights, 0], id.to_le_bytes()].concat();
        [vec![2, 0, 0, 0], entries.into_iter().flat_map(entry).collect()].concat()
    };
    let folder = tempfile::tempdir().unwrap();
    let [own, plain] = ["own", "plain"].map(|name| folder.path().join(name));
    [&own, &plain].into_iter().for_each(|path| fs::write(path, "old").unwrap());
    let attributes = [("user.note", b"keep".to_vec()), ("system.posix_acl_access", list(4))];
    if attributes.iter().any(|(name, value)| xattr::set(&own, name, value).is_err()) {
        return eprintln!("skipped: this file system has no access lists");
    }
    xattr::set(folder.path(), "system.posix_acl_default", &list(6)).unwrap();
    [&own, &plain].into_iter().for_each(|path| write_safely(path, b"new", None).unwrap());
    for (name, value) in attributes {
        assert_eq!(xattr::get(&own, name).unwrap(), Some(value));
    }
    assert_eq!(xattr::get(&plain, "system.posix_acl_access").unwrap(), None);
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
    let orphans = unsaved(state.path(), &[], Occasion::Start);
    let [mut current, mut outdated] = [0, 1].map(|index| orphans.found[index].draft.restore(false));
    assert_eq!(
        (current.document.text().to_string().as_str(), current.view.cursor(), current.document.language().id),
        ("one\naño\n", 5, "tw")
    );
    assert_eq!(current.document.encoding(), Encoding::Utf16Le);
    orphans.settle();
    assert!(old.join("0003.json").exists());

    let session =
        format!(r#"{{"version":1,"tabs":[{{"path":{file:?},"language":"tw","line":2,"column":3,"active":true}}]}}"#);
    fs::write(state.path().join("session.json"), session).unwrap();
    let reopened = Session::load(state.path()).unwrap().tabs[0].reopen().unwrap();
    assert_eq!((reopened.view.cursor(), reopened.document.language().id), (6, "tw"));

    assert!(matches!(save(&mut outdated), Err(SaveError::ChangedOnDisk)));
    save(&mut current).unwrap();
}
