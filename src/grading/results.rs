//! What students handed in, and how each did.

use std::time::Duration;

use super::{Assignment, Verdict, total};
use crate::diagnostic::StyledLine;
use crate::locale::Phrase;
use crate::source::Decoded;

pub struct Submission {
    pub student: String,
    /// Moodle's number for the participant.
    pub id: Option<String>,
    pub programs: Vec<HandedIn>,
    /// Why each of the other files is of no use.
    pub problems: Vec<Phrase>,
}

pub struct HandedIn {
    /// Its path within the student's entry. Its extension gives the language.
    pub file: String,
    pub decoded: Decoded,
}

/// A student's row.
#[derive(Clone, Debug)]
pub struct Marks {
    pub student: String,
    pub id: Option<String>,
    /// The program that counts, and its text.
    pub file: Option<String>,
    pub code: String,
    /// What holds for the whole submission, such as why it has no program. It may be empty.
    pub message: String,
    /// One for each of the assignment's cases, in order, also when there is no program.
    pub cases: Vec<CaseMark>,
}

#[derive(Clone, Debug)]
pub struct CaseMark {
    pub verdict: Verdict,
    pub score: f64,
    /// The difference or the error, also for a hidden case.
    pub details: Vec<StyledLine>,
    pub time: Duration,
}

impl Marks {
    pub fn is_full(&self, assignment: &Assignment) -> bool {
        self.file.is_some() && self.score() == assignment.max_score()
    }

    /// Whether it fails as a whole, by having no program or one with errors.
    pub fn ran_nothing(&self) -> bool {
        self.cases.iter().all(|case| matches!(case.verdict, Verdict::NoProgram | Verdict::Refused))
    }

    pub fn score(&self) -> f64 {
        total(self.cases.iter().map(|case| case.score))
    }
}
