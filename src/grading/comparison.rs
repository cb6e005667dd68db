//! The ways in which an output may be held to the expected one.

use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};

use super::compare::{difference, excerpt};
use super::unseen::unseen_differences;
use crate::diagnostic::{Role, StyledLine};
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::source::visible::shorten;
use crate::source::without_accents;

#[derive(Clone, Debug)]
pub enum Comparison {
    /// Blanks at the ends of lines and of the output do not count.
    Lines,
    Exact,
    Words,
    Numbers {
        tolerance: f64,
    },
    Contains,
    Regex(Regex),
}

/// A `-` is a sign unless it joins two things, as in `3-4`.
const NUMBER: &str = r"(?:\B-)?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?";
static NUMBERS: LazyLock<Regex> = LazyLock::new(|| Regex::new(NUMBER).expect("it is a constant"));
static WORDS: LazyLock<Regex> = LazyLock::new(|| Regex::new(&format!(r"{NUMBER}|\p{{L}}+")).expect("it is a constant"));

fn pieces<'a>(pattern: &'static Regex, text: &'a str) -> impl Iterator<Item = &'a str> {
    pattern.find_iter(text).map(|found| found.as_str())
}

/// Word processors have a minus sign of their own.
fn plain_signs(text: &str) -> String {
    text.replace('−', "-")
}

impl Comparison {
    /// `^` and `$` are the ends of any line.
    pub fn regex(pattern: &str) -> Option<Comparison> {
        RegexBuilder::new(pattern.trim_end_matches('\n')).multi_line(true).build().ok().map(Comparison::Regex)
    }

    /// Whether a case would ask for nothing at all, which can only be a mistake.
    pub fn finds_nothing_in(&self, expected: &str) -> bool {
        match self {
            Comparison::Numbers { .. } => !NUMBERS.is_match(expected),
            Comparison::Contains | Comparison::Regex(_) => expected.trim_end_matches('\n').is_empty(),
            Comparison::Lines | Comparison::Exact | Comparison::Words => false,
        }
    }

    /// Empty if the output will do. Both texts have LF line ends and composed accents.
    pub fn difference(&self, expected: &str, actual: &str, locale: Locale) -> Vec<StyledLine> {
        let (heading, unseen) = match self {
            Comparison::Lines => return difference(expected, actual, false, locale),
            Comparison::Exact => return difference(expected, actual, true, locale),
            Comparison::Words => (different_word(expected, actual), Vec::new()),
            Comparison::Numbers { tolerance } => (different_number(expected, actual, *tolerance), Vec::new()),
            Comparison::Contains => {
                let wanted = expected.trim_end_matches('\n');
                let is_found = |wanted: &str, actual: &str| actual.contains(wanted);
                let heading = (!is_found(wanted, actual)).then(|| Msg::OutputLacksText.into());
                let unseen = heading.is_some().then(|| unseen_differences(wanted, actual, is_found, locale));
                (heading, unseen.unwrap_or_default())
            }
            Comparison::Regex(pattern) => {
                let is_match = pattern.is_match(actual) || pattern.is_match(actual.trim_end());
                ((!is_match).then(|| Msg::OutputLacksPattern.into()), Vec::new())
            }
        };
        let Some(heading) = heading else { return Vec::new() };
        let mut lines = vec![StyledLine::new(Role::Faint, heading.render(locale))];
        lines.extend(excerpt(expected, (Role::Success, '-'), locale));
        lines.extend(excerpt(actual, (Role::Error, '+'), locale));
        lines.extend(unseen);
        lines
    }
}

/// The first pair that differs, counted from 1. One side has `None` if it has run out.
fn first_mismatch<'a>(
    mut expected: impl Iterator<Item = &'a str>,
    mut actual: impl Iterator<Item = &'a str>,
    agree: impl Fn(&str, &str) -> bool,
) -> Option<(usize, Phrase, Phrase)> {
    let shown = |piece: Option<&str>| {
        piece.map_or(Msg::NothingMore.into(), |piece| phrase!(Quoted, text = shorten(piece, 40).into_owned()))
    };
    for position in 1.. {
        match (expected.next(), actual.next()) {
            (None, None) => break,
            (Some(wanted), Some(found)) if agree(wanted, found) => {}
            (wanted, found) => return Some((position, shown(wanted), shown(found))),
        }
    }
    None
}

