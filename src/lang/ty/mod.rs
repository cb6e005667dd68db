//! Typesty and TypeWise: two dialects with one grammar.

mod builtins;
mod entry;
mod lexer;
mod operators;
mod parser;
mod rules;
mod type_names;

pub use lexer::{VOCABULARY, has_entry_point, scan};
pub use parser::GRAMMAR;
pub use rules::Dialect;
