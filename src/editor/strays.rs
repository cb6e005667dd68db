//! The characters that a UTF-8 file holds as stray Windows-1252 bytes, followed through edits so that a save keeps them.

use std::collections::BTreeMap;

use ropey::Rope;
use rustc_hash::FxHashMap;

use super::text::Text;
use super::transaction::Shift;

/// How a transaction moves a document along its history.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Travel {
    Edit,
    Undo,
    Redo,
}

#[derive(Default)]
pub struct Strays {
    offsets: Vec<usize>,
    /// How many transactions lead from the first text to this one.
    depth: usize,
    /// The offsets at the depths where shifting those of a neighbour would not give them back.
    remembered: BTreeMap<usize, Vec<usize>>,
}

impl Strays {
    pub fn offsets(&self) -> &[usize] {
        &self.offsets
    }

    pub fn set(&mut self, offsets: Vec<usize>) {
        self.offsets = offsets;
        self.remember();
    }

    /// Makes undo and redo come back to exactly these offsets.
    pub fn remember(&mut self) {
        self.remembered.insert(self.depth, self.offsets.clone());
    }

    pub fn follow(&mut self, travel: Travel, shifts: &[Shift], old: &Rope, new: &Rope) {
        let depth = if travel == Travel::Undo { self.depth.saturating_sub(1) } else { self.depth + 1 };
        if travel == Travel::Edit {
            self.remembered.split_off(&depth);
        }
        let (mut moved, mut rest, mut growth, mut is_touched) = (Vec::new(), &self.offsets[..], 0_isize, false);
        for shift in shifts {
            let end = shift.start + shift.removed;
            let (before, after) = rest.split_at(rest.partition_point(|&offset| offset < shift.start));
            let (inside, after) = after.split_at(after.partition_point(|&offset| offset < end));
            moved.extend(before.iter().map(|offset| offset.saturating_add_signed(growth)));
            if !inside.is_empty() {
                let start = shift.start.saturating_add_signed(growth);
                let (removed, inserted) = (old.piece(shift.start..end), new.piece(start..start + shift.inserted));
                let inside = inside.iter().map(|offset| offset - shift.start);
                moved.extend(carried(inside, &removed, &inserted).into_iter().map(|offset| start + offset));
                is_touched = true;
            }
            (rest, growth) = (after, growth + shift.inserted as isize - shift.removed as isize);
        }
        moved.extend(rest.iter().map(|offset| offset.saturating_add_signed(growth)));
        let known = self.remembered.get(&depth).cloned();
        if is_touched || known.is_some() {
            self.remember();
        }
        (self.offsets, self.depth) = (known.unwrap_or(moved), depth);
    }
}

/// Where offsets of a removed text are in the one put in its place. Only those on a line that is in both survive,
/// as when lines are moved.
fn carried(offsets: impl Iterator<Item = usize>, removed: &str, inserted: &str) -> Vec<usize> {
    let mut places: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (start, line) in lines(inserted).into_iter().rev() {
        places.entry(line).or_default().push(start);
    }
    let (mut offsets, mut carried) = (offsets.peekable(), Vec::new());
    for (start, line) in lines(removed) {
        let place = places.get_mut(line).and_then(Vec::pop);
        while let Some(offset) = offsets.next_if(|&offset| offset < start + line.len()) {
            carried.extend(place.map(|place| place + offset - start));
        }
    }
    carried.sort_unstable();
    carried
}

fn lines(text: &str) -> Vec<(usize, &str)> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in text.split(['\n', '\r']) {
        lines.push((start, line));
        start += line.len() + 1;
    }
    lines
}

#[cfg(test)]
pub mod tests;
