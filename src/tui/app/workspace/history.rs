//! Keeping and showing the active tab's earlier versions.

use std::path::PathBuf;

use ropey::Rope;

use super::Workspace;
use crate::editor::storage::Reason;
use crate::locale::Msg;
use crate::tui::app::desk::Desk;
use crate::tui::popups::VersionsPopup;

impl Workspace {
    /// What the active tab's versions are kept under.
    pub(super) fn history_key(&self) -> PathBuf {
        self.tab().document.path().map_or_else(|| self.tab().title.clone().into(), PathBuf::from)
    }

    pub fn keep_version(&self, text: &Rope, reason: Reason, desk: &Desk) {
        if desk.preferences.settings.history && !self.tab().is_unused_starter() {
            self.versions.add(&self.history_key(), text, reason);
        }
    }

    pub fn show_versions(&self, desk: &mut Desk) {
        match VersionsPopup::new(
            self.tab().document.text().to_string(),
            self.versions.latest_first(&self.history_key()),
        ) {
            Some(popup) => desk.show(popup),
            None if desk.preferences.settings.history => desk.inform(Msg::NoVersions),
            None => desk.inform(Msg::HistoryIsOff),
        }
    }
}
