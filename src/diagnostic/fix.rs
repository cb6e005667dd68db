//! Remedies as data: the edits that would make a diagnostic go away.

use crate::locale::{Msg, Phrase, phrase};
use crate::source::Span;
use crate::source::visible::shorten;

/// An empty span inserts, and an empty text removes.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub title: Phrase,
    /// In the order of the source, and not overlapping.
    pub edits: Vec<Edit>,
    /// Nothing else could have been meant, so it can be applied without asking.
    pub is_only_reading: bool,
}

/// Building a fix can cost more than finding its error, so past this many diagnostics most get none.
const MAX_WITH_FIXES: usize = 1000;

impl Fix {
    /// Whether a fix is worth its time after this many diagnostics. The rest get theirs once these are mended.
    pub fn is_wanted_after(reported: usize) -> bool {
        reported < MAX_WITH_FIXES
    }

    /// A guess, until [`Fix::only_reading`] says otherwise.
    pub fn new(title: impl Into<Phrase>, edits: impl IntoIterator<Item = (Span, String)>) -> Fix {
        let edits = edits.into_iter().map(|(span, text)| Edit { span, text }).collect();
        Fix { title: title.into(), edits, is_only_reading: false }
    }

    pub fn insert_before(next: Span, text: &str) -> Fix {
        Fix::insert_after(Span { end: next.start, ..next }, text)
    }

    pub fn insert_after(previous: Span, text: &str) -> Fix {
        Fix::new(phrase!(FixInsert, text = text.trim()), [(previous.after(), text.to_owned())])
    }

    pub fn replace(span: Span, text: &str) -> Fix {
        Fix::new(phrase!(FixReplace, text = &*shorten(text, 40)), [(span, text.to_owned())])
    }

    /// `found` is what stands in the span.
    pub fn remove(span: Span, found: &str) -> Fix {
        Fix::new(phrase!(FixRemove, text = &*shorten(found, 40)), [(span, String::new())])
    }

    /// Puts what stands in the span in the place of the `…` of a form such as `truncate(…)`.
    pub fn wrap(span: Span, form: &str) -> Fix {
        let (before, after) = form.split_once('…').unwrap_or((form, ""));
        let edits = [(Span { end: span.start, ..span }, before), (span.after(), after)];
        let edits = edits.into_iter().filter(|(_, text)| !text.is_empty()).map(|(span, text)| (span, text.to_owned()));
        Fix::new(phrase!(FixReplace, text = form), edits)
    }

    pub fn only_reading(self) -> Fix {
        self.only_reading_if(true)
    }

    pub fn only_reading_if(self, is_only_reading: bool) -> Fix {
        Fix { is_only_reading, ..self }
    }
}

/// A hint for one case, with the edit that it describes if there is one.
pub struct Advice {
    pub hint: Phrase,
    pub fix: Option<Fix>,
}

impl Advice {
    pub fn new(hint: impl Into<Phrase>, fix: Fix) -> Advice {
        Advice { hint: hint.into(), fix: Some(fix) }
    }

    pub fn only_reading_if(self, is_only_reading: bool) -> Advice {
        Advice { fix: self.fix.map(|fix| fix.only_reading_if(is_only_reading)), ..self }
    }

    pub fn did_you_mean(written: Span, name: &str) -> Advice {
        Advice { hint: phrase!(HintDidYouMean, name = name), fix: Some(Fix::replace(written, name)) }
    }

    /// For another language's word, which this one calls `name`.
    pub fn called_here(written: Span, name: &str, language: &str) -> Advice {
        let hint = phrase!(HintCalledHere, name = name, language = language);
        Advice { hint, fix: Some(Fix::replace(written, name)) }
    }
}

impl From<Phrase> for Advice {
    fn from(hint: Phrase) -> Advice {
        Advice { hint, fix: None }
    }
}

impl From<Msg> for Advice {
    fn from(hint: Msg) -> Advice {
        Phrase::from(hint).into()
    }
}
