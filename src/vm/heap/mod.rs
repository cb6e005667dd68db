//! Texts, sequences and records.
//!
//! A register names an object by its slot, in the upper 32 bits. The lower 32 hold a text's length or a
//! reference's index. Zero is both null and the empty text. A slot is reused only when nothing names it, so a
//! freed object stays recognisably freed, and no mistake in a program can reach memory that is not its own.

mod buffer;
mod collect;
mod container;
mod edited;
mod object;
mod reference;
mod size;
mod string;
mod text;

pub use object::{Layout, Object};
use rustc_hash::FxHashMap;
pub use string::up_to_nul;

use super::{Fault, fault};

/// What an object costs besides its contents, counting the allocator's share.
const OBJECT_BYTES: usize = size_of::<Object>() + 16;
/// Allocation between two collections, at the least. Small, so that garbage stays in the processor's cache.
const MIN_GROWTH: usize = 256 << 10;

#[derive(Debug)]
pub struct Heap {
    objects: Vec<Object>,
    vacant: Vec<u32>,
    /// The slots below this one hold null and the program's constants.
    constants: usize,
    used: usize,
    stack_bytes: usize,
    next_collection: usize,
    limit: usize,
    bookmarks: text::Bookmarks,
    /// The contents of the objects laid out as [`Layout::Edited`], by slot.
    edited: FxHashMap<usize, edited::EditedText>,
    /// The strings that are waiting to be extended, innermost last.
    held: Vec<u64>,
}

#[inline(always)]
fn slot(value: u64) -> usize {
    (value >> 32) as usize
}

#[inline(always)]
fn lower(value: u64) -> usize {
    value as u32 as usize
}

fn pack(slot: usize, lower: usize) -> u64 {
    (slot as u64) << 32 | lower as u64
}

