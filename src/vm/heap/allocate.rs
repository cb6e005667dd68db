//! Making objects and room in them, within the memory limit. Nothing here collects garbage.

use super::{Heap, Layout, OBJECT_BYTES, Object, pack, slot};
use crate::vm::Fault;

impl Heap {
    /// An empty object with room for `capacity` items.
    #[inline]
    pub fn allocate(&mut self, layout: Layout, capacity: usize) -> Result<u64, Fault> {
        self.try_allocate(layout, capacity).ok_or_else(|| self.out_of_memory())
    }

    #[inline(always)]
    pub(super) fn try_allocate(&mut self, layout: Layout, capacity: usize) -> Option<u64> {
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
        self.used += OBJECT_BYTES + object.allocated_bytes();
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
    pub(super) fn try_reserve(&mut self, slot: usize, extra: usize) -> Option<()> {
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
        let old_bytes = object.allocated_bytes();
        object.try_arrange(wanted, if uses_front { before + (wanted - needed) / 2 } else { 0 })?;
        self.used += object.allocated_bytes() - old_bytes;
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
            let Some(at_front) = at_front else { return assert_eq!(heap.pop(list, 0), Ok(7)) };
            let (start, length) = (heap.object(list).words().as_ptr(), heap.object(list).len());
            let index = if at_front { 0 } else { length };
            heap.reserve_near(list, index).unwrap();
            heap.object_mut(list).insert(index, 7);
            let has_moved = heap.object(list).words()[usize::from(at_front)..].as_ptr() != start;
            moved += if has_moved { length } else { 0 };
        };
        for number in 0..20_000 {
            round(&mut step, number);
        }
        (moved, heap.used)
    }

    #[test]
    fn either_end_of_a_list_moves_few_items_on_average() {
        let (moved, used) = cost(|step, _| {
            step(Some(false));
            step(None);
        });
        assert!(moved < 100_000 && used < 20_000, "a queue: {moved} {used}");
        assert!(cost(|step, _| step(Some(true))).0 < 100_000);
        assert!(cost(|step, number| step(Some(number % 2 == 0))).0 < 100_000);
        let (moved, _) = cost(|step, _| {
            for end in [Some(true), None, Some(false), None] {
                step(end);
            }
        });
        assert!(moved < 100_000);
    }
}
