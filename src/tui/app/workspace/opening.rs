//! Opening files, and what the editor starts with: the files asked for or the last tabs, then any work to recover.

use std::path::{Path, PathBuf, absolute};
use std::sync::mpsc::Sender;

use super::{Workspace, numbered_names};
use crate::editor::storage::{Folders, Occasion, OpenTab, Session, Trash};
use crate::editor::{Document, Viewed, short_name};
use crate::lang::Language;
use crate::locale::{Msg, Phrase, phrase};
use crate::tui::app::Launch;
use crate::tui::app::desk::Desk;
use crate::tui::app::services::Event;
use crate::tui::command::Command;
use crate::tui::popups::FilePicker;
use crate::tui::settings;

impl Workspace {
    /// Fails only if files were named and none could be opened. `problems` are shown along with its own.
    pub fn start(
        launch: Launch,
        folders: Folders,
        events: &Sender<Event>,
        mut problems: Vec<Phrase>,
        desk: &mut Desk,
    ) -> Result<Workspace, Phrase> {
        let mut workspace = Workspace::new(folders, events);
        let (folders, files): (Vec<_>, Vec<_>) = launch.targets.into_iter().partition(|(path, _)| path.is_dir());
        let mut failures = Vec::new();
        for (path, place) in &files {
            match (workspace.open_document(path, launch.language, desk), *place) {
                (Ok(()), Some((line, column))) => workspace.tab_mut().edit().go_to(line, column),
                (Ok(()), None) => {}
                (Err(failure), _) => failures.push(failure),
            }
        }
        workspace.active = 0;
        if let Some(text) = &launch.piped {
            workspace.open_text(text, launch.language, desk);
        } else if files.is_empty() && folders.is_empty() && launch.language.is_none() {
            workspace.reopen_session(desk);
        }
        // A file that cannot be read may be one that a save left half written.
        let reopened = workspace.tabs.iter().filter_map(|tab| tab.document.path());
        let asked = files.iter().map(|(path, _)| path.as_path()).chain(reopened);
        let asked: Vec<PathBuf> = asked.filter_map(|path| absolute(path).ok()).collect();
        let unsaved =
            workspace.find_unsaved(&asked, if files.is_empty() { Occasion::StartWithNoFile } else { Occasion::Start });
        if workspace.tabs.is_empty() {
            let has_text_for_them =
                unsaved.found.iter().filter_map(|found| found.draft.file()).any(|file| asked.contains(&file));
            if !failures.is_empty() && folders.is_empty() && !has_text_for_them {
                return Err(failures.swap_remove(0));
            }
            workspace.new_tab(launch.language.unwrap_or(Language::default()), desk);
        }
        if let Some((folder, _)) = folders.into_iter().next() {
            desk.show(FilePicker::opening(absolute(&folder).unwrap_or(folder)));
        }
        workspace.tell_if_read_only(desk);
        problems.extend(failures);
        desk.show_problems(problems);
        super::recovering::offer(unsaved, desk);
        Ok(workspace)
    }

    /// The rest of starting, which waits for the first frame: watching the files, and clearing out old state.
    pub fn settle_in(&mut self) {
        if std::mem::replace(&mut self.has_settled_in, true) {
            return;
        }
        self.renew_watches();
        // A file may have changed before it was watched.
        self.note_disk_change();
        let (closed, versions, trash) =
            (self.closed.clone(), self.versions.clone(), Trash::new(self.folders.state.as_deref()));
        std::thread::spawn(move || {
            closed.prune();
            trash.prune();
            versions.prune();
        });
    }

    /// As a change to an empty tab, since it is in no file.
    fn open_text(&mut self, text: &str, language: Option<&'static Language>, desk: &mut Desk) {
        let language = language.or_else(|| Language::from_text(text)).unwrap_or(Language::default());
        let mut viewed = Viewed::new(Document::new("", language));
        viewed.edit().set_text(text);
        viewed.edit().go_to(1, 1);
        self.add_tab(viewed, None, desk);
    }

    pub(super) fn open_example(&mut self, name: &str, text: &str, desk: &mut Desk) {
        let language = Language::detect(Path::new(name), text);
        let mut names = numbered_names(name.split('.').next().unwrap_or(name), language.extension);
        let title = names.find(|name| self.tabs.iter().all(|tab| tab.name() != *name)).unwrap_or_default();
        self.add_tab(Viewed::new(Document::from_model(text, language)), self.unused_starter(), desk);
        self.tab_mut().title = title;
        desk.inform(phrase!(ExampleOpened, key = desk.context().key_or_palette(Command::Run)));
    }

    fn reopen_session(&mut self, desk: &mut Desk) {
        let Some(session) = self.folders.state.as_deref().and_then(Session::load) else { return };
        let mut active = 0;
        for tab in session.tabs {
            let Some(viewed) = tab.reopen() else { continue };
            self.add_tab(viewed, None, desk);
            if tab.active {
                active = self.active;
            }
        }
        self.active = active;
    }

    pub fn store_session(&self) {
        let Some(state) = &self.folders.state else { return };
        let place =
            |(index, tab): (usize, &super::Tab)| OpenTab::of(&tab.document, tab.view.cursor(), index == self.active);
        // Losing the list of tabs loses no work, so a failure is not worth a message.
        let _ = Session::new(self.tabs.iter().enumerate().filter_map(place).collect()).store(state);
    }

    /// Goes to the file's tab if it has one.
    fn open_document(
        &mut self,
        path: &Path,
        language: Option<&'static Language>,
        desk: &mut Desk,
    ) -> Result<(), Phrase> {
        if let Some(index) = self.index_at(path) {
            self.activate(index, desk);
        } else {
            let document =
                Document::open(path, language).map_err(|error| error.describe(Path::new(&short_name(path))))?;
            self.add_tab(Viewed::new(document), self.unused_starter(), desk);
        }
        Ok(())
    }

    pub(super) fn open(&mut self, path: &Path, desk: &mut Desk) {
        match self.open_document(path, None, desk) {
            Ok(()) => self.after_opening(desk),
            Err(failure) => desk.warn(failure),
        }
        self.offer_unsaved_text_of(path, desk);
    }

    pub(super) fn after_opening(&self, desk: &mut Desk) {
        self.store_session();
        self.tell_if_read_only(desk);
    }

    fn tell_if_read_only(&self, desk: &mut Desk) {
        if self.tab().is_read_only {
            desk.inform(phrase!(
                OpenedReadOnly,
                name = self.tab().name(),
                key = desk.context().key_or_palette(Command::SaveAs)
            ));
        }
    }

    /// A missing file opens as a commented template, to be saved or not.
    pub fn open_settings(&mut self, desk: &mut Desk) {
        let Some(folder) = desk.preferences.folder() else { return desk.warn(Msg::NoHomeFolder) };
        let _ = std::fs::create_dir_all(folder);
        let path = settings::path_in(folder);
        self.open(&path, desk);
        let tab = self.tab_mut();
        if tab.document.is_at(&path) && tab.document.text().len_bytes() == 0 {
            tab.edit().paste(Msg::SettingsTemplate.get(desk.locale()));
            tab.edit().go_to(1, 1);
        }
    }
}
