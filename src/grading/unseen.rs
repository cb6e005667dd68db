//! Naming, in words, the differences between two texts that are hard or impossible to see.

use crate::diagnostic::{Role, StyledLine};
use crate::locale::{Locale, Msg};
use crate::source::without_accents;

/// Longer texts are not looked into.
const LONGEST: usize = 64 << 10;

type Levelling = fn(&str) -> String;

/// Each kind of difference, and what does away with it. The later ones work on what the earlier leave.
const KINDS: [(Msg, Levelling); 9] = [
    (Msg::UnseenCharacter, |text| text.replace(is_invisible, "")),
    (Msg::UnseenNoBreakSpace, |text| text.replace(|c: char| c.is_whitespace() && !c.is_ascii(), " ")),
    (Msg::UnseenTab, |text| text.replace('\t', " ")),
    (Msg::UnseenTrailingSpace, |text| each_line(text, |line| line.trim_end_matches(' ').to_owned())),
    (Msg::UnseenSpacing, |text| each_line(text, without_inner_spaces)),
    (Msg::UnseenLineEnd, |text| text.trim_end_matches('\n').to_owned()),
    (Msg::UnseenTypography, |text| {
        text.replace(['“', '”'], "\"").replace(['‘', '’'], "'").replace(['–', '—', '−'], "-")
    }),
    (Msg::UnseenAccent, without_accents),
    (Msg::UnseenCase, str::to_lowercase),
];

fn is_invisible(character: char) -> bool {
    matches!(character, '\0' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.split('\n').map(change).collect::<Vec<String>>().join("\n")
}

/// Those at the end are another kind.
fn without_inner_spaces(line: &str) -> String {
    let content = line.trim_end_matches(' ');
    content.replace(' ', "") + &line[content.len()..]
}

/// A line for each kind that keeps the texts from agreeing, if nothing else does.
pub fn unseen_differences(
    expected: &str,
    actual: &str,
    agree: impl Fn(&str, &str) -> bool,
    locale: Locale,
) -> Vec<StyledLine> {
    let agree_but_for = |kinds: &[(Msg, Levelling)]| {
        let level = |text: &str| kinds.iter().fold(text.to_owned(), |text, (_, level)| level(&text));
        agree(&level(expected), &level(actual))
    };
    let mut needed = KINDS.to_vec();
    if expected.len().max(actual.len()) > LONGEST || !agree_but_for(&needed) {
        return Vec::new();
    }
    // From the last, so that spacing, which covers much, is named only when nothing more exact will do.
    for index in (0..needed.len()).rev() {
        let kind = needed.remove(index);
        if !agree_but_for(&needed) {
            needed.insert(index, kind);
        }
    }
    needed.iter().map(|(kind, _)| StyledLine::new(Role::Note, kind.get(locale))).collect()
}
