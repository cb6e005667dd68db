//! Flowcharts: `steps` reads the syntax tree, `layout` places shapes and lines, and the rest write them out.

mod dot;
mod layout;
mod page;
mod shape;
mod steps;
mod svg;
#[cfg(test)]
mod tests;

use super::Format;
use crate::lang::Analysis;
use crate::locale::{Locale, Phrase, phrase};
use layout::Chart;
use steps::Routine;

/// The charts of a program: one for its top-level code, and one for each function.
pub struct Flowcharts<'a> {
    analysis: &'a Analysis,
    locale: Locale,
    routines: Vec<Routine>,
}

impl<'a> Flowcharts<'a> {
    pub const FORMATS: [Format; 3] = [Format::Html, Format::Svg, Format::Dot];

    pub fn new(analysis: &'a Analysis, locale: Locale) -> Self {
        Flowcharts { analysis, locale, routines: steps::read(analysis, locale) }
    }

    /// Keeps the functions of that name. Capitals matter only where they tell two functions apart.
    pub fn only(mut self, name: &str) -> Result<Self, Phrase> {
        let names: Vec<&str> = self.routines.iter().filter_map(|routine| routine.function.as_deref()).collect();
        let is_exact = names.contains(&name);
        let is_meant = |found: &str| if is_exact { found == name } else { found.to_lowercase() == name.to_lowercase() };
        if names.is_empty() {
            return Err(phrase!(FlowNoFunctions, name = name));
        }
        if !names.iter().any(|found| is_meant(found)) {
            let known = crate::source::visible::shorten(&names.join(", "), 200).into_owned();
            return Err(phrase!(FlowUnknownFunction, name = name, known = known));
        }
        self.routines.retain(|routine| routine.function.as_deref().is_some_and(is_meant));
        Ok(self)
    }

    fn charts(&self) -> Vec<Chart<'_>> {
        self.routines.iter().map(Chart::new).collect()
    }

    /// In one of [`Self::FORMATS`].
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Html => page::page(&self.charts(), self.analysis, self.locale),
            Format::Dot => dot::document(&self.charts(), self.locale),
            _ => svg::document(&self.charts(), self.locale),
        }
    }
}
