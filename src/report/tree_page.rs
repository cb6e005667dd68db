//! The syntax tree as HTML that wraps and folds, function by function, with the source beside it.

use std::fmt::Write as _;
use std::ops::{Range, RangeInclusive};

use super::listing::Listing;
use super::markup::escape;
use super::{Outline, drawing};
use crate::lang::Analysis;
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Locale, Msg, phrase};
use crate::source::Span;
use crate::source::visible::visible;

/// Deeper nodes show their depth as a number: more indentation would leave them no room, and browsers limit nesting.
const MAX_NESTING: usize = 18;
/// About how many rows fit on Letter paper, the shorter one, in the largest print.
const ROWS_PER_SHEET: f64 = 47.0;
/// About how much of a row fits beside the source on paper, before it wraps.
const CHARACTERS_PER_ROW: usize = 50;
/// A longer function goes on to the next sheet, since smaller print could not be read.
const SMALLEST_SCALE: f64 = 0.75;

/// A function, or the statements between two functions.
struct Part {
    entries: Range<usize>,
    /// With the comments above it. Together, the parts cover the whole source.
    text: Span,
    is_function: bool,
}

struct TreePage<'a> {
    analysis: &'a Analysis,
    locale: Locale,
    outline: Outline,
    /// The node of each entry of the outline.
    nodes: Vec<NodeId>,
    listing: Listing<'a>,
}

pub fn content(analysis: &Analysis, locale: Locale) -> String {
    let nodes = analysis.tree.outline().map(|(id, _)| id).collect();
    let page =
        TreePage { analysis, locale, outline: Outline::new(analysis, locale), nodes, listing: Listing::new(analysis) };
    let parts = page.parts();
    let mut html = String::from("<nav>");
    for (number, part) in parts.iter().enumerate().filter(|(_, part)| part.is_function) {
        let _ = write!(html, "<a href=\"#p{number}\">{}</a> ", page.name(part));
    }
    let _ = writeln!(html, "<p>{}</p></nav>", Msg::AstHowToUse.get(locale));
    for (number, part) in parts.iter().enumerate() {
        page.write_part(&mut html, part, number);
    }
    html
}

impl TreePage<'_> {
    fn kind(&self, index: usize) -> NodeKind {
        self.analysis.tree[self.nodes[index]].kind
    }

    fn parts(&self) -> Vec<Part> {
        let (source, entries) = (&self.analysis.source, &self.outline.entries);
        let whole = Span::new(0, source.text.len());
        let mut parts: Vec<Part> = Vec::new();
        let mut previous_end = 0;
        for child in self.outline.children(0) {
            let (entry, is_function) = (&entries[child], self.kind(child) == NodeKind::Function);
            match parts.last_mut() {
                Some(last) if !last.is_function && !is_function => last.entries.end = entry.end,
                Some(last) => {
                    let line_end = source.line_span(source.line_of(previous_end)).end;
                    last.text.end = line_end.min(entry.span.start).max(last.text.start);
                    let text = Span { start: last.text.end, end: whole.end };
                    parts.push(Part { entries: child..entry.end, text, is_function });
                }
                None => parts.push(Part { entries: child..entry.end, text: whole, is_function }),
            }
            previous_end = entry.span.end;
        }
        if parts.is_empty() {
            parts.push(Part { entries: 1..1, text: whole, is_function: false });
        }
        parts
    }

    fn name(&self, function: &Part) -> String {
        let name = self.outline.children(function.entries.start).find(|&child| self.kind(child) == NodeKind::Name);
        format!("<code>{}</code>", name.map(|name| self.detail(name)).unwrap_or_default())
    }

    /// Whole, unlike the outline's, because here it can wrap.
    fn detail(&self, index: usize) -> String {
        escape(&visible(self.analysis.source.slice(self.analysis.tree[self.nodes[index]].token_span)))
    }

    fn write_part(&self, html: &mut String, part: &Part, number: usize) {
        let lines = self.listing.lines(part.text);
        let (first, last) = (*lines.start(), *lines.end());
        let (class, title) = if part.is_function {
            ("function", format!("{} {}", Msg::NodeFunction.get(self.locale), self.name(part)))
        } else {
            ("statements", Msg::AstTopLevel.get(self.locale).to_owned())
        };
        let place =
            if first == last { phrase!(AstLine, line = first) } else { phrase!(AstLines, first = first, last = last) };
        let (tree, rows) = self.tree(part, number, &lines);
        let scale = (ROWS_PER_SHEET / rows.max(last - first + 1) as f64).clamp(SMALLEST_SCALE, 1.0);
        let _ = write!(
            html,
            "<section id=\"p{number}\" class=\"{class}\" style=\"--scale:{scale:.2};--digits:{}\"><details open>\n\
             <summary><h2>{title} <small>{}</small></h2></summary>\n\
             <div class=\"panes\"><div class=\"tree\">\n{tree}</div>\n<div class=\"source\"><div class=\"listing\">\n",
            last.to_string().len(),
            place.render(self.locale),
        );
        self.listing.write(html, part.text, number);
        html.push_str("</div></div></div>\n</details></section>\n");
    }

    /// The branches of a part under the root, and about how many rows they take on paper.
    fn tree(&self, part: &Part, number: usize, lines: &RangeInclusive<usize>) -> (String, usize) {
        let mut html = format!("<div class=\"root\">{}</div>\n", self.label(0));
        let (mut index, mut open, mut rows) = (part.entries.start, 0, 1);
        while index < part.entries.end {
            let entry = &self.outline.entries[index];
            let level = entry.depth.min(MAX_NESTING) - 1;
            html.push_str(&"</details>".repeat(open - level));
            open = level;
            let line = self.analysis.source.line_of(entry.span.start).clamp(*lines.start(), *lines.end());
            let mut row = format!("<a class=\"line\" href=\"#p{number}-{line}\">{line}</a>");
            if entry.depth > MAX_NESTING {
                let _ = write!(row, "<small>{}</small> ", phrase!(AstDepth, depth = entry.depth).render(self.locale));
            }
            row += &self.label(index);
            // Children that are all leaves share their parent's row, which about halves the tree's height.
            let is_one_row = self.outline.children(index).all(|child| !self.outline.has_children(child));
            if is_one_row && self.outline.has_children(index) {
                let leaves: Vec<String> = self.outline.children(index).map(|child| self.label(child)).collect();
                let _ = write!(row, " → {}", leaves.join(" "));
            }
            if is_one_row || entry.depth >= MAX_NESTING {
                let _ = writeln!(html, "<div class=\"row\">{row}</div>");
            } else {
                let _ = writeln!(html, "<details open><summary class=\"row\">{row}</summary>");
                open += 1;
            }
            let next = if is_one_row { entry.end } else { index + 1 };
            let labels = self.outline.entries[index..next].iter().map(|entry| entry.label().chars().count() + 3);
            rows += (2 * level + labels.sum::<usize>()).div_ceil(CHARACTERS_PER_ROW);
            index = next;
        }
        (html + &"</details>".repeat(open), rows)
    }

    fn label(&self, index: usize) -> String {
        let entry = &self.outline.entries[index];
        let detail =
            if entry.detail.is_empty() { String::new() } else { format!(" <code>{}</code>", self.detail(index)) };
        let class = drawing::class_and_colour(&self.outline, index).0;
        format!("<span class=\"node {class}\">{}{detail}</span>", escape(entry.title))
    }
}
