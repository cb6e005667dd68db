//! Renaming, checked by analysing the result.

use super::names::uses;
use crate::lang::Analysis;
use crate::source::{Source, Span};

#[derive(Debug, PartialEq, Eq)]
pub enum RenameError {
    NoNameHere,
    NotAName,
    /// Some name would come to mean something else.
    Clash,
}

/// The places to rewrite so that the name at an offset becomes `name`.
pub fn rename(analysis: &Analysis, offset: usize, name: &str) -> Result<Vec<Span>, RenameError> {
    let spans = uses(analysis, offset);
    if spans.is_empty() {
        return Err(RenameError::NoNameHere);
    }
    if !analysis.language.is_name(name) {
        return Err(RenameError::NotAName);
    }
    let (mut text, mut copied) = (String::new(), 0);
    for span in &spans {
        text.extend([&analysis.source.text[copied..span.start as usize], name]);
        copied = span.end as usize;
    }
    let renamed = Analysis::new(Source::new("", text + &analysis.source.text[copied..]), analysis.language);
    let meanings =
        |analysis: &Analysis| analysis.references.iter().map(|reference| reference.symbol).collect::<Vec<_>>();
    let is_same_program =
        meanings(&renamed) == meanings(analysis) && renamed.errors().count() <= analysis.errors().count();
    if is_same_program { Ok(spans) } else { Err(RenameError::Clash) }
}
