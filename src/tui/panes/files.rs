//! The file tree.

use std::path::{Path, PathBuf};

use ratatui::layout::Rect;

use crate::editor::storage::folder_of;
use crate::editor::{FileTree, TreeRow, readable};
use crate::locale::Msg;
use crate::tui::command::Command;
use crate::tui::effect::{Effects, FileEffect};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{Pane, take_right, take_top};
use crate::tui::widgets::{Canvas, Context, List, ListEvent, fuzzy};

/// What keys mean while the tree has the focus.
pub const TREE_KEYS: [(Key, Command, Msg); 5] = [
    (Key::ctrl('n'), Command::NewFile, Msg::BarNewFile),
    (Key::ctrl('d'), Command::NewFolder, Msg::BarNewFolder),
    (Key::ctrl('r'), Command::RenameFile, Msg::BarRename),
    (Key::plain(KeyCode::Delete), Command::DeleteFile, Msg::BarDelete),
    (Key::ctrl('z'), Command::UndoDelete, Msg::BarUndo),
];

pub struct FilesPane {
    tree: FileTree,
    list: List,
}

impl FilesPane {
    pub fn new(root: PathBuf) -> FilesPane {
        FilesPane { tree: FileTree::new(root), list: List::default() }
    }

    pub fn tree(&self) -> &FileTree {
        &self.tree
    }

    pub fn chosen(&self) -> Option<&TreeRow> {
        self.tree.rows().get(self.list.chosen)
    }

    /// Where something new goes: into the chosen folder, or beside the chosen file.
    pub fn chosen_folder(&self) -> &Path {
        match self.chosen() {
            Some(row) if row.fold == Some(true) => &row.path,
            Some(row) => folder_of(&row.path),
            None => self.tree.root(),
        }
    }

    pub fn reveal(&mut self, path: &Path) {
        self.list.chosen = self.tree.reveal(path).unwrap_or(self.list.chosen);
    }

    /// Reads the disk again, and keeps the same entry chosen.
    pub fn refresh(&mut self) {
        let chosen = self.chosen().map(|row| row.path.clone());
        self.tree.refresh();
        let rows = self.tree.rows();
        let found = rows.iter().position(|row| Some(&row.path) == chosen.as_ref());
        self.list.chosen = found.unwrap_or(self.list.chosen.min(rows.len().saturating_sub(1)));
    }

    /// Says whether the input was for it.
    pub fn handle(&mut self, input: &Input, effects: &mut Effects) -> bool {
        if let Some(&(_, command, _)) = TREE_KEYS.iter().find(|(key, ..)| input.is(*key)) {
            effects.push(command);
            return true;
        }
        let event = self.list.handle(input, self.tree.rows().len(), true);
        let Some(row) = self.chosen().cloned() else { return matches!(input, Input::Text(_)) };
        let opens =
            matches!(event, Some(ListEvent::Clicked | ListEvent::Activated)) || input.code() == Some(KeyCode::Enter);
        match (input, input.code(), row.fold) {
            (.., Some(is_open)) if opens => self.tree.set_fold(&row.path, !is_open),
            // One click only chooses a file, so that the bar's keys can then act on it.
            (.., None) if opens && event != Some(ListEvent::Clicked) => effects.push(FileEffect::Open(row.path)),
            (_, Some(KeyCode::Right), Some(false)) => self.tree.set_fold(&row.path, true),
            (_, Some(KeyCode::Left), Some(true)) => self.tree.set_fold(&row.path, false),
            (_, Some(KeyCode::Left), _) => self.reveal(folder_of(&row.path)),
            (&Input::Text(letter), ..) => self.go_to_initial(letter),
            _ => return event.is_some(),
        }
        true
    }

    fn go_to_initial(&mut self, letter: char) {
        let (rows, letter) = (self.tree.rows(), fuzzy::folded(&letter.to_string()));
        let mut later = (1..=rows.len()).map(|distance| (self.list.chosen + distance) % rows.len());
        self.list.chosen =
            later.find(|&index| fuzzy::folded(&rows[index].label).starts_with(&letter)).unwrap_or(self.list.chosen);
    }

    pub fn arrange(&mut self, context: Context) {
        let mut area = context.layout.files;
        take_top(&mut area, 1);
        take_right(&mut area, 1);
        self.list.arrange(area, self.tree.rows().len());
    }

    /// `active` is the file of the active tab.
    pub fn draw(&self, canvas: &mut Canvas, context: Context, active: Option<&Path>) {
        let (mut area, has_focus, root) = (context.layout.files, context.focus == Pane::Files, self.tree.root());
        if area.is_empty() {
            return;
        }
        canvas.divider(take_right(&mut area, 1));
        let title = readable(root.file_name().unwrap_or(root.as_os_str()));
        canvas.rule(take_top(&mut area, 1), &title, if has_focus { Slot::ActiveTab } else { Slot::Strong });
        if self.tree.rows().is_empty() {
            canvas.write(
                &mut Rect { height: 1, ..area },
                &format!(" {}", Msg::EmptyFolder.get(context.locale)),
                Slot::Faint,
            );
            return;
        }
        canvas.list(&self.list, has_focus, |canvas, index, mut place| {
            let row = &self.tree.rows()[index];
            let fold = row.fold.map_or("  ", |is_open| if is_open { "▾ " } else { "▸ " });
            let indent = " ".repeat((row.depth * 2).min(usize::from(place.width / 2)));
            canvas.write(&mut place, &format!("{indent}{fold}"), Slot::Accent);
            let slot = match row.fold {
                Some(_) => Slot::Accent,
                None if active == Some(&row.path) => Slot::Strong,
                None => Slot::Text,
            };
            canvas.write(&mut place, &row.label, slot);
        });
    }
}
