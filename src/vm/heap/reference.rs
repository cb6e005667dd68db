//! References: the place of one scalar, as an object and an index into it.

use super::container::position;
use super::{Heap, Layout, lower, pack, slot};
use crate::vm::format::character;
use crate::vm::{Fault, fault};

/// Where a reference leads: an item of an object, or one character of the text that is there.
struct Location {
    owner: u64,
    index: usize,
    character: Option<u64>,
}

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
    #[inline(always)]
    pub fn element_reference(&mut self, sequence: u64, index: u64, wraps: bool, is_list: bool) -> Result<u64, Fault> {
        let element = pack(slot(sequence), self.index(sequence, index, wraps)?);
        if !is_list {
            return Ok(element);
        }
        let (shrinks, alias) = (self.object(sequence).tag, self.allocate(Layout::Alias, 1)?);
        let object = self.object_mut(alias);
        object.words.append(&[element]);
        object.tag = shrinks;
        Ok(alias)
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

    /// A reference to a position of whatever text another reference leads to, when it is used.
    pub fn character_reference(&mut self, text_reference: u64, index: u64) -> Result<u64, Fault> {
        let text = self.referent(text_reference)?;
        let index = position(index as i64, self.text_length(text), true)?;
        let alias = self.allocate(Layout::CharacterAlias, 2)?;
        self.object_mut(alias).words.append(&[text_reference, index as u64]);
        Ok(alias)
    }

    pub fn referent(&mut self, reference: u64) -> Result<u64, Fault> {
        let Location { owner, index, character } = self.locate(reference)?;
        let value = self.object(owner).get(index);
        character.map_or(Ok(value), |position| self.character(value, position).map(u64::from))
    }

    /// For the debugger, which changes nothing. `None` if the reference no longer leads anywhere.
    pub fn peek_referent(&self, reference: u64) -> Option<u64> {
        let Location { owner, index, character } = self.locate(reference).ok()?;
        let value = self.object(owner).get(index);
        character.map_or(Some(value), |position| self.string(value).chars().nth(position as usize).map(u64::from))
    }

    pub fn set_referent(&mut self, reference: u64, mut value: u64) -> Result<(), Fault> {
        let location = self.locate(reference)?;
        if let Some(position) = location.character {
            let text = self.object(location.owner).get(location.index);
            value = self.replace_character(text, position, character(value))?;
        }
        self.object_mut(location.owner).set(location.index, value);
        Ok(())
    }

    fn locate(&self, reference: u64) -> Result<Location, Fault> {
        let object = self.alive(reference)?;
        let (reference, character) = match object.layout {
            Layout::CharacterAlias => (object.words[0], Some(object.words[1])),
            _ => (reference, None),
        };
        let (owner, index) = self.resolve(reference)?;
        if character.is_some_and(|position| position as usize >= self.text_length(self.object(owner).get(index))) {
            return Err(fault!(StaleReference));
        }
        Ok(Location { owner, index, character })
    }

    /// The object and index that a reference to a whole value leads to.
    fn resolve(&self, reference: u64) -> Result<(u64, usize), Fault> {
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
