//! How one program did.

use std::time::Duration;

use crate::diagnostic::{Diagnostic, StyledLine};
use crate::locale::Phrase;
use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    Blessed,
    Skipped,
    WrongOutput,
    Refused,
    RunFailed,
    TimedOut,
    OutOfMemory,
    TooMuchOutput,
    /// The program, or a file that goes with it, could not be read or written.
    FileError,
}

pub struct Grade {
    pub file: String,
    pub verdict: Verdict,
    pub time: Duration,
    /// The diff or the error.
    pub details: Vec<StyledLine>,
    /// The errors that `details` shows, and the text that they point into, which is empty if there are none.
    pub errors: Vec<Diagnostic>,
    pub source: Source,
    /// About stray bytes in the program and the files beside it.
    pub warnings: Vec<Phrase>,
}

impl Verdict {
    pub fn is_failure(self) -> bool {
        !matches!(self, Verdict::Passed | Verdict::Blessed | Verdict::Skipped)
    }
}
