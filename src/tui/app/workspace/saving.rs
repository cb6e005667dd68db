//! Saving the active tab, and every question that can come up on the way.

use std::io::ErrorKind;
use std::path::Path;

use super::Workspace;
use crate::editor::storage::{Reason, WriteError, folder_of};
use crate::editor::{SaveError, short_name};
use crate::lang::Language;
use crate::locale::{Msg, phrase};
use crate::source::{Encoding, describe_io};
use crate::sys::files::is_read_only;
use crate::tui::app::desk::Desk;
use crate::tui::effect::{Effect, FileEffect, PreferenceEffect, SaveAttempt, Then};
use crate::tui::popups::{Dialog, FilePicker};

impl Workspace {
    fn attempt(&self, path: &Path, then: Then) -> SaveAttempt {
        SaveAttempt { path: path.to_owned(), encoding: self.tab().document.encoding(), overwrites: false, then }
    }

    pub fn save(&mut self, then: Then, desk: &mut Desk) {
        match self.tab().document.path() {
            Some(path) => self.write(self.attempt(path, then), desk),
            None => self.pick_save_name(then, desk),
        }
    }

    pub fn save_all(&mut self, desk: &mut Desk) {
        self.save_from(0, self.active, desk);
    }

    /// Saves each modified tab from `first` on, asking what has to be asked, and goes back to `first_active`.
    pub(super) fn save_from(&mut self, first: usize, first_active: usize, desk: &mut Desk) {
        if let Some(index) = (first..self.tabs.len()).find(|&index| self.tabs[index].document.is_modified()) {
            self.activate(index, desk);
            self.save(Then::SaveRest { first_active }, desk);
        } else {
            self.activate(first_active, desk);
            desk.inform(Msg::AllSaved);
        }
    }

    pub fn pick_save_name(&self, then: Then, desk: &mut Desk) {
        desk.show(FilePicker::saving(self.folder(), &self.tab().name(), then));
    }

    pub(super) fn save_as(&mut self, path: &Path, then: Then, desk: &mut Desk) {
        let (attempt, holder) = (self.attempt(path, then), self.index_at(path));
        if holder.is_some_and(|index| index != self.active && self.tabs[index].document.is_modified()) {
            desk.warn(phrase!(OpenInAnotherTab, name = short_name(path)));
        } else if holder != Some(self.active) && path.exists() {
            let dialog = Dialog::new(Msg::TitleReplaceFile, phrase!(AskOverwrite, name = short_name(path)))
                .choice(Msg::ChoiceOverwrite, FileEffect::Write(SaveAttempt { overwrites: true, ..attempt }))
                .choice(Msg::ChoiceCancel, Effect::Nothing);
            desk.show(dialog.starting_at(1));
        } else {
            self.write(attempt, desk);
        }
    }

    pub(super) fn write(&mut self, attempt: SaveAttempt, desk: &mut Desk) {
        if folder_of(&attempt.path).metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
            return desk.show(ask_to_make_folder(attempt));
        }
        let language = Language::from_extension(&attempt.path).filter(|&new| new != self.tab().document.language());
        if let Some(language) = language.filter(|_| self.tab().is_unused_starter()) {
            self.add_starter(language, Some(self.active), desk);
        }
        if self.tab().document.is_at(&attempt.path) {
            self.keep_version(self.tab().document.saved_text(), Reason::Found, desk);
        }
        let (spare, old_key) = (self.folders.spare(), self.history_key());
        let tab = self.tab_mut();
        tab.has_conflict = false;
        match tab.document.save(&attempt.path, attempt.encoding, attempt.overwrites, spare.as_deref()) {
            Ok(()) => {
                // An untitled tab takes the versions of its runs along.
                if old_key.is_relative() {
                    self.versions.follow_move(&old_key, &attempt.path);
                }
                self.keep_version(self.tab().document.text(), Reason::Saved, desk);
                self.after_saving(attempt, desk);
            }
            Err(error) => desk.show(ask_about_failure(error, attempt)),
        }
    }

    pub(super) fn make_folder_and_write(&mut self, attempt: SaveAttempt, desk: &mut Desk) {
        let folder = folder_of(&attempt.path);
        match std::fs::create_dir_all(folder) {
            Ok(()) => self.write(attempt, desk),
            Err(error) => desk.warn(phrase!(CannotWrite, path = short_name(folder), reason = describe_io(&error))),
        }
    }

    fn after_saving(&mut self, SaveAttempt { path, then, .. }: SaveAttempt, desk: &mut Desk) {
        if matches!(then, Then::Nothing) {
            self.drop_other_tab_at(&path, desk);
        }
        self.tab_mut().is_read_only = is_read_only(&path);
        self.watcher.watch(&path);
        desk.inform(phrase!(Saved, name = short_name(&path)));
        desk.effects.push(PreferenceEffect::FileSaved(path));
        // A draft that outlived its save would be offered as lost work.
        self.secure_drafts();
        self.store_session();
        self.proceed(then, desk);
    }
}

fn ask_to_make_folder(attempt: SaveAttempt) -> Dialog {
    let then = attempt.then;
    Dialog::new(Msg::TitleMissingFolder, phrase!(AskMakeFolder, name = short_name(folder_of(&attempt.path))))
        .choice(Msg::ChoiceMakeFolder, FileEffect::MakeFolderAndWrite(attempt))
        .choice(Msg::ChoiceCancel, Effect::Nothing)
        .choice(Msg::ChoiceSaveAs, FileEffect::PickSaveName(then))
}

fn ask_about_failure(error: SaveError, attempt: SaveAttempt) -> Dialog {
    let (name, save_as) = (short_name(&attempt.path), FileEffect::PickSaveName(attempt.then));
    match error {
        SaveError::Lacks(character) => {
            Dialog::new(Msg::TitleEncoding, phrase!(AskUtf8, character = character, encoding = attempt.encoding.name()))
                .choice(Msg::ChoiceUtf8, FileEffect::Write(SaveAttempt { encoding: Encoding::Utf8, ..attempt }))
                .choice(Msg::ChoiceCancel, Effect::Nothing)
        }
        SaveError::ChangedOnDisk => Dialog::new(Msg::TitleChangedOnDisk, phrase!(AskOverwriteChanged, name = name))
            .choice(Msg::ChoiceOverwrite, FileEffect::Write(SaveAttempt { overwrites: true, ..attempt }))
            .choice(Msg::ChoiceCancel, Effect::Nothing)
            .choice(Msg::ChoiceSaveAs, save_as)
            .choice(Msg::ChoiceReload, FileEffect::Reload)
            .starting_at(1),
        SaveError::Write(WriteError { cause, copy }) => {
            let reason = describe_io(&cause);
            let failure = match copy {
                Some(copy) => {
                    phrase!(SaveFailedWithCopy, name = name, reason = reason, copy = copy.display().to_string())
                }
                None => phrase!(SaveFailed, name = name, reason = reason),
            };
            Dialog::new(Msg::TitleNotSaved, failure)
                .choice(Msg::ChoiceSaveAs, save_as)
                .choice(Msg::ChoiceCancel, Effect::Nothing)
        }
    }
}
