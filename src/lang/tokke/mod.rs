//! Tokke: sized numbers, bit operators and arrays that are freed by hand.

mod builtins;
mod lexer;
mod operators;
mod parser;
mod rules;
mod strings;

pub use lexer::{VOCABULARY, recognises, scan};
pub use parser::GRAMMAR;
pub use rules::Tokke;
