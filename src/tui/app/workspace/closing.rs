//! Closing tabs and quitting, and opening closed tabs again.

use std::path::Path;

use super::Workspace;
use crate::editor::storage::{ClosedTab, Draft, OpenTab};
use crate::locale::{Msg, phrase};
use crate::tui::app::desk::Desk;
use crate::tui::command::Command;
use crate::tui::effect::{Effect, FileEffect, RunEffect, Then};
use crate::tui::popups::Dialog;
use crate::tui::tab::Tab;

impl Workspace {
    pub fn close_tab(&mut self, desk: &mut Desk) {
        if self.tab().document.is_modified() {
            self.ask_to_save(Then::Close, desk);
        } else {
            self.proceed(Then::Close, desk);
        }
    }

    pub fn quit(&mut self, desk: &mut Desk) {
        self.quit_from(0, self.active, desk);
    }

    /// Asks about each modified tab from `first` on, then quits.
    fn quit_from(&mut self, first: usize, first_active: usize, desk: &mut Desk) {
        if let Some(index) = (first..self.tabs.len()).find(|&index| self.tabs[index].document.is_modified()) {
            self.activate(index, desk);
            self.ask_to_save(Then::Quit { first_active }, desk);
        } else {
            self.active = first_active;
            desk.effects.push(Effect::Quit);
        }
    }

    /// `then` is what the tab was about to be closed for.
    fn ask_to_save(&self, then: Then, desk: &mut Desk) {
        let dialog = Dialog::new(Msg::TitleUnsaved, phrase!(AskSave, name = self.tab().name()))
            .choice(Msg::ChoiceSave, FileEffect::Save(then))
            .choice(Msg::ChoiceDontSave, FileEffect::Proceed(then))
            .choice(Msg::ChoiceCancel, Effect::Nothing);
        desk.show(dialog);
    }

    pub(super) fn proceed(&mut self, then: Then, desk: &mut Desk) {
        match then {
            Then::Nothing => {}
            Then::Close => {
                let tab = self.tab();
                if tab.document.is_modified() {
                    desk.insist(phrase!(
                        ClosedUnsaved,
                        name = tab.name(),
                        key = desk.context().key_or_palette(Command::ReopenTab)
                    ));
                } else if let Some(place) = OpenTab::of(&tab.document, tab.view.cursor(), true) {
                    // Its file holds all of it, so a failure loses no work.
                    let _ = self.closed.add(ClosedTab::Saved(place));
                }
                self.remove_tab(self.active, desk);
            }
            Then::SaveRest { first_active } => self.save_from(self.active + 1, first_active, desk),
            Then::Quit { first_active } => self.quit_from(self.active + 1, first_active, desk),
        }
    }

    fn remove_tab(&mut self, index: usize, desk: &mut Desk) {
        let tab = self.tabs.remove(index);
        desk.effects.push(RunEffect::TabClosed(tab.id));
        self.retire(&tab);
        if self.tabs.is_empty() {
            self.new_tab(tab.document.language(), desk);
        }
        let active = self.active - usize::from(index < self.active);
        self.activate(active.min(self.tabs.len() - 1), desk);
        self.checker.discard(tab);
        self.store_session();
    }

    /// After "save as" over an open file, its old tab would be a second view of this one.
    pub(super) fn drop_other_tab_at(&mut self, path: &Path, desk: &mut Desk) {
        let is_twin = |tab: &Tab| tab.id != self.tab().id && !tab.document.is_modified() && tab.document.is_at(path);
        if let Some(twin) = self.tabs.iter().position(is_twin) {
            self.remove_tab(twin, desk);
        }
    }

    /// On quitting, every tab has been saved or knowingly given up.
    pub fn retire_all(&mut self) {
        let tabs = std::mem::take(&mut self.tabs);
        for tab in &tabs {
            self.retire(tab);
        }
        self.tabs = tabs;
    }

    /// Lets a tab's draft go, unless that is the only copy of its text on disk.
    fn retire(&mut self, tab: &Tab) {
        if tab.unsaved_text().is_none_or(|draft| self.keep_discarded(draft)) {
            self.drafts.update(tab.id, None);
        }
    }

    /// Puts a text with the closed tabs. Says whether that reached the disk.
    pub(super) fn keep_discarded(&mut self, draft: Draft) -> bool {
        let is_stored = self.closed.add(ClosedTab::Discarded(draft.clone())).is_ok();
        if !is_stored {
            self.unstored.push(draft);
        }
        is_stored
    }

    pub fn reopen_closed_tab(&mut self, desk: &mut Desk) {
        let unstored = self.unstored.pop().map(|draft| (ClosedTab::Discarded(draft), None));
        let stored = self.closed.latest_first().map(|(closed, file)| (closed, Some(file)));
        for (closed, file) in unstored.into_iter().chain(stored) {
            let is_reopened = self.reopen(&closed, desk);
            if let Some(file) = file.filter(|_| self.secure_drafts()) {
                let _ = std::fs::remove_file(file);
            }
            if is_reopened {
                return;
            }
        }
        desk.inform(Msg::NoClosedTab);
    }

    /// A saved file that is open again, or gone, is passed over.
    fn reopen(&mut self, closed: &ClosedTab, desk: &mut Desk) -> bool {
        match closed {
            ClosedTab::Discarded(draft) => {
                self.restore(draft, desk);
                desk.inform(phrase!(Recovered, count = 1_usize));
            }
            ClosedTab::Saved(place) => {
                let Some(viewed) = place.reopen() else { return false };
                let Some(path) = viewed.document.path().filter(|path| self.index_at(path).is_none()) else {
                    return false;
                };
                self.offer_unsaved_text_of(path, desk);
                self.add_tab(viewed, self.unused_starter(), desk);
                self.after_opening(desk);
            }
        }
        true
    }
}
