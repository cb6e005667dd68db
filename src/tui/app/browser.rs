//! The file tree's hold on the disk: following it, and making, renaming and deleting what is there.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::desk::Desk;
use super::services::Event;
use super::watcher::{ANY_NAME, Watcher};
use super::workspace::Workspace;
use crate::editor::storage::{Trash, folder_of, transfer};
use crate::editor::{project_folder, readable, short_name, with_extension};
use crate::locale::{Msg, phrase};
use crate::source::describe_io;
use crate::sys::files::check_name;
use crate::tui::command::Command;
use crate::tui::effect::{Effect, Effects, FileEffect, TreeEffect};
use crate::tui::key::Input;
use crate::tui::panes::FilesPane;
use crate::tui::popups::{Dialog, Prompt};
use crate::tui::widgets::layout::Pane;

/// A busy folder is read again no more often than this.
const SETTLES: Duration = Duration::from_millis(150);

pub struct Browser {
    /// While the tree is open.
    pub pane: Option<FilesPane>,
    watcher: Watcher,
    trash: Trash,
    refresh_due: Option<Instant>,
}

impl Browser {
    pub fn new(trash: Trash, events: Sender<Event>) -> Browser {
        Browser {
            pane: None,
            watcher: Watcher::new(move || _ = events.send(Event::FolderChanged)),
            trash,
            refresh_due: None,
        }
    }

    /// Opens the tree, or gives it the focus, or closes it.
    pub fn toggle(&mut self, workspace: &Workspace, desk: &mut Desk) {
        if desk.focus == Pane::Files {
            (self.pane, desk.shows_files) = (None, false);
            desk.set_focus(Pane::Code);
            self.renew_watches();
        } else {
            self.focus(workspace, desk);
        }
    }

    /// Coming from another pane, the active tab's file is chosen.
    fn focus(&mut self, workspace: &Workspace, desk: &mut Desk) -> &FilesPane {
        let file = workspace.tab().document.path();
        let mut pane = self.pane.take().unwrap_or_else(|| FilesPane::new(project_folder(file)));
        match file.filter(|_| desk.focus != Pane::Files) {
            Some(file) => pane.reveal(file),
            None => pane.refresh(),
        }
        desk.shows_files = true;
        desk.set_focus(Pane::Files);
        watch(&mut self.watcher, Some(&pane));
        self.pane.insert(pane)
    }

    fn renew_watches(&mut self) {
        watch(&mut self.watcher, self.pane.as_ref());
    }

    pub fn note_change(&mut self) {
        self.refresh_due.get_or_insert_with(|| Instant::now() + SETTLES);
    }

    pub fn refresh_due(&self) -> Option<Instant> {
        self.refresh_due
    }

    pub fn refresh(&mut self) {
        self.refresh_due = None;
        self.renew_watches();
        if let Some(pane) = &mut self.pane {
            pane.refresh();
        }
    }

    /// Says whether the input was for the tree.
    pub fn handle(&mut self, input: &Input, effects: &mut Effects) -> bool {
        let Some(pane) = &mut self.pane else { return false };
        let open_before = pane.tree().open_folders().count();
        let is_taken = pane.handle(input, effects);
        if pane.tree().open_folders().count() != open_before {
            self.refresh();
        }
        is_taken
    }

