//! An edit that can be inverted, and through which positions can be followed.

use std::ops::Range;

use ropey::Rope;

use super::text::Text;

#[derive(Clone, Debug)]
struct Change {
    start: usize,
    removed: String,
    inserted: String,
}

/// Changes that do not overlap, in order, with offsets in the text before any of them.
#[derive(Clone, Debug)]
pub struct Transaction(Vec<Change>);

/// Where a change was and how long, without its text.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub start: usize,
    pub removed: usize,
    pub inserted: usize,
}

/// Which side of text inserted exactly at a position the position ends up on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
}

impl Transaction {
    pub fn new(rope: &Rope, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> Transaction {
        let change = |(range, inserted): (Range<usize>, String)| Change {
            start: range.start,
            removed: rope.piece(range).into_owned(),
            inserted,
        };
        Transaction(edits.into_iter().map(change).filter(|change| change.removed != change.inserted).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn apply(&self, rope: &mut Rope) {
        for change in self.0.iter().rev() {
            let start = rope.byte_to_char(change.start);
            rope.remove(start..rope.byte_to_char(change.start + change.removed.len()));
            rope.insert(start, &change.inserted);
        }
    }

    pub fn inverted(&self) -> Transaction {
        let mut growth = 0_isize;
        let invert = |change: &Change| {
            let start = change.start.saturating_add_signed(growth);
            growth += change.inserted.len() as isize - change.removed.len() as isize;
            Change { start, removed: change.inserted.clone(), inserted: change.removed.clone() }
        };
        Transaction(self.0.iter().map(invert).collect())
    }

    pub fn shifts(&self) -> Vec<Shift> {
        self.0
            .iter()
            .map(|change| Shift { start: change.start, removed: change.removed.len(), inserted: change.inserted.len() })
            .collect()
    }
}

/// Where a position is after some shifts. One inside removed text goes to an end of what replaced it.
pub fn follow(shifts: &[Shift], position: usize, side: Side) -> usize {
    let mut growth = 0_isize;
    for shift in shifts.iter().take_while(|shift| shift.start <= position) {
        let is_past = position > shift.start && position >= shift.start + shift.removed;
        if !is_past {
            let at_start_of_replaced = position == shift.start && shift.removed > 0;
            let offset = if side == Side::After && !at_start_of_replaced { shift.inserted } else { 0 };
            return (shift.start + offset).saturating_add_signed(growth);
        }
        growth += shift.inserted as isize - shift.removed as isize;
    }
    position.saturating_add_signed(growth)
}
