//! References: the place of one scalar, as an object and an index into it.

use super::{Heap, Layout, lower, pack, slot};
use crate::vm::{Fault, fault};

impl Heap {
    /// A place of its own for one value, which is also the reference to it.
    pub fn new_cell(&mut self, value: u64) -> Result<u64, Fault> {
        let cell = self.allocate(Layout::Values, 1)?;
        self.object_mut(cell).push(value);
        Ok(cell)
    }

    #[inline(always)]
    pub fn field_reference(&self, record: u64, field: u32) -> Option<u64> {
        self.live_length(record).map(|_| pack(slot(record), field as usize))
    }

    /// A reference into a list is an object of its own, which notices when the list has shrunk since.
    #[inline(never)]
    pub fn element_reference(&mut self, sequence: u64, index: u64, wraps: bool, is_list: bool) -> Option<u64> {
        let element = pack(slot(sequence), self.try_index(sequence, index, wraps)?);
        if !is_list {
            return Some(element);
        }
        let (shrinks, alias) = (self.object(sequence).tag, self.try_allocate(Layout::Alias, 1)?);
        let object = self.object_mut(alias);
        object.words.append(&[element]);
        object.tag = shrinks;
        Some(alias)
    }

    /// The word that a reference leads to, in the common cases.
    #[inline(always)]
    pub fn plain_referent(&mut self, mut reference: u64) -> Option<&mut u64> {
        let object = self.objects.get(slot(reference))?;
        match object.layout {
            Layout::Numbers | Layout::Values => {}
            Layout::Alias => {
                reference = *object.words.first().filter(|&&element| self.object(element).tag == object.tag)?
            }
            _ => return None,
        }
        self.word(reference, lower(reference) as u64)
    }

    /// The object and index that a reference of any kind leads to.
    pub fn resolve(&self, reference: u64) -> Result<(u64, usize), Fault> {
        let object = self.alive(reference)?;
        let (owner, index, is_current) = match object.layout {
            Layout::Union => (reference, 0, object.active_field() == Some(lower(reference) as u32)),
            Layout::Alias => {
                let element = object.words[0];
                (element, lower(element), self.alive(element)?.tag == object.tag)
            }
            _ => (reference, lower(reference), true),
        };
        if is_current && index < self.object(owner).len() { Ok((owner, index)) } else { Err(fault!(StaleReference)) }
    }
}
