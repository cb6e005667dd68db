//! Words and habits from Spanish, PSeInt and other programming languages.
//!
//! Nothing here runs for a program that is right. In a wrong one, the slips are recognised on the tokens, the text is
//! rewritten as it was meant, and what is still wrong with that is reported at its place in the original. So a slip
//! gives one error, and hides no other.

mod blocks;
mod declarations;
mod expressions;
mod finder;
mod functions;
mod input;
mod labels;
mod loops;
mod meaning;
mod names;
mod output;
mod preamble;
mod repair;
mod signs;
mod slip;
mod spelling;
#[cfg(test)]
mod tests;

pub use spelling::Family;

use super::{Analysis, Language};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// At the size that people type, nobody notices a second pass. A longer text keeps the errors of the first.
const MAX_BYTES: usize = 64 << 10;

/// Only the slips, for a text that is not a whole program.
pub fn slips_in(source: Source, language: &'static Language) -> Vec<Diagnostic> {
    if source.text.len() > MAX_BYTES {
        return Vec::new();
    }
    let first = Analysis::as_written(source, language);
    finder::find(&first).iter().map(|slip| slip.diagnostic(&first)).collect()
}

/// The diagnostics of a program with errors, told in terms of its slips. None if it has no slip.
pub fn explain(first: &Analysis) -> Option<Vec<Diagnostic>> {
    if first.source.text.len() > MAX_BYTES || !signs::has_signs(first) {
        return None;
    }
    let slips = finder::find(first);
    if slips.is_empty() {
        return None;
    }
    let repair = repair::Repair::new(&first.source.text, &slips);
    let second = Analysis::as_written(Source::new("", repair.text.clone()), first.language);
    let remaining = second.diagnostics.into_iter().filter_map(|diagnostic| repair.restore(diagnostic));
    // A new warning could be about code that nobody wrote.
    let is_known =
        |warning: &Diagnostic| first.diagnostic_at(warning.span).is_some_and(|known| known.code == warning.code);
    let mut diagnostics: Vec<_> = slips.iter().map(|slip| slip.diagnostic(first)).collect();
    diagnostics.extend(remaining.filter(|diagnostic| diagnostic.is_error() || is_known(diagnostic)));
    Some(diagnostics)
}
