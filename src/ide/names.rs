//! What a name stands for, and where.

use crate::lang::Analysis;
use crate::lang::symbol::{Reference, Symbol, SymbolKind};
use crate::lang::token::Tok;
use crate::locale::Msg;
use crate::source::Span;

pub fn reference_at(analysis: &Analysis, offset: usize) -> Option<Reference> {
    let index = analysis.references.partition_point(|reference| (reference.span.end as usize) < offset);
    analysis.references.get(index).copied().filter(|reference| reference.span.touches(offset))
}

/// A variable with its type, or a function's header, on one line.
pub fn declaration_of(analysis: &Analysis, symbol: &Symbol) -> String {
    match symbol.kind {
        kind if kind.is_callable() => {
            analysis.source.slice(symbol.header).split_whitespace().collect::<Vec<&str>>().join(" ")
        }
        SymbolKind::Struct | SymbolKind::Union => analysis.type_name(symbol.ty),
        _ => format!("{} {}", analysis.type_name(symbol.ty), analysis.source.slice(symbol.name)),
    }
}

/// What the name at an offset is: its declaration, and its kind or what it does.
pub fn describe(analysis: &Analysis, offset: usize) -> Option<(String, Msg)> {
    if let Some(reference) = reference_at(analysis, offset) {
        let symbol = analysis.symbol(reference.symbol);
        return Some((declaration_of(analysis, symbol), symbol.kind.names().1));
    }
    let index = analysis.tokens.partition_point(|token| (token.span.end as usize) < offset);
    let name =
        analysis.tokens[index..].iter().take(2).find(|token| token.kind == Tok::Name && token.span.touches(offset))?;
    let word = analysis.source.slice(name.span);
    let (signature, description) = analysis.language.builtin_named(word)?;
    Some((signature.to_owned(), description))
}

/// Where the name at an offset is declared.
pub fn definition(analysis: &Analysis, offset: usize) -> Option<Span> {
    Some(analysis.symbol(reference_at(analysis, offset)?.symbol).name)
}

/// Every place that names what the name at an offset does, its declaration included.
pub fn uses(analysis: &Analysis, offset: usize) -> Vec<Span> {
    let symbol = reference_at(analysis, offset).map(|reference| reference.symbol);
    analysis.references.iter().filter(|other| Some(other.symbol) == symbol).map(|other| other.span).collect()
}
