//! Mark and sweep.
//!
//! Registers carry no tags, so any word that could name an object is taken to. That can only keep garbage a
//! little longer, and it means calls and assignments do no bookkeeping at all.

use super::{Heap, Layout, MIN_GROWTH, OBJECT_BYTES, Object, lower, slot};
use crate::source::count_chars;

impl Heap {
    /// Keeps what `roots`, the held strings and the constants lead to. A root may be any bits.
    pub fn collect(&mut self, roots: &[u64]) {
        if self.owner.is_some() {
            return;
        }
        // A list of objects to visit, not recursion: a linked list may be millions long.
        let mut pending = Vec::new();
        for &root in roots {
            self.mark(root, &mut pending);
        }
        for index in 0..self.held.len() {
            self.mark(self.held[index], &mut pending);
        }
        for index in 0..self.pinned.len() {
            self.mark(self.pinned[index], &mut pending);
        }
        while let Some(owner) = pending.pop() {
            for index in 0..self.objects[owner].words.len() {
                self.mark(self.objects[owner].words[index], &mut pending);
            }
        }
        self.sweep();
        self.sweep_edited();
        // They name slots, which may now go to other texts.
        self.bookmarks = super::text::Bookmarks::default();
        // The next collection waits in proportion to what this one had to look at.
        self.next_collection = self.used * 2 + size_of_val(roots) + self.objects.len() * 16 + MIN_GROWTH;
    }

    #[inline]
    fn mark(&mut self, value: u64, pending: &mut Vec<usize>) {
        let Some(object) = self.objects.get_mut(slot(value)) else { return };
        object.reach = object.reach.max(lower(value) as u32);
        let is_new = !std::mem::replace(&mut object.marked, true);
        match object.layout {
            Layout::Values | Layout::Union | Layout::Alias | Layout::CharacterAlias if is_new => {
                pending.push(slot(value))
            }
            Layout::Edited => self.mark_edited(value),
            _ => {}
        }
    }

    fn sweep(&mut self) {
        self.used = 0;
        self.vacant.clear();
        // From the end, so that the lowest slots are reused first.
        for (slot, object) in self.objects.iter_mut().enumerate().skip(self.constants).rev() {
            // A number that only looks like a value may have marked a vacant slot.
            if object.marked && object.layout != Layout::Vacant {
                drop_unreachable_tail(object);
                self.used += OBJECT_BYTES + object.allocated_bytes();
            } else {
                object.empty_as(Layout::Vacant);
                object.generation = object.generation.wrapping_add(1);
                self.vacant.push(slot as u32);
            }
            (object.marked, object.reach) = (false, 0);
        }
    }
}

/// A short text must not keep alive the long one that was built on top of it.
fn drop_unreachable_tail(object: &mut Object) {
    let reach = object.reach as usize;
    if object.layout == Layout::Text && object.bytes.len() > reach * 2 + 256 {
        object.bytes = object.bytes[..reach].to_vec().into();
        object.tag = count_chars(&object.bytes) as u32;
    }
}
