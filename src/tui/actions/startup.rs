//! What the editor starts with: the files asked for or the last tabs, then any work to recover.

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::editor::Document;
use crate::editor::storage::{OpenTab, Orphans, Session};
use crate::lang::Language;
use crate::locale::{Msg, Phrase, phrase};
use crate::tui::Launch;
use crate::tui::app::App;
use crate::tui::overlay::Dialog;

const MAX_NAMES: usize = 6;

impl App {
    /// Fails only if files were named and none could be opened.
    pub fn start(&mut self, launch: Launch) -> Result<(), Phrase> {
        let (folders, files): (Vec<_>, Vec<_>) = launch.targets.into_iter().partition(|(path, _)| path.is_dir());
        let mut failures = Vec::new();
        for (path, place) in &files {
            match self.open_document(path, launch.language) {
                Ok(()) => place.iter().for_each(|&(line, column)| self.tab_mut().document.go_to(line, column)),
                Err(failure) => failures.push(failure),
            }
        }
        self.active = 0;
        if let Some(text) = launch.piped {
            let mut document = Document::new(
                "",
                launch.language.or_else(|| Language::from_text(&text)).unwrap_or(Language::default()),
            );
            document.set_text(&text);
            document.go_to(1, 1);
            self.add_tab(document);
        }
        if self.tabs.is_empty() && folders.is_empty() {
            if !failures.is_empty() {
                return Err(failures.swap_remove(0));
            }
            if launch.language.is_none() {
                self.reopen_session();
            }
        }
        if self.tabs.is_empty() {
            self.new_tab(launch.language.unwrap_or(Language::default()));
        }
        self.problems.extend(failures);
        if let Some((folder, _)) = folders.into_iter().next() {
            self.pick_file(std::path::absolute(&folder).unwrap_or(folder));
        }
        self.show_problems();
        self.offer_recovery();
        Ok(())
    }

    /// One problem fits the message line. More need a box.
    pub(super) fn show_problems(&mut self) {
        let problems: Vec<String> =
            std::mem::take(&mut self.problems).iter().map(|problem| problem.render(self.locale)).collect();
        match problems.len() {
            0 => {}
            1 => self.warn(phrase!(Verbatim, text = &problems[0])),
            _ => self.show(
                Dialog::new(Msg::TitleProblems, phrase!(Verbatim, text = problems.join("\n")))
                    .choice(Msg::ChoiceOk, |_| {}),
            ),
        }
    }

    fn reopen_session(&mut self) {
        let mut active = 0;
        for tab in self.folders.state.as_deref().and_then(Session::load).map(|session| session.tabs).unwrap_or_default()
        {
            if let Some(document) = tab.reopen() {
                self.add_tab(document);
                active = if tab.active { self.active } else { active };
            }
        }
        self.active = active;
    }

    pub fn store_session(&self) {
        let tabs =
            self.tabs.iter().enumerate().filter_map(|(index, tab)| OpenTab::of(&tab.document, index == self.active));
        // Losing the list of tabs loses no work, so a failure is not worth a message.
        let _ = self.folders.state.as_deref().map(|state| Session::new(tabs.collect()).store(state));
    }

    /// On quitting, every tab has been saved or knowingly given up.
    pub fn forget_drafts(&self) {
        self.tabs.iter().for_each(|tab| self.services.recovery.update(tab.id.0, None));
    }

    fn offer_recovery(&mut self) {
        let orphans = self.services.recovery.find_orphans();
        if orphans.drafts.is_empty() {
            return;
        }
        let mut names: Vec<&str> = orphans.drafts.iter().map(|draft| draft.name.as_str()).take(MAX_NAMES).collect();
        names.extend((orphans.drafts.len() > MAX_NAMES).then_some("…"));
        let question = phrase!(AskRecover, names = names.join(", "));
        let to_recover = Rc::new(Cell::new(Some(orphans)));
        let to_discard = Rc::clone(&to_recover);
        // Someone who starts typing at once must not discard their work with a letter.
        let dialog = Dialog::new(Msg::TitleRecover, question)
            .choice(Msg::ChoiceRecover, move |app| {
                to_recover.take().into_iter().for_each(|orphans| app.recover(orphans))
            })
            .choice(Msg::ChoiceLater, |_| {})
            .choice(Msg::ChoiceDiscard, move |_| to_discard.take().into_iter().for_each(Orphans::delete))
            .without_letters();
        self.show(dialog);
    }

    fn recover(&mut self, orphans: Orphans) {
        self.overlays.clear();
        for draft in &orphans.drafts {
            let path: Option<PathBuf> = draft.path.as_ref().map(|path| path.to_path());
            let open = path.and_then(|path| self.index_at(&path));
            // A second draft of one file gets a tab of its own.
            let is_taken = open.is_some_and(|index| self.tabs[index].document.is_modified());
            let place = open.filter(|_| !is_taken).or(self.unused_starter());
            self.add_tab(draft.restore(is_taken));
            self.tab_mut().title.clone_from(&draft.name);
            place.into_iter().for_each(|place| self.move_last_tab_over(place));
        }
        self.inform(phrase!(Recovered, count = orphans.drafts.len()));
        // The old drafts go only once this editor's own are on disk.
        self.note_changes();
        if self.services.recovery.flush().is_ok() {
            orphans.delete();
        }
    }
}
