//! A vector that can also shrink and grow at its front, while its items stay one contiguous slice.
//!
//! It is a `Vec` taken apart, pointing past the items that are skipped. Adding the offset at each access instead
//! would need no `unsafe`, but slows every program that indexes (see `docs/performance.md`).
//!
//! The invariant: `first - skipped`, `skipped + length` and `skipped + capacity` are the pointer, the length and the
//! capacity of a `Vec<T>` that the buffer owns. So the skipped items are initialised too.
#![allow(unsafe_code)]

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut, Range};
use std::ptr::NonNull;

#[derive(Debug)]
pub struct Buffer<T: Copy> {
    first: NonNull<T>,
    length: usize,
    /// Counted from `first`.
    capacity: u32,
    skipped: u32,
}

// SAFETY: it owns its items, as the `Vec` did.
unsafe impl<T: Copy + Send> Send for Buffer<T> {}

impl<T: Copy> Default for Buffer<T> {
    fn default() -> Buffer<T> {
        Buffer { first: NonNull::dangling(), length: 0, capacity: 0, skipped: 0 }
    }
}

impl<T: Copy> From<Vec<T>> for Buffer<T> {
    #[inline]
    fn from(items: Vec<T>) -> Buffer<T> {
        let capacity = u32::try_from(items.capacity()).expect("the heap keeps lengths within 32 bits");
        let mut items = ManuallyDrop::new(items);
        let first = NonNull::new(items.as_mut_ptr()).unwrap_or(NonNull::dangling());
        Buffer { first, length: items.len(), capacity, skipped: 0 }
    }
}

/// The copy has the same room at both ends, so that a copied machine allocates and collects when the original would.
impl<T: Copy> Clone for Buffer<T> {
    fn clone(&self) -> Buffer<T> {
        // SAFETY: the invariant; the skipped items are initialised too.
        let all = unsafe {
            std::slice::from_raw_parts(self.first.as_ptr().sub(self.room_before()), self.room_before() + self.length)
        };
        let mut items = Vec::with_capacity(self.allocated());
        items.extend_from_slice(all);
        let mut copy = Buffer::from(items);
        copy.skip(self.room_before());
        copy
    }
}

impl<T: Copy> Drop for Buffer<T> {
    fn drop(&mut self) {
        drop(self.take_vec());
    }
}

impl<T: Copy> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: these are the vector's items after the skipped ones.
        unsafe { std::slice::from_raw_parts(self.first.as_ptr(), self.length) }
    }
}

impl<T: Copy> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.first.as_ptr(), self.length) }
    }
}

impl<T: Copy> Buffer<T> {
    /// Native code reads these, and changes the length within the capacity.
    #[cfg(native)]
    pub const OFFSETS: [usize; 3] =
        [std::mem::offset_of!(Self, first), std::mem::offset_of!(Self, length), std::mem::offset_of!(Self, capacity)];

    #[inline(always)]
    pub fn room_before(&self) -> usize {
        self.skipped as usize
    }

    #[inline(always)]
    pub fn room_after(&self) -> usize {
        self.capacity as usize - self.length
    }

    /// The items and the room at both ends.
    #[inline(always)]
    pub fn allocated(&self) -> usize {
        self.skipped as usize + self.capacity as usize
    }

    /// Leaves the buffer empty, and gives the whole vector, skipped items included.
    #[inline(always)]
    fn take_vec(&mut self) -> Vec<T> {
        let old = ManuallyDrop::new(std::mem::take(self));
        let skipped = old.room_before();
        // SAFETY: the invariant, and `old` is never dropped.
        unsafe { Vec::from_raw_parts(old.first.as_ptr().sub(skipped), skipped + old.length, old.allocated()) }
    }

    /// Works on the whole vector, and then skips as many items as before.
    #[inline(always)]
    fn with_vec<R>(&mut self, work: impl FnOnce(&mut Vec<T>, usize) -> R) -> R {
        let (skipped, mut items) = (self.room_before(), self.take_vec());
        let result = work(&mut items, skipped);
        // What is replaced is empty, and owns nothing.
        std::mem::forget(std::mem::replace(self, items.into()));
        self.skip(skipped);
        result
    }

    #[inline(always)]
    fn skip(&mut self, count: usize) {
        assert!(count <= self.length);
        // SAFETY: it stays within the items, and the three sums of the invariant do not change.
        self.first = unsafe { self.first.add(count) };
        self.length -= count;
        self.capacity -= count as u32;
        self.skipped += count as u32;
    }

