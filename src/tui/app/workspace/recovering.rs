//! Drafts of unsaved text: keeping this editor's current, and taking over those of others.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Workspace;
use crate::editor::short_name;
use crate::editor::storage::{Draft, Occasion, Origin, Unsaved};
use crate::locale::{Msg, phrase};
use crate::tui::app::desk::Desk;
use crate::tui::effect::{Effect, FileEffect};
use crate::tui::popups::Dialog;

const MAX_NAMES: usize = 6;

pub fn offer(unsaved: Unsaved, desk: &mut Desk) {
    let sentence = |origin: Origin| {
        let found: Vec<_> = unsaved.found.iter().filter(|found| found.origin == origin).collect();
        let mut names: Vec<&str> = found.iter().map(|found| found.draft.name.as_str()).take(MAX_NAMES).collect();
        names.extend((found.len() > MAX_NAMES).then_some("…"));
        let (names, copy) = (names.join(", "), short_name(&found.first()?.file));
        let sentence = match origin {
            Origin::CutSave => phrase!(AskUseCopy, names = names, copy = copy),
            Origin::RunningEditor => phrase!(AskTakeOver, names = names),
            Origin::EndedEditor => phrase!(AskRecover, names = names),
        };
        Some(sentence.render(desk.locale()))
    };
    let sentences: Vec<String> =
        [Origin::CutSave, Origin::RunningEditor, Origin::EndedEditor].into_iter().filter_map(sentence).collect();
    if sentences.is_empty() {
        return;
    }
    let unsaved = Rc::new(Cell::new(unsaved));
    // Someone who starts typing at once must not discard their work with a letter.
    let dialog = Dialog::new(Msg::TitleRecover, phrase!(Verbatim, text = sentences.join("\n")))
        .choice(Msg::ChoiceRecover, FileEffect::Recover(Rc::clone(&unsaved)))
        .choice(Msg::ChoiceLater, Effect::Nothing)
        .choice(Msg::ChoiceDiscard, FileEffect::Discard(unsaved))
        .without_letters();
    desk.show(dialog);
}

impl Workspace {
    /// Passes changed texts on to the recovery files.
    pub fn note_changes(&mut self) {
        for tab in &mut self.tabs {
            let (version, is_modified) = (tab.document.version(), tab.document.is_modified());
            let (noted_version, was_modified) = std::mem::replace(&mut tab.noted, (version, is_modified));
            if noted_version != version {
                tab.unsettle();
            }
            if was_modified != is_modified || (is_modified && noted_version != version) {
                self.drafts.update(tab.id, is_modified.then(|| tab.snapshot()));
            }
        }
    }

    /// Says whether this editor's own drafts are on disk, which they must be before an older one goes.
    pub fn secure_drafts(&mut self) -> bool {
        self.note_changes();
        self.drafts.recovery.flush().is_ok()
    }

    pub(super) fn find_unsaved(&self, files: &[PathBuf], occasion: Occasion) -> Unsaved {
        Unsaved::find(&self.drafts.recovery, self.folders.spare().as_deref(), files, occasion)
    }

    pub(super) fn offer_unsaved_text_of(&self, file: &Path, desk: &mut Desk) {
        offer(self.find_unsaved(&[file.to_owned()], Occasion::Opening), desk);
    }

    pub(super) fn recover(&mut self, unsaved: Unsaved, desk: &mut Desk) {
        desk.popups.clear();
        let count = unsaved.found.iter().filter(|found| self.restore(&found.draft, desk)).count();
        desk.inform(phrase!(Recovered, count = count.max(1)));
        if self.secure_drafts() {
            unsaved.settle();
        }
    }

    pub(super) fn discard(&mut self, unsaved: Unsaved) {
        if unsaved.found.iter().all(|found| self.keep_discarded(found.draft.clone())) {
            unsaved.settle();
        }
    }

    /// Says whether that took a tab, as it does unless the same text is open already.
    pub(super) fn restore(&mut self, draft: &Draft, desk: &mut Desk) -> bool {
        let open = draft.file().and_then(|path| self.index_at(&path));
        // A second text of one file gets a tab of its own.
        let is_taken = open.is_some_and(|index| self.tabs[index].document.is_modified());
        if let Some(index) = open.filter(|&index| is_taken && *self.tabs[index].document.text() == draft.text) {
            self.activate(index, desk);
            return false;
        }
        self.add_tab(draft.restore(is_taken), open.filter(|_| !is_taken).or(self.unused_starter()), desk);
        self.tab_mut().title.clone_from(&draft.name);
        true
    }
}
