//! Showing any text without letting it command the terminal.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// The visible stand-in for a character that would move the cursor, reorder the line or start an escape sequence.
pub fn stand_in(c: char) -> Option<char> {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32),
        '\x7f' => Some('␡'),
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
            Some(char::REPLACEMENT_CHARACTER)
        }
        _ => None,
    }
}

/// One line of text with every control character, line ends too, replaced by its stand-in.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| stand_in(c).is_none()) {
        return text.into();
    }
    text.chars().map(|c| stand_in(c).unwrap_or(c)).collect::<String>().into()
}

/// A line of code made visible, with each tab as four spaces.
pub fn visible_code(text: &str) -> String {
    visible(&text.replace('\t', "    ")).into_owned()
}

/// Cuts text to a number of terminal cells, ending it with `…` when something was left out.
pub fn shorten(text: &str, cells: usize) -> Cow<'_, str> {
    let mut used = 0;
    let mut cut = 0;
    for (at, grapheme) in text.grapheme_indices(true) {
        if used < cells {
            cut = at;
        }
        used += grapheme.width().max(1);
        if used > cells {
            return format!("{}…", &text[..cut]).into();
        }
    }
    text.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_become_text() {
        assert_eq!(visible("a\x1b[2J\u{9b}\n"), "a␛[2J\u{fffd}␊");
    }

    #[test]
    fn shortening_counts_cells() {
        assert_eq!(shorten("abcdef", 6), "abcdef");
        assert_eq!(shorten("abcdefg", 6), "abcde…");
        assert_eq!(shorten("日本語です", 6), "日本…");
    }
}
