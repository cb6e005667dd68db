//! Noticing that other programs have changed the open files.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Workspace;
use crate::editor::DiskChange;
use crate::locale::{Msg, phrase};
use crate::sys::files::is_read_only;
use crate::tui::app::desk::Desk;
use crate::tui::effect::{Effect, FileEffect};
use crate::tui::popups::Dialog;

/// Another program's save is given this long to finish before the file is read.
const DISK_SETTLES: Duration = Duration::from_millis(120);
/// A network disk sends no events, so files are also looked at on a key, but no more often than this.
const DISK_POLL: Duration = Duration::from_secs(2);

impl Workspace {
    pub fn note_disk_change(&mut self) {
        self.disk_due = Some(Instant::now() + DISK_SETTLES);
    }

    pub fn disk_due(&self) -> Option<Instant> {
        self.disk_due
    }

    pub fn answer_disk_change(&mut self, desk: &mut Desk) {
        self.disk_due = None;
        self.renew_watches();
        self.look_at_disk(desk);
    }

    pub fn look_at_disk_if_due(&mut self, desk: &mut Desk) {
        if self.disk_due.is_none() && self.disk_seen.is_none_or(|seen| seen.elapsed() > DISK_POLL) {
            self.look_at_disk(desk);
        }
    }

    pub fn look_at_disk(&mut self, desk: &mut Desk) {
        self.disk_seen = Some(Instant::now());
        let mut has_changed = false;
        for tab in &mut self.tabs {
            tab.is_read_only = tab.document.path().is_some_and(is_read_only);
            let Some(change) = tab.edit_in_place().check_disk() else { continue };
            has_changed = true;
            match change {
                DiskChange::Reloaded => desk.inform(phrase!(Reloaded, name = tab.name())),
                DiskChange::Lost => desk.warn(phrase!(FileLost, name = tab.name())),
                DiskChange::Conflict => tab.has_conflict = true,
            }
        }
        if has_changed {
            self.renew_watches();
        }
    }

    /// A file or a folder has been renamed, and its tabs go with it.
    pub fn follow_move(&mut self, from: &Path, to: &Path) {
        self.versions.follow_move(from, to);
        for tab in &mut self.tabs {
            let Some(rest) = tab.document.path().and_then(|path| path.strip_prefix(from).ok()) else { continue };
            let moved: PathBuf = to.components().chain(rest.components()).collect();
            self.versions.follow_move(&from.components().chain(rest.components()).collect::<PathBuf>(), &moved);
            tab.document.follow_move(moved);
            if tab.document.is_modified() {
                self.drafts.update(tab.id, Some(tab.snapshot()));
            }
        }
        self.renew_watches();
        self.store_session();
    }

    pub(super) fn renew_watches(&mut self) {
        self.watcher.renew(self.tabs.iter().filter_map(|tab| tab.document.path()));
    }

    /// It appears in the middle of typing, so no letter answers it, and Enter loses nothing.
    pub fn ask_about_conflict(&mut self, desk: &mut Desk) {
        if desk.popups.is_empty() && std::mem::take(&mut self.tab_mut().has_conflict) {
            let dialog = Dialog::new(Msg::TitleChangedOnDisk, phrase!(AskReload, name = self.tab().name()))
                .choice(Msg::ChoiceKeepMine, Effect::Nothing)
                .choice(Msg::ChoiceReload, FileEffect::Reload);
            desk.show(dialog.without_letters());
        }
    }

    pub(super) fn reload(&mut self, desk: &mut Desk) {
        // Undo brings the text back only while the tab stays open.
        if let Some(draft) = self.tab().unsaved_text() {
            self.keep_discarded(draft);
        }
        let tab = self.tab_mut();
        match tab.edit_in_place().reload() {
            Ok(()) => desk.inform(phrase!(Reloaded, name = tab.name())),
            Err(error) => desk.warn(error.describe(tab.document.path().unwrap_or("".as_ref()))),
        }
    }
}
