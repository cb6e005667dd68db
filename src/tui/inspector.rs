//! The debugger's pane as state: the chosen frame, what is unfolded, and which values have just changed.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scroll::List;
use crate::locale::{Locale, Msg};
use crate::source::Source;
use crate::vm::{Binding, Machine, Value};

/// A longer collection unfolds into stretches of at most this many parts, so its size never matters.
const STRETCH: usize = 100;
const PREVIEW: usize = 120;
/// Unfolding goes no deeper, which a list that points back at itself would.
const MAX_DEPTH: usize = 200;

#[derive(Debug, Default)]
pub struct Row {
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
pub struct Inspector {
    pub stack: List,
    pub variables: List,
    pub rows: Vec<Row>,
    /// This pause has not been drawn yet.
    pub is_fresh: bool,
    unfolded: FxHashSet<String>,
    /// The values seen at this pause and at the one before, by key.
    seen: FxHashMap<String, String>,
    before: FxHashMap<String, String>,
    /// The depths of the stack at this pause and at the one before.
    depths: (usize, usize),
}

/// What rows are made from.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub machine: &'a Machine,
    pub source: &'a Source,
    pub locale: Locale,
}

impl Subject<'_> {
    /// `fact(n = 3)`.
    pub fn frame_label(&self, frame: usize) -> String {
        let Some(name) = self.machine.function_name(frame) else { return Msg::TopLevel.get(self.locale).to_owned() };
        let argument = |binding: Binding| {
            format!("{} = {}", self.source.slice(binding.name), self.machine.preview(binding.value, 16, self.locale))
        };
        let arguments: Vec<String> =
            self.machine.locals(frame).into_iter().filter(|binding| binding.is_parameter).map(argument).collect();
        format!("{name}({})", arguments.join(", "))
    }
}

impl Inspector {
    pub fn begin_pause(&mut self, subject: Subject) {
        self.depths = (subject.machine.depth(), self.depths.0);
        self.before = std::mem::take(&mut self.seen);
        (self.stack.chosen, self.is_fresh) = (0, true);
        self.rebuild(subject);
    }

    pub fn set_fold(&mut self, subject: Subject, unfolded: bool) {
        let Some(row) = self.rows.get(self.variables.chosen) else { return };
        match row.fold {
            Some(false) if unfolded => _ = self.unfolded.insert(row.key.clone()),
            Some(true) if !unfolded => _ = self.unfolded.remove(&row.key),
            _ if !unfolded => {
                let parent = self.rows[..self.variables.chosen].iter().rposition(|above| above.depth < row.depth);
                self.variables.chosen = parent.unwrap_or(self.variables.chosen);
            }
            _ => {}
        }
        self.rebuild(subject);
    }

    pub fn rebuild(&mut self, subject: Subject) {
        let (machine, frame) = (subject.machine, self.stack.chosen);
        let height = machine.depth() - frame;
        self.rows.clear();
        let locals = machine.locals(frame);
        let globals = machine.globals();
        // A variable that was not there before has just been declared, if its frame was being watched then.
        let was_watched = frame == 0 && self.depths.0 == self.depths.1;
        for (bindings, scope) in [(locals, height), (globals, 0)] {
            if scope == 0 && !bindings.is_empty() {
                self.rows.push(Row { label: Msg::Globals.get(subject.locale).to_owned(), ..Row::default() });
            }
            for Binding { name, value, .. } in bindings {
                let (key, first) = (format!("{scope}@{}", name.start), self.rows.len());
                let is_new = was_watched && !self.before.contains_key(&key);
                self.add_value(subject, key, subject.source.slice(name).to_owned(), value, 0);
                self.rows[first].has_changed |= is_new;
            }
        }
    }

    fn add_value(&mut self, subject: Subject, key: String, label: String, value: Value, depth: usize) {
        let (text, parts) =
            (subject.machine.preview(value, PREVIEW, subject.locale), subject.machine.part_count(value));
        let fold = (parts > 0 && depth < MAX_DEPTH).then(|| self.unfolded.contains(&key));
        let state = format!("{parts} {text}");
        let has_changed = self.before.get(&key).is_some_and(|before| *before != state);
        self.seen.insert(key.clone(), state);
        self.rows.push(Row {
            key: key.clone(),
            depth,
            label,
            ty: subject.machine.type_of(value),
            value: text,
            fold,
            has_changed,
        });
        if fold == Some(true) {
            self.add_parts(subject, &key, value, 0..parts, depth + 1);
        }
    }

    fn add_parts(&mut self, subject: Subject, key: &str, value: Value, parts: Range<usize>, depth: usize) {
        let step = std::iter::successors(Some(1), |step| Some(step * STRETCH))
            .find(|step| step * STRETCH >= parts.len())
            .unwrap_or(1);
        for first in parts.clone().step_by(step) {
            if step == 1 {
                let Some((label, part)) = subject.machine.part(value, first) else { continue };
                self.add_value(subject, format!("{key}/{label}"), label, part, depth);
                continue;
            }
            let stretch = first..(first + step).min(parts.end);
            let own_key = format!("{key}/{first}+{step}");
            let (is_open, label) = (self.unfolded.contains(&own_key), format!("[{first}…{}]", stretch.end - 1));
            self.rows.push(Row { key: own_key, depth, label, fold: Some(is_open), ..Row::default() });
            if is_open {
                self.add_parts(subject, key, value, stretch, depth + 1);
            }
        }
    }
}
