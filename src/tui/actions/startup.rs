//! What the editor starts with: the files asked for or the last tabs, then any work to recover.

use std::path::{Path, PathBuf};

use crate::editor::Document;
use crate::editor::storage::{Occasion, OpenTab, Session};
use crate::lang::Language;
use crate::locale::{Msg, Phrase, phrase};
use crate::tui::Launch;
use crate::tui::app::App;
use crate::tui::overlay::Dialog;

fn absolute(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok()
}

impl App {
    /// Fails only if files were named and none could be opened.
    pub fn start(&mut self, launch: Launch) -> Result<(), Phrase> {
        let (folders, files): (Vec<_>, Vec<_>) = launch.targets.into_iter().partition(|(path, _)| path.is_dir());
        let mut failures = Vec::new();
        for (path, place) in &files {
            match self.open_document(path, launch.language) {
                Ok(()) => place.iter().for_each(|&(line, column)| self.tab_mut().edit().go_to(line, column)),
                Err(failure) => failures.push(failure),
            }
        }
        self.active = 0;
        if let Some(text) = launch.piped {
            let mut document = crate::editor::Viewed::new(Document::new(
                "",
                launch.language.or_else(|| Language::from_text(&text)).unwrap_or(Language::default()),
            ));
            document.edit().set_text(&text);
            document.edit().go_to(1, 1);
            self.add_tab(document);
        }
        if self.tabs.is_empty() && folders.is_empty() && failures.is_empty() && launch.language.is_none() {
            self.reopen_session();
        }
        // A file that cannot be read may be one that a save left half written.
        let reopened = self.tabs.iter().filter_map(|tab| tab.document.path());
        let asked: Vec<PathBuf> =
            files.iter().map(|(path, _)| path.as_path()).chain(reopened).filter_map(absolute).collect();
        let unsaved =
            self.find_unsaved(&asked, if files.is_empty() { Occasion::StartWithNoFile } else { Occasion::Start });
        if self.tabs.is_empty() {
            let has_text_for_them =
                unsaved.found.iter().any(|found| found.draft.file().is_some_and(|file| asked.contains(&file)));
            if !failures.is_empty() && folders.is_empty() && !has_text_for_them {
                return Err(failures.swap_remove(0));
            }
            self.new_tab(launch.language.unwrap_or(Language::default()));
        }
        self.problems.extend(failures);
        if let Some((folder, _)) = folders.into_iter().next() {
            self.pick_file(absolute(&folder).unwrap_or(folder));
        }
        self.tell_if_read_only();
        self.show_problems();
        self.offer(unsaved);
        let closed = self.closed.clone();
        self.services.errands.run(move || {
            closed.prune();
            None
        });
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
        let tabs = self
            .tabs
            .iter()
            .enumerate()
            .filter_map(|(index, tab)| OpenTab::of(&tab.document, tab.view.cursor(), index == self.active));
        // Losing the list of tabs loses no work, so a failure is not worth a message.
        let _ = self.folders.state.as_deref().map(|state| Session::new(tabs.collect()).store(state));
    }

    /// On quitting, every tab has been saved or knowingly given up.
    pub fn forget_drafts(&mut self) {
        let tabs = std::mem::take(&mut self.tabs);
        tabs.iter().for_each(|tab| self.retire(tab));
        self.tabs = tabs;
    }
}
