//! Questions about an analysed program, with no terminal and no I/O. Positions are byte offsets in its source.

mod completion;
mod fixes;
mod format;
pub mod manual;
mod names;
mod rename;
mod signature;
mod statements;
mod templates;
#[cfg(test)]
mod tests;

pub use completion::{Completion, completions};
pub use fixes::{fixes_near, sure_fixes};
#[cfg(any(test, fuzzing))]
pub use format::Formatted;
pub use format::format;
pub use names::{declaration_of, definition, describe, reference_at, uses};
pub use rename::{RenameError, rename};
pub use signature::{SIGNATURE_CONTEXT, Signature, signature};
pub use statements::statement_from;
pub use templates::Expansion;

/// One level of indentation, where no setting says otherwise.
pub const INDENT: &str = "    ";
