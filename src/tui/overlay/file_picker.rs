//! Choosing a file to open or to save as: by browsing, by part of its name, or by typing its path.

use std::collections::VecDeque;
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, Overlay, Reply, TAB, fuzzy, unused};
use crate::locale::{Msg, phrase};
use crate::tui::app::App;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::layout::take_top;
use crate::tui::line_input::LineInput;
use crate::tui::scroll::{List, ListEvent};
use crate::tui::theme::Slot;
use crate::tui::view::Canvas;

/// Subfolders are searched until one of these runs out, so that a huge or slow disk does not stall the editor.
const MAX_ENTRIES: usize = 5000;
const MAX_TIME: Duration = Duration::from_millis(60);

type OnPick = Box<dyn Fn(&mut App, &Path)>;

pub struct FilePicker {
    saves: bool,
    /// The name that saving starts with.
    suggested: String,
    folder: PathBuf,
    typed: LineInput,
    /// The folder that was listed, and what it holds. A folder's name ends in `/`.
    listing: (PathBuf, Vec<String>),
    /// `None` stands for the name exactly as typed.
    rows: Vec<Option<String>>,
    list: List,
    area: Rect,
    on_pick: OnPick,
}

/// A path as a person would write it: from the working folder or from `~`, where it is under one.
pub fn short_path(path: &Path) -> PathBuf {
    let under = |folder: Option<PathBuf>| Some(path.strip_prefix(folder?).ok()?.to_owned());
    let relative = under(std::env::current_dir().ok()).filter(|relative| !relative.as_os_str().is_empty());
    relative.or_else(|| Some(Path::new("~").join(under(std::env::home_dir())?))).unwrap_or_else(|| path.to_owned())
}

fn resolve(folder: &Path, typed: &str) -> PathBuf {
    let from_home =
        Path::new(typed).strip_prefix("~").ok().zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
    let mut resolved = PathBuf::new();
    for component in from_home.unwrap_or_else(|| folder.join(typed)).components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(component),
        }
    }
    resolved
}

/// A folder's own entries, folders first, and then the files beneath it.
fn list(folder: &Path) -> Vec<String> {
    let (started, mut names) = (Instant::now(), Vec::new());
    let mut pending = VecDeque::from([String::new()]);
    while let Some(prefix) = pending.pop_front().filter(|_| names.len() < MAX_ENTRIES && started.elapsed() < MAX_TIME) {
        let entries = folder.join(&prefix).read_dir().into_iter().flatten().flatten().take(MAX_ENTRIES * 4);
        let mut entries: Vec<(bool, String)> =
            entries.filter_map(|entry| Some((!entry.path().is_dir(), entry.file_name().into_string().ok()?))).collect();
        entries.sort_by_cached_key(|(is_file, name)| (*is_file, name.to_lowercase()));
        for (is_file, name) in entries {
            let path = format!("{prefix}{name}{}", if is_file { "" } else { "/" });
            if !is_file && !name.starts_with('.') && !folder.join(&prefix).join(&name).is_symlink() {
                pending.push_back(path.clone());
            }
            if prefix.is_empty() || (is_file && !name.starts_with('.')) {
                names.push(path);
            }
        }
    }
    names
}

impl FilePicker {
    pub fn opening(folder: PathBuf, on_pick: impl Fn(&mut App, &Path) + 'static) -> FilePicker {
        FilePicker::new(false, folder, "", Box::new(on_pick))
    }

