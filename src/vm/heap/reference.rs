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

    /// A reference to a field, or to an element of a sequence that keeps its length.
    pub fn reference(&self, owner: u64, index: usize) -> Result<u64, Fault> {
        self.alive(owner).map(|_| pack(slot(owner), index))
    }

    /// A reference that notices when its list has shrunk since.
    pub fn list_reference(&mut self, list: u64, index: usize) -> Result<u64, Fault> {
        let shrinks = self.object(list).tag;
        let alias = self.allocate(Layout::Alias, 1)?;
        let object = self.object_mut(alias);
        object.push(pack(slot(list), index));
        object.tag = shrinks;
        Ok(alias)
    }

    #[inline(always)]
    pub fn plain_referent(&mut self, reference: u64) -> Option<&mut u64> {
        let owner = self.objects.get_mut(slot(reference))?;
        matches!(owner.layout, Layout::Numbers | Layout::Values).then(|| owner.words.get_mut(lower(reference)))?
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
