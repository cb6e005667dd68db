//! The parts of the screen that are always there. Each owns its state, its keys and its drawing.

pub mod bars;
mod code;
mod console;
mod files;
mod inspector;
#[cfg(test)]
mod tests;

pub use code::{CodePane, Decorations};
pub use console::ConsolePane;
pub use files::FilesPane;
pub use inspector::InspectorPane;
