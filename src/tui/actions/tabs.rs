//! Opening, closing and switching tabs.

use std::path::{Path, PathBuf};

use super::saving::Then;
use crate::editor::storage::Occasion;
use crate::editor::{Document, Reveal, Viewed, nearest_folder, short_name};
use crate::lang::Language;
use crate::locale::{Msg, Phrase, phrase};
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::overlay::{Dialog, FilePicker, Item, Picker, Prompt};
use crate::tui::tab::{Tab, TabId};

impl App {
    pub fn activate(&mut self, index: usize) {
        if index < self.tabs.len() {
            (self.active, self.completion) = (index, None);
            self.set_focus(Pane::Code);
        }
    }

    pub(super) fn configure(&self, document: &mut Document) {
        document.set_tab_width(self.settings.tab_width);
        document.closes_brackets = self.settings.close_brackets;
    }

    pub(super) fn untitled_name(&self, language: &Language) -> String {
        let (stem, extension) = (Msg::Untitled.get(self.locale), language.extension);
        let numbered = (2..).map(|number: usize| format!("{stem}-{number}.{extension}"));
        let mut names = [format!("{stem}.{extension}")].into_iter().chain(numbered);
        names.find(|name| self.tabs.iter().all(|tab| tab.name() != *name)).unwrap_or_default()
    }

    pub(super) fn add_tab(&mut self, mut viewed: Viewed) {
        let document = &mut viewed.document;
        self.configure(document);
        document.path().into_iter().for_each(|path| self.services.watcher.watch(path));
        let (id, title) = (TabId(self.next_number()), self.untitled_name(document.language()));
        self.tabs.push(Tab::new(id, viewed, title));
        self.activate(self.tabs.len() - 1);
    }

    pub(super) fn new_tab(&mut self, language: &'static Language) {
        self.add_tab(Viewed::new(Document::new(language.starter.get(self.locale), language)));
    }

    /// The only tab, if it is a starter program that nobody has touched.
    pub(super) fn unused_starter(&self) -> Option<usize> {
        let is_unused = Tab::is_unused_starter;
        matches!(&self.tabs[..], [only] if is_unused(only)).then_some(0)
    }

    pub(super) fn move_last_tab_over(&mut self, index: usize) {
        self.tabs.swap_remove(index);
        self.active = index;
    }

    /// Goes to the file's tab if it has one.
    pub(super) fn open_document(&mut self, path: &Path, language: Option<&'static Language>) -> Result<(), Phrase> {
        match self.index_at(path) {
            Some(index) => self.activate(index),
            None => {
                let document = Document::open(path, language).map(Viewed::new);
                self.add_tab_over_starter(document.map_err(|error| error.describe(Path::new(&short_name(path))))?);
            }
        }
        Ok(())
    }

    pub(super) fn add_tab_over_starter(&mut self, document: Viewed) {
        let starter = self.unused_starter();
        self.add_tab(document);
        if let Some(index) = starter {
            self.move_last_tab_over(index);
        }
    }

    pub(super) fn open(&mut self, path: &Path) {
        match self.open_document(path, None) {
            Ok(()) => self.after_opening(),
            Err(failure) => {
                self.warn(failure);
                self.offer(self.find_unsaved(&[path.to_owned()], Occasion::Opening));
            }
        }
    }

    pub(super) fn after_opening(&mut self) {
        self.store_session();
        self.tell_if_read_only();
        let files: Vec<PathBuf> = self.tab().document.path().map(Path::to_owned).into_iter().collect();
        self.offer(self.find_unsaved(&files, Occasion::Opening));
    }

    pub(super) fn tell_if_read_only(&mut self) {
        if self.tab().is_read_only {
            self.inform(phrase!(OpenedReadOnly, name = self.tab().name(), key = self.key_or_palette(Command::SaveAs)));
        }
    }

