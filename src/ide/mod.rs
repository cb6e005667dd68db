//! Questions about an analysed program, with no terminal and no I/O. Positions are byte offsets in its source.

mod completion;
mod format;
mod names;
mod rename;
mod statements;
#[cfg(test)]
mod tests;

pub use completion::{Completion, completions};
pub use format::{Formatted, format};
pub use names::{definition, describe, reference_at};
pub use rename::{RenameError, rename};
pub use statements::statement_from;
