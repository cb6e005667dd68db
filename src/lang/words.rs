//! The words that a language has of its own, for help while typing.

use super::Language;
use super::token::Tok;
use crate::locale::Msg;
use crate::source::Span;

impl Language {
    /// Also the words that are keywords only in some places.
    pub fn keywords(&self) -> impl Iterator<Item = &'static str> + use<> {
        let reserved = self.vocabulary.keywords.iter().map(|&(keyword, _)| keyword);
        reserved.chain(self.rules.conventions().soft_keywords.iter().copied())
    }

    /// Each built-in function's signature, and what it does.
    pub fn builtins(&self) -> impl Iterator<Item = (&'static str, Msg)> + use<> {
        self.rules.conventions().builtins.iter().map(|builtin| (builtin.signature, builtin.description))
    }

    pub fn builtin_named(&self, word: &str) -> Option<(&'static str, Msg)> {
        let mut builtins = self.rules.conventions().builtins.iter();
        let builtin = builtins.find(|builtin| self.vocabulary.is_same(word, builtin.name()))?;
        Some((builtin.signature, builtin.description))
    }

    pub fn is_name(&self, text: &str) -> bool {
        let mut errors = Vec::new();
        let first = (self.scan)(text, &mut errors).tokens[0];
        errors.is_empty() && first.kind == Tok::Name && first.span == Span::new(0, text.len())
    }
}
