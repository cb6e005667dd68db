//! Texts, sequences and records.
//!
//! A value names an object by its slot, in the upper 32 bits. The lower 32 depend on its type:
//!
//! | Value | Its object | Lower half |
//! |---|---|---|
//! | null, or the empty text | slot 0 | 0 |
//! | sequence, record, or pointer to one | the container | 0 |
//! | text | a buffer that starts with it | its length in bytes |
//! | edited text | [`Layout::Edited`] | its version, from 1 |
//! | reference, or pointer to a scalar | the container, or a cell of one item | the index or field |
//! | reference into a list or a text | an alias | 0 |
//!
//! What always holds:
//! - An object keeps its slot. But an address does not last: any allocation may move the table of objects, and
//!   growing or shrinking an object, or collecting, may move its items.
//! - A slot is reused only when nothing names it, so a freed object stays recognisably freed, and no mistake in a
//!   program can reach memory that is not its own.
//! - Null and freed objects have no items, so one bounds check also rules those out. Lengths fit 32 bits.
//! - Only [`Heap::collect`] reclaims slots, and nothing in this module calls it. So an operation may hold values that
//!   no register does, and one that runs out of memory is tried again after a collection.
//! - The collector needs no notice of a store. Storing a character in a string and removing from a list do have
//!   bookkeeping, in the object's `tag`.

mod allocate;
mod buffer;
mod collect;
mod container;
mod copies;
mod edited;
mod object;
#[cfg(native)]
pub mod offsets;
mod reference;
mod reuse;
mod size;
mod string;
#[cfg(test)]
mod tests;
mod text;

pub use copies::without_nan_sign;
pub use object::{Layout, Object};
use rustc_hash::FxHashMap;
pub use string::up_to_nul;

use super::{Fault, fault};

/// What an object costs besides its contents, counting the allocator's share.
const OBJECT_BYTES: usize = size_of::<Object>() + 16;
/// Allocation between two collections, at the least. Small, so that garbage stays in the processor's cache.
const MIN_GROWTH: usize = 256 << 10;

#[derive(Clone, Debug)]
pub struct Heap {
    objects: Vec<Object>,
    /// The slots to reuse, lowest last.
    vacant: Vec<u32>,
    /// The slots below this one hold null and the program's constants.
    constants: usize,
    /// Bytes in objects other than the constants, garbage included until it is collected.
    used: usize,
    /// The call stack counts against the same limit.
    stack_bytes: usize,
    /// A collection is due when `used` passes this.
    next_collection: usize,
    limit: usize,
    bookmarks: text::Bookmarks,
    /// The contents of the objects laid out as [`Layout::Edited`], by slot.
    edited: FxHashMap<usize, edited::EditedText>,
    /// The strings that are waiting to be extended, innermost last.
    held: Vec<u64>,
    /// The constants of a program that took the heap over from another. They lie among the other objects.
    pinned: Vec<u64>,
    /// While another machine has it: how many strings were held, and the bytes of the owner's stack.
    owner: Option<(usize, usize)>,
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
            pinned: Vec::new(),
            owner: None,
        }
    }

    #[inline(always)]
    pub fn is_collection_due(&self) -> bool {
        self.used > self.next_collection
    }

    pub fn spare_bytes(&self) -> usize {
        self.limit.saturating_sub(self.used + self.stack_bytes)
    }

    /// A borrower does not know what the owner still uses, so nothing is collected while it has the heap.
    pub fn set_borrowed(&mut self, is_borrowed: bool) {
        if let Some((held, stack_bytes)) = self.owner.take() {
            self.held.truncate(held);
            self.stack_bytes = stack_bytes;
        }
        self.owner = is_borrowed.then_some((self.held.len(), self.stack_bytes));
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
        self.objects.get(slot(value)).filter(|object| object.is_alive()).ok_or_else(|| self.null_or_freed_fault(value))
    }

    #[cold]
    pub fn null_or_freed_fault(&self, value: u64) -> Fault {
        if value == 0 { fault!(NullUsed) } else { fault!(FreedUsed) }
    }

    /// `None` if the index is out of range, as every index of a null or freed object is.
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
}
