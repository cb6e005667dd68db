//! What Eulang's rules remember while a program is checked.

use rustc_hash::FxHashMap;

use crate::ir::{FunctionId, Type, VariableId};
use crate::lang::check::Checker;
use crate::lang::symbol::SymbolId;

#[derive(Default)]
pub struct State {
    pub records: FxHashMap<Type, RecordInfo>,
    /// For each variable that has any: the hidden variables that hold the computed sizes behind its pointers.
    pub size_variables: FxHashMap<VariableId, Vec<Size<VariableId>>>,
}

pub fn records<'c>(c: &'c Checker) -> &'c FxHashMap<Type, RecordInfo> {
    &c.state::<State>().records
}

pub struct RecordInfo {
    pub fields: Vec<SymbolId>,
    /// For each field, the functions that compute its sizes.
    pub field_sizes: Vec<Vec<Size<FunctionId>>>,
    /// Where each name is among the fields.
    pub positions: rustc_hash::FxHashMap<String, usize>,
    /// The function that makes a new one, unless zeroes will do.
    pub constructor: Option<FunctionId>,
    /// It has a syntax error, so a field that it seems to lack may only have been unreadable.
    pub is_damaged: bool,
}

/// The length of the arrays that are `depth` elements or pointers down in a value.
#[derive(Clone, Copy)]
pub struct Size<T> {
    pub depth: u32,
    pub length: T,
}

impl<T> Size<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Size<U> {
        Size { depth: self.depth, length: convert(self.length) }
    }
}
