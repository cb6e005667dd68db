//! Long texts whose characters are being replaced, which is what makes `s[i] = c` take constant time on average.
//!
//! Nothing says whether another variable holds the same text, so each change is made in place and noted. A value of
//! such a text names a version of it, in the half of the register where other texts have their length. The latest
//! version is at hand; an earlier one, if something still reads it, is restored by undoing the changes on a copy.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::container::position;
use super::{Heap, Layout, lower, pack, slot};
use crate::vm::{Fault, copy_with_room};

/// A text up to this size is simply copied.
const SHORT_BYTES: usize = 128;
/// A text is copied afresh after one change for so many characters, which bounds the notes and costs little.
const CHARACTERS_PER_CHANGE: usize = 8;

/// What a change replaced.
#[derive(Clone, Copy, Debug)]
struct Change {
    length: u32,
    index: u32,
    character: char,
}

#[derive(Clone, Debug)]
struct Restored {
    characters: Vec<char>,
    marked: bool,
}

#[derive(Debug)]
pub struct EditedText {
    characters: Vec<char>,
    /// Version `n` is the text before change `n`. It never grows past the capacity it was made with.
    changes: Vec<Change>,
    restored: FxHashMap<usize, Restored>,
}

impl Clone for EditedText {
    fn clone(&self) -> EditedText {
        let (characters, changes) = (copy_with_room(&self.characters), copy_with_room(&self.changes));
        EditedText { characters, changes, restored: self.restored.clone() }
    }
}

/// Counted from 1 in a register, since a lower half of zero is the empty text.
fn version(text: u64) -> usize {
    lower(text) - 1
}

impl EditedText {
    fn length(&self, version: usize) -> usize {
        self.changes.get(version).map_or(self.characters.len(), |change| change.length as usize)
    }

    fn at(&self, version: usize) -> Cow<'_, [char]> {
        if version == self.changes.len() {
            return Cow::Borrowed(&self.characters);
        }
        if let Some(restored) = self.restored.get(&version) {
            return Cow::Borrowed(&restored.characters);
        }
        let mut characters = self.characters[..self.length(version)].to_vec();
        for change in self.changes[version..].iter().rev() {
            if let Some(character) = characters.get_mut(change.index as usize) {
                *character = change.character;
            }
        }
        Cow::Owned(characters)
    }

    /// Only the latest version changes in place, and only while there is room to note it.
    fn can_change(&self, version: usize) -> bool {
        version == self.changes.len() && version < self.changes.capacity()
    }

    /// Notes that the length, or this character, is about to change. Gives the lower half of the next version.
    fn note(&mut self, index: usize) -> usize {
        let (length, character) = (self.characters.len() as u32, self.characters[index]);
        self.changes.push(Change { length, index: index as u32, character });
        self.changes.len() + 1
    }

    pub(super) fn allocated_bytes(&self) -> usize {
        let restored: usize = self.restored.values().map(|restored| restored.characters.len()).sum();
        (self.characters.capacity() + restored) * size_of::<char>() + self.changes.capacity() * size_of::<Change>()
    }
}

impl Heap {
    #[inline(always)]
    pub(super) fn is_edited(&self, text: u64) -> bool {
        self.object(text).layout == Layout::Edited
    }

