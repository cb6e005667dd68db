//! What could be typed at a cursor.

use rustc_hash::FxHashSet;

use super::names::declaration_of;
use super::templates::{Expansion, templates_of};
use crate::ir::Type;
use crate::lang::symbol::{Symbol, SymbolKind};
use crate::lang::tree::{NodeKind, parts};
use crate::lang::{Analysis, is_word_character};
use crate::locale::{Locale, Msg};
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
    /// A whole statement to insert in place of the word.
    pub template: Option<&'static str>,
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
pub fn completions(
    analysis: &Analysis,
    cursor: usize,
    is_asked: bool,
    locale: Locale,
) -> Option<(usize, Vec<Completion>)> {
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
    let mut items = if is_after_dot {
        shortlist(members(analysis, receiver_type(analysis, lead.len() - 1)?), prefix)
    } else {
        shortlist(words_in_reach(analysis, cursor, prefix).chain(templates(analysis, lead, locale)), prefix)
    };
    // A word that is complete already gets no menu to be dismissed, unless it starts a template.
    if !is_asked && items.iter().any(|item| item.word == prefix && item.template.is_none()) {
        items.retain(|item| item.word == prefix && item.template.is_some());
    }
    (!items.is_empty()).then_some((lead.len(), items))
}

fn shortlist(candidates: impl Iterator<Item = Completion>, prefix: &str) -> Vec<Completion> {
    // A variable hides an outer one of its name, but not a function.
    let mut seen = FxHashSet::default();
    candidates
        .filter(|completion| completion.starts_with(prefix))
        .filter(|completion| {
            seen.insert((completion.word.clone(), completion.detail.contains('('), completion.template))
        })
        .take(MAX_COMPLETIONS)
        .collect()
}

/// The type of what stands before the dot at this offset.
fn receiver_type(analysis: &Analysis, dot: usize) -> Option<Type> {
    let tree = &analysis.tree;
    let holds_dot = |member: &parts::Member| {
        (tree[member.receiver].span.end as usize..tree[member.name].span.start as usize).contains(&dot)
    };
    let accesses = tree.nodes().filter(|&node| matches!(tree[node].kind, NodeKind::Field | NodeKind::MethodCall));
    analysis.type_of(accesses.map(|node| tree.member(node)).find(holds_dot)?.receiver)
}

/// A pointer gets those of what it points to. If it has not been followed yet, the checker then says how.
fn members(analysis: &Analysis, mut ty: Type) -> impl Iterator<Item = Completion> {
    while let Some(pointee) = analysis.types().pointee(ty) {
        ty = pointee;
    }
    let fields = analysis.fields_of(ty).map(|field| declared_name(analysis, field));
    fields.chain(analysis.methods_of(ty).map(built_in))
}

/// The nearest names, then built-ins, then keywords.
fn words_in_reach(analysis: &Analysis, cursor: usize, prefix: &str) -> impl Iterator<Item = Completion> {
    // The name being typed may itself have been read as a declaration.
    let is_in_reach = |symbol: &&Symbol| {
        symbol.kind != SymbolKind::Field && symbol.visible.touches(cursor) && !symbol.name.touches(cursor)
    };
    let mut symbols: Vec<&Symbol> = analysis.symbols.iter().filter(is_in_reach).collect();
    symbols.retain(|symbol| starts_with(analysis.source.slice(symbol.name), prefix));
    symbols.sort_by_key(|symbol| std::cmp::Reverse(symbol.visible.start));
    let names = symbols.into_iter().map(|symbol| declared_name(analysis, symbol));
    names.chain(analysis.language.builtins().map(built_in)).chain(analysis.language.keywords().map(keyword))
}

/// Only at the start of a line, where `lead` leads up to.
fn templates(analysis: &Analysis, lead: &str, locale: Locale) -> impl Iterator<Item = Completion> + use<> {
    let starts_line =
        lead.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|last| matches!(last, '\n' | '\r'));
    let offered = if starts_line { templates_of(analysis.language) } else { &[] };
    offered.iter().map(move |&(word, text)| {
        let template = text.get(locale);
        Completion {
            word: word.to_owned(),
            detail: Expansion::summary(template),
            about: Msg::AboutTemplate,
            template: Some(template),
        }
    })
}

fn declared_name(analysis: &Analysis, symbol: &Symbol) -> Completion {
    let word = analysis.source.slice(symbol.name).to_owned();
    Completion { word, detail: declaration_of(analysis, symbol), about: symbol.kind.names().1, template: None }
}

fn built_in((signature, description): (&str, Msg)) -> Completion {
    let word = signature.split('(').next().unwrap_or(signature).to_owned();
    Completion { word, detail: signature.to_owned(), about: description, template: None }
}

fn keyword(word: &str) -> Completion {
    Completion { word: word.to_owned(), detail: String::new(), about: Msg::TokenKeyword, template: None }
}
