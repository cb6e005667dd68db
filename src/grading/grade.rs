//! How one program did.

use std::time::Duration;

use crate::diagnostic::{Code, Diagnostic, StyledLine};
use crate::locale::{Locale, Msg, Phrase};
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
    /// A case's code does not fit the program: a function is missing, or has another signature.
    CannotCall,
    NoProgram,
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
    pub fn of_failure(error: &Diagnostic) -> Verdict {
        match error.code {
            Code::TimedOut => Verdict::TimedOut,
            Code::OutOfMemory => Verdict::OutOfMemory,
            Code::TooMuchOutput => Verdict::TooMuchOutput,
            _ => Verdict::RunFailed,
        }
    }

    /// The status and the reason that scripts see, and the reason that people do.
    pub fn names(self) -> (&'static str, Option<&'static str>, Option<Msg>) {
        let failed = |reason: &'static str, words: Msg| ("failed", Some(reason), Some(words));
        match self {
            Verdict::Passed => ("passed", None, None),
            Verdict::Blessed => ("blessed", None, None),
            Verdict::Skipped => ("skipped", Some("no-expected-output"), Some(Msg::VerdictSkipped)),
            Verdict::WrongOutput => failed("wrong-output", Msg::VerdictWrongOutput),
            Verdict::Refused => failed("errors", Msg::VerdictRefused),
            Verdict::RunFailed => failed("runtime-error", Msg::TitleRuntime),
            Verdict::TimedOut => failed("timeout", Msg::VerdictTimedOut),
            Verdict::OutOfMemory => failed("memory-limit", Msg::VerdictOutOfMemory),
            Verdict::TooMuchOutput => failed("output-limit", Msg::VerdictTooMuchOutput),
            Verdict::CannotCall => failed("cannot-call", Msg::VerdictCannotCall),
            Verdict::NoProgram => failed("no-program", Msg::VerdictNoProgram),
            Verdict::FileError => failed("file-error", Msg::VerdictFileError),
        }
    }

    /// Empty for a pass.
    pub fn reason(self, locale: Locale) -> &'static str {
        self.words().map_or("", |words| words.get(locale))
    }

    pub fn words(self) -> Option<Msg> {
        self.names().2
    }

    pub fn is_failure(self) -> bool {
        !matches!(self, Verdict::Passed | Verdict::Blessed | Verdict::Skipped)
    }
}
