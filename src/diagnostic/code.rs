//! The stable codes, generated from `locales/errors/`.
//!
//! A code is `E` or `W`, a digit for its kind, and a number that is never reused.

use crate::locale::{Msg, Translations};

include!(concat!(env!("OUT_DIR"), "/codes.rs"));

#[derive(Debug)]
pub struct Entry {
    pub code: Code,
    pub id: &'static str,
    pub message: Translations,
    pub hint: Translations,
    pub about: Translations,
    /// The language of the two examples, and the input they are given.
    pub language: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "the test of the examples reads it"))]
    pub input: &'static str,
    pub wrong: &'static str,
    pub right: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lexical,
    Syntax,
    Semantic,
    Runtime,
}

impl Severity {
    pub fn id(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

impl Kind {
    pub fn id(self) -> &'static str {
        match self {
            Kind::Lexical => "lexical",
            Kind::Syntax => "syntax",
            Kind::Semantic => "semantic",
            Kind::Runtime => "runtime",
        }
    }
}

impl Code {
    pub fn all() -> impl Iterator<Item = Code> {
        TABLE.iter().map(|entry| entry.code)
    }

    pub fn from_id(id: &str) -> Option<Code> {
        Code::all().find(|code| code.id().eq_ignore_ascii_case(id))
    }

    pub fn entry(self) -> &'static Entry {
        &TABLE[self as usize]
    }

    pub fn id(self) -> &'static str {
        self.entry().id
    }

    pub fn severity(self) -> Severity {
        if self.id().starts_with('W') { Severity::Warning } else { Severity::Error }
    }

    pub fn kind(self) -> Kind {
        match self.id().as_bytes()[1] {
            b'1' => Kind::Lexical,
            b'2' => Kind::Syntax,
            b'3' => Kind::Semantic,
            _ => Kind::Runtime,
        }
    }

    /// "syntax error", "warning" and so on.
    pub fn title(self) -> Msg {
        match (self.severity(), self.kind()) {
            (Severity::Warning, _) => Msg::TitleWarning,
            (_, Kind::Lexical) => Msg::TitleLexical,
            (_, Kind::Syntax) => Msg::TitleSyntax,
            (_, Kind::Semantic) => Msg::TitleSemantic,
            (_, Kind::Runtime) => Msg::TitleRuntime,
        }
    }

    /// The kind as one word, for a table.
    pub fn short_title(self) -> Msg {
        match (self.severity(), self.kind()) {
            (Severity::Warning, _) => Msg::TitleWarning,
            (_, Kind::Lexical) => Msg::KindLexical,
            (_, Kind::Syntax) => Msg::KindSyntax,
            (_, Kind::Semantic) => Msg::KindSemantic,
            (_, Kind::Runtime) => Msg::KindRuntime,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::locale::tests::assert_complete;

    #[test]
    fn every_code_is_unique_and_complete_in_both_languages() {
        for code in Code::all() {
            let entry = code.entry();
            assert_eq!(Code::from_id(entry.id), Some(code), "{} stands twice", entry.id);
            [entry.message, entry.hint, entry.about].into_iter().for_each(assert_complete);
        }
    }
}
