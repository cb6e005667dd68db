//! The variables of a program that stands still, as rows: what is unfolded, and which values have just changed.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::{Aliases, variable_key};
use super::questions::Asked;
use crate::lang::Language;
use crate::locale::{Locale, Msg, phrase};
use crate::source::{Source, Span};
use crate::vm::{Identity, Machine, NamedValue, Value};

/// A longer collection unfolds into stretches of at most this many parts, so its size never matters.
const STRETCH: usize = 100;
const PREVIEW: usize = 120;
const MAX_DEPTH: usize = 200;

#[derive(Debug, Default)]
pub struct VariableRow {
    /// The same from one pause to the next. A heading has none.
    pub key: String,
    pub depth: usize,
    pub label: String,
    pub ty: String,
    /// What else leads to the same thing, if anything does.
    pub note: String,
    pub value: String,
    /// It is a watch, and its value is the reason why it has none.
    pub is_trouble: bool,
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
    watches: Vec<Asked>,
    aliases: Aliases,
    /// The things that the row being added is inside of, with their names.
    ancestors: Vec<(Identity, String)>,
}

/// A value on its way to becoming a row.
struct Entry {
    key: String,
    label: String,
    /// How the program could name it: `head.next`.
    path: String,
    value: Value,
    identity: Option<Identity>,
    /// It is in a copy that the machine may not have made, so what it shares with the original is nobody's business.
    is_copy: bool,
}

/// A program that is paused, or has failed.
#[derive(Clone, Copy)]
pub struct Standstill<'a> {
    pub machine: &'a Machine,
    pub source: &'a Source,
    pub language: &'static Language,
    pub locale: Locale,
    pub has_failed: bool,
}

