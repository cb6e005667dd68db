//! Which words are the program's own names, and what is known of their types.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::finder::Finder;
use super::meaning::{Meaning, Scalar, look_up};
use crate::ir::Type;
use crate::lang::token::{Tok, TokenClass};
use crate::source::composed;

/// Gives each word its meaning, except those that the program declares anywhere.
///
/// The first pass's symbols would not do: it reads `sino si (x) {` as a function `si`.
pub fn classify(finder: &mut Finder) {
    let is_word = |kind: Tok| kind == Tok::Name || kind.class() == TokenClass::Keyword;
    let text = finder.text;
    let words = finder.tokens.iter().map(|token| is_word(token.kind).then(|| look_up(&text[token.span.range()]))?);
    finder.words = words.collect();
    let ignores_case = finder.first.language.vocabulary.ignores_case;
    let key = |word: &str| if ignores_case { composed(word).to_lowercase() } else { composed(word).into_owned() };
    let is_candidate = |&at: &usize| finder.words[at].is_some() && finder.tokens[at].kind == Tok::Name;
    let candidates: Vec<usize> = (0..finder.tokens.len()).filter(is_candidate).collect();
    let declared: FxHashSet<String> =
        candidates.iter().filter(|&&at| finder.is_declared_at(at)).map(|&at| key(finder.word(at))).collect();
    for at in candidates {
        // No variable is followed by another name, so `cadena cadena` starts with a type.
        let is_type = finder.scalar(at).is_some() && finder.is_type_before_name(at);
        if !declared.is_empty() && !is_type && declared.contains(&key(finder.word(at))) {
            finder.words[at] = None;
        }
        finder.dimensions.extend((finder.meaning(at) == Some(Meaning::Dimension)).then_some(at));
        finder.has_end_words |= finder.meaning(at) == Some(Meaning::End) && finder.is_end_word(at);
    }
}

impl Finder<'_> {
    /// Inside a line, a bare `fin` is likelier a variable that was never declared.
    pub fn is_end_word(&self, at: usize) -> bool {
        let is_bare = self.is_word(at, &["fin", "end"]) && self.ends_statement(at + 1);
        self.end_word(at).is_some() && !(is_bare && self.continues(at))
    }

    fn is_type_before_name(&self, at: usize) -> bool {
        let declares =
            self.ends_statement(at + 2) || matches!(self.kind(at + 2), Tok::Assign | Tok::Comma | Tok::Colon);
        let is_statement = (!self.continues(at) || self.before(at) == Tok::Semicolon) && declares;
        let follows_como = self.is_word(at.wrapping_sub(1), &["como"]);
        follows_como || is_statement && self.kind(at + 1) == Tok::Name && self.continues(at + 1)
    }

    fn is_declared_at(&self, at: usize) -> bool {
        let next = self.kind(at + 1);
        if self.before(at) == Tok::Dot {
            return false;
        }
        let is_result_name = at >= 4 && self.is_arrow(at - 2) && self.meaning(at - 4) == Some(Meaning::Function);
        let is_assigned = next == Tok::Assign || self.is_arrow(at + 1) && self.meaning(at) != Some(Meaning::Default);
        let is_counter = self.meaning(at + 1) == Some(Meaning::In) && self.meaning(at) != Some(Meaning::For);
        if is_assigned || is_counter || is_result_name || self.is_word(at + 1, &["como"]) {
            return true;
        }
        if !self.continues(at) {
            return false;
        }
        let is_listed = matches!(next, Tok::Comma | Tok::CloseParen | Tok::Colon) || self.ends_statement(at + 1);
        let is_type = |at: usize| self.kind(at) == Tok::TypeName || self.scalar(at).is_some();
        match (self.before(at), self.meaning(at - 1)) {
            (_, Some(Meaning::Type(_))) => is_listed || matches!(next, Tok::OpenParen | Tok::OpenBracket),
            (_, Some(Meaning::Variable)) => is_listed,
            (_, Some(Meaning::Function | Meaning::Define | Meaning::Dimension)) => {
                is_listed || matches!(next, Tok::OpenParen | Tok::OpenBracket)
            }
            (Tok::TypeName | Tok::Struct | Tok::Union | Tok::Tilde | Tok::Caret, _) => true,
            (Tok::DoubleColon, _) => next == Tok::OpenParen,
            (Tok::Greater, _) => is_type(at.wrapping_sub(2)),
            (Tok::CloseBracket, _) => {
                is_listed && self.meaning(at) != Some(Meaning::Then) && self.meaning(at) != Some(Meaning::Do)
                    || self.before(at - 1) == Tok::OpenBracket
            }
            (Tok::Name, None) => {
                is_listed
                    && !self.is_word(at - 1, &["como"])
                    && !matches!(self.meaning(at), Some(Meaning::Then | Meaning::Do | Meaning::End))
                    && self.continues(at + 1)
            }
            (Tok::Comma | Tok::OpenParen, _) => is_listed && self.is_in_declaring_list(at),
            _ => false,
        }
    }

    /// As in `int x, y` and `def f(x, y)`.
    fn is_in_declaring_list(&self, mut at: usize) -> bool {
        while self.before(at) == Tok::Comma && self.before(at - 1) == Tok::Name {
            at -= 2;
        }
        if self.before(at) == Tok::OpenParen {
            let mut header = (at.saturating_sub(6)..at).rev().take_while(|&word| self.continues(word + 1));
            return header.any(|word| self.meaning(word) == Some(Meaning::Function));
        }
        matches!(self.meaning(at.wrapping_sub(1)), Some(Meaning::Type(_) | Meaning::Define | Meaning::Variable))
    }

    pub fn scalar(&self, at: usize) -> Option<Scalar> {
        match self.meaning(at)? {
            Meaning::Type(scalar) => Some(scalar),
            _ => None,
        }
    }

    /// The type that the first pass gave to everything of this name, if they agree.
    pub fn type_of_name(&self, name: &str) -> Option<&str> {
        let types = self.types.get_or_init(|| {
            let mut types = FxHashMap::default();
            for symbol in &self.first.symbols {
                let ty = (symbol.ty != Type::ERROR).then(|| self.first.type_name(symbol.ty));
                let known = types.entry(&self.text[symbol.name.range()]).or_insert_with(|| ty.clone());
                known.take_if(|known| Some(&*known) != ty.as_ref());
            }
            types
        });
        types.get(name)?.as_deref()
    }

    /// The type of a literal, a name or a call, or of sums and products of one type.
    pub fn type_of(&self, tokens: Range<usize>) -> Option<&str> {
        let operands = self.split(tokens, &[Tok::Plus, Tok::Minus, Tok::Star]);
        let mut types = operands.into_iter().map(|operand| {
            let (at, is_single) = (operand.start, operand.len() == 1);
            let scalar = match (self.kind(at), self.meaning(at)) {
                (Tok::Integer, _) => Scalar::Integer,
                (Tok::Decimal, _) => Scalar::Real,
                (Tok::Text, _) => Scalar::Text,
                (Tok::Character, _) => Scalar::Character,
                (_, Some(Meaning::True | Meaning::False)) => Scalar::Boolean,
                _ if is_single || self.closing_paren(at + 1) == Some(operand.end - 1) => {
                    return self.type_of_name(self.word(at));
                }
                _ => return None,
            };
            is_single.then(|| self.family.type_name(scalar))
        });
        let first = types.next()??;
        types.all(|ty| ty == Some(first)).then_some(first)
    }
}
