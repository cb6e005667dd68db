//! Choosing among the fixes that diagnostics carry.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Fix};
use crate::lang::Analysis;
use crate::source::{Source, Span};

/// The fixes with only one reading that can be applied together, in the order of the source. One that touches an
/// earlier one is left for the next check, which may no longer call for it.
pub fn sure_fixes(analysis: &Analysis) -> Vec<(&Diagnostic, &Fix)> {
    let mut taken: BTreeMap<u32, u32> = BTreeMap::new();
    let mut chosen = Vec::new();
    for diagnostic in &analysis.diagnostics {
        let Some(fix) = diagnostic.fixes.iter().find(|fix| fix.is_only_reading) else { continue };
        let is_free = |span: Span| taken.range(..=span.end).next_back().is_none_or(|(_, &end)| end < span.start);
        if fix.edits.iter().all(|edit| is_free(edit.span)) {
            taken.extend(fix.edits.iter().map(|edit| (edit.span.start, edit.span.end)));
            chosen.push((diagnostic, fix));
        }
    }
    chosen
}

/// The fixes of the diagnostics on the lines that a range touches. Those of a diagnostic that it touches come first.
pub fn fixes_near<'a>(
    source: &Source,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    range: Span,
) -> Vec<(&'a Diagnostic, &'a Fix)> {
    let lines = source.line_span(source.line_of(range.start)).to(source.line_span(source.line_of(range.end)));
    let meets =
        |diagnostic: &Diagnostic, span: Span| diagnostic.span.start <= span.end && span.start <= diagnostic.span.end;
    let mut near: Vec<&Diagnostic> = diagnostics.into_iter().filter(|diagnostic| meets(diagnostic, lines)).collect();
    near.sort_by_key(|diagnostic| !meets(diagnostic, range));
    near.into_iter().flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix))).collect()
}