    pub(super) fn folder_of_tab(&self) -> PathBuf {
        nearest_folder(self.tab().document.path())
    }

    pub(super) fn pick_file(&mut self, folder: PathBuf) {
        self.show(FilePicker::opening(folder, |app, path| app.open(path)));
    }

    pub(super) fn pick_tab(&mut self) {
        let item = |tab: &Tab| {
            Item::new(tab.name(), tab.document.path().and_then(Path::parent).map(short_name).unwrap_or_default())
        };
        self.show(
            Picker::new(Msg::CommandPickTab, self.tabs.iter().map(item).collect(), App::activate)
                .starting_at(self.active),
        );
    }

    /// `then` is what the tab was about to be closed for.
    fn ask_to_save(&mut self, then: Then) {
        let dialog = Dialog::new(Msg::TitleUnsaved, phrase!(AskSave, name = self.tab().name()))
            .choice(Msg::ChoiceSave, move |app| app.save(then))
            .choice(Msg::ChoiceDontSave, move |app| app.proceed(then))
            .choice(Msg::ChoiceCancel, |_| {});
        self.show(dialog);
    }

    pub(super) fn proceed(&mut self, then: Then) {
        match then {
            Then::Nothing => {}
            Then::Close => self.finish_closing(),
            Then::Quit { first_active } => self.quit_step(self.active + 1, first_active),
        }
    }

    pub(super) fn close_tab(&mut self) {
        if self.tab().document.is_modified() { self.ask_to_save(Then::Close) } else { self.finish_closing() }
    }

    fn finish_closing(&mut self) {
        self.remember_closed_file(self.tab());
        self.remove_tab();
    }

    fn remove_tab(&mut self) {
        if self.execution.as_ref().is_some_and(|execution| execution.tab == self.tab().id) {
            self.stop_quietly();
        }
        let tab = self.tabs.remove(self.active);
        self.retire(&tab);
        if tab.document.is_modified() {
            self.insist(phrase!(ClosedUnsaved, name = tab.name(), key = self.key_or_palette(Command::ReopenTab)));
        }
        self.services.note_draft_change();
        if self.tabs.is_empty() {
            self.new_tab(tab.document.language());
        }
        self.activate(self.active.min(self.tabs.len() - 1));
        self.services.checker.discard(tab);
        self.store_session();
    }

    /// After "save as" over an open file, its old tab would be a second view of this one.
    pub(super) fn drop_other_tab_at(&mut self, path: &Path) {
        let id = self.tab().id;
        let is_twin = |tab: &Tab| tab.id != id && !tab.document.is_modified() && tab.document.is_at(path);
        if let Some(twin) = self.tabs.iter().position(is_twin) {
            self.activate(twin);
            self.remove_tab();
            self.index_of(id).into_iter().for_each(|index| self.activate(index));
        }
    }

    pub(super) fn quit(&mut self) {
        self.quit_step(0, self.active);
    }

    /// Asks about each modified tab from `first` on, then quits.
    fn quit_step(&mut self, first: usize, first_active: usize) {
        match (first..self.tabs.len()).find(|&index| self.tabs[index].document.is_modified()) {
            Some(index) => {
                self.activate(index);
                self.ask_to_save(Then::Quit { first_active });
            }
            None => (self.active, self.is_done) = (first_active, true),
        }
    }

    pub(super) fn ask_line(&mut self) {
        let label = phrase!(AskLine, last = self.tab().document.text().len_lines());
        self.show(Prompt::new(label, "", |app, answer| {
            let (line, column) = answer.split_once([':', ',']).unwrap_or((answer, "1"));
            let (Ok(line), Ok(column)) = (line.trim().parse(), column.trim().parse()) else {
                return app.warn(phrase!(NotALine, text = answer));
            };
            app.remember_place();
            app.edit(|document| document.go_to(line, column));
            app.tab_mut().view.reveal(Reveal::Surroundings);
        }));
    }
}
