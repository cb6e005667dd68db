//! Strings and characters: where they end, and what their escapes mean.

use std::borrow::Cow;

use super::scanner::Scanner;
use crate::diagnostic::{Fix, diagnostic};
use crate::lang::token::Tok;
use crate::locale::Msg;
use crate::source::{Span, composed, is_accent};

impl Scanner<'_> {
    /// `inside` is the offset after the opening quote.
    pub(super) fn quoted(&mut self, start: usize, inside: usize) -> usize {
        let opening = &self.text[start..inside];
        let (straight, curly) =
            if matches!(opening, "\"" | "“" | "”") { ('"', ['“', '”']) } else { ('\'', ['‘', '’']) };
        let rest = &self.text[inside..];
        let curly_close = (opening.len() > 1).then(|| closing(rest, &curly)).flatten();
        let Some((length, quote)) = curly_close.or_else(|| closing(rest, &[straight])) else {
            return self.unclosed(start, inside, straight);
        };
        let (content, end) = (&rest[..length], inside + length + quote.len_utf8());
        let span = Span::new(start, end);
        if opening.len() > 1 {
            let marks = [Span::new(start, inside), Span::new(inside + length, end)];
            let fix = Fix::new(Msg::FixStraightQuotes, marks.map(|mark| (mark, straight.to_string())));
            // A straight quote inside would end the literal early.
            let fix = Fix { is_only_reading: !content.contains(straight), ..fix };
            self.diagnostics.push(diagnostic!(CurlyQuotes, span, quote = straight).with_fix(fix));
        }
        let value = unescape(content, |at, escape| {
            let span = Span::new(inside + at, inside + at + escape.len());
            let fix = Fix::is_wanted_after(self.diagnostics.len()).then(|| Fix::replace(span, &format!("\\{escape}")));
            self.diagnostics.push(diagnostic!(UnknownEscape, span, escape = escape).with_optional_fix(fix));
        });
        if straight == '"' || !self.vocabulary.has_characters {
            return self.push(Tok::Text, start, end);
        }
        if value.chars().count() == 1 {
            return self.push(Tok::Character, start, end);
        }
        let hint = content.is_empty().then(|| Msg::HintEmptyCharacter.into());
        let text = &*crate::source::visible::shorten(content, 40);
        let fix = Fix::is_wanted_after(self.diagnostics.len()).then(|| self.double_quotes(span, content));
        self.error(diagnostic!(NotOneCharacter, span, text = text).with_optional_hint(hint).with_optional_fix(fix));
        self.push(Tok::Text, start, end)
    }

    fn double_quotes(&self, span: Span, content: &str) -> Fix {
        let (mut doubled, mut escaped) = (String::from('"'), false);
        for c in content.chars() {
            doubled.extend((c == '"' && !escaped).then_some('\\').into_iter().chain([c]));
            escaped = !escaped && c == '\\';
        }
        // Where a character could stand, two may be a slip of the finger.
        let is_printed = self.tokens.last().is_some_and(|last| matches!(last.kind, Tok::OpenParen | Tok::Plus));
        let is_string = is_printed || unescape(content, |_, _| {}).chars().count() > 2;
        Fix::new(Msg::FixDoubleQuotes, [(span, doubled + "\"")]).only_reading_if(is_string)
    }
}

/// The first of these quotes on the line that is not escaped.
fn closing(rest: &str, quotes: &[char]) -> Option<(usize, char)> {
    let mut escaped = false;
    rest.char_indices().take_while(|&(_, c)| c != '\n' && c != '\r').find(|&(_, c)| {
        let closes = !escaped && quotes.contains(&c);
        escaped = !escaped && c == '\\';
        closes
    })
}

/// The value of a string or character token.
pub fn unquote(token: &str) -> Cow<'_, str> {
    let mut content = token.chars();
    content.next();
    content.next_back();
    unescape(content.as_str(), |_, _| {})
}

/// Accents are composed, except those written as escapes. An escape that means nothing stays as typed, and is
/// passed to `unknown` with its offset.
fn unescape(content: &str, mut unknown: impl FnMut(usize, &str)) -> Cow<'_, str> {
    if !content.contains('\\') {
        return match composed(content) {
            // NFC splits a few characters, and one of those alone must stay a character.
            Cow::Owned(value) if content.chars().count() == 1 && value.chars().count() > 1 => content.into(),
            value => value,
        };
    }
    let mut value = String::with_capacity(content.len());
    let mut rest = content;
    while let Some(at) = rest.find('\\') {
        value.push_str(&composed(&rest[..at]));
        rest = &rest[at..];
        // The letter goes with its accents: a decomposed `\ñ` is not `\n`.
        let letter_end = rest.char_indices().skip(2).find(|&(_, c)| !is_accent(c)).map_or(rest.len(), |(end, _)| end);
        let letter = composed(&rest[1..letter_end]).chars().next();
        let known = match letter {
            Some('n') => Some(('\n', 2)),
            Some('t') => Some(('\t', 2)),
            Some('r') => Some(('\r', 2)),
            Some('0') if content == "\\0" => Some(('\0', 2)),
            Some(plain @ ('\\' | '"' | '\'')) => Some((plain, 2)),
            Some('u') => unicode_escape(rest),
            _ => None,
        };
        let length = known.map_or(letter_end, |(_, length)| length);
        match known {
            Some((meant, _)) => value.push(meant),
            None => {
                unknown(content.len() - rest.len(), &rest[..length]);
                value.push_str(&composed(&rest[..length]));
            }
        }
        rest = &rest[length..];
    }
    (value + &composed(rest)).into()
}

/// `\uXXXX`, or two of them that form a surrogate pair; with the bytes taken.
fn unicode_escape(text: &str) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = text.get(at..at + 6)?.strip_prefix("\\u")?;
        u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
    };
    let meant = char::decode_utf16([unit(0)?].into_iter().chain(unit(6))).next()?.ok()?;
    Some((meant, meant.len_utf16() * 6))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_read_and_unknown_ones_stay() {
        assert_eq!(unquote(r#""a\n\t\r\\\"\'\u00f1\ud83d\ude00""#), "a\n\t\r\\\"'ñ😀");
        assert_eq!(unquote(r#""C:\dir\u12\ud800\ñ""#), r"C:\dir\u12\ud800\ñ");
    }

    #[test]
    fn typed_accents_are_composed_and_escaped_ones_are_not() {
        assert_eq!(unquote("\"e\u{301}\\t\\n\u{303}u\u{308}\""), "é\t\\ñü");
        assert_eq!(unquote(r#""n\u0303""#), "n\u{303}");
        assert_eq!([unquote("'\u{958}'"), unquote("'\u{212b}'")], ["\u{958}", "Å"]);
    }
}
