//! The syntax tree as a picture.
//!
//! It grows from left to right, so a long program makes it tall, like the program, and not miles wide. Every leaf
//! has a row, every subtree a band of rows, and every child stands right of its parent: nothing can overlap.

use std::fmt::Write as _;

use unicode_width::UnicodeWidthStr;

use super::markup::escape;
use super::outline::{Entry, Outline};

const CHARACTER_WIDTH: usize = 8;
const PADDING: usize = 10;
const BOX_HEIGHT: usize = 24;
const ROW_HEIGHT: usize = 32;
const GAP: usize = 28;
const MARGIN: usize = 16;
/// A parent is centred on its children, but stays this near the first, where a reader looks for it.
const MAX_DROP: usize = 3 * ROW_HEIGHT;

const STYLE: &str = "text{font:13px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;fill:#44506b;white-space:pre}\
tspan{font-weight:bold;fill:#101828}path{fill:none;stroke:#98a2b3;stroke-width:1.2}\
g rect{fill:#e8eefc;stroke:#8fa6dd}.leaf rect{fill:#e9f7ee;stroke:#86c19b}.operator rect{fill:#fff3dc;stroke:#dcb466}";

/// `y` is the middle of the box.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    x: usize,
    y: usize,
    width: usize,
}

fn layout(outline: &Outline) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::with_capacity(outline.entries.len());
    let mut next_row = MARGIN + BOX_HEIGHT / 2;
    for (index, entry) in outline.entries.iter().enumerate() {
        let x = entry.parent.map_or(MARGIN, |parent| places[parent].x + places[parent].width + GAP);
        places.push(Place { x, y: next_row, width: entry.label().width() * CHARACTER_WIDTH + 2 * PADDING });
        if !outline.has_children(index) {
            next_row += ROW_HEIGHT;
        }
    }
    // Backwards, so that children have their final place before their parent is centred on them.
    for index in (0..places.len()).rev() {
        if let Some(last) = outline.children(index).last() {
            let (first, last) = (places[index + 1].y, places[last].y);
            places[index].y = if last - first > 2 * MAX_DROP { first } else { first.midpoint(last) };
        }
    }
    places
}

pub fn svg(outline: &Outline) -> String {
    let places = layout(outline);
    let width = places.iter().map(|place| place.x + place.width).max().unwrap_or(0) + MARGIN;
    let height = places.iter().map(|place| place.y).max().unwrap_or(0) + BOX_HEIGHT / 2 + MARGIN;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    for (index, (entry, &Place { x, y, width })) in outline.entries.iter().zip(&places).enumerate() {
        if let Some(last) = outline.children(index).last() {
            let (trunk, top, bottom) = (x + width + GAP / 2, places[index + 1].y, places[last].y);
            let _ = write!(svg, "<path d=\"M{} {y}H{trunk}M{trunk} {top}V{bottom}", x + width);
            for child in outline.children(index) {
                let _ = write!(svg, "M{trunk} {}h{}", places[child].y, GAP / 2);
            }
            svg.push_str("\"/>");
        }
        let detail =
            if entry.detail.is_empty() { String::new() } else { format!(" <tspan>{}</tspan>", escape(&entry.detail)) };
        let _ = writeln!(
            svg,
            "<g class=\"{}\"><rect x=\"{x}\" y=\"{}\" width=\"{width}\" height=\"{BOX_HEIGHT}\" rx=\"6\"/>\
             <text x=\"{}\" y=\"{}\">{}{detail}</text></g>",
            class_and_colour(outline, index).0,
            y - BOX_HEIGHT / 2,
            x + PADDING,
            y + 4,
            escape(entry.title),
        );
    }
    svg + "</svg>\n"
}

/// A node's class in SVG and HTML, and its colour in DOT.
pub fn class_and_colour(outline: &Outline, index: usize) -> (&'static str, &'static str) {
    match (outline.has_children(index), outline.entries[index].detail.is_empty()) {
        (_, true) => ("branch", "#e8eefc"),
        (true, false) => ("operator", "#fff3dc"),
        (false, false) => ("leaf", "#e9f7ee"),
    }
}

pub fn dot(outline: &Outline) -> String {
    // Graphviz also reads entities in a label.
    let label = |entry: &Entry| entry.label().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut dot = String::from(
        "digraph ast {\n  ordering=out;\n  node [shape=box, style=\"rounded,filled\", fontname=\"monospace\"];\n",
    );
    for (index, entry) in outline.entries.iter().enumerate() {
        let _ = writeln!(
            dot,
            "  n{index} [label=\"{}\", fillcolor=\"{}\"];",
            label(entry),
            class_and_colour(outline, index).1
        );
        if let Some(parent) = entry.parent {
            let _ = writeln!(dot, "  n{parent} -> n{index};");
        }
    }
    dot + "}\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::locale::Locale;

    #[test]
    fn no_two_boxes_overlap_in_any_example() {
        for analysis in crate::testing::examples() {
            let places = layout(&Outline::new(&analysis, Locale::Spanish));
            assert!(places.len() > 20);
            for (index, a) in places.iter().enumerate() {
                for b in &places[..index] {
                    let apart = a.y.abs_diff(b.y) >= BOX_HEIGHT || a.x >= b.x + b.width || b.x >= a.x + a.width;
                    assert!(apart, "{}: {a:?} and {b:?}", analysis.source.name);
                }
            }
        }
    }
}
