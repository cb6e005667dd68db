//! Inserting a template, and going through its places to fill in.

use std::ops::Range;

use super::editing::Editing;
use super::history::EditKind;
use super::selection::Selection;
use super::text::Text;
use super::transaction::{Shift, Side, follow};
use crate::ide::Expansion;

/// The places of a template that are still to come, the next last.
#[derive(Clone, Debug, Default)]
pub struct Stops {
    places: Vec<Range<usize>>,
    /// The one being filled in. Moving out of it gives up the rest.
    current: Range<usize>,
}

impl Stops {
    pub fn follow(&mut self, shifts: &[Shift]) {
        for place in self.places.iter_mut().chain([&mut self.current]) {
            *place = follow(shifts, place.start, Side::Before)..follow(shifts, place.end, Side::After);
        }
    }

    pub fn cursor_moved(&mut self, cursor: usize) {
        if !(self.current.start..=self.current.end).contains(&cursor) {
            self.places.clear();
        }
    }
}

impl Editing<'_> {
    /// Replaces the word being typed.
    pub fn insert_template(&mut self, start: usize, template: &str) {
        let line_break = format!("{}{}", self.line_ending.as_str(), self.rope.piece(self.rope.indentation(start)));
        let Expansion { text, stops } = Expansion::new(template, &line_break, &self.indent_unit());
        self.replace(start..self.cursor(), &text, EditKind::Other);
        self.view.assistance.stops.places =
            stops.iter().rev().map(|stop| start + stop.start..start + stop.end).collect();
        self.go_to_next_stop();
    }

    /// Says whether there was one.
    pub(super) fn go_to_next_stop(&mut self) -> bool {
        let Some(place) = self.view.assistance.stops.places.pop() else { return false };
        self.view.assistance.stops.current = place.clone();
        self.select(Selection::of(place));
        true
    }
}