impl Heap {
    pub fn new(limit: usize) -> Heap {
        Heap {
            objects: vec![Object { layout: Layout::Null, frozen: true, ..Object::default() }],
            vacant: Vec::new(),
            constants: 1,
            used: 0,
            stack_bytes: 0,
            next_collection: MIN_GROWTH,
            limit,
            bookmarks: text::Bookmarks::default(),
            edited: FxHashMap::default(),
            held: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn is_collection_due(&self) -> bool {
        self.used > self.next_collection
    }

    pub fn spare_bytes(&self) -> usize {
        self.limit.saturating_sub(self.used + self.stack_bytes)
    }

    pub fn set_stack_bytes(&mut self, bytes: usize) {
        self.stack_bytes = bytes;
    }

    #[cold]
    pub fn out_of_memory(&self) -> Fault {
        fault!(OutOfMemory, limit = self.limit >> 20)
    }

    pub fn check_room(&self, bytes: usize) -> Result<(), Fault> {
        if bytes <= self.spare_bytes() { Ok(()) } else { Err(self.out_of_memory()) }
    }

    #[inline(always)]
    pub fn object(&self, value: u64) -> &Object {
        &self.objects[slot(value)]
    }

    pub fn object_mut(&mut self, value: u64) -> &mut Object {
        &mut self.objects[slot(value)]
    }

    /// The object, unless it is null or freed.
    #[inline]
    pub fn alive(&self, value: u64) -> Result<&Object, Fault> {
        self.objects.get(slot(value)).filter(|object| object.is_alive()).ok_or_else(|| self.misuse(value))
    }

    #[cold]
    pub fn misuse(&self, value: u64) -> Fault {
        if value == 0 { fault!(NullUsed) } else { fault!(FreedUsed) }
    }

    #[inline(always)]
    pub fn word(&mut self, value: u64, index: u64) -> Option<&mut u64> {
        self.objects.get_mut(slot(value))?.words.get_mut(index as usize)
    }

    #[inline(always)]
    pub fn byte(&mut self, value: u64, index: u64) -> Option<&mut u8> {
        self.objects.get_mut(slot(value))?.bytes.get_mut(index as usize)
    }

    #[inline(always)]
    pub fn live_length(&self, value: u64) -> Option<usize> {
        self.objects.get(slot(value)).filter(|object| object.is_alive()).map(Object::len)
    }

    /// An empty object with room for `capacity` items.
    #[inline]
    pub fn allocate(&mut self, layout: Layout, capacity: usize) -> Result<u64, Fault> {
        self.try_allocate(layout, capacity).ok_or_else(|| self.out_of_memory())
    }

    #[inline(always)]
    fn try_allocate(&mut self, layout: Layout, capacity: usize) -> Option<u64> {
        if OBJECT_BYTES > self.spare_bytes() {
            return None;
        }
        let slot = match self.vacant.pop() {
            Some(slot) => slot as usize,
            None => {
                self.objects.try_reserve(1).ok()?;
                self.objects.push(Object::default());
                self.objects.len() - 1
            }
        };
        let object = &mut self.objects[slot];
        object.layout = layout;
        self.used += OBJECT_BYTES + object.held_bytes();
        self.try_reserve(slot, capacity)?;
        Some(pack(slot, 0))
    }

    /// Makes room for `extra` more items.
    #[inline]
    pub fn reserve(&mut self, value: u64, extra: usize) -> Result<(), Fault> {
        self.try_reserve(slot(value), extra).ok_or_else(|| self.out_of_memory())
    }

    /// Makes room for one more item, at the end that is nearer to `index`.
    pub fn reserve_near(&mut self, value: u64, index: usize) -> Result<(), Fault> {
        let object = self.object(value);
        if index >= object.len() / 2 {
            return self.reserve(value, 1);
        }
        if object.room_before() > 0 {
            return Ok(());
        }
        self.enlarge(slot(value), 1, 0).ok_or_else(|| self.out_of_memory())
    }

    #[inline]
    fn try_reserve(&mut self, slot: usize, extra: usize) -> Option<()> {
        if extra <= self.objects[slot].room_after() { Some(()) } else { self.enlarge(slot, 0, extra) }
    }

    /// Doubles, or less as the limit nears. Lengths must fit the lower half of a register.
    fn enlarge(&mut self, slot: usize, before: usize, after: usize) -> Option<()> {
        let spare = self.spare_bytes();
        let object = &mut self.objects[slot];
        let allocated = object.room_before() + object.len() + object.room_after();
        let spare_items = spare / object.layout.item_bytes();
        let needed = (object.len() + before).checked_add(after)?;
        if needed.saturating_sub(allocated) > spare_items || needed > u32::MAX as usize {
            return None;
        }
        let doubled = (allocated * 2).min(allocated + spare_items / 2).min(u32::MAX as usize).max(needed);
        // A list that is used at its front gets room at both ends, in proportion to its length, so that the moves
        // are rare whichever end is used next. A queue that only drifts along is moved back, and does not grow.
        let uses_front = before > 0 || object.room_before() > 0;
        let wanted = if uses_front && needed + needed / 2 <= allocated { allocated } else { doubled };
        let held = object.held_bytes();
        object.try_arrange(wanted, if uses_front { before + (wanted - needed) / 2 } else { 0 })?;
        self.used += object.held_bytes() - held;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many items are moved to make room, and the memory used, when a list of 1,000 goes through many rounds.
    fn cost(round: fn(&mut dyn FnMut(Option<bool>), usize)) -> (usize, usize) {
        let mut heap = Heap::new(1 << 30);
        let list = heap.allocate(Layout::Numbers, 1000).unwrap();
        heap.object_mut(list).fill(1000, 7);
        let mut moved = 0;
        // `None` takes the first item out; otherwise one is added, at the front or not.
        let mut step = |at_front: Option<bool>| {
            let Some(at_front) = at_front else { return assert_eq!(heap.pop(list, 0), Some(7)) };
            let (start, length) = (heap.object(list).words().as_ptr(), heap.object(list).len());
            let index = if at_front { 0 } else { length };
            heap.reserve_near(list, index).unwrap();
            heap.object_mut(list).insert(index, 7);
            let has_moved = heap.object(list).words()[usize::from(at_front)..].as_ptr() != start;
            moved += if has_moved { length } else { 0 };
        };
        (0..20_000).for_each(|number| round(&mut step, number));
        (moved, heap.used)
    }

    #[test]
    fn either_end_of_a_list_moves_few_items_on_average() {
        let (moved, used) = cost(|step, _| [Some(false), None].into_iter().for_each(step));
        assert!(moved < 100_000 && used < 20_000, "a queue: {moved} {used}");
        assert!(cost(|step, _| step(Some(true))).0 < 100_000);
        assert!(cost(|step, number| step(Some(number % 2 == 0))).0 < 100_000);
        assert!(cost(|step, _| [Some(true), None, Some(false), None].into_iter().for_each(step)).0 < 100_000);
    }
}
