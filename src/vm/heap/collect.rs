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
        let mut pending = Vec::new();
        for &root in roots {
            self.mark_all_from(root, &mut pending);
        }
        for index in 0..self.held.len() {
            self.mark_all_from(self.held[index], &mut pending);
        }
        for index in 0..self.pinned.len() {
            self.mark_all_from(self.pinned[index], &mut pending);
        }
        self.sweep();
        self.sweep_edited();
        // They name slots, which may now go to other texts.
        self.bookmarks = super::text::Bookmarks::default();
        // The next collection waits in proportion to what this one had to look at.
        self.next_collection = self.used * 2 + size_of_val(roots) + self.objects.len() * 16 + MIN_GROWTH;
    }

    /// Goes depth first, from each object's first word. That is the order in which most are made, and so lie in memory.
    /// `pending` holds the objects to come back to, with their next words: a linked list may be millions long.
    fn mark_all_from(&mut self, root: u64, pending: &mut Vec<(u32, u32)>) {
        if !self.mark(root) {
            return;
        }
        let (mut owner, mut index) = (slot(root), 0);
        loop {
            let words = &self.objects[owner].words;
            let (Some(&word), has_more) = (words.get(index), index + 1 < words.len()) else {
                let Some(earlier) = pending.pop() else { return };
                (owner, index) = (earlier.0 as usize, earlier.1 as usize);
                continue;
            };
            index += 1;
            if self.mark(word) {
                if has_more {
                    pending.push((owner as u32, index as u32));
                }
                (owner, index) = (slot(word), 0);
            }
        }
    }

    /// Says whether it is an object whose words have yet to be followed.
    #[inline(always)]
    fn mark(&mut self, value: u64) -> bool {
        let Some(object) = self.objects.get_mut(slot(value)).filter(|_| slot(value) != 0) else { return false };
        object.reach = object.reach.max(lower(value) as u32);
        let is_new = !std::mem::replace(&mut object.marked, true);
        if object.layout == Layout::Edited {
            self.mark_edited(value);
            return false;
        }
        is_new && matches!(object.layout, Layout::Values | Layout::Union | Layout::Alias | Layout::CharacterAlias)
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
