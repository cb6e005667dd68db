//! Beta: three types, and conversions that never fail.

mod lexer;
mod parser;
mod rules;

pub use lexer::{VOCABULARY, recognises, scan};
pub use parser::GRAMMAR;
pub use rules::Beta;
