//! The open tabs, and all that ties them to the disk and to the checker.

mod checking;
mod closing;
mod disk;
mod history;
mod opening;
mod recovering;
mod saving;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

use super::desk::Desk;
use super::services::{DraftWriter, Event, Worker};
use super::watcher::Watcher;
use crate::editor::storage::{ClosedTabs, Draft, Folders, Recovery, Versions};
use crate::editor::{Document, Selection, Version, Viewed, nearest_folder};
use crate::lang::Language;
use crate::locale::Msg;
use crate::tui::effect::FileEffect;
use crate::tui::settings::Settings;
use crate::tui::tab::{Tab, TabId};
use crate::tui::widgets::layout::Pane;

pub struct Workspace {
    /// Never empty once it has started.
    tabs: Vec<Tab>,
    active: usize,
    last_id: u64,
    /// The first frame has been drawn, and what it did not need has been done.
    has_settled_in: bool,
    folders: Folders,
    drafts: DraftWriter,
    closed: ClosedTabs,
    /// Discarded texts that could not be written there.
    unstored: Vec<Draft>,
    versions: Versions,
    checker: Worker,
    parser: Worker,
    watcher: Watcher,
    /// When the files will be looked at after a change, and when they last were.
    disk_due: Option<Instant>,
    disk_seen: Option<Instant>,
}

/// `stem.ext`, `stem-2.ext` and so on.
pub fn numbered_names(stem: &str, extension: &str) -> impl Iterator<Item = String> {
    (1..).map(
        move |number: usize| {
            if number == 1 { format!("{stem}.{extension}") } else { format!("{stem}-{number}.{extension}") }
        },
    )
}

fn configure(tab: &mut Tab, settings: &Settings) {
    tab.document.set_tab_width(settings.tab_width);
    tab.document.closes_brackets = settings.close_brackets;
}

impl Workspace {
    fn new(folders: Folders, events: &Sender<Event>) -> Workspace {
        let changes = events.clone();
        Workspace {
            tabs: Vec::new(),
            active: 0,
            last_id: 0,
            has_settled_in: false,
            drafts: DraftWriter::new(Recovery::new(folders.state.as_deref()), events.clone()),
            closed: ClosedTabs::new(folders.state.as_deref()),
            unstored: Vec::new(),
            versions: Versions::new(folders.state.as_deref()),
            folders,
            checker: Worker::new(events.clone()),
            parser: Worker::new(events.clone()),
            watcher: Watcher::new(move || _ = changes.send(Event::DiskChanged)),
            disk_due: None,
            disk_seen: None,
        }
    }

    pub fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    pub fn tabs_mut(&mut self) -> &mut [Tab] {
        &mut self.tabs
    }

    pub fn active(&self) -> usize {
        self.active
    }

    pub fn tab(&self) -> &Tab {
        &self.tabs[self.active]
    }

