//! An accent stored after its letter (NFD) means the same as the two in one character (NFC).

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The first byte of U+0300. No earlier character ever changes.
const FIRST_MARK: u8 = 0xCC;

/// A text in NFC, which is the form in which names, literals, input and output are compared.
#[inline]
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || text.bytes().all(|byte| byte < FIRST_MARK) { text.into() } else { compose(text) }
}

#[cold]
fn compose(text: &str) -> Cow<'_, str> {
    if is_nfc_quick(text.chars()) == IsNormalized::Yes { text.into() } else { text.nfc().collect::<String>().into() }
}

/// Whether a character is an accent that belongs to the one before it.
#[inline]
pub fn is_accent(c: char) -> bool {
    c >= '\u{300}' && (c <= '\u{36f}' || unicode_normalization::char::canonical_combining_class(c) != 0)
}

pub fn without_accents(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfd().filter(|&character| !is_accent(character)).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_decomposed_is_copied() {
        assert_eq!(composed("an\u{303}o pingu\u{308}ino か\u{3099}"), "año pingüino が");
        assert!(["year", "año", "“日本” 😀"].iter().all(|text| matches!(composed(text), Cow::Borrowed(_))));
    }
}
