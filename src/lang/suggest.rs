//! "Did you mean…?"

/// Looking further would make a file with thousands of names slow to check.
pub const MAX_CANDIDATES: usize = 2000;
/// Past this many diagnostics, suggestions are not worth their time.
pub const MAX_SUGGESTIONS: usize = 200;
const MAX_LENGTH: usize = 64;

/// The candidate nearest to a misspelt word, if one is near enough to be what was meant.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_LENGTH {
        return None;
    }
    let lowered = word.to_lowercase();
    let allowed = (word.chars().count() / 3).min(3);
    let near = candidates.into_iter().take(MAX_CANDIDATES).filter(|&candidate| candidate != word);
    near.filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed + 1)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_words_are_suggested() {
        assert_eq!(nearest("totl", ["count", "total"]), Some("total"));
        assert_eq!(nearest("lenght", ["length"]), Some("length"));
        assert_eq!(nearest("X", ["y", "x"]), Some("x"));
        assert_eq!(nearest("a", ["b"]), None);
    }
}
