//! Keeping a heap for another program.

use super::{Heap, Layout, OBJECT_BYTES, Object, pack};

impl Heap {
    /// Forgets all of the last program but what `roots` lead to, and gives the values of the next one's texts.
    /// Those do not fail at the limit, so that a full heap can still be emptied.
    pub fn begin_program(&mut self, texts: &[String], roots: &[u64]) -> Vec<u64> {
        for string in std::mem::take(&mut self.held) {
            self.object_mut(string).held = false;
        }
        self.pinned.clear();
        self.stack_bytes = 0;
        if self.is_collection_due() {
            self.collect(roots);
        }
        self.pinned = texts.iter().map(|text| if text.is_empty() { 0 } else { self.add_literal(text) }).collect();
        self.pinned.clone()
    }

    fn add_literal(&mut self, text: &str) -> u64 {
        let (bytes, tag) = (text.as_bytes().to_vec().into(), text.chars().count() as u32);
        let object = Object { bytes, tag, layout: Layout::Text, frozen: true, ..Object::default() };
        self.used += OBJECT_BYTES + object.allocated_bytes();
        let slot = self.vacant.pop().map_or(self.objects.len(), |slot| slot as usize);
        match self.objects.get_mut(slot) {
            Some(vacant) => *vacant = object,
            None => self.objects.push(object),
        }
        pack(slot, text.len())
    }
}
