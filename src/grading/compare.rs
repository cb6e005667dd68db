//! How an output differs from the expected one, in a few lines.

use similar::{Algorithm, ChangeTag};

use super::unseen::unseen_differences;
use crate::diagnostic::{Role, StyledLine};
use crate::locale::{Locale, Msg, phrase};
use crate::source::visible::shorten;

/// Lines that are compared from the first difference on, and lines of the diff that are shown.
const COMPARED_LINES: usize = 200;
const SHOWN_LINES: usize = 10;
const CONTEXT_LINES: usize = 1;
const SHOWN_WIDTH: usize = 100;

fn lines_of(text: &str, exact: bool) -> Vec<&str> {
    const BLANKS: [char; 3] = [' ', '\t', '\n'];
    if exact {
        text.split_inclusive('\n').collect()
    } else {
        text.trim_end_matches(BLANKS).lines().map(|line| line.trim_end_matches(BLANKS)).collect()
    }
}

/// A line as it is shown, from `skipped` characters on. Where trailing blanks count, they are made visible.
fn display(line: &str, skipped: usize, exact: bool, locale: Locale) -> String {
    let content = line.strip_suffix('\n').unwrap_or(line);
    let trimmed = content.trim_end_matches(' ');
    let text: String = trimmed
        .chars()
        .chain(std::iter::repeat_n('·', content.len() - trimmed.len()))
        .skip(skipped)
        .take(SHOWN_WIDTH + 1)
        .collect();
    let ending = if exact && content == line { format!(" {}", Msg::NoLineEnd.get(locale)) } else { String::new() };
    format!("{}{}{ending}", if skipped > 0 { "…" } else { "" }, shorten(&text, SHOWN_WIDTH))
}

/// Empty if there is no difference that counts.
pub fn difference(expected: &str, actual: &str, exact: bool, locale: Locale) -> Vec<StyledLine> {
    let (expected, actual) = (lines_of(expected, exact), lines_of(actual, exact));
    if expected == actual {
        return Vec::new();
    }
    let first = expected.iter().zip(&actual).take_while(|(a, b)| a == b).count();
    let same_start = expected
        .get(first)
        .zip(actual.get(first))
        .map_or(0, |(a, b)| a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count());
    // A long line is shown from a little before where it differs.
    let skipped = if same_start > SHOWN_WIDTH - 10 { same_start - 20 } else { 0 };
    let [old, new] = [&expected, &actual]
        .map(|lines| &lines[first.saturating_sub(CONTEXT_LINES)..lines.len().min(first + COMPARED_LINES)]);
    let groups = similar::group_diff_ops(similar::capture_diff_slices(Algorithm::Myers, old, new), CONTEXT_LINES);
    let mut changes = groups.iter().take(1).flatten().flat_map(|operation| operation.iter_changes(old, new));
    let mut lines = vec![StyledLine::new(Role::Faint, phrase!(DiffHeading, line = first + 1).render(locale))];
    lines.extend(changes.by_ref().take(SHOWN_LINES).map(|change| {
        let (role, sign) = match change.tag() {
            ChangeTag::Delete => (Role::Success, '-'),
            ChangeTag::Insert => (Role::Error, '+'),
            ChangeTag::Equal => (Role::Plain, ' '),
        };
        StyledLine::new(role, format!("{sign} {}", display(change.value(), skipped, exact, locale)))
    }));
    if changes.next().is_some() || groups.len() > 1 {
        lines.push(StyledLine::new(Role::Faint, "…"));
    }
    if let Some((expected, actual)) = expected.get(first).zip(actual.get(first)) {
        lines.extend(unseen_differences(expected, actual, str::eq, locale));
    }
    lines
}

/// The first lines of a text, each after a sign.
pub fn excerpt(text: &str, (role, sign): (Role, char), locale: Locale) -> Vec<StyledLine> {
    let mut rest = text.trim_end().lines();
    let show = |line: &str| StyledLine::new(role, format!("{sign} {}", display(line.trim_end(), 0, false, locale)));
    let mut lines: Vec<StyledLine> = rest.by_ref().take(SHOWN_LINES / 2).map(show).collect();
    if lines.is_empty() {
        lines.push(show(Msg::NothingPrinted.get(locale)));
    }
    lines.extend(rest.next().map(|_| StyledLine::new(Role::Faint, "…")));
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diff(expected: &str, actual: &str, exact: bool) -> Vec<String> {
        difference(expected, actual, exact, Locale::English).iter().skip(1).map(StyledLine::text).collect()
    }

    #[test]
    fn trailing_blanks_count_only_when_exact() {
        assert_eq!(diff("a\nb\n", "a \nb\n\n\n", false), [""; 0]);
        assert_eq!(
            diff("a\nb\n", "a \nb", true),
            ["- a", "- b", "+ a·", "+ b (no line end)", "A space at the end of the line differs."]
        );
        assert_eq!(diff("a\n", "\n a\n", false), ["- a", "+ ", "+  a"]);
    }

    #[test]
    fn a_long_difference_is_short_and_shows_where_a_long_line_differs() {
        assert_eq!(diff("", &"x\n".repeat(1000), false).len(), SHOWN_LINES + 1);
        let [expected, actual] = ["1", "2"].map(|end| "x".repeat(500) + end);
        assert!(diff(&expected, &actual, false)[1].ends_with("xx2"));
    }
}
