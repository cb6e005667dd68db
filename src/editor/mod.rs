//! Documents and everything that can be done to them, with no terminal in sight.
//!
//! Positions are byte offsets, the same unit as the checker's spans and tree-sitter's nodes.

mod breakpoints;
mod columns;
mod document;
mod file;
mod history;
mod lines;
mod listing;
mod movement;
mod replacement;
mod search;
pub mod storage;
mod strays;
mod syntax;
mod text;
mod transaction;
mod typing;

pub use columns::{Cell, cell_of};
pub use document::{Document, Selection, Version};
pub use file::{DiskChange, SaveError};
pub use listing::{Entry, list_folder, nearest_folder, readable, short_name};
pub use movement::Motion;
pub use search::{Query, Search};
pub use syntax::Parsed;
pub use text::Text;

#[cfg(test)]
mod tests;
