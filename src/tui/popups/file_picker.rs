//! Choosing a file to open or to save as: by browsing, by part of its name, or by typing its path.

use std::path::{Component, Path, PathBuf, is_separator};

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, Popup, Reply, Scene, TAB, below, unused};
use crate::editor::{Entry, list_folder, readable, ways_out, with_extension};
use crate::locale::{Msg, phrase};
use crate::tui::effect::{Effect, Effects, FileEffect, Then};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_top;
use crate::tui::widgets::{Canvas, Context, LineInput, List, ListEvent, fuzzy};

type OnPick = Box<dyn Fn(PathBuf) -> FileEffect>;

pub struct FilePicker {
    saves: bool,
    /// The name that saving starts with.
    suggested: String,
    folder: PathBuf,
    typed: LineInput,
    /// The folder that was listed, and what it holds.
    listing: (PathBuf, Vec<Entry>),
    /// `None` stands for the name exactly as typed.
    rows: Vec<Option<Entry>>,
    list: List,
    area: Rect,
    on_pick: OnPick,
}

fn resolve(folder: &Path, typed: &Path) -> PathBuf {
    let from_home = typed.strip_prefix("~").ok().zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
    let mut resolved = PathBuf::new();
    for component in from_home.unwrap_or_else(|| folder.join(typed)).components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(component),
        }
    }
    resolved
}

impl FilePicker {
    pub fn opening(folder: PathBuf) -> FilePicker {
        FilePicker::new(false, folder, "", Box::new(FileEffect::Open))
    }

    pub fn saving(folder: PathBuf, name: &str, then: Then) -> FilePicker {
        FilePicker::new(true, folder, name, Box::new(move |path| FileEffect::SaveAs(path, then)))
    }

    fn new(saves: bool, folder: PathBuf, name: &str, on_pick: OnPick) -> FilePicker {
        let (typed, listing, rows) = (LineInput::new(name), Default::default(), Vec::new());
        let mut picker = FilePicker {
            saves,
            suggested: name.to_owned(),
            folder,
            typed,
            listing,
            rows,
            list: List::default(),
            area: Rect::ZERO,
            on_pick,
        };
        picker.refresh();
        picker
    }

    /// What was typed, as the folders up to the last separator and the name after it.
    fn split(&self) -> (String, String) {
        let mut folders = self.typed.text();
        // Explorer's "Copy as path" puts it in quotes, which no name there can hold.
        if cfg!(windows) {
            folders.retain(|character| character != '"');
        }
        let is_drive = folders.ends_with(':') && Path::new(&folders).parent().is_none();
        if folders == "~" || is_drive {
            folders.push('/');
        }
        let name = folders.split_off(folders.rfind(is_separator).map_or(0, |slash| slash + 1));
        (folders, name)
    }

    fn refresh(&mut self) {
        let (folders, name) = self.split();
        let folder = resolve(&self.folder, Path::new(&folders));
        if self.listing.0 != folder {
            self.listing = (folder.clone(), list_folder(&folder));
        }
        let is_offered = |entry: &&Entry| {
            let is_own = !entry.label.trim_end_matches('/').contains('/');
            (is_own || !(name.is_empty() || self.saves)) && (!entry.label.starts_with('.') || name.starts_with('.'))
        };
        let exits = ways_out(&folder);
        let entries: Vec<&Entry> = exits.iter().chain(self.listing.1.iter().filter(is_offered)).collect();
        // While saving, the name is a new one, so the folder's entries stay in view to choose among.
        let pattern = if self.saves { "" } else { name.as_str() };
        self.rows = fuzzy::rank(pattern, entries.iter().map(|entry| entry.label.as_str()))
            .into_iter()
            .map(|index| Some(entries[index].clone()))
            .collect();
        // A folder may hold more than is listed.
        let is_listed =
            |row: &Option<Entry>| row.as_ref().is_some_and(|entry| entry.label.trim_end_matches('/') == name);
        if !self.saves && !name.is_empty() && !self.rows.iter().any(is_listed) && folder.join(&name).exists() {
            self.rows.push(Some(Entry { label: name.clone(), path: name.clone().into() }));
        }
        let exact = self.rows.iter().position(is_listed);
        match exact.filter(|_| !self.saves) {
            Some(index) => self.rows[..=index].rotate_right(1),
            None if !name.is_empty() => self.rows.insert(if self.saves { 0 } else { self.rows.len() }, None),
            None if !folders.is_empty() => self.rows.insert(0, None),
            None => {}
        }
        self.list.chosen = if self.typed.is_empty() && self.rows.len() > exits.len() { exits.len() } else { 0 };
    }

