//! Typesty: a terminal editor and runner for five small teaching languages.
//!
//! The product is the command line, so the library offers only its entry point.
//! `docs/architecture.md` maps the modules.
#![deny(unsafe_code)]

mod cli;
mod diagnostic;
mod editor;
#[cfg(any(test, fuzzing))]
mod exercise;
mod grading;
mod ide;
mod ir;
mod lang;
mod locale;
mod report;
mod runner;
mod source;
mod sys;
#[cfg(test)]
mod testing;
mod tui;
mod vm;

#[cfg(fuzzing)]
pub use exercise::exercise;

/// Carries out this process's command line.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
