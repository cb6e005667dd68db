//! What could be typed at a cursor.

use rustc_hash::FxHashSet;

use super::names::declaration_of;
use crate::lang::symbol::{Symbol, SymbolKind};
use crate::lang::{Analysis, Language, is_word_character};
use crate::locale::Msg;
use crate::source::composed;

const MAX_COMPLETIONS: usize = 200;
/// Letters typed before completions are offered unasked.
const MIN_PREFIX: usize = 2;
/// No name that is worth completing is longer.
const MAX_PREFIX: usize = 250;

#[derive(Clone, Debug, PartialEq)]
pub struct Completion {
    pub word: String,
    /// Its type or signature.
    pub detail: String,
    pub about: Msg,
}

impl Completion {
    pub fn starts_with(&self, prefix: &str) -> bool {
        starts_with(&self.word, prefix)
    }
}

/// Whatever the letter case, and however the accents are stored.
fn starts_with(word: &str, prefix: &str) -> bool {
    let (word, prefix) = (composed(word), composed(prefix));
    let mut letters = word.chars().flat_map(char::to_lowercase);
    prefix.chars().flat_map(char::to_lowercase).all(|letter| letters.next() == Some(letter))
}

/// Where the word before a cursor starts, and what it could become. Unless someone `is_asked`, only what is worth
/// interrupting them for.
pub fn completions(analysis: &Analysis, cursor: usize, is_asked: bool) -> Option<(usize, Vec<Completion>)> {
    let before = &analysis.source.text[..cursor];
    let length: usize =
        before.chars().rev().take(MAX_PREFIX).take_while(|&c| is_word_character(c)).map(char::len_utf8).sum();
    let (lead, prefix) = before.split_at(cursor - length);
    // A dot may also be part of a range, or of a number.
    let before_dot = lead.strip_suffix('.').and_then(|rest| rest.chars().next_back());
    let is_after_dot = before_dot.is_some_and(|c| c != '.' && (is_asked || !c.is_ascii_digit()));
    if !is_asked && !is_after_dot && prefix.chars().count() < MIN_PREFIX {
        return None;
    }
    let items = candidates(analysis, cursor, prefix, is_after_dot);
    // A word that is complete already gets no menu to be dismissed.
    let is_complete = !is_asked && items.iter().any(|item| item.word == prefix);
    (!items.is_empty() && !is_complete).then_some((lead.len(), items))
}

/// The nearest names, then built-ins, then keywords.
fn candidates(analysis: &Analysis, cursor: usize, prefix: &str, is_after_dot: bool) -> Vec<Completion> {
    let is_in_reach = |symbol: &&Symbol| match symbol.kind {
        SymbolKind::Field => is_after_dot,
        // The name being typed may itself have been read as a declaration.
        _ => !is_after_dot && symbol.visible.touches(cursor) && !symbol.name.touches(cursor),
    };
    let mut symbols: Vec<&Symbol> = analysis.symbols.iter().filter(is_in_reach).collect();
    symbols.retain(|symbol| starts_with(analysis.source.slice(symbol.name), prefix));
    symbols.sort_by_key(|symbol| std::cmp::Reverse(symbol.visible.start));
    let names = symbols.into_iter().map(|symbol| Completion {
        word: analysis.source.slice(symbol.name).to_owned(),
        detail: declaration_of(analysis, symbol),
        about: symbol.kind.names().1,
    });
    // A variable hides an outer one of its name, but not a function.
    let mut seen = FxHashSet::default();
    names
        .chain(own_words(analysis.language, is_after_dot).filter(|completion| completion.starts_with(prefix)))
        .filter(|completion| seen.insert((completion.word.clone(), completion.detail.contains('('))))
        .take(MAX_COMPLETIONS)
        .collect()
}

fn own_words(language: &Language, is_after_dot: bool) -> impl Iterator<Item = Completion> {
    let functions = if is_after_dot { language.methods().to_vec() } else { language.builtins().collect() };
    let functions = functions.into_iter().map(|(signature, about)| Completion {
        word: signature.split('(').next().unwrap_or(signature).to_owned(),
        detail: signature.to_owned(),
        about,
    });
    let keyword = |word: &str| Completion { word: word.to_owned(), detail: String::new(), about: Msg::TokenKeyword };
    functions.chain(language.keywords().map(keyword).filter(move |_| !is_after_dot))
}
