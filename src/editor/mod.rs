//! Documents, views on them, and everything that can be done to them, with no terminal in sight.
//!
//! Positions are byte offsets, the same unit as the checker's spans and tree-sitter's nodes.

mod breakpoints;
mod columns;
mod document;
mod editing;
mod file;
mod file_search;
mod history;
mod lines;
mod listing;
mod movement;
mod replacement;
mod rows;
mod search;
mod selection;
pub mod storage;
mod strays;
mod syntax;
mod template;
mod text;
mod transaction;
mod tree;
mod typing;
mod view;
mod wrapping;

pub use columns::{Cell, cell_of};
pub use document::{Document, Version};
pub use editing::{Editing, Viewed};
pub use file::{DiskChange, SaveError};
pub use file_search::{FileMatches, FileSearch};
pub use listing::{Entry, list_folder, nearest_folder, project_folder, readable, short_name, ways_out, with_extension};
pub use movement::Motion;
pub use rows::{Row, RowMap};
pub use search::{Query, Search};
pub use selection::Selection;
pub use syntax::Parsed;
pub use text::Text;
pub use tree::{FileTree, TreeRow};
pub use view::{Reveal, View};

#[cfg(test)]
mod tests;
