//! Saving the active tab, and every question that can come up on the way.

use std::path::{Path, PathBuf};

use crate::editor::storage::{WriteError, folder_of};
use crate::editor::{SaveError, short_name};
use crate::locale::{Msg, phrase};
use crate::source::{Encoding, describe_io};
use crate::tui::app::App;
use crate::tui::overlay::{Dialog, FilePicker};

/// What to do once the tab is saved.
#[derive(Clone, Copy)]
pub enum Then {
    Nothing,
    Close,
    Quit { first_active: usize },
}

#[derive(Clone)]
struct Attempt {
    path: PathBuf,
    encoding: Encoding,
    overwrites: bool,
    then: Then,
}

impl App {
    fn attempt(&self, path: &Path, then: Then) -> Attempt {
        Attempt { path: path.to_owned(), encoding: self.tab().document.encoding(), overwrites: false, then }
    }

    pub(super) fn save(&mut self, then: Then) {
        match self.tab().document.path() {
            Some(path) => self.write(self.attempt(path, then)),
            None => self.save_as(then),
        }
    }

    pub(super) fn save_as(&mut self, then: Then) {
        self.show(FilePicker::saving(self.folder_of_tab(), &self.tab().name(), move |app, path| {
            let (attempt, name) = (app.attempt(path, then), short_name(path));
            let holder = app.index_at(path);
            if holder.is_some_and(|index| index != app.active && app.tabs[index].document.is_modified()) {
                app.warn(phrase!(OpenInAnotherTab, name = name));
            } else if holder != Some(app.active) && path.exists() {
                let dialog = Dialog::new(Msg::TitleReplaceFile, phrase!(AskOverwrite, name = name))
                    .choice(Msg::ChoiceOverwrite, move |app| app.write(Attempt { overwrites: true, ..attempt }))
                    .choice(Msg::ChoiceCancel, |_| {})
                    .starting_at(1);
                app.show(dialog);
            } else {
                app.write(attempt);
            }
        }));
    }

    fn write(&mut self, attempt: Attempt) {
        if folder_of(&attempt.path).metadata().is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound) {
            return self.offer_to_make_folder(attempt);
        }
        let spare = self.folders.spare();
        let (name, then) = (short_name(&attempt.path), attempt.then);
        let dialog =
            match self.tab_mut().document.save(&attempt.path, attempt.encoding, attempt.overwrites, spare.as_deref()) {
                Ok(()) => return self.after_saving(&attempt),
                Err(SaveError::Lacks(character)) => Dialog::new(
                    Msg::TitleEncoding,
                    phrase!(AskUtf8, character = character, encoding = attempt.encoding.name()),
                )
                .choice(Msg::ChoiceUtf8, move |app| app.write(Attempt { encoding: Encoding::Utf8, ..attempt }))
                .choice(Msg::ChoiceCancel, |_| {}),
                Err(SaveError::ChangedOnDisk) => {
                    Dialog::new(Msg::TitleChangedOnDisk, phrase!(AskOverwriteChanged, name = name))
                        .choice(Msg::ChoiceOverwrite, move |app| app.write(Attempt { overwrites: true, ..attempt }))
                        .choice(Msg::ChoiceCancel, |_| {})
                        .choice(Msg::ChoiceSaveAs, move |app| app.save_as(then))
                        .choice(Msg::ChoiceReload, App::reload)
                        .starting_at(1)
                }
                Err(SaveError::Write(WriteError { cause, copy })) => {
                    let failure = match copy {
                        Some(copy) => phrase!(
                            SaveFailedWithCopy,
                            name = name,
                            reason = describe_io(&cause),
                            copy = copy.display().to_string()
                        ),
                        None => phrase!(SaveFailed, name = name, reason = describe_io(&cause)),
                    };
                    Dialog::new(Msg::TitleNotSaved, failure)
                        .choice(Msg::ChoiceSaveAs, move |app| app.save_as(then))
                        .choice(Msg::ChoiceCancel, |_| {})
                }
            };
        self.tab_mut().has_conflict = false;
        self.show(dialog);
    }

    fn offer_to_make_folder(&mut self, attempt: Attempt) {
        let (folder, then) = (folder_of(&attempt.path).to_owned(), attempt.then);
        let dialog = Dialog::new(Msg::TitleMissingFolder, phrase!(AskMakeFolder, name = short_name(&folder)))
            .choice(Msg::ChoiceMakeFolder, move |app| match std::fs::create_dir_all(&folder) {
                Ok(()) => app.write(attempt),
                Err(error) => app.warn(phrase!(CannotWrite, path = short_name(&folder), reason = describe_io(&error))),
            })
            .choice(Msg::ChoiceCancel, |_| {})
            .choice(Msg::ChoiceSaveAs, move |app| app.save_as(then));
        self.show(dialog);
    }

    fn after_saving(&mut self, attempt: &Attempt) {
        self.tab_mut().has_conflict = false;
        if matches!(attempt.then, Then::Nothing) {
            self.drop_other_tab_at(&attempt.path);
        }
        self.tab_mut().is_read_only = crate::sys::files::is_read_only(&attempt.path);
        self.services.watcher.watch(&attempt.path);
        self.inform(phrase!(Saved, name = short_name(&attempt.path)));
        self.reload_settings_if_at(&attempt.path);
        // A draft that outlived its save would be offered as lost work.
        self.note_changes();
        let _ = self.services.recovery.flush();
        self.store_session();
        self.proceed(attempt.then);
    }
}
