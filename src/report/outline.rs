//! The syntax tree as a flat list of labelled nodes, parents first.

use crate::lang::Analysis;
use crate::locale::Locale;
use crate::source::Span;
use crate::source::visible::{shorten, visible};

/// Deeper nodes show their depth as a number, or a long chain's text would grow with the square of its length.
const MAX_INDENT: usize = 40;
const MAX_DETAIL: usize = 48;

#[derive(Clone, Debug)]
pub struct Entry {
    pub title: &'static str,
    /// Its name, literal or operator, or nothing.
    pub detail: String,
    pub span: Span,
    pub depth: usize,
    pub parent: Option<usize>,
    /// The index after its last descendant.
    pub end: usize,
}

#[derive(Clone, Debug)]
pub struct Outline {
    pub entries: Vec<Entry>,
}

impl Entry {
    pub fn label(&self) -> String {
        if self.detail.is_empty() { self.title.to_owned() } else { format!("{} {}", self.title, self.detail) }
    }
}

impl Outline {
    pub fn new(analysis: &Analysis, locale: Locale) -> Outline {
        let mut entries: Vec<Entry> = Vec::new();
        let mut ancestors: Vec<usize> = Vec::new();
        for (id, depth) in analysis.tree.outline() {
            let node = analysis.tree[id];
            let detail = if node.kind.has_detail() { analysis.source.slice(node.token_span) } else { "" };
            ancestors.truncate(depth);
            entries.push(Entry {
                title: node.kind.title().get(locale),
                detail: visible(&shorten(detail, MAX_DETAIL)).into_owned(),
                span: node.span,
                depth,
                parent: ancestors.last().copied(),
                end: entries.len() + 1,
            });
            ancestors.push(entries.len() - 1);
        }
        // Backwards, so that a node's end is final before it is passed to its parent.
        for index in (0..entries.len()).rev() {
            if let Some(parent) = entries[index].parent {
                entries[parent].end = entries[parent].end.max(entries[index].end);
            }
        }
        Outline { entries }
    }

    pub fn has_children(&self, index: usize) -> bool {
        self.entries[index].end > index + 1
    }

    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        let within = move |child: usize| (child < self.entries[index].end).then_some(child);
        std::iter::successors(within(index + 1), move |&child| within(self.entries[child].end))
    }

    pub fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.entries[index].parent, |&ancestor| self.entries[ancestor].parent)
    }

    /// The lines that lead to a node, drawn for at most its `levels` nearest levels.
    pub fn branches(&self, index: usize, levels: usize) -> String {
        let is_last = |node: usize| {
            self.entries[node].parent.is_none_or(|parent| self.entries[parent].end == self.entries[node].end)
        };
        let depth = self.entries[index].depth;
        let piece = |node: usize| match (node == index, is_last(node)) {
            (true, true) => "└─ ",
            (true, false) => "├─ ",
            (false, true) => "   ",
            (false, false) => "│  ",
        };
        let pieces: Vec<&str> =
            [index].into_iter().chain(self.ancestors(index)).take(depth.min(levels)).map(piece).collect();
        let elided = if depth > levels { format!("…{} ", depth - levels) } else { String::new() };
        pieces.into_iter().rev().fold(elided, |line, piece| line + piece)
    }

    pub fn text(&self) -> String {
        let line = |(index, entry): (usize, &Entry)| {
            let levels = if entry.depth > MAX_INDENT { 1 } else { MAX_INDENT };
            format!("{}{}\n", self.branches(index, levels), entry.label())
        };
        self.entries.iter().enumerate().map(line).collect()
    }

    /// The innermost node at an offset of the source.
    pub fn node_at(&self, offset: usize) -> usize {
        let inside = |node: &usize| self.entries[*node].span.range().contains(&offset);
        let touching = |node: &usize| self.entries[*node].span.touches(offset);
        let step = |&node: &usize| self.children(node).find(inside).or_else(|| self.children(node).find(touching));
        let innermost = std::iter::successors(Some(0), step).last().unwrap_or(0);
        // From the margin or a blank line, the next statement is the one meant.
        let next = self.children(innermost).find(|&child| self.entries[child].span.start as usize >= offset);
        next.filter(|_| self.entries[innermost].span.start as usize != offset || innermost == 0).unwrap_or(innermost)
    }
}