    /// This and the other methods that say `edited` take only a text that is.
    #[cold]
    pub(super) fn edited_characters(&self, text: u64) -> Cow<'_, [char]> {
        self.edited[&slot(text)].at(version(text))
    }

    #[cold]
    pub(super) fn edited_length(&self, text: u64) -> usize {
        self.edited[&slot(text)].length(version(text))
    }

    #[cold]
    pub(super) fn edited_string(&self, text: u64) -> String {
        self.edited_characters(text).iter().collect()
    }

    /// The characters, kept at hand for as long as this version is named, because more of them will be wanted.
    pub(super) fn restore_edited(&mut self, text: u64) -> Result<Cow<'_, [char]>, Fault> {
        let (edited, version) = (&self.edited[&slot(text)], version(text));
        if version < edited.changes.len() && !edited.restored.contains_key(&version) {
            let bytes = edited.length(version) * size_of::<char>();
            self.check_room(bytes)?;
            let restored = Restored { characters: edited.at(version).into_owned(), marked: false };
            if let Some(edited) = self.edited.get_mut(&slot(text)) {
                edited.restored.insert(version, restored);
            }
            self.used += bytes;
        }
        Ok(self.edited[&slot(text)].at(version))
    }

    /// For two texts of which at least one is edited.
    #[cold]
    pub(super) fn edited_equal(&self, a: u64, b: u64) -> bool {
        let (a, b) = if self.is_edited(a) { (a, b) } else { (b, a) };
        if self.edited_length(a) != self.text_length(b) {
            false
        } else if self.is_edited(b) {
            a == b || self.edited_characters(a) == self.edited_characters(b)
        } else {
            self.edited_characters(a).iter().copied().eq(self.string(b).chars())
        }
    }

    /// `None` when memory runs out.
    #[cold]
    pub(super) fn append_to_edited(&mut self, text: u64, piece: &[u8], characters: usize) -> Option<u64> {
        let spare = self.spare_bytes();
        let edited = self.edited.get_mut(&slot(text))?;
        let (length, capacity) = (edited.characters.len() + characters, edited.characters.capacity());
        let fits = length <= capacity || (length * 2 * size_of::<char>() <= spare && length <= u32::MAX as usize);
        if !edited.can_change(version(text)) || !fits || edited.characters.try_reserve(characters).is_err() {
            let plain = self.new_text(self.edited_string(text).as_bytes()).ok()?;
            return self.append_bytes(plain, piece, characters);
        }
        let next = edited.note(0);
        edited.characters.extend(String::from_utf8_lossy(piece).chars());
        self.used += (edited.characters.capacity() - capacity) * size_of::<char>();
        Some(pack(slot(text), next))
    }

    /// The text with another character at an index, which may count from the end.
    pub fn replace_character(&mut self, text: u64, index: u64, replacement: char) -> Result<u64, Fault> {
        let index = position(index as i64, self.text_length(text), true)?;
        if let Some(edited) = self.edited.get_mut(&slot(text)).filter(|edited| edited.can_change(version(text))) {
            let next = edited.note(index);
            edited.characters[index] = replacement;
            return Ok(pack(slot(text), next));
        }
        if (self.is_edited(text) || lower(text) > SHORT_BYTES)
            && let Some(mut edited) = self.editable_copy(text)
        {
            edited.characters[index] = replacement;
            let value = self.allocate(Layout::Edited, 0)?;
            // With no bytes but this count, nothing takes it for an ASCII text.
            self.object_mut(value).tag = 1;
            self.used += edited.allocated_bytes();
            self.edited.insert(slot(value), edited);
            return Ok(pack(slot(value), 1));
        }
        let mut copy = self.string(text).into_owned();
        if let Some((start, old)) = copy.char_indices().nth(index) {
            copy.replace_range(start..start + old.len_utf8(), replacement.encode_utf8(&mut [0; 4]));
        }
        self.new_text(copy.as_bytes())
    }

    /// `None` if there is no room for it, where a plain copy may still fit.
    fn editable_copy(&self, text: u64) -> Option<EditedText> {
        let length = self.text_length(text);
        let (mut characters, mut changes) = (Vec::new(), Vec::new());
        let room = length / CHARACTERS_PER_CHANGE;
        self.check_room(length * size_of::<char>() + room * size_of::<Change>() + super::OBJECT_BYTES).ok()?;
        characters.try_reserve_exact(length).ok()?;
        changes.try_reserve_exact(room).ok()?;
        if self.is_edited(text) {
            characters.extend_from_slice(&self.edited_characters(text));
        } else {
            characters.extend(self.string(text).chars());
        }
        Some(EditedText { characters, changes, restored: FxHashMap::default() })
    }

    /// While collecting: something names this version. The word may only look like one, so it is not trusted.
    #[cold]
    pub(super) fn mark_edited(&mut self, text: u64) {
        let version = lower(text).wrapping_sub(1);
        if let Some(restored) = self.edited.get_mut(&slot(text)).and_then(|edited| edited.restored.get_mut(&version)) {
            restored.marked = true;
        }
    }

    /// After the objects have been swept.
    pub(super) fn sweep_edited(&mut self) {
        self.edited.retain(|&slot, _| self.objects[slot].layout == Layout::Edited);
        for edited in self.edited.values_mut() {
            edited.restored.retain(|_, restored| std::mem::take(&mut restored.marked));
            self.used += edited.allocated_bytes();
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const LETTERS: [char; 4] = ['a', 'ñ', '€', '😀'];

    #[test]
    fn changing_every_character_allocates_in_proportion_to_the_text() {
        let mut heap = Heap::new(1 << 30);
        let mut text = heap.new_text("añ".repeat(5000).as_bytes()).unwrap();
        for index in 0..10_000 {
            text = heap.replace_character(text, index * 7 % 10_000, '€').unwrap();
            text = heap.append_bytes(text, b"x", 1).unwrap();
        }
        assert_eq!(heap.string(text), "€".repeat(10_000) + &"x".repeat(10_000));
        assert!(heap.used < 4_000_000, "{}", heap.used);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(60))]
        #[test]
        fn no_change_to_one_text_shows_in_another(steps in prop::collection::vec((0..9_u8, 0..3_usize, 0..3_usize, 0..999_usize), 0..150)) {
            let mut heap = Heap::new(1 << 30);
            let mut models = ["ab".repeat(70), "añ€".repeat(30), "short".to_owned()].map(|text| Vec::from_iter(text.chars()));
            let mut texts = models.each_ref().map(|model| heap.new_text(String::from_iter(model).as_bytes()).unwrap());
            for (step, a, b, number) in steps {
                let (index, letter) = (number % models[a].len(), LETTERS[number % 4]);
                match step {
                    0 => (texts[a], models[a]) = (texts[b], models[b].clone()),
                    1 => {
                        texts[b] = heap.append_bytes(texts[a], letter.to_string().as_bytes(), 1).unwrap();
                        models[b] = [&models[a][..], &[letter]].concat();
                    }
                    2 if models[a].len() < 300 => {
                        texts[a] = heap.append_text(texts[a], texts[b]).unwrap();
                        models[a] = [&models[a][..], &models[b]].concat();
                    }
                    3 => heap.collect(&texts),
                    4 => {
                        prop_assert_eq!(heap.character(texts[a], index as u64).unwrap(), models[a][index]);
                        let slice = heap.slice_text(texts[a], index / 2..index).unwrap();
                        prop_assert_eq!(heap.string(slice), String::from_iter(&models[a][index / 2..index]));
                    }
                    _ => {
                        texts[a] = heap.replace_character(texts[a], index as u64, letter).unwrap();
                        models[a][index] = letter;
                    }
                }
                prop_assert_eq!(heap.texts_equal(texts[a], texts[b]), models[a] == models[b]);
                for (&text, model) in texts.iter().zip(&models) {
                    prop_assert_eq!((heap.text_length(text), heap.string(text)), (model.len(), String::from_iter(model).into()));
                }
            }
        }
    }
}