    pub fn saving(folder: PathBuf, name: &str, on_pick: impl Fn(&mut App, &Path) + 'static) -> FilePicker {
        FilePicker::new(true, folder, name, Box::new(on_pick))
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

    /// What was typed, as the folders up to the last `/` and the name after it.
    fn split(&self) -> (String, String) {
        let mut folders = self.typed.text();
        if folders == "~" {
            folders.push('/');
        }
        let name = folders.split_off(folders.rfind('/').map_or(0, |slash| slash + 1));
        (folders, name)
    }

    fn refresh(&mut self) {
        let (folders, name) = self.split();
        let folder = resolve(&self.folder, &folders);
        if self.listing.0 != folder {
            self.listing = (folder.clone(), list(&folder));
        }
        let is_offered = |entry: &&String| {
            let is_own = !entry.trim_end_matches('/').contains('/');
            (is_own || !(name.is_empty() || self.saves)) && (!entry.starts_with('.') || name.starts_with('.'))
        };
        let up = folder.parent().map(|_| "../".to_owned());
        let entries: Vec<&String> = up.iter().chain(self.listing.1.iter().filter(is_offered)).collect();
        // While saving, the name is a new one, so the folder's entries stay in view to choose among.
        let pattern = if self.saves { "" } else { name.as_str() };
        self.rows = fuzzy::rank(pattern, entries.iter().map(|entry| entry.as_str()))
            .into_iter()
            .map(|index| Some(entries[index].clone()))
            .collect();
        let exact = self.rows.iter().position(|row| row.as_ref().is_some_and(|row| row.trim_end_matches('/') == name));
        match exact.filter(|_| !self.saves) {
            Some(index) => self.rows[..=index].rotate_right(1),
            None if !name.is_empty() => self.rows.insert(if self.saves { 0 } else { self.rows.len() }, None),
            None if !folders.is_empty() => self.rows.insert(0, None),
            None => {}
        }
        self.list.chosen = usize::from(self.typed.is_empty() && up.is_some() && self.rows.len() > 1);
    }

    /// A new file's name gets the suggested extension if it has none, or `typesty test` would not find it.
    fn typed_name(&self) -> String {
        let name = self.split().1;
        let is_bare = !name.is_empty() && !name.contains('.') && !self.listing.0.join(&name).exists();
        match Path::new(&self.suggested).extension().filter(|_| is_bare) {
            Some(extension) => format!("{name}.{}", extension.display()),
            None => name,
        }
    }

    fn pick(&mut self, app: &mut App) -> Reply {
        let name = self.split().1;
        let Some(row) = self.rows.get(self.list.chosen) else { return Reply::Stay };
        let path = resolve(&self.listing.0, row.as_ref().unwrap_or(&self.typed_name()));
        if row.is_none() && name.is_empty() && !path.is_dir() {
            app.warn(phrase!(NoSuchFolder, name = self.split().0));
            return Reply::Stay;
        }
        if !path.is_dir() {
            (self.on_pick)(app, &path);
            return Reply::Done;
        }
        self.typed =
            LineInput::new(if self.saves && row.is_some() && !name.is_empty() { &name } else { &self.suggested });
        self.folder = path;
        self.refresh();
        Reply::Stay
    }
}

impl Overlay for FilePicker {
    fn handle(&mut self, input: &Input, app: &mut App) -> Reply {
        match (self.list.handle(input, self.rows.len(), false), input.code()) {
            (Some(ListEvent::Activated), _) | (_, Some(KeyCode::Enter)) => return self.pick(app),
            (Some(_), _) => return Reply::Stay,
            (_, Some(KeyCode::Tab)) => {
                if let Some(Some(row)) = self.rows.get(self.list.chosen) {
                    self.typed.set(&(self.split().0 + row));
                }
            }
            (_, Some(KeyCode::Backspace)) if self.typed.is_empty() && !self.saves => _ = self.folder.pop(),
            _ if self.typed.handle_in(input, app) => {}
            _ => return unused(input, self.area),
        }
        self.refresh();
        Reply::Stay
    }

    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        self.area = app.layout.centred(72, 20);
        let mut inside =
            canvas.popup(self.area, if self.saves { Msg::TitleSaveAs } else { Msg::TitleOpen }.get(app.locale));
        let folder = self.listing.0.display().to_string();
        let cut = folder.chars().count().saturating_sub(usize::from(inside.width).saturating_sub(1));
        let shown: String = (cut > 0).then_some('…').into_iter().chain(folder.chars().skip(cut)).collect();
        canvas.write(&mut take_top(&mut inside, 1), &shown, Slot::Faint);
        let mut row = take_top(&mut inside, 1);
        canvas.write(&mut row, "> ", Slot::Accent);
        canvas.field(row, &self.typed, Msg::TypeNameOrPath.get(app.locale), true);
        let as_typed = match self.typed_name() {
            name if name.is_empty() => phrase!(EnterFolder, name = self.split().0),
            name if self.saves => phrase!(SaveAsTyped, name = name),
            name => phrase!(CreateAsTyped, name = name),
        }
        .render(app.locale);
        canvas.list(inside, &mut self.list, self.rows.len(), true, |canvas, index, mut row| {
            let (text, slot) = match &self.rows[index] {
                Some(entry) => (entry, if entry.ends_with('/') { Slot::Accent } else { Slot::Popup }),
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
