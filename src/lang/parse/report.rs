//! Reporting syntax errors, at most one for each mistake.

use super::Parser;
use crate::diagnostic::{Advice, Diagnostic, Fix, diagnostic};
use crate::lang::token::{Tok, Token, TokenClass};
use crate::locale::{Argument, Msg, Phrase, phrase};
use crate::source::Span;
use crate::source::visible::shorten;

impl Parser<'_> {
    /// Reports that the next token is not what has to come here.
    pub fn expected(&mut self, wanted: impl Into<Argument>) {
        self.expected_with_hint(wanted, None);
    }

    pub fn expected_with_hint(&mut self, wanted: impl Into<Argument>, advice: Option<Advice>) {
        self.error(self.expectation(wanted.into(), advice));
    }

    /// Reports a missing token. Adding it is offered as a fix, unless a hint knows better.
    pub fn expected_token(&mut self, kind: Tok, advice: Option<Advice>) {
        let error = self.expectation(phrase!(Quoted, text = kind.spelling()).into(), advice);
        self.error(if error.hint.is_none() { error.with_optional_fix(self.insertion(kind)) } else { error });
    }

    fn expectation(&self, wanted: Argument, advice: Option<Advice>) -> Diagnostic {
        let error = diagnostic!(Expected, self.gap(), wanted = wanted, found = self.found());
        error.with_advice(self.number_hint().or(advice))
    }

    /// The fix that adds a token after the last one read.
    pub(super) fn insertion(&self, kind: Tok) -> Option<Fix> {
        let gap = if kind == Tok::OpenBrace || kind.class() == TokenClass::Keyword { " " } else { "" };
        self.wants_fix().then(|| Fix::insert_after(self.previous().span, &[gap, kind.spelling()].concat()))
    }

    pub fn found(&self) -> Phrase {
        match self.peek() {
            Tok::End => Msg::EndOfFile.into(),
            _ => phrase!(Quoted, text = &*shorten(self.text_of(self.token().span), 30)),
        }
    }

    /// Where something is missing: at the next token, or at the end of the line if that token is on a later one.
    pub fn gap(&self) -> Span {
        let is_later = self.token().starts_line || self.at(Tok::End);
        if is_later && self.at > self.statement.first_token { self.previous().span.after() } else { self.token().span }
    }

    /// Reports a syntax error, unless an earlier one explains it, and starts recovering.
    pub fn error(&mut self, diagnostic: Diagnostic) {
        self.note_stumble(&diagnostic);
        self.slip(diagnostic);
        (self.statement.recovering, self.statement.damaged) = (true, true);
    }

    /// Reports a mistake whose meaning is clear, so that the statement is read and checked as it was meant.
    pub fn slip(&mut self, diagnostic: Diagnostic) {
        if !self.is_explained() {
            self.diagnostics.push(diagnostic);
        }
    }

    /// The slip of writing the next token where this language has `wanted`.
    pub fn misspelt(&mut self, wanted: &str) {
        let span = self.token().span;
        let error = diagnostic!(MisspeltOperator, span, found = self.text_of(span), wanted = wanted);
        self.slip(error.with_fix(Fix::replace(span, wanted).only_reading()));
    }

    /// The slip of leaving out the keyword that the next statement starts with.
    pub fn missing_keyword(&mut self, first: Token, keyword: &str) {
        let fix = Fix::insert_before(first.span, &format!("{keyword} ")).only_reading();
        self.slip(diagnostic!(MissingKeyword, first.span, keyword = keyword).with_fix(fix));
    }

    /// Where the next diagnostic will stand, if it is to have a fix, which may be known only later.
    pub fn next_report(&self) -> Option<usize> {
        self.wants_fix().then_some(self.diagnostics.len())
    }

    /// Whether an error here would be reported with a fix.
    pub(super) fn wants_fix(&self) -> bool {
        !self.is_explained() && Fix::is_wanted_after(self.diagnostics.len())
    }

    /// Gives a reported slip its fix, unless what was read since has an error that the fix would carry along.
    pub fn add_fix(&mut self, report: Option<usize>, fix: impl FnOnce(&Self) -> Fix) {
        if let Some(index) = report.filter(|_| !self.statement.damaged) {
            self.diagnostics[index].fixes = vec![fix(self)];
        }
    }

    /// Whether an earlier error accounts for whatever is wrong here.
    pub(super) fn is_explained(&self) -> bool {
        let follows_suspect = self.at > self.statement.first_token && self.previous().suspect;
        self.statement.recovering || self.gave_up || self.token().suspect || follows_suspect
    }
}
