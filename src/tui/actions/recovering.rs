//! Getting text back: from other editors, from saves that were cut off, and from closed tabs.

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::editor::short_name;
use crate::editor::storage::{ClosedTab, Draft, Occasion, OpenTab, Origin, Unsaved};
use crate::locale::{Msg, phrase};
use crate::tui::app::App;
use crate::tui::overlay::Dialog;
use crate::tui::tab::Tab;

const MAX_NAMES: usize = 6;

impl App {
    pub(super) fn find_unsaved(&self, files: &[PathBuf], occasion: Occasion) -> Unsaved {
        Unsaved::find(&self.services.recovery, self.folders.spare().as_deref(), files, occasion)
    }

    pub(super) fn offer(&mut self, unsaved: Unsaved) {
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
            Some(sentence.render(self.locale))
        };
        let sentences: Vec<String> =
            [Origin::CutSave, Origin::RunningEditor, Origin::EndedEditor].into_iter().filter_map(sentence).collect();
        if sentences.is_empty() {
            return;
        }
        let to_recover = Rc::new(Cell::new(unsaved));
        let to_discard = Rc::clone(&to_recover);
        // Someone who starts typing at once must not discard their work with a letter.
        let dialog = Dialog::new(Msg::TitleRecover, phrase!(Verbatim, text = sentences.join("\n")))
            .choice(Msg::ChoiceRecover, move |app| app.recover(to_recover.take()))
            .choice(Msg::ChoiceLater, |_| {})
            .choice(Msg::ChoiceDiscard, move |app| app.discard(to_discard.take()))
            .without_letters();
        self.show(dialog);
    }

    fn recover(&mut self, unsaved: Unsaved) {
        self.overlays.clear();
        let count = unsaved.found.iter().filter(|found| self.restore(&found.draft)).count();
        self.inform(phrase!(Recovered, count = count.max(1)));
        if self.secure_drafts() {
            unsaved.settle();
        }
    }

    fn discard(&mut self, unsaved: Unsaved) {
        let keep = |draft: &Draft| self.closed.add(ClosedTab::Discarded(draft.clone())).is_ok();
        if unsaved.found.iter().all(|found| keep(&found.draft)) {
            unsaved.settle();
        }
    }

    /// Says whether this editor's own drafts are on disk, which they must be before an older one goes.
    fn secure_drafts(&mut self) -> bool {
        self.note_changes();
        self.services.recovery.flush().is_ok()
    }

    /// Says whether that took a tab, as it does unless the same text is open already.
    fn restore(&mut self, draft: &Draft) -> bool {
        let open = draft.file().and_then(|path| self.index_at(&path));
        // A second text of one file gets a tab of its own.
        let is_taken = open.is_some_and(|index| self.tabs[index].document.is_modified());
        if let Some(index) = open.filter(|&index| is_taken && *self.tabs[index].document.text() == draft.text) {
            self.activate(index);
            return false;
        }
        let place = open.filter(|_| !is_taken).or(self.unused_starter());
        self.add_tab(draft.restore(is_taken));
        self.tab_mut().title.clone_from(&draft.name);
        if let Some(place) = place {
            self.move_last_tab_over(place);
        }
        true
    }

    /// Puts a tab's unsaved text, if it has any, with the closed tabs. Says whether that reached the disk.
    pub(super) fn keep_discarded(&mut self, draft: Option<Draft>) -> bool {
        let Some(draft) = draft else { return true };
        let is_stored = self.closed.add(ClosedTab::Discarded(draft.clone())).is_ok();
        if !is_stored {
            self.unstored.push(draft);
        }
        is_stored
    }

    /// Lets a tab's draft go, unless that is the only copy of its text on disk.
    pub(super) fn retire(&mut self, tab: &Tab) {
        if self.keep_discarded(tab.unsaved_text()) {
            self.services.recovery.update(tab.id.0, None);
        }
    }

    pub(super) fn remember_closed_file(&self, tab: &Tab) {
        if let Some(place) = OpenTab::of(&tab.document, tab.view.cursor(), true).filter(|_| !tab.document.is_modified())
        {
            // Its file holds all of it, so a failure loses no work.
            let _ = self.closed.add(ClosedTab::Saved(place));
        }
    }

    pub(super) fn reopen_closed_tab(&mut self) {
        if let Some(draft) = self.unstored.pop() {
            self.restore(&draft);
            return self.inform(phrase!(Recovered, count = 1_usize));
        }
        for (closed, file) in self.closed.latest_first() {
            match closed {
                ClosedTab::Discarded(draft) => {
                    self.restore(&draft);
                    self.inform(phrase!(Recovered, count = 1_usize));
                    if self.secure_drafts() {
                        let _ = std::fs::remove_file(file);
                    }
                    return;
                }
                ClosedTab::Saved(place) => {
                    let _ = std::fs::remove_file(file);
                    let is_open = |path: &std::path::Path| self.index_at(path).is_some();
                    if let Some(document) =
                        place.reopen().filter(|document| !document.document.path().is_some_and(is_open))
                    {
                        self.add_tab_over_starter(document);
                        return self.after_opening();
                    }
                }
            }
        }
        self.inform(Msg::NoClosedTab);
    }
}