    pub fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.active]
    }

    pub fn index_of(&self, id: TabId) -> Option<usize> {
        self.tabs.iter().position(|tab| tab.id == id)
    }

    pub fn tab_of(&self, id: TabId) -> Option<&Tab> {
        self.tabs.iter().find(|tab| tab.id == id)
    }

    pub fn tab_of_mut(&mut self, id: TabId) -> Option<&mut Tab> {
        self.tabs.iter_mut().find(|tab| tab.id == id)
    }

    /// The tab that has a file open, through whatever links.
    fn index_at(&self, path: &Path) -> Option<usize> {
        self.tabs.iter().position(|tab| tab.document.is_at(path))
    }

    pub fn recovery(&self) -> Arc<Recovery> {
        Arc::clone(&self.drafts.recovery)
    }

    /// Where browsing starts.
    pub fn folder(&self) -> PathBuf {
        nearest_folder(self.tab().document.path())
    }

    pub fn configure(&mut self, settings: &Settings) {
        for tab in &mut self.tabs {
            configure(tab, settings);
        }
    }

    pub fn apply(&mut self, effect: FileEffect, desk: &mut Desk) {
        match effect {
            FileEffect::Activate(index) => self.activate(index, desk),
            FileEffect::Open(path) => self.open(&path, desk),
            FileEffect::OpenAt(path, position) => {
                self.open(&path, desk);
                let tab = self.tab_mut();
                if tab.document.is_at(&path) {
                    tab.jump_to(Selection::at(tab.document.offset_of(position.line, position.column)));
                }
            }
            FileEffect::OpenExample { name, text } => self.open_example(&name, &text, desk),
            FileEffect::Save(then) => self.save(then, desk),
            FileEffect::PickSaveName(then) => self.pick_save_name(then, desk),
            FileEffect::SaveAs(path, then) => self.save_as(&path, then, desk),
            FileEffect::Write(attempt) => self.write(attempt, desk),
            FileEffect::MakeFolderAndWrite(attempt) => self.make_folder_and_write(attempt, desk),
            FileEffect::Proceed(then) => self.proceed(then, desk),
            FileEffect::Reload => self.reload(desk),
            FileEffect::Recover(unsaved) => self.recover(unsaved.take(), desk),
            FileEffect::Discard(unsaved) => self.discard(unsaved.take()),
            FileEffect::SetLanguage(language) => self.set_language(language, desk),
        }
    }

    pub fn activate(&mut self, index: usize, desk: &mut Desk) {
        if index < self.tabs.len() {
            self.active = index;
            desk.set_focus(Pane::Code);
        }
    }

    /// Goes to where an offset of a tab's earlier version is now. Says whether that can still be found.
    pub fn revisit(&mut self, id: TabId, version: Version, offset: usize, desk: &mut Desk) -> bool {
        let Some(index) = self.index_of(id) else { return false };
        let Some(range) = self.tabs[index].document.follow_range(version, offset..offset) else { return false };
        self.activate(index, desk);
        self.tab_mut().jump_to(Selection::at(range.start));
        true
    }

    /// Adds a tab at the end, or in the place of another, and goes to it.
    fn add_tab(&mut self, viewed: Viewed, replaced: Option<usize>, desk: &mut Desk) {
        if let Some(path) = viewed.document.path().filter(|_| self.has_settled_in) {
            self.watcher.watch(path);
        }
        if let Some(index) = replaced {
            self.checker.discard(self.tabs.remove(index));
        }
        let mut names = numbered_names(Msg::Untitled.get(desk.locale()), viewed.document.language().extension);
        let title = names.find(|name| self.tabs.iter().all(|tab| tab.name() != *name)).unwrap_or_default();
        self.last_id += 1;
        let mut tab = Tab::new(TabId(self.last_id), viewed, title);
        configure(&mut tab, &desk.preferences.settings);
        let index = replaced.unwrap_or(self.tabs.len());
        self.tabs.insert(index, tab);
        self.activate(index, desk);
    }

    fn add_starter(&mut self, language: &'static Language, replaced: Option<usize>, desk: &mut Desk) {
        self.add_tab(Viewed::new(Document::from_model(language.starter.get(desk.locale()), language)), replaced, desk);
        self.tab_mut().began_as_starter = true;
    }

    pub fn new_tab(&mut self, language: &'static Language, desk: &mut Desk) {
        self.add_starter(language, None, desk);
    }

    /// The only tab, if it is a starter program that nobody has touched.
    fn unused_starter(&self) -> Option<usize> {
        matches!(&self.tabs[..], [only] if only.is_unused_starter()).then_some(0)
    }

    fn set_language(&mut self, language: &'static Language, desk: &mut Desk) {
        if self.tab().is_unused_starter() {
            return self.add_starter(language, Some(self.active), desk);
        }
        let tab = self.tab_mut();
        tab.document.set_language(language);
        tab.title = Path::new(&tab.title).with_extension(language.extension).display().to_string();
    }
}
