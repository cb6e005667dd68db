//! Eulang: value semantics, structs, unions, pointers and references.

mod builtins;
mod lexer;
mod operators;
mod parser;
mod places;
mod records;
mod rules;
mod sizes;
mod state;
mod types;

pub use lexer::{VOCABULARY, recognises, scan};
pub use parser::GRAMMAR;
pub use rules::Eulang;
