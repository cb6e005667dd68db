//! Ranking names by how well they match what has been typed.

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use crate::source::without_accents;

/// The indexes of the names that match, best first. Case and accents do not matter.
pub fn rank<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> Vec<usize> {
    let pattern = Pattern::new(typed, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
    let (mut matcher, mut scratch) = (Matcher::new(Config::DEFAULT), Vec::new());
    let score = |(index, name): (usize, &str)| {
        let score = pattern.score(Utf32Str::new(name, &mut scratch), &mut matcher)?;
        Some((std::cmp::Reverse(score), if typed.is_empty() { 0 } else { name.len() }, index))
    };
    let mut ranked: Vec<_> = names.enumerate().filter_map(score).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(.., index)| index).collect()
}

/// In lower case, and without accents.
pub fn folded(text: &str) -> String {
    without_accents(text).chars().flat_map(char::to_lowercase).collect()
}

/// Whether each typed word starts some word of a text.
pub fn starts_words(typed: &str, text: &str) -> bool {
    let text = folded(text);
    let starts_one =
        |start: &str| text.split(|character: char| !character.is_alphanumeric()).any(|word| word.starts_with(start));
    folded(typed).split_whitespace().all(starts_one)
}

/// Whether a text holds every word that has been typed.
pub fn filter(typed: &str) -> impl FnMut(&str) -> bool {
    let pattern = Pattern::new(typed, CaseMatching::Ignore, Normalization::Smart, AtomKind::Substring);
    let (mut matcher, mut scratch) = (Matcher::new(Config::DEFAULT), Vec::new());
    move |text| pattern.score(Utf32Str::new(text, &mut scratch), &mut matcher).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closest_name_comes_first_and_accents_are_optional() {
        assert_eq!(rank("save", ["Save as…", "Quit", "Save"].into_iter()), [2, 0]);
        assert_eq!(rank("simb", ["Árbol", "Tabla de símbolos"].into_iter()), [1]);
        assert!(filter("metodo main")("main método void"));
        assert!(!filter("mn")("main"));
    }
}
