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

/// For each initial, a bit for each length of keyword. It rules out nearly every name without a search.
pub struct KeywordFilter([u32; 32]);

impl KeywordFilter {
    pub fn new(vocabulary: &Vocabulary) -> KeywordFilter {
        let mut lengths = [0; 32];
        for (keyword, _) in vocabulary.keywords {
            let (initial, length) = KeywordFilter::place_of(keyword);
            lengths[initial] |= length;
        }
        KeywordFilter(lengths)
    }

    pub fn may_be_keyword(&self, word: &str) -> bool {
        let (initial, length) = KeywordFilter::place_of(word);
        self.0[initial] & length != 0
    }

    /// A letter's low five bits are the same in either case.
    fn place_of(word: &str) -> (usize, u32) {
        (word.bytes().next().map_or(0, |initial| usize::from(initial % 32)), 1 << (word.len() % 32))
    }
}

/// Letters, with accents also as the separate marks that some systems write.
pub fn is_letter(c: char) -> bool {
    c.is_alphabetic() || is_accent(c)
}

pub fn is_word_character(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' || c == '$' } else { is_letter(c) }
}
