//! Popups and prompts: a stack of components, of which the top one gets the input.

mod dialog;
mod file_picker;
mod find;
mod fuzzy;
mod page;
mod picker;
mod prompt;
mod table;
mod tree;

pub use dialog::Dialog;
pub use file_picker::FilePicker;
pub use find::{FindBar, Finding};
pub use page::help;
pub use picker::{Item, Picker, palette};
pub use prompt::Prompt;
use ratatui::layout::Rect;
pub use table::TablePopup;
pub use tree::TreePopup;

use super::app::App;
use super::key::{Input, Key, KeyCode};
use super::view::Canvas;
use crate::locale::Msg;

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

pub trait Overlay {
    /// Esc never arrives here: it always dismisses.
    fn handle(&mut self, input: &Input, app: &mut App) -> Reply;

    fn draw(&mut self, canvas: &mut Canvas, app: &App);

    /// What the key bar shows while it is on top.
    fn keys(&self) -> Vec<(Key, Msg)>;

    /// Undoes whatever it changed while it was open.
    fn dismiss(&mut self, _app: &mut App) {}

    /// Whether it has to be answered before any command.
    fn is_modal(&self) -> bool {
        false
    }
}

const ENTER: Key = Key::plain(KeyCode::Enter);
const ESCAPE: Key = Key::plain(KeyCode::Esc);
const TAB: Key = Key::plain(KeyCode::Tab);
const EXPORT: Key = Key::ctrl('s');

/// What is left for a popup to say about an input that it does not use: a click outside closes it.
fn unused(input: &Input, area: Rect) -> Reply {
    if input.press().is_some_and(|position| !area.contains(position)) { Reply::Dismiss } else { Reply::Pass }
}
