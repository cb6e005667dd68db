//! The rows above and below the panes.

mod keys;
mod message;
mod status;
mod tabs;

pub use keys::{Situation, draw_keys};
pub use message::{MessageLine, Notice};
pub use status::draw_status;
pub use tabs::TabBar;
