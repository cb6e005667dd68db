//! Popups and prompts. They form a stack, of which the top one gets the input.

mod cases;
mod dialog;
mod file_picker;
mod find;
mod find_in_files;
mod manual;
mod menus;
mod page;
mod picker;
mod prompt;
mod table;
mod trace;
mod tree;
mod versions;

pub use cases::CasesPopup;
pub use dialog::Dialog;
pub use file_picker::FilePicker;
pub use find::FindBar;
pub use find_in_files::FindInFiles;
pub use manual::Manual;
pub use menus::Menus;
pub use page::{Page, help};
pub use picker::{Item, Picker, palette};
pub use prompt::Prompt;
use ratatui::layout::Rect;
pub use table::TablePopup;
pub use trace::TracePopup;
pub use tree::TreePopup;
pub use versions::VersionsPopup;

use super::effect::Effects;
use super::key::{Input, Key, KeyCode};
use super::tab::Tab;
use super::widgets::layout::Pane;
use super::widgets::{Canvas, Context};
use crate::editor::Search;
use crate::locale::Msg;
use crate::runner::Transcript;

/// What lies beneath a popup, for it to read.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub context: Context<'a>,
    pub tab: &'a Tab,
    pub transcript: &'a Transcript,
    pub is_running: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Stay,
    /// It has done its job, and closes.
    Done,
    /// It closes with nothing done.
    Dismiss,
    /// It closes, and the input goes to what is beneath.
    DismissAndPass,
    /// The input is not for it. If that is a command that works over popups, the popup closes and the command runs.
    Pass,
}

pub trait Popup {
    /// Esc never arrives here: it always dismisses.
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply;

    /// Called once the effects of its last input have been applied, if it is still on top.
    fn catch_up(&mut self, _scene: Scene, _effects: &mut Effects) {}

    /// Takes its place on the screen, before it is drawn.
    fn arrange(&mut self, _context: Context) {}

    fn draw(&self, canvas: &mut Canvas, scene: Scene);

    /// What the key bar shows while it is on top.
    fn keys(&self) -> Vec<(Key, Msg)>;

    /// Undoes whatever it changed while it was open.
    fn dismiss(&mut self, _effects: &mut Effects) {}

    /// Whether it has to be answered before any command.
    fn is_modal(&self) -> bool {
        false
    }

    /// The matches that it wants shown in a pane.
    fn search_in(&self, _pane: Pane, _tab: &Tab) -> Option<&Search> {
        None
    }
}

const ENTER: Key = Key::plain(KeyCode::Enter);
const ESCAPE: Key = Key::plain(KeyCode::Esc);
const TAB: Key = Key::plain(KeyCode::Tab);
const CASE: Key = Key::alt('c');
const REGEX: Key = Key::alt('r');
const EXPORT: Key = Key::ctrl('s');

/// What is left for a popup to say about an input that it does not use: a click outside closes it.
fn unused(input: &Input, area: Rect) -> Reply {
    if input.press().is_some_and(|position| !area.contains(position)) { Reply::Dismiss } else { Reply::Pass }
}

/// The rows beneath a popup's first few.
fn below(area: Rect, rows: u16) -> Rect {
    let mut rest = super::widgets::inside_popup(area);
    super::widgets::layout::take_top(&mut rest, rows);
    rest
}
