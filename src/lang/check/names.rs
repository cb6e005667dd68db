//! Lexical scopes: which variable or type a name means at the point being checked.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::ir::{FunctionId, Type, VariableId};
use crate::lang::symbol::SymbolId;
use crate::source::{Span, composed};

/// More would slow down the search for each unknown name.
const MAX_NAMELESS: usize = 16;

/// A name, with its accents composed, and its letter case folded where the language ignores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(u32);

#[derive(Clone, Copy)]
pub struct Binding {
    pub variable: VariableId,
    /// A variable that was assigned without being declared has none.
    pub symbol: Option<SymbolId>,
    name: NameId,
    shadows: Option<u32>,
}

impl Binding {
    pub fn hides_another(self) -> bool {
        self.shadows.is_some()
    }
}

#[derive(Clone, Copy, Default)]
pub struct NameInfo {
    innermost: Option<u32>,
    pub as_type: Option<(Type, SymbolId)>,
    /// The first variable of this name in the last function that has one, or else outside them all.
    pub declared: Option<(Span, Option<FunctionId>)>,
    /// It was in text that the parser skipped.
    pub doubtful: bool,
    /// The last statement in which it was reported as unknown.
    pub reported_in: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Variable,
    Function,
    Type,
}

pub struct Names<'a> {
    ignores_case: bool,
    ids: FxHashMap<Cow<'a, str>, NameId>,
    infos: Vec<NameInfo>,
    bindings: Vec<Binding>,
    /// For each open block: its first binding, and where it ends in the source.
    blocks: Vec<(usize, u32)>,
    /// Unknown variables, by the index of their diagnostic.
    pub unknown: Vec<(usize, NameId)>,
    /// The declarations in scope whose names were left out, each with the depth of its block.
    nameless: Vec<(Sort, usize)>,
}

impl<'a> Names<'a> {
    pub fn new(text: &'a str, ignores_case: bool, skipped: &[Span]) -> Names<'a> {
        let mut names = Names {
            ignores_case,
            ids: FxHashMap::default(),
            infos: Vec::new(),
            bindings: Vec::new(),
            blocks: Vec::new(),
            unknown: Vec::new(),
            nameless: Vec::new(),
        };
        for span in skipped {
            let name = names.id(&text[span.range()]);
            names.info(name).doubtful = true;
        }
        names
    }

    pub fn id(&mut self, name: &'a str) -> NameId {
        let is_plain = name.is_ascii() && !(self.ignores_case && name.bytes().any(|byte| byte.is_ascii_uppercase()));
        let key = match (is_plain, self.ignores_case) {
            (true, _) => Cow::Borrowed(name),
            (false, true) => Cow::Owned(composed(name).to_lowercase()),
            (false, false) => composed(name),
        };
        *self.ids.entry(key).or_insert_with(|| {
            self.infos.push(NameInfo::default());
            NameId(self.infos.len() as u32 - 1)
        })
    }

    pub fn info(&mut self, name: NameId) -> &mut NameInfo {
        &mut self.infos[name.0 as usize]
    }

    pub fn note_nameless(&mut self, sort: Sort) {
        if self.nameless.len() < MAX_NAMELESS {
            self.nameless.push((sort, self.depth()));
        }
    }

    /// Whether an unknown name may be that of a declaration with an error. One without a name takes the first that is used.
    pub fn is_accounted_for(&mut self, name: NameId, sort: Sort) -> bool {
        if !self.info(name).doubtful
            && let Some(index) = self.nameless.iter().rposition(|&(own, _)| own == sort)
        {
            self.nameless.remove(index);
            self.info(name).doubtful = true;
        }
        self.info(name).doubtful
    }

    pub fn depth(&self) -> usize {
        self.blocks.len()
    }

    /// Where the innermost block ends.
    pub fn block_end(&self) -> Option<u32> {
        self.blocks.last().map(|&(_, end)| end)
    }

    pub fn enter(&mut self, end: u32) {
        self.blocks.push((self.bindings.len(), end));
    }

    pub fn leave(&mut self) {
        let first = self.blocks.pop().map_or(0, |(first, _)| first);
        self.nameless.retain(|&(_, depth)| depth <= self.blocks.len());
        for binding in self.bindings.drain(first..).rev() {
            self.infos[binding.name.0 as usize].innermost = binding.shadows;
        }
    }

    pub fn bind(&mut self, name: NameId, variable: VariableId, symbol: Option<SymbolId>) {
        let shadows = self.infos[name.0 as usize].innermost.replace(self.bindings.len() as u32);
        self.bindings.push(Binding { variable, symbol, name, shadows });
    }

    pub fn lookup(&self, name: NameId) -> Option<Binding> {
        self.infos[name.0 as usize].innermost.map(|index| self.bindings[index as usize])
    }

    pub fn lookup_in_block(&self, name: NameId) -> Option<Binding> {
        let first = self.blocks.last().map_or(0, |&(first, _)| first);
        self.lookup(name).filter(|_| self.infos[name.0 as usize].innermost >= Some(first as u32))
    }

    /// The symbols of the variables in scope, nearest first.
    pub fn visible(&self) -> impl Iterator<Item = SymbolId> {
        self.bindings.iter().rev().filter_map(|binding| binding.symbol)
    }
}
