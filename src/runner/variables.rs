//! The variables of a program that stands still, as rows: what is unfolded, and which values have just changed.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::locale::{Locale, Msg};
use crate::source::{Source, Span};
use crate::vm::{Machine, NamedValue, Value};

/// A longer collection unfolds into stretches of at most this many parts, so its size never matters.
const STRETCH: usize = 100;
const PREVIEW: usize = 120;
/// Unfolding goes no deeper, which a list that points back at itself would.
const MAX_DEPTH: usize = 200;

#[derive(Debug, Default)]
pub struct VariableRow {
    /// The same from one pause to the next. A heading has none.
    pub key: String,
    pub depth: usize,
    pub label: String,
    pub ty: String,
    pub value: String,
    /// Whether it is unfolded, if it has parts.
    pub fold: Option<bool>,
    pub has_changed: bool,
}

#[derive(Default)]
pub struct Variables {
    rows: Vec<VariableRow>,
    /// The one whose variables these are, counted from the innermost.
    frame: usize,
    unfolded: FxHashSet<String>,
    /// The values seen at this pause and at the one before, by key.
    seen: FxHashMap<String, String>,
    before: FxHashMap<String, String>,
    /// The depths of the stack at this pause and at the one before.
    depths: (usize, usize),
}

/// A program that is paused, or has failed.
#[derive(Clone, Copy)]
pub struct Standstill<'a> {
    pub machine: &'a Machine,
    pub source: &'a Source,
    pub locale: Locale,
    pub has_failed: bool,
}

impl Standstill<'_> {
    /// What a frame is doing or, at a pause, what the innermost is about to do.
    pub fn place(&self, frame: usize) -> Option<Span> {
        if frame == 0 && !self.has_failed { self.machine.next_statement() } else { Some(self.machine.place(frame)) }
    }

    /// `fact(n = 3)`.
    pub fn frame_label(&self, frame: usize) -> String {
        let Some(name) = self.machine.function_name(frame) else { return Msg::TopLevel.get(self.locale).to_owned() };
        let argument = |binding: NamedValue| {
            format!("{} = {}", self.source.slice(binding.name), self.machine.preview(binding.value, 16, self.locale))
        };
        let arguments: Vec<String> =
            self.machine.locals(frame).into_iter().filter(|binding| binding.is_parameter).map(argument).collect();
        format!("{name}({})", arguments.join(", "))
    }
}

impl Variables {
    pub fn begin_pause(&mut self, standstill: Standstill) {
        self.depths = (standstill.machine.depth(), self.depths.0);
        self.before = std::mem::take(&mut self.seen);
        self.show_frame(standstill, 0);
    }

    pub fn rows(&self) -> &[VariableRow] {
        &self.rows
    }

    pub fn show_frame(&mut self, standstill: Standstill, frame: usize) {
        self.frame = frame;
        self.rebuild(standstill);
    }

    /// Gives the row to choose next: folding what cannot be folded goes up to its parent.
    pub fn set_fold(&mut self, standstill: Standstill, index: usize, unfolds: bool) -> usize {
        let Some(row) = self.rows.get(index) else { return index };
        match (row.fold, unfolds) {
            (Some(false), true) => _ = self.unfolded.insert(row.key.clone()),
            (Some(true), false) => _ = self.unfolded.remove(&row.key),
            (_, true) => return index,
            (_, false) => return self.rows[..index].iter().rposition(|above| above.depth < row.depth).unwrap_or(index),
        }
        self.rebuild(standstill);
        index
    }

    fn rebuild(&mut self, standstill: Standstill) {
        let (machine, frame) = (standstill.machine, self.frame);
        let height = machine.depth() - frame;
        self.rows.clear();
        let locals = machine.locals(frame);
        let globals = machine.globals();
        // A variable that was not there before has just been declared, if its frame was being watched then.
        let was_watched = frame == 0 && self.depths.0 == self.depths.1;
        for (bindings, scope) in [(locals, height), (globals, 0)] {
            if scope == 0 && !bindings.is_empty() {
                self.rows.push(VariableRow {
                    label: Msg::Globals.get(standstill.locale).to_owned(),
                    ..VariableRow::default()
                });
            }
            for NamedValue { name, value, .. } in bindings {
                let (key, first) = (format!("{scope}@{}", name.start), self.rows.len());
                let is_new = was_watched && !self.before.contains_key(&key);
                self.add_value(standstill, key, standstill.source.slice(name).to_owned(), value, 0);
                self.rows[first].has_changed |= is_new;
            }
        }
    }

    fn add_value(&mut self, standstill: Standstill, key: String, label: String, value: Value, depth: usize) {
        let (text, parts) =
            (standstill.machine.preview(value, PREVIEW, standstill.locale), standstill.machine.part_count(value));
        let fold = (parts > 0 && depth < MAX_DEPTH).then(|| self.unfolded.contains(&key));
        let state = format!("{parts} {text}");
        let has_changed = self.before.get(&key).is_some_and(|before| *before != state);
        self.seen.insert(key.clone(), state);
        self.rows.push(VariableRow {
            key: key.clone(),
            depth,
            label,
            ty: standstill.machine.type_of(value),
            value: text,
            fold,
            has_changed,
        });
        if fold == Some(true) {
            self.add_parts(standstill, &key, value, 0..parts, depth + 1);
        }
    }

    fn add_parts(&mut self, standstill: Standstill, key: &str, value: Value, parts: Range<usize>, depth: usize) {
        let step = std::iter::successors(Some(1), |step| Some(step * STRETCH))
            .find(|step| step * STRETCH >= parts.len())
            .unwrap_or(1);
        for first in parts.clone().step_by(step) {
            if step == 1 {
                let Some((label, part)) = standstill.machine.part(value, first) else { continue };
                self.add_value(standstill, format!("{key}/{label}"), label, part, depth);
                continue;
            }
            let stretch = first..(first + step).min(parts.end);
            let own_key = format!("{key}/{first}+{step}");
            let (is_open, label) = (self.unfolded.contains(&own_key), format!("[{first}…{}]", stretch.end - 1));
            self.rows.push(VariableRow { key: own_key, depth, label, fold: Some(is_open), ..VariableRow::default() });
            if is_open {
                self.add_parts(standstill, key, value, stretch, depth + 1);
            }
        }
    }
}