    fn typed_name(&self) -> String {
        let name = self.split().1;
        match Path::new(&self.suggested).extension().filter(|_| !self.listing.0.join(&name).exists()) {
            Some(extension) => with_extension(&name, &readable(extension)),
            None => name,
        }
    }

    fn pick(&mut self, effects: &mut Effects) -> Reply {
        let name = self.split().1;
        let Some(row) = self.rows.get(self.list.chosen) else { return Reply::Stay };
        let typed = self.typed_name();
        // The listed file of that name may be spelt with other bytes.
        let entry = row.as_ref().or_else(|| self.listing.1.iter().find(|entry| entry.label == typed));
        let path = entry.map_or_else(
            || resolve(&self.listing.0, Path::new(&typed)),
            |entry| resolve(&self.listing.0.join(&entry.path), Path::new("")),
        );
        if row.is_none() && name.is_empty() && !path.is_dir() {
            let name = self.split().0;
            effects.push(Effect::Warn(if self.saves {
                phrase!(NoSuchFolderYet, name = name)
            } else {
                phrase!(NoSuchFolder, name = name)
            }));
            return Reply::Stay;
        }
        if !path.is_dir() {
            effects.push((self.on_pick)(path));
            return Reply::Done;
        }
        self.typed =
            LineInput::new(if self.saves && row.is_some() && !name.is_empty() { &name } else { &self.suggested });
        self.folder = path;
        self.refresh();
        Reply::Stay
    }
}

impl Popup for FilePicker {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        match (self.list.handle(input, self.rows.len(), false), input.code()) {
            (Some(ListEvent::Activated), _) | (_, Some(KeyCode::Enter)) => return self.pick(effects),
            (Some(_), _) => return Reply::Stay,
            (_, Some(KeyCode::Tab)) => match self.rows.get(self.list.chosen) {
                // A folder whose name cannot be typed is entered instead.
                Some(Some(entry)) if entry.label.contains('/') && Path::new(&entry.label) != entry.path => {
                    return self.pick(effects);
                }
                Some(Some(entry)) => self.typed.set(&(self.split().0 + &entry.label)),
                _ => {}
            },
            (_, Some(KeyCode::Backspace)) if self.typed.is_empty() && !self.saves => _ = self.folder.pop(),
            _ if self.typed.handle(input, scene.context) => {}
            _ => return unused(input, self.area),
        }
        self.refresh();
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        self.area = context.layout.centred(72, 20);
        self.list.arrange(below(self.area, 2), self.rows.len());
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let mut inside =
            canvas.popup(self.area, if self.saves { Msg::TitleSaveAs } else { Msg::TitleOpen }.get(context.locale));
        let folder = readable(self.listing.0.as_os_str());
        let cut = folder.chars().count().saturating_sub(usize::from(inside.width).saturating_sub(1));
        let shown: String = (cut > 0).then_some('…').into_iter().chain(folder.chars().skip(cut)).collect();
        canvas.write(&mut take_top(&mut inside, 1), &shown, Slot::Faint);
        let mut row = take_top(&mut inside, 1);
        canvas.write(&mut row, "> ", Slot::Accent);
        canvas.field(row, &self.typed, Msg::TypeNameOrPath.get(context.locale), true);
        let as_typed = match self.typed_name() {
            name if name.is_empty() => phrase!(EnterFolder, name = self.split().0),
            name if self.saves => phrase!(SaveAsTyped, name = name),
            name => phrase!(CreateAsTyped, name = name),
        }
        .render(context.locale);
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let (text, slot) = match &self.rows[index] {
                Some(Entry { label, .. }) => (label, if label.ends_with('/') { Slot::Accent } else { Slot::Popup }),
                None => (&as_typed, Slot::Success),
            };
            canvas.write(&mut row, text, slot);
        });
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![
            (ENTER, if self.saves { Msg::ChoiceSave } else { Msg::BarOpen }),
            (TAB, Msg::BarComplete),
            (ESCAPE, Msg::ChoiceCancel),
        ]
    }
}
