//! The text with its slips repaired, and the way from a place in it back to the original.

use super::slip::Slip;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub struct Repair {
    pub text: String,
    /// In order: each changed stretch of the original, with what it became.
    changed: Vec<(Span, Span)>,
}

impl Repair {
    pub fn new(original: &str, slips: &[Slip]) -> Repair {
        // Of two insertions at one place, the later slip's is the inner one, and goes first.
        let mut changes: Vec<_> = slips.iter().rev().flat_map(|slip| &slip.changes).collect();
        changes.sort_by_key(|change| change.span);
        let (mut text, mut changed, mut copied) = (String::with_capacity(original.len()), Vec::new(), 0);
        for change in changes {
            let Some(between) = original.get(copied..change.span.start as usize) else { continue };
            text += between;
            let start = text.len();
            text += change.stand_in.as_ref().unwrap_or(&change.text);
            changed.push((change.span, Span::new(start, text.len())));
            copied = change.span.end as usize;
        }
        text += &original[copied..];
        Repair { text, changed }
    }

    /// None if it is about text that the repair wrote.
    pub fn restore(&self, mut diagnostic: Diagnostic) -> Option<Diagnostic> {
        if self.starts_in_change(diagnostic.span) {
            return None;
        }
        diagnostic.span = self.original(diagnostic.span);
        diagnostic.label = diagnostic.label.map(|(span, label)| (self.original(span), label));
        diagnostic.fixes.retain_mut(|fix| {
            fix.edits.iter_mut().all(|edit| {
                let repaired = edit.span;
                edit.span = self.original(repaired);
                !self.starts_in_change(repaired) && edit.span.range().len() == repaired.range().len()
            })
        });
        Some(diagnostic)
    }

    fn starts_in_change(&self, span: Span) -> bool {
        let next = self.changed.partition_point(|(_, new)| new.end <= span.start);
        self.changed.get(next).is_some_and(|(_, new)| new.start <= span.start && new.start < span.end)
    }

    fn original(&self, span: Span) -> Span {
        // An end stays before a removal next to it, and a start goes after.
        let end = match self.changed[..self.changed.partition_point(|(_, new)| new.start < span.end)].last() {
            Some((old, new)) => old.end + span.end.saturating_sub(new.end),
            None => span.end,
        };
        let start = match self.changed[..self.changed.partition_point(|(_, new)| new.start <= span.start)].last() {
            Some((old, new)) if span.start < new.end => old.start,
            Some((old, new)) => old.end + (span.start - new.end),
            None => span.start,
        };
        Span { start: if span.start == span.end { end } else { start.min(end) }, end }
    }
}