    /// Asks what one of the tree's commands needs to know.
    pub fn begin(&mut self, command: Command, workspace: &mut Workspace, desk: &mut Desk) {
        let pane = self.focus(workspace, desk);
        let (folder, extension) = (pane.chosen_folder().to_owned(), workspace.tab().document.language().extension);
        match (command, pane.chosen().map(|row| row.path.clone())) {
            (Command::NewFile, _) => desk.show(Prompt::new(Msg::AskNewFile.into(), "", move |name| {
                TreeEffect::CreateFile(folder.join(with_extension(name.trim(), extension))).into()
            })),
            (Command::NewFolder, _) => desk.show(Prompt::new(Msg::AskNewFolder.into(), "", move |name| {
                TreeEffect::CreateFolder(folder.join(name.trim())).into()
            })),
            (Command::UndoDelete, _) => self.undo_delete(workspace, desk),
            (_, None) => desk.inform(Msg::EmptyFolder),
            (Command::RenameFile, Some(path)) => desk.show(ask_new_name(path)),
            (_, Some(path)) => {
                let dialog = Dialog::new(Msg::TitleDelete, phrase!(AskDelete, name = short_name(&path)))
                    .choice(Msg::BarDelete, TreeEffect::Delete(path))
                    .choice(Msg::ChoiceCancel, Effect::Nothing);
                desk.show(dialog);
            }
        }
    }

    pub fn apply(&mut self, effect: TreeEffect, workspace: &mut Workspace, desk: &mut Desk) {
        let with_folder = |path: &Path| check_name(path).and_then(|()| fs::create_dir_all(folder_of(path)));
        let (path, outcome) = match &effect {
            TreeEffect::CreateFile(path) => {
                (path, with_folder(path).and_then(|()| fs::File::create_new(path)).map(drop))
            }
            TreeEffect::CreateFolder(path) => (path, with_folder(path).and_then(|()| fs::create_dir(path))),
            TreeEffect::Rename { from, to } if from == to => return,
            TreeEffect::Rename { from, to } => (to, transfer(from, to)),
            TreeEffect::Delete(path) => (path, self.trash.put(path)),
        };
        let name = short_name(path);
        match (&effect, outcome) {
            (TreeEffect::Delete(_), Err(error)) => {
                desk.warn(phrase!(CannotDelete, name = name, reason = describe_io(&error)))
            }
            (_, Err(error)) => desk.warn(phrase!(CannotWrite, path = name, reason = describe_io(&error))),
            (TreeEffect::CreateFile(_), Ok(())) => desk.effects.push(FileEffect::Open(path.clone())),
            // Unfolded, it is where the next new file goes.
            (TreeEffect::CreateFolder(_), Ok(())) => self.show(&path.join(ANY_NAME)),
            (TreeEffect::Rename { from, to }, Ok(())) => workspace.follow_move(from, to),
            (TreeEffect::Delete(_), Ok(())) => {
                workspace.look_at_disk(desk);
                desk.inform(phrase!(Deleted, name = name));
            }
        }
        self.show(path);
    }

    fn undo_delete(&mut self, workspace: &mut Workspace, desk: &mut Desk) {
        let Some((path, outcome)) = self.trash.restore_last() else { return desk.inform(Msg::NothingToUndo) };
        workspace.look_at_disk(desk);
        match outcome {
            Ok(()) => desk.inform(phrase!(Restored, name = short_name(&path))),
            Err(error) => desk.warn(phrase!(CannotWrite, path = short_name(&path), reason = describe_io(&error))),
        }
        self.show(&path);
    }

    fn show(&mut self, path: &Path) {
        if let Some(pane) = &mut self.pane {
            pane.reveal(path);
        }
        self.refresh();
    }
}

fn watch(watcher: &mut Watcher, pane: Option<&FilesPane>) {
    let folders = pane.into_iter().flat_map(|pane| pane.tree().open_folders());
    let contents: Vec<PathBuf> = folders.map(|folder| folder.join(ANY_NAME)).collect();
    watcher.renew(contents.iter().map(PathBuf::as_path));
}

/// A file keeps its extension unless it is given another.
fn ask_new_name(from: PathBuf) -> Prompt {
    let old = readable(from.file_name().unwrap_or_default());
    Prompt::new(phrase!(AskNewName, name = &old), &old, move |typed| {
        let name = match from.extension().filter(|_| !from.is_dir()) {
            Some(extension) => with_extension(typed.trim(), &readable(extension)),
            None => typed.trim().to_owned(),
        };
        TreeEffect::Rename { to: folder_of(&from).join(name), from: from.clone() }.into()
    })
}
