//! The lowest layer: pieces that draw and take keys, and know nothing of tabs, runs or the app.

mod ascii;
mod canvas;
mod clicks;
mod context;
pub mod fuzzy;
pub mod layout;
mod line_input;
mod list;
pub mod wrap;

pub use ascii::in_ascii;
pub use canvas::{Button, Canvas, Drawn, inside_popup, width_of};
pub use clicks::{Clicks, Press};
pub use context::Context;
pub use line_input::{LineInput, deletion_of, motion_of};
pub use list::{List, ListEvent, rows_moved};
