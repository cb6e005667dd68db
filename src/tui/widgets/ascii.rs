//! Stand-ins for a terminal that does not speak UTF-8.

use unicode_normalization::UnicodeNormalization;

const LIKENESSES: [(&str, char); 19] = [
    ("─–—", '-'),
    ("│", '|'),
    ("╭╮╰╯┌┐└┘├┤┬┴┼", '+'),
    ("▐", '#'),
    ("●•", '*'),
    ("◆", '?'),
    ("↺", '@'),
    ("✓", '+'),
    ("×✗", 'x'),
    ("▶▸›→", '>'),
    ("‹←", '<'),
    ("▾↓", 'v'),
    ("↑", '^'),
    ("…", '~'),
    ("·", '-'),
    ("«»“”", '"'),
    ("‘’", '\''),
    ("¡", '!'),
    ("\u{a0}", ' '),
];

/// The ASCII character most like a grapheme: a letter without its accent, a plain line, or else `?`.
pub fn in_ascii(grapheme: &str) -> char {
    let Some(base) = grapheme.nfd().next() else { return ' ' };
    match LIKENESSES.iter().find(|(alike, _)| alike.contains(base)) {
        Some(&(_, likeness)) => likeness,
        None if matches!(base, ' '..='~') => base,
        None => '?',
    }
}
