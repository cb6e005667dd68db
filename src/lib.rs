//! Typesty: a terminal editor and runner for five small teaching languages.
//!
//! The product is the command line, so the library offers only its entry point.
//! `docs/architecture.md` maps the modules.
#![deny(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod cli;
mod diagnostic;
mod editor;
mod grading;
mod ide;
mod ir;
mod lang;
mod locale;
mod lsp;
mod report;
mod runner;
mod source;
mod sys;
#[cfg(any(test, fuzzing))]
mod testing;
mod tui;
mod vm;

#[cfg(fuzzing)]
pub use testing::{engines::compare_engines, exercise::exercise};

/// Carries out this process's command line.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