    #[inline(always)]
    fn unskip(&mut self, count: usize) {
        assert!(count <= self.room_before());
        // SAFETY: as in `skip`.
        self.first = unsafe { self.first.sub(count) };
        self.length += count;
        self.capacity += count as u32;
        self.skipped -= count as u32;
    }

    /// Adds items at the end, if there is room for them.
    #[inline(always)]
    pub fn try_append(&mut self, items: &[T]) -> Option<()> {
        if items.len() > self.room_after() {
            return None;
        }
        // SAFETY: the room was just checked, and `items` cannot borrow from this buffer.
        unsafe { self.first.as_ptr().add(self.length).copy_from_nonoverlapping(items.as_ptr(), items.len()) };
        self.length += items.len();
        Some(())
    }

    #[inline(always)]
    pub fn append(&mut self, items: &[T]) {
        self.try_append(items).expect("the room is reserved first");
    }

    /// Adds `count` items, each made from its index.
    #[inline(always)]
    pub fn append_with(&mut self, count: usize, item: impl Fn(usize) -> T) {
        assert!(count <= self.room_after(), "the room is reserved first");
        let end = self.first.as_ptr().wrapping_add(self.length);
        for index in 0..count {
            // SAFETY: the room was just checked.
            unsafe { end.add(index).write(item(index)) };
        }
        self.length += count;
    }

    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.with_vec(|all, _| all.extend(items));
    }

    /// Adds a copy of its own first items.
    pub fn repeat_start(&mut self, count: usize) {
        self.with_vec(|all, skipped| all.extend_from_within(skipped..skipped + count));
    }

    #[inline(always)]
    pub fn resize(&mut self, length: usize, value: T) {
        self.truncate(length);
        self.append_with(length - self.length, |_| value);
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    /// Moves the items on the shorter side, if there is room there.
    pub fn insert(&mut self, index: usize, value: T) {
        if index < self.length / 2 && self.skipped > 0 {
            self.unskip(1);
            self.copy_within(1..=index, 0);
        } else {
            let length = self.length;
            self.append(&[value]);
            self.copy_within(index..length, index + 1);
        }
        self[index] = value;
    }

    /// Moves the items on the shorter side.
    #[inline(always)]
    pub fn remove(&mut self, range: Range<usize>) {
        let after = self.length - range.end;
        if range.start < after {
            self.copy_within(..range.start, range.len());
            return self.skip(range.len());
        }
        if after > 0 {
            self.copy_within(range.end.., range.start);
        }
        self.truncate(range.start + after);
    }
}

impl<T: Copy + Default> Buffer<T> {
    /// Grows to `allocated` items in all, and leaves `before` of them free at the front. `None` if memory runs out.
    pub fn try_arrange(&mut self, allocated: usize, before: usize) -> Option<()> {
        let (skipped, length) = (self.room_before(), self.length);
        assert!(before + length <= allocated);
        self.with_vec(|all, _| all.try_reserve_exact(allocated - all.len()).ok())?;
        if before != skipped {
            self.unskip(skipped);
            self.resize(before.max(skipped) + length, T::default());
            self.copy_within(skipped..skipped + length, before);
            self.truncate(before + length);
            self.skip(before);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]
        #[test]
        fn it_holds_what_a_plain_vector_would(steps in prop::collection::vec((0..9_u8, 0..40_usize, any::<u64>()), 0..80)) {
            let (mut buffer, mut model) = (Buffer::<u64>::default(), Vec::new());
            for (step, place, value) in steps {
                let at = place % (model.len() + 1);
                if buffer.room_after() == 0 || step == 0 {
                    buffer.try_arrange(buffer.allocated().max(model.len() + place + 1), place).unwrap();
                    prop_assert_eq!(buffer.room_before(), place);
                }
                let stretch = at..model.len().min(at + 2);
                match step {
                    1..=3 => (buffer.insert(at, value), model.insert(at, value)),
                    4 => (buffer.remove(stretch.clone()), drop(model.drain(stretch))),
                    5 if place <= model.len() + buffer.room_after() => (buffer.resize(place, value), model.resize(place, value)),
                    6 => (buffer.repeat_start(at), model.extend_from_within(..at)),
                    7 if place < 4 => (buffer.truncate(place), model.truncate(place)),
                    _ => (buffer.append(&[value]), model.push(value)),
                };
                let copy = buffer.clone();
                prop_assert_eq!((&buffer[..], &copy[..]), (&model[..], &model[..]));
                prop_assert_eq!((copy.room_before(), copy.room_after()), (buffer.room_before(), buffer.room_after()));
            }
        }
    }
}
