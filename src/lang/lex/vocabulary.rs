//! Keywords, and what a word is made of.

use crate::lang::token::Tok;
use crate::source::is_accent;

/// A language's words.
pub struct Vocabulary {
    pub keywords: &'static [(&'static str, Tok)],
    pub ignores_case: bool,
    /// Whether a character may stand in a name, besides letters.
    pub in_name: fn(char) -> bool,
    /// Whether single quotes hold a character, and not a string.
    pub has_characters: bool,
}

impl Vocabulary {
    /// Every word is tried against every keyword, so the lengths are compared without a call.
    #[inline(always)]
    pub fn is_same(&self, word: &str, known: &str) -> bool {
        word.len() == known.len() && if self.ignores_case { word.eq_ignore_ascii_case(known) } else { word == known }
    }

    pub fn keyword(&self, word: &str) -> Option<Tok> {
        // The first letter rules out most keywords of the same length, again without a call.
        let first = |text: &str| text.bytes().next().map(|byte| byte | 0x20);
        let is_it = |known: &str| known.len() == word.len() && first(known) == first(word) && self.is_same(word, known);
        self.keywords.iter().find(|(known, _)| is_it(known)).map(|&(_, kind)| kind)
    }
}

/// Letters, with accents also as the separate marks that some systems write.
pub fn is_letter(c: char) -> bool {
    c.is_alphabetic() || is_accent(c)
}

pub fn is_word_character(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' || c == '$' } else { is_letter(c) }
}
