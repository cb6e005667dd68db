//! Strings that are sequences of characters. As text, one ends at its first NUL.
//!
//! Its `tag` counts the leading characters known not to be NUL, so that extending it need not read them again.
//! In `s = s + f()`, the string is *held* while `f` runs: it is copied only if `f` really changes it.

use super::{Heap, Layout, slot};
use crate::vm::Fault;

/// The characters before the first NUL.
pub fn up_to_nul(characters: &[u64]) -> impl Iterator<Item = u64> {
    characters.iter().copied().take_while(|&character| character != 0)
}

impl Heap {
    /// `None` if the index is out of range, or the string is held.
    #[inline(always)]
    pub fn try_set_character(&mut self, string: u64, index: u64, character: u64) -> Option<()> {
        let object = self.objects.get_mut(slot(string)).filter(|object| !object.held)?;
        *object.words.get_mut(index as usize)? = character;
        if character == 0 {
            object.tag = object.tag.min(index as u32);
        }
        Some(())
    }

    pub fn set_character(&mut self, string: u64, index: u64, character: u64) -> Result<(), Fault> {
        self.index(string, index, false)?;
        self.copy_if_held(string)?;
        self.try_set_character(string, index, character);
        Ok(())
    }

    /// Joins a string and a text, in place unless something else can see the string.
    #[inline]
    pub fn extend_string(&mut self, string: u64, text: u64) -> Result<u64, Fault> {
        let extended = self.string_with_room(string, self.text_length(text))?;
        self.push_characters(extended, text);
        Ok(extended)
    }

    #[inline(always)]
    pub fn extend_string_with<T: Copy + Into<u64>>(&mut self, string: u64, characters: &[T]) -> Result<u64, Fault> {
        let extended = self.string_with_room(string, characters.len())?;
        self.object_mut(extended).words.append_with(characters.len(), |index| characters[index].into());
        Ok(extended)
    }

    /// The string up to its NUL, or a copy of that, which may be extended.
    #[inline(always)]
    fn string_with_room(&mut self, string: u64, extra: usize) -> Result<u64, Fault> {
        let object = self.alive(string)?;
        let known = object.tag as usize;
        let length = known + up_to_nul(&object.words[known..]).count();
        let mut extended = string;
        if object.frozen || object.held {
            extended = self.allocate(Layout::Numbers, length + extra)?;
            self.extend(extended, string, 0..length)?;
        }
        let object = self.object_mut(extended);
        object.words.truncate(length);
        object.tag = length as u32;
        self.reserve(extended, extra)?;
        Ok(extended)
    }

    /// Keeps a string as it is now, for the matching [`Heap::extend_held`].
    pub fn hold(&mut self, string: u64) -> Result<(), Fault> {
        self.alive(string)?;
        self.copy_if_held(string)?;
        self.object_mut(string).held = true;
        self.held.push(string);
        Ok(())
    }

    pub fn extend_held(&mut self, text: u64) -> Result<u64, Fault> {
        let string = self.held.pop().expect("each extension follows its hold");
        self.object_mut(string).held = false;
        let extended = self.extend_string(string, text);
        if extended.is_err() {
            // It will be tried again after a collection.
            self.hold(string)?;
        }
        extended
    }

    /// Before a string changes: if it is held, a copy is held instead.
    #[inline(always)]
    pub(super) fn copy_if_held(&mut self, string: u64) -> Result<(), Fault> {
        if self.object(string).held { self.hold_copy(string) } else { Ok(()) }
    }

    #[cold]
    fn hold_copy(&mut self, string: u64) -> Result<(), Fault> {
        let length = self.object(string).len();
        let copy = self.allocate(Layout::Numbers, length)?;
        self.extend(copy, string, 0..length)?;
        self.object_mut(string).held = false;
        self.object_mut(copy).held = true;
        if let Some(held) = self.held.iter_mut().rfind(|held| **held == string) {
            *held = copy;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_string_that_nothing_changed_is_extended_where_it_is() {
        let mut heap = Heap::new(1 << 20);
        let (string, piece) = (heap.allocate(Layout::Numbers, 0).unwrap(), heap.new_text(b"ab").unwrap());
        for _ in 0..3 {
            heap.hold(string).unwrap();
            heap.collect(&[piece]);
            assert_eq!(heap.extend_held(piece), Ok(string));
        }
        assert_eq!(heap.object(string).len(), 6);
    }
}