impl Standstill<'_> {
    /// What a frame is doing or, at a pause, what the innermost is about to do.
    pub fn place(&self, frame: usize) -> Option<Span> {
        if frame > 0 || self.has_failed {
            return Some(self.machine.place(frame));
        }
        self.machine.next_statement().or_else(|| Some(self.machine.observation()?.span))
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
    pub fn watching(expressions: impl IntoIterator<Item = String>) -> Variables {
        Variables { watches: expressions.into_iter().map(Asked::new).collect(), ..Variables::default() }
    }

    pub fn watches(&self) -> impl Iterator<Item = String> {
        self.watches.iter().map(|watch| watch.expression.clone())
    }

    pub fn add_watch(&mut self, expression: String, standstill: Option<Standstill>) {
        if !self.watches().any(|known| known == expression) {
            self.watches.push(Asked::new(expression));
        }
        if let Some(standstill) = standstill {
            self.rebuild(standstill);
        }
    }

    /// Removes the one in a row, or with `None` all of them.
    pub fn remove_watch(&mut self, row: Option<usize>, standstill: Option<Standstill>) {
        // They come first, after their heading.
        let mut rows = 1..;
        self.watches.retain(|_| row.is_some() && rows.next() != row);
        if let Some(standstill) = standstill {
            self.rebuild(standstill);
        }
    }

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
        self.rows.clear();
        self.aliases = Aliases::of_frame(standstill, frame);
        self.add_watches(standstill);
        // A variable that was not there before has just been declared, if its frame was being watched then.
        let was_watched = frame == 0 && self.depths.0 == self.depths.1;
        for (variables, height) in [(machine.locals(frame), machine.depth() - frame), (machine.globals(), 0)] {
            if !variables.is_empty() && (height == 0 || !self.watches.is_empty()) {
                self.add_heading(if height == 0 { Msg::Globals } else { Msg::Locals }, standstill.locale);
            }
            for variable in variables {
                let (key, first) = (variable_key(height, variable.name.start), self.rows.len());
                let is_new = was_watched && !self.before.contains_key(&key);
                let (label, identity) =
                    (standstill.source.slice(variable.name), machine.identity_of_variable(&variable));
                let NamedValue { value, is_copy, .. } = variable;
                let entry = Entry { key, label: label.to_owned(), path: label.to_owned(), value, identity, is_copy };
                self.add_value(standstill, entry, 0);
                self.rows[first].has_changed |= is_new;
            }
        }
    }

    fn add_heading(&mut self, heading: Msg, locale: Locale) {
        self.rows.push(VariableRow { label: heading.get(locale).to_owned(), ..VariableRow::default() });
    }

    fn add_watches(&mut self, standstill: Standstill) {
        if !self.watches.is_empty() {
            self.add_heading(Msg::Watches, standstill.locale);
        }
        for index in 0..self.watches.len() {
            let outcome = self.watches[index].watch(standstill, self.frame);
            let (label, is_trouble) = (self.watches[index].expression.clone(), outcome.is_err());
            let (key, value) =
                (format!("?{label}"), outcome.unwrap_or_else(|trouble| trouble.message(standstill.locale)));
            let has_changed = self.note_state(&key, value.clone()) && !is_trouble;
            self.rows.push(VariableRow { key, label, value, is_trouble, has_changed, ..VariableRow::default() });
        }
    }

    /// Says whether it differs from that of the pause before.
    fn note_state(&mut self, key: &str, state: String) -> bool {
        let has_changed = self.before.get(key).is_some_and(|before| *before != state);
        self.seen.insert(key.to_owned(), state);
        has_changed
    }

    fn add_value(&mut self, standstill: Standstill, entry: Entry, depth: usize) {
        let Standstill { machine, locale, .. } = standstill;
        let (value, parts) = (machine.preview(entry.value, PREVIEW, locale), machine.part_count(entry.value));
        let cycle = self.ancestors.iter().find(|(ancestor, _)| Some(*ancestor) == entry.identity);
        let other_name = entry.identity.and_then(|identity| self.aliases.other_name(identity, &entry.key));
        let note = match (cycle, other_name) {
            (Some((_, name)), _) => phrase!(LeadsBackTo, name = name).render(locale),
            (None, Some(name)) if machine.is_pointer(entry.value) => phrase!(LeadsWhere, name = name).render(locale),
            (None, Some(name)) => phrase!(SameAs, name = name).render(locale),
            (None, None) => String::new(),
        };
        let fold = (parts > 0 && depth < MAX_DEPTH && cycle.is_none()).then(|| self.unfolded.contains(&entry.key));
        let has_changed = self.note_state(&entry.key, format!("{parts} {value}"));
        let (key, label, ty) = (entry.key.clone(), entry.label.clone(), machine.type_of(entry.value));
        self.rows.push(VariableRow { key, depth, label, ty, note, value, is_trouble: false, fold, has_changed });
        if let Some(identity) = entry.identity {
            self.aliases.add(identity, &entry.key, &entry.path);
        }
        if fold == Some(true) {
            let outer = self.ancestors.len();
            self.ancestors.extend(entry.identity.map(|identity| (identity, entry.path.clone())));
            self.add_parts(standstill, &entry, 0..parts, depth + 1);
            self.ancestors.truncate(outer);
        }
    }

    fn add_parts(&mut self, standstill: Standstill, whole: &Entry, parts: Range<usize>, depth: usize) {
        let Entry { key, is_copy, .. } = whole;
        let step = std::iter::successors(Some(1), |step| Some(step * STRETCH))
            .find(|step| step * STRETCH >= parts.len())
            .unwrap_or(1);
        for first in parts.clone().step_by(step) {
            if step == 1 {
                let Some((label, value)) = standstill.machine.part(whole.value, first) else { continue };
                let is_field = label.starts_with(|first: char| first.is_alphanumeric() || first == '_');
                let path = format!("{}{}{label}", whole.path, if is_field { "." } else { "" });
                // A copy's pointers lead where the original's do.
                let is_copy = *is_copy && !standstill.machine.is_pointer(value);
                let identity = standstill.machine.identity(value).filter(|_| !is_copy);
                let entry = Entry { key: format!("{key}/{label}"), label, path, value, identity, is_copy };
                self.add_value(standstill, entry, depth);
                continue;
            }
            let stretch = first..(first + step).min(parts.end);
            let own_key = format!("{key}/{first}+{step}");
            let (is_open, label) = (self.unfolded.contains(&own_key), format!("[{first}…{}]", stretch.end - 1));
            self.rows.push(VariableRow { key: own_key, depth, label, fold: Some(is_open), ..VariableRow::default() });
            if is_open {
                self.add_parts(standstill, whole, stretch, depth + 1);
            }
        }
    }
}
