//! Charts as one page that needs nothing else, and prints well.

use std::fmt::Write as _;

use super::layout::{Chart, Placed};
use super::svg;
use crate::lang::Analysis;
use crate::locale::{Locale, Msg};
use crate::report::escape;

/// What A4 and Letter both have room for under the headings, in CSS pixels.
const SHEET_WIDTH: i64 = 680;
const SHEET_HEIGHT: i64 = 820;
/// A taller chart is cut, since its text would shrink to under six points.
const TALLEST: i64 = 1350;
/// Each cut goes over the whole chart, and nobody prints more sheets than these.
const MAX_SHEETS: i64 = 50;

pub fn page(charts: &[Chart], analysis: &Analysis, locale: Locale) -> String {
    let (title, file) = (Msg::FlowTitle.get(locale), escape(&analysis.source.name));
    let sections: String = charts.iter().map(|chart| section(chart, locale)).collect();
    let mut about = format!("<code>{file}</code> · {}", analysis.language.name);
    if analysis.has_errors() {
        let _ = write!(about, " · {}", crate::diagnostic::summary(&analysis.diagnostics).render(locale));
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} · {file}</title>\n<style>\n{}{}</style>\n</head>\n<body>\n\
         <header><h1>{title}</h1><p>{about}</p></header>\n<main>\n{sections}</main>\n</body>\n</html>\n",
        locale.id(),
        include_str!("../page.css"),
        include_str!("page.css"),
    )
}

/// A long chart is several pictures, which touch on a screen and take a sheet each on paper.
fn section(chart: &Chart, locale: Locale) -> String {
    let width = chart.width;
    let sheet = TALLEST.max(SHEET_HEIGHT * width / SHEET_WIDTH).min(chart.height);
    let printed = width.min(SHEET_WIDTH).min(width * SHEET_HEIGHT / sheet);
    let mut html = format!("<section style=\"--printed:{printed}px\">\n<h2>{}</h2>\n", escape(chart.title));
    let mut top = 0;
    for bottom in cuts(chart, sheet) {
        let height = bottom - top;
        let _ = writeln!(
            html,
            "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 {top} {width} {height}\">\n{}</svg>",
            svg::band(chart, top..bottom, locale)
        );
        top = bottom;
    }
    html + "</section>\n"
}

/// Where each sheet ends: between shapes, if there is such a place in its lower half.
fn cuts(chart: &Chart, sheet: i64) -> Vec<i64> {
    let (mut cuts, mut top) = (Vec::new(), 0);
    while chart.height - top > sheet && chart.height <= MAX_SHEETS * sheet {
        let is_clear = |&y: &i64| {
            chart.shapes.iter().all(|Placed { shape, centre }| (centre.1 - y).abs() > shape.half_height + 10)
        };
        top = (top + sheet / 2..=top + sheet).rev().find(is_clear).unwrap_or(top + sheet);
        cuts.push(top);
    }
    cuts.push(chart.height);
    cuts
}
