//! An assignment: the cases that a program is held to, as a teacher writes them in TOML.

mod beside;
mod fields;
mod read;
#[cfg(test)]
mod tests;

pub use beside::assignment_beside;

use std::path::PathBuf;

use super::Comparison;
use crate::lang::Language;
use crate::runner::Budget;

#[derive(Clone, Debug)]
pub struct Assignment {
    pub name: String,
    /// Otherwise each file's own.
    pub language: Option<&'static Language>,
    /// For each case.
    pub budget: Budget,
    /// At least one, and no two with the same name.
    pub cases: Vec<Case>,
    /// Those that its cases name, which are no student's.
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub action: Action,
    /// With LF line ends and composed accents, as `expected` is.
    pub input: String,
    pub expected: String,
    pub comparison: Comparison,
    /// Whether the prompts of `input` count as output.
    pub prompts: bool,
    pub points: f64,
    /// Students are told only its name and its verdict.
    pub hidden: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    WholeProgram,
    /// An expression, whose value is printed.
    Call(String),
    /// Statements.
    Code(String),
}

impl Action {
    pub fn code(&self) -> Option<&str> {
        match self {
            Action::WholeProgram => None,
            // With a `;` it would be a statement, whose value is dropped.
            Action::Call(call) => Some(call.trim_end().trim_end_matches(';')),
            Action::Code(code) => Some(code),
        }
    }
}

impl Assignment {
    pub fn max_score(&self) -> f64 {
        total(self.cases.iter().map(|case| case.points))
    }
}

/// A sum of points, without the noise that `0.1 + 0.2` leaves.
pub fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, points| sum + points) * 1e9).round() / 1e9
}
