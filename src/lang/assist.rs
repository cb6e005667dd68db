//! Help while typing, from an analysis: what a name is, what could be typed here, and renaming.

use rustc_hash::FxHashSet;

use super::symbol::{Reference, Symbol, SymbolKind};
use super::token::Tok;
use super::tree::NodeKind;
use super::{Analysis, Language};
use crate::locale::Msg;
use crate::source::{Source, Span};

const MAX_COMPLETIONS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Completion {
    pub word: String,
    /// Its type or signature.
    pub detail: String,
    pub about: Msg,
}

#[derive(Debug, PartialEq, Eq)]
pub enum RenameError {
    NotAName,
    /// Some name would come to mean something else.
    Clash,
}

impl Analysis {
    pub fn reference_at(&self, offset: usize) -> Option<Reference> {
        let index = self.references.partition_point(|reference| (reference.span.end as usize) < offset);
        self.references.get(index).copied().filter(|reference| reference.span.touches(offset))
    }

    /// A variable with its type, or a function's header, on one line.
    pub fn declaration_of(&self, symbol: &Symbol) -> String {
        match symbol.kind {
            kind if kind.is_callable() => {
                self.source.slice(symbol.header).split_whitespace().collect::<Vec<&str>>().join(" ")
            }
            SymbolKind::Struct | SymbolKind::Union => self.type_name(symbol.ty),
            _ => format!("{} {}", self.type_name(symbol.ty), self.source.slice(symbol.name)),
        }
    }

    /// What the name at an offset is: its declaration, and its kind or what it does.
    pub fn describe(&self, offset: usize) -> Option<(String, Msg)> {
        if let Some(reference) = self.reference_at(offset) {
            let symbol = self.symbol(reference.symbol);
            return Some((self.declaration_of(symbol), symbol.kind.names().1));
        }
        let index = self.tokens.partition_point(|token| (token.span.end as usize) < offset);
        let name =
            self.tokens[index..].iter().take(2).find(|token| token.kind == Tok::Name && token.span.touches(offset))?;
        let word = self.source.slice(name.span);
        let builtins = self.language.rules.conventions().builtins;
        let builtin = builtins.iter().find(|builtin| self.language.vocabulary.is_same(word, builtin.name()))?;
        Some((builtin.signature.to_owned(), builtin.about))
    }

    /// What starts with `prefix` and can be named at an offset: the nearest names, then built-ins, then keywords.
    pub fn completions(&self, offset: usize, prefix: &str, after_dot: bool) -> Vec<Completion> {
        let prefix = prefix.to_lowercase();
        let fits =
            |word: &str| word.chars().flat_map(char::to_lowercase).take(prefix.chars().count()).eq(prefix.chars());
        let in_reach = |symbol: &&Symbol| match symbol.kind {
            SymbolKind::Field => after_dot,
            // The name being typed may itself have been read as a declaration.
            _ => !after_dot && symbol.visible.touches(offset) && !symbol.name.touches(offset),
        };
        let mut symbols: Vec<&Symbol> =
            self.symbols.iter().filter(in_reach).filter(|symbol| fits(self.source.slice(symbol.name))).collect();
        symbols.sort_by_key(|symbol| std::cmp::Reverse(symbol.visible.start));
        let names = symbols.into_iter().map(|symbol| Completion {
            word: self.source.slice(symbol.name).to_owned(),
            detail: self.declaration_of(symbol),
            about: symbol.kind.names().1,
        });
        let mut seen = FxHashSet::default();
        names
            .chain(self.language.own_words(after_dot).filter(|completion| fits(&completion.word)))
            .filter(|completion| seen.insert((completion.word.clone(), completion.detail.contains('('))))
            .take(MAX_COMPLETIONS)
            .collect()
    }

    /// The places to rewrite so that the name at an offset becomes `name`, checked by analysing the result.
    pub fn rename(&self, reference: Reference, name: &str) -> Result<Vec<Span>, RenameError> {
        let mut errors = Vec::new();
        let tokens = (self.language.scan)(name, &mut errors);
        if !errors.is_empty() || tokens[0].kind != Tok::Name || tokens[0].span != Span::new(0, name.len()) {
            return Err(RenameError::NotAName);
        }
        let uses = self.references.iter().filter(|other| other.symbol == reference.symbol);
        let spans: Vec<Span> = uses.map(|other| other.span).collect();
        let (mut text, mut copied) = (String::new(), 0);
        for span in &spans {
            text.extend([&self.source.text[copied..span.start as usize], name]);
            copied = span.end as usize;
        }
        let renamed = Analysis::new(Source::new("", text + &self.source.text[copied..]), self.language);
        let meanings =
            |analysis: &Analysis| analysis.references.iter().map(|reference| reference.symbol).collect::<Vec<_>>();
        let is_same_program = meanings(&renamed) == meanings(self) && renamed.errors().count() <= self.errors().count();
        if is_same_program { Ok(spans) } else { Err(RenameError::Clash) }
    }

    /// Where the first statement at or after an offset starts.
    pub fn statement_from(&self, offset: usize) -> Option<usize> {
        use NodeKind::*;
        let holders = self.tree.outline().filter(|&(node, _)| matches!(self.tree[node].kind, Program | Block | If));
        let statements = holders.flat_map(|(node, _)| {
            let is_chain = self.tree[node].kind == If;
            self.tree
                .children(node)
                .iter()
                .map(|&child| self.tree[child])
                .filter(move |child| !is_chain || child.kind == ElseIf)
        });
        let runs = statements
            .filter(|statement| !matches!(statement.kind, Function | Prototype | Struct | Union | Block | DoWhile));
        runs.map(|statement| statement.span.start as usize).filter(|&start| start >= offset).min()
    }
}

impl Language {
    fn own_words(&self, after_dot: bool) -> impl Iterator<Item = Completion> {
        let conventions = self.rules.conventions();
        let functions = if after_dot {
            conventions.methods.to_vec()
        } else {
            conventions.builtins.iter().map(|builtin| (builtin.signature, builtin.about)).collect()
        };
        let functions = functions.into_iter().map(|(signature, about)| Completion {
            word: signature.split('(').next().unwrap_or(signature).to_owned(),
            detail: signature.to_owned(),
            about,
        });
        let keywords = self
            .vocabulary
            .keywords
            .iter()
            .map(|&(keyword, _)| keyword)
            .chain(conventions.soft_keywords.iter().copied());
        let keywords =
            keywords.map(|word| Completion { word: word.to_owned(), detail: String::new(), about: Msg::TokenKeyword });
        functions.chain(keywords.filter(move |_| !after_dot))
    }
}