fn different_word(expected: &str, actual: &str) -> Option<Phrase> {
    let [expected, actual] = [expected, actual].map(|text| without_accents(&plain_signs(text)).to_lowercase());
    let (position, wanted, found) = first_mismatch(pieces(&WORDS, &expected), pieces(&WORDS, &actual), str::eq)?;
    Some(phrase!(WordDiffers, position = position, wanted = wanted, found = found))
}

fn different_number(expected: &str, actual: &str, tolerance: f64) -> Option<Phrase> {
    let agree = |wanted: &str, found: &str| match (wanted.parse::<i128>(), found.parse::<i128>()) {
        // Large integers that differ may be the same float.
        (Ok(wanted), Ok(found)) => wanted.abs_diff(found) as f64 <= tolerance,
        _ => wanted.parse::<f64>().ok().zip(found.parse::<f64>().ok()).is_some_and(|(wanted, found)| {
            // 1.1 is within 0.1 of 1, though not as floats.
            wanted == found || (wanted - found).abs() <= tolerance * (1.0 + 1e-9)
        }),
    };
    let [expected, actual] = [expected, actual].map(plain_signs);
    let (position, wanted, found) = first_mismatch(pieces(&NUMBERS, &expected), pieces(&NUMBERS, &actual), agree)?;
    Some(phrase!(NumberDiffers, position = position, wanted = wanted, found = found))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_lets_through_what_it_says_and_no_more() {
        let numbers = |tolerance| Comparison::Numbers { tolerance };
        let cases = [
            (Comparison::Lines, "a\nb", &["a \nb\n\n"][..], &["A\nb", "a b"][..]),
            (Comparison::Exact, "a\n", &["a\n"], &["a", "a \n"]),
            (
                Comparison::Words,
                "Área total: -3.5, ¡sí!",
                &["area  TOTAL=-3.5\nsi"],
                &["area total 3.5 si", "area total -35 si", "area total -3.5"],
            ),
            (Comparison::Words, "1, 2", &["[1,2]"], &["12", "1 2 3"]),
            (
                numbers(1e-6),
                "0.3 -4 1e3",
                &["x = 0.30000000000000004; y=-4.0\n1000"],
                &["0.3 4 1000", "0.31 -4 1000", "0.3 -4"],
            ),
            (numbers(1e-6), "−5", &["-5"], &["5"]),
            (numbers(0.1), "1 2", &["1.1-2"], &["1.11 2"]),
            (numbers(1e-6), "2432902008176640000", &["It is 2432902008176640000"], &["2432902008176640001"]),
            (Comparison::Contains, "es 5\n", &["La suma es 5."], &["La suma ES 5", ""]),
            (
                Comparison::regex(r"^total: \d+$").unwrap(),
                "",
                &["hola\ntotal: 12\n", "total: 1 \n"],
                &["total: x", "subtotal: 1"],
            ),
        ];
        for (comparison, expected, right, wrong) in cases {
            for actual in right {
                assert_eq!(comparison.difference(expected, actual, Locale::English), [], "{comparison:?} {actual:?}");
            }
            for actual in wrong {
                assert_ne!(comparison.difference(expected, actual, Locale::English), [], "{comparison:?} {actual:?}");
            }
        }
    }

    #[test]
    fn a_failure_says_what_differs() {
        let cases = [
            (Comparison::Words, "uno dos", "Uno, tres"),
            (Comparison::Numbers { tolerance: 0.0 }, "1 2", "a 1"),
            (Comparison::Contains, "el año", "Es EL\u{a0}ano"),
            (Comparison::regex("a+").unwrap(), "a+", ""),
            (Comparison::Lines, "Sí, dos\nb", "si,\u{a0}dos\nb"),
            (Comparison::Lines, "a b", "a  b"),
            (Comparison::Lines, "\"a\" - b", "“a” – b\u{200b}"),
            (Comparison::Lines, "a b", "a\tb"),
            (Comparison::Exact, "a\n", "a \n"),
            (Comparison::Exact, "a\n", "a"),
            (Comparison::Lines, "a", "b"),
        ];
        let shown = cases.map(|(comparison, expected, actual)| {
            let lines = comparison.difference(expected, actual, Locale::English);
            lines.iter().map(|line| line.text() + "\n").collect::<String>()
        });
        insta::assert_snapshot!(shown.join("\n"));
    }
}
