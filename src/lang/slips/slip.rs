//! One slip: where it is, what to write instead, and the error that says so.

use super::meaning::{Meaning, look_up};
use crate::diagnostic::{Code, Diagnostic, Fix, diagnostic};
use crate::lang::Analysis;
use crate::locale::{Msg, Phrase, phrase};
use crate::source::Span;
use crate::source::visible::shorten;

/// A name that no program declares. As a type or a value it fits everywhere, as whatever has an error does.
pub const UNKNOWN: &str = "Unknowable";

pub struct Change {
    pub span: Span,
    pub text: String,
    /// What the second pass reads, where `text` is a guess that could bring errors of its own.
    pub stand_in: Option<String>,
}

pub enum Remedy {
    Write(String),
    Remove,
    /// The language has nothing like it. The changes only serve the second pass.
    Lacking(Msg),
    NoInput,
}

pub struct Slip {
    pub span: Span,
    pub remedy: Remedy,
    pub changes: Vec<Change>,
    pub is_spanish: bool,
    pub is_certain: bool,
}

impl Slip {
    pub fn new(span: Span, remedy: Remedy) -> Slip {
        let is_certain = matches!(remedy, Remedy::Write(_) | Remedy::Remove);
        Slip { span, remedy, changes: Vec::new(), is_spanish: false, is_certain }
    }

    pub fn replace(span: Span, text: &str) -> Slip {
        Slip::new(span, Remedy::Write(text.trim().to_owned())).change(span, text)
    }

    pub fn change(mut self, span: Span, text: &str) -> Slip {
        if span.start < span.end || !text.is_empty() {
            self.changes.push(Change { span, text: text.to_owned(), stand_in: None });
        }
        self
    }

    /// Makes the last change a guess, if there is a stand-in for it.
    pub fn guessing(mut self, stand_in: Option<String>) -> Slip {
        if let (Some(change), Some(_)) = (self.changes.last_mut(), &stand_in) {
            change.stand_in = stand_in;
            self.is_certain = false;
        }
        self
    }

    pub fn certain_if(mut self, is_certain: bool) -> Slip {
        self.is_certain &= is_certain;
        self
    }

    pub fn diagnostic(&self, first: &Analysis) -> Diagnostic {
        let written = first.source.slice(self.span).lines().next().unwrap_or_default();
        let (found, language) = (&*shorten(written, 50), first.language.name);
        match &self.remedy {
            Remedy::Write(wanted) => {
                let wanted = &*shorten(wanted.lines().next().unwrap_or_default(), 90);
                let error = if self.is_spanish {
                    diagnostic!(SpanishWord, self.span, found = found, language = language, wanted = wanted)
                } else if let Some(known) = self.known_error(first, found, wanted) {
                    known
                } else {
                    diagnostic!(ForeignHabit, self.span, found = found, language = language, wanted = wanted)
                };
                error.with_fix(self.fix(phrase!(FixReplace, text = wanted)))
            }
            Remedy::Remove => diagnostic!(NotNeeded, self.span, found = found, language = language)
                .with_fix(self.fix(phrase!(FixRemove, text = found))),
            Remedy::Lacking(hint) => {
                diagnostic!(NoSuchConstruct, self.span, found = found, language = language).with_hint(*hint)
            }
            Remedy::NoInput => diagnostic!(NoInput, self.span, found = found, language = language),
        }
    }

    /// The first pass's error, where that already names this very word. Scripts know those by their codes.
    fn known_error(&self, first: &Analysis, found: &str, wanted: &str) -> Option<Diagnostic> {
        let known = first.diagnostic_at(self.span)?;
        let is_renamed =
            self.changes.len() == 1 && look_up(found).is_some_and(|word| word.meaning != Meaning::Variable);
        match known.code {
            Code::MisspeltOperator => Some(diagnostic!(MisspeltOperator, self.span, found = found, wanted = wanted)),
            Code::UnknownType | Code::UnknownFunction | Code::UnknownVariable if is_renamed => {
                let hint = phrase!(HintCalledHere, name = wanted, language = first.language.name);
                Some(Diagnostic::new(known.code, known.span, known.arguments.clone()).with_hint(hint))
            }
            _ => None,
        }
    }

    fn fix(&self, title: Phrase) -> Fix {
        let mut fix = Fix::new(title, self.changes.iter().map(|change| (change.span, change.text.clone())));
        fix.edits.sort_by_key(|edit| edit.span);
        if self.is_certain { fix.only_reading() } else { fix }
    }
}
