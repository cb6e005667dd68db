//! What a program declares, and where each name is used.

use crate::ir::Type;
use crate::locale::Msg;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Variable,
    Parameter,
    Vector,
    Array,
    List,
    Function,
    Method,
    Procedure,
    Struct,
    Union,
    Field,
}

impl SymbolKind {
    /// The name that scripts see, and the one that people do.
    pub fn names(self) -> (&'static str, Msg) {
        match self {
            SymbolKind::Variable => ("variable", Msg::SymbolVariable),
            SymbolKind::Parameter => ("parameter", Msg::SymbolParameter),
            SymbolKind::Vector => ("vector", Msg::SymbolVector),
            SymbolKind::Array => ("array", Msg::SymbolArray),
            SymbolKind::List => ("list", Msg::SymbolList),
            SymbolKind::Function => ("function", Msg::SymbolFunction),
            SymbolKind::Method => ("method", Msg::SymbolMethod),
            SymbolKind::Procedure => ("procedure", Msg::SymbolProcedure),
            SymbolKind::Struct => ("struct", Msg::SymbolStruct),
            SymbolKind::Union => ("union", Msg::SymbolUnion),
            SymbolKind::Field => ("field", Msg::SymbolField),
        }
    }

    pub fn is_callable(self) -> bool {
        matches!(self, SymbolKind::Function | SymbolKind::Method | SymbolKind::Procedure)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Global,
    /// A block at the top level.
    Block,
    /// A function or a record.
    Inside(SymbolId),
}

#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub name: Span,
    pub kind: SymbolKind,
    /// For a function, that of its result.
    pub ty: Type,
    pub scope: Scope,
    /// The stretch of source in which it can be named.
    pub visible: Span,
    /// For a function, all of it before the body.
    pub header: Span,
}

/// A use of a name, its declaration included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    pub symbol: SymbolId,
}
