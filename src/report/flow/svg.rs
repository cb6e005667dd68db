//! Charts as SVG. Colours are attributes and arrowheads are paths, so that word processors draw them too.

use std::fmt::Write as _;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::layout::{Chart, Line, Placed};
use super::shape::{Kind, LINE_HEIGHT, SLANT};
use crate::locale::{Locale, Msg};
use crate::report::escape;

const INK: &str = "#344054";
const FONT: &str = "font-family=\"Menlo,Consolas,'DejaVu Sans Mono',monospace\" font-size=\"13\"";
const TITLE_HEIGHT: i64 = 44;

/// Pale, so that text stays clear when printed in grey.
pub fn colour(kind: Kind) -> &'static str {
    match kind {
        Kind::Terminal | Kind::Connector => "#e4e7ec",
        Kind::Process => "#e8eefc",
        Kind::InputOutput => "#e3f6ea",
        Kind::Call => "#f1e9fb",
        Kind::Decision | Kind::Iteration => "#fff3d6",
    }
}

pub fn answer(is_yes: bool, locale: Locale) -> &'static str {
    if is_yes { Msg::FlowYes } else { Msg::FlowNo }.get(locale)
}

/// All the charts in one picture, under each other.
pub fn document(charts: &[Chart], locale: Locale) -> String {
    let (mut content, mut width, mut height) = (String::new(), 0, 0);
    for chart in charts {
        let _ = write!(
            content,
            "<g transform=\"translate(0 {})\">\n<text x=\"16\" y=\"-8\" font-family=\"sans-serif\" font-size=\"17\" \
             font-weight=\"bold\" fill=\"#101828\">{}</text>\n{}</g>\n",
            height + TITLE_HEIGHT,
            escape(chart.title),
            band(chart, 0..chart.height, locale)
        );
        width = chart.width.max(chart.title.width() as i64 * 12 + 32).max(width);
        height += TITLE_HEIGHT + chart.height;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{content}</svg>\n"
    )
}

/// What shows of a chart between two heights.
pub fn band(chart: &Chart, heights: Range<i64>, locale: Locale) -> String {
    let shows = |top: i64, bottom: i64| top - LINE_HEIGHT < heights.end && bottom + LINE_HEIGHT > heights.start;
    let mut svg = format!("<g {FONT} fill=\"#101828\" stroke-width=\"1.4\">\n");
    for line in &chart.lines {
        let ys = line.points.iter().map(|point| point.1);
        if shows(ys.clone().min().unwrap_or(0), ys.max().unwrap_or(0)) {
            draw_line(&mut svg, line, locale);
        }
    }
    for placed in &chart.shapes {
        if shows(placed.centre.1 - placed.shape.half_height, placed.centre.1 + placed.shape.half_height) {
            draw_shape(&mut svg, placed);
        }
    }
    svg + "</g>\n"
}

fn draw_line(svg: &mut String, line: &Line, locale: Locale) {
    let (&[(x, y), (next_x, _), ..], &[.., before, tip]) = (&line.points[..], &line.points[..]) else { return };
    let points: Vec<String> = line.points.iter().map(|(x, y)| format!("{x},{y}")).collect();
    let (across, down) = ((tip.0 - before.0).signum(), (tip.1 - before.1).signum());
    let _ = write!(
        svg,
        "<polyline points=\"{}\" fill=\"none\" stroke=\"{INK}\"/><path d=\"M{} {}l{} {}l{} {}z\" fill=\"{INK}\"/>",
        points.join(" "),
        tip.0,
        tip.1,
        -9 * across - 4 * down,
        -9 * down - 4 * across,
        8 * down,
        8 * across,
    );
    if let Some(is_yes) = line.answer {
        let (x, y, anchor) = match (next_x - x).signum() {
            0 => (x - 8, y + 14, "end"),
            1 => (x + 4, y - 6, "start"),
            _ => (x - 4, y - 6, "end"),
        };
        let _ = write!(
            svg,
            "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" font-family=\"sans-serif\" font-size=\"12\" \
             font-weight=\"bold\">{}</text>",
            answer(is_yes, locale)
        );
    }
    svg.push('\n');
}

fn draw_shape(svg: &mut String, &Placed { shape, centre: (x, y) }: &Placed) {
    let (left, right) = (x - shape.half_width, x + shape.half_width);
    let (top, bottom) = (y - shape.half_height, y + shape.half_height);
    let (inner_left, inner_right, radius) = (left + SLANT, right - SLANT, shape.half_height.min(24));
    let outline = match shape.kind {
        Kind::Terminal | Kind::Connector => {
            format!(
                "rect x=\"{left}\" y=\"{top}\" width=\"{}\" height=\"{}\" rx=\"{radius}\"",
                right - left,
                bottom - top
            )
        }
        Kind::Process => format!("path d=\"M{left} {top}H{right}V{bottom}H{left}z\""),
        Kind::Call => {
            let (first, second) = (left + 8, right - 8);
            format!("path d=\"M{left} {top}H{right}V{bottom}H{left}zM{first} {top}V{bottom}M{second} {top}V{bottom}\"")
        }
        Kind::InputOutput => format!("path d=\"M{inner_left} {top}H{right}L{inner_right} {bottom}H{left}z\""),
        Kind::Decision => format!("path d=\"M{x} {top}L{right} {y}L{x} {bottom}L{left} {y}z\""),
        Kind::Iteration => {
            format!(
                "path d=\"M{inner_left} {top}H{inner_right}L{right} {y}L{inner_right} {bottom}H{inner_left}L{left} {y}z\""
            )
        }
    };
    let _ = write!(svg, "<{outline} fill=\"{}\" stroke=\"{INK}\"/>", colour(shape.kind));
    let first = y + 4 - (shape.lines.len() as i64 - 1) * LINE_HEIGHT / 2;
    for (row, text) in shape.lines.iter().enumerate() {
        let y = first + row as i64 * LINE_HEIGHT;
        let _ = write!(
            svg,
            "<text x=\"{x}\" y=\"{y}\" text-anchor=\"middle\" xml:space=\"preserve\">{}</text>",
            escape(text)
        );
    }
    svg.push('\n');
}
