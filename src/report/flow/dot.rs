//! Charts for Graphviz, which places them in its own way.

use std::fmt::Write as _;

use super::layout::Chart;
use super::shape::Kind;
use super::svg::{answer, colour};
use crate::locale::Locale;
use crate::source::visible::visible;

/// Graphviz also reads entities in a label.
fn quote(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn document(charts: &[Chart], locale: Locale) -> String {
    let mut dot = String::from("digraph flow {\n  node [style=filled, fontname=\"monospace\"];\n");
    for (number, chart) in charts.iter().enumerate() {
        let _ = writeln!(dot, "  subgraph cluster_{number} {{\n    label=\"{}\";", quote(chart.title));
        for (index, shape) in chart.shapes.iter().map(|placed| placed.shape).enumerate() {
            let form = match shape.kind {
                Kind::Terminal => "box, style=\"rounded,filled\"",
                Kind::Process => "box",
                Kind::InputOutput => "parallelogram",
                Kind::Call => "box, peripheries=2",
                Kind::Decision => "diamond",
                Kind::Iteration => "hexagon",
                Kind::Connector => "circle, width=0.2",
            };
            let label = shape.lines.iter().map(|line| quote(line)).collect::<Vec<_>>().join("\\n");
            let fill = colour(shape.kind);
            let _ = writeln!(dot, "    n{number}_{index} [label=\"{label}\", shape={form}, fillcolor=\"{fill}\"];");
        }
        for line in &chart.lines {
            let Some(target) = chart.target(line) else { continue };
            let label = line.answer.map(|is_yes| format!(" [label=\"{}\"]", answer(is_yes, locale)));
            let _ = writeln!(dot, "    n{number}_{} -> n{number}_{target}{};", line.from, label.unwrap_or_default());
        }
        dot.push_str("  }\n");
    }
    dot + "}\n"
}
