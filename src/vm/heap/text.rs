//! Texts. A text is a prefix of a buffer, so the one that ends where its buffer ends can be extended in place:
//! every other text on that buffer still sees only its own prefix. This is what makes `s = s + x` linear.

use std::borrow::Cow;
use std::ops::Range;

use super::buffer::Buffer;
use super::container::position;
use super::{Heap, Layout, Object, lower, pack, slot, up_to_nul};
use crate::source::count_chars;
use crate::vm::Fault;

/// Room that a new text gets to grow into.
const SLACK: usize = 24;

/// A look-up this near a bookmark moves it. One further away takes the place of the oldest.
const NEARBY: usize = 16;

/// The latest first. There are several, so that a text can be read from both ends, or beside another.
pub type Bookmarks = [Bookmark; 4];

/// A character looked up in a text that is not ASCII, so that walking through one is linear.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookmark {
    slot: usize,
    character: usize,
    byte: usize,
}

impl Bookmark {
    fn distance(&self, slot: usize, character: usize) -> usize {
        if self.slot == slot { self.character.abs_diff(character) } else { usize::MAX }
    }
}

fn bring_nearest_first(marks: &mut Bookmarks, buffer: &Object, slot: usize, character: usize) {
    let distance = |mark: &Bookmark| mark.distance(slot, character);
    let start = Bookmark { slot, character: 0, byte: 0 };
    let end = Bookmark { character: buffer.tag as usize, byte: buffer.bytes.len(), ..start };
    let nearest = marks.iter().copied().chain([start, end]).min_by_key(distance).unwrap_or(start);
    let reused = marks.iter().position(|mark| distance(mark) <= NEARBY).unwrap_or(marks.len() - 1);
    marks.copy_within(..reused, 1);
    marks[0] = nearest;
}

fn first_character(utf8: &[u8]) -> char {
    match *utf8 {
        [byte @ ..0x80, ..] => byte.into(),
        _ => String::from_utf8_lossy(&utf8[..utf8[0].leading_ones() as usize]).chars().next().unwrap_or_default(),
    }
}

fn is_ascii(buffer: &Object) -> bool {
    buffer.tag as usize == buffer.bytes.len()
}

impl Heap {
    /// Stores the program's texts for good, and gives their values.
    pub fn add_constants(&mut self, texts: &[String]) -> Vec<u64> {
        let add = |text: &String| {
            let (bytes, tag) = (text.as_bytes().to_vec().into(), text.chars().count() as u32);
            self.objects.push(Object { bytes, tag, layout: Layout::Text, frozen: true, ..Object::default() });
            if text.is_empty() { 0 } else { pack(self.objects.len() - 1, text.len()) }
        };
        let values = texts.iter().map(add).collect();
        self.constants = self.objects.len();
        values
    }

    /// The bytes, unless the text is an edited one, which has none.
    #[inline(always)]
    fn plain_text(&self, text: u64) -> Option<&[u8]> {
        self.object(text).bytes.get(..lower(text))
    }

    #[inline(always)]
    pub fn text(&self, text: u64) -> Cow<'_, [u8]> {
        self.plain_text(text).map_or_else(|| Cow::Owned(self.edited_string(text).into_bytes()), Cow::Borrowed)
    }

    pub fn string(&self, text: u64) -> Cow<'_, str> {
        self.plain_text(text).map_or_else(|| Cow::Owned(self.edited_string(text)), String::from_utf8_lossy)
    }

    /// At most `count` characters from the start.
    pub fn text_start(&self, text: u64, count: usize) -> String {
        match self.plain_text(text) {
            Some(bytes) => String::from_utf8_lossy(&bytes[..bytes.len().min(count * 4)]).chars().take(count).collect(),
            None => self.edited_characters(text).iter().take(count).collect(),
        }
    }

    #[inline(never)]
    pub fn texts_equal(&self, a: u64, b: u64) -> bool {
        match (self.plain_text(a), self.plain_text(b)) {
            (Some(first), Some(second)) => a == b || first == second,
            _ => self.edited_equal(a, b),
        }
    }

    /// Whether a string, as text, is this text, which has no NUL; `None` if it is null or freed.
    #[inline(never)]
    pub fn spells(&self, sequence: u64, text: u64) -> Option<bool> {
        let words = &self.objects.get(slot(sequence)).filter(|object| object.is_alive())?.words;
        let Some(bytes) = self.plain_text(text).filter(|_| is_ascii(self.object(text))) else {
            return Some(up_to_nul(words).eq(self.string(text).chars().map(u64::from)));
        };
        let starts_alike =
            words.len() >= bytes.len() && words.iter().zip(bytes).all(|(&word, &byte)| word == u64::from(byte));
        Some(starts_alike && words.get(bytes.len()).is_none_or(|&next| next == 0))
    }

    /// In characters.
    #[inline]
    pub fn text_length(&self, text: u64) -> usize {
        let buffer = self.object(text);
        if is_ascii(buffer) {
            lower(text)
        } else if buffer.layout == Layout::Edited {
            self.edited_length(text)
        } else {
            prefix_length(buffer, lower(text))
        }
    }

    pub fn new_text(&mut self, bytes: &[u8]) -> Result<u64, Fault> {
        self.append_bytes(0, bytes, count_chars(bytes)).ok_or_else(|| self.out_of_memory())
    }

    /// The slot of a buffer that holds exactly this text and has room for `extra` more bytes.
    #[inline(always)]
    fn extensible(&mut self, text: u64, extra: usize) -> Option<usize> {
        let buffer = self.object(text);
        if buffer.frozen || buffer.bytes.len() != lower(text) {
            return self.copy_to_new_buffer(text, extra);
        }
        self.try_reserve(slot(text), extra)?;
        Some(slot(text))
    }

    fn copy_to_new_buffer(&mut self, text: u64, extra: usize) -> Option<usize> {
        let copy = slot(self.try_allocate(Layout::Text, lower(text) + extra + SLACK)?);
        self.copy_text(copy, text);
        Some(copy)
    }

    #[inline(always)]
    fn copy_text(&mut self, to: usize, text: u64) {
        let characters = self.text_length(text) as u32;
        match self.objects.get_disjoint_mut([to, slot(text)]) {
            Ok([to, from]) => extend(&mut to.bytes, &from.bytes[..lower(text)]),
            Err(_) => self.objects[to].bytes.repeat_start(lower(text)),
        }
        self.objects[to].tag += characters;
    }

    /// `None` when memory runs out.
    #[inline]
    pub fn append_text(&mut self, text: u64, piece: u64) -> Option<u64> {
        if let Ok([to, from]) = self.objects.get_disjoint_mut([slot(text), slot(piece)])
            && is_ascii(from)
            && !to.frozen
            && to.bytes.len() == lower(text)
            && lower(piece) <= to.bytes.room_after()
        {
            extend(&mut to.bytes, &from.bytes[..lower(piece)]);
            to.tag += lower(piece) as u32;
            // The length is the lower half, so this is the same buffer with a longer prefix.
            return Some(text + lower(piece) as u64);
        }
        self.append_any_text(text, piece)
    }

    #[inline(never)]
    fn append_any_text(&mut self, text: u64, piece: u64) -> Option<u64> {
        if lower(text) == 0 || lower(piece) == 0 {
            return Some(if lower(text) == 0 { piece } else { text });
        }
        if self.is_edited(text) || self.is_edited(piece) {
            return self.append_copy(text, piece);
        }
        let to = self.extensible(text, lower(piece))?;
        self.copy_text(to, piece);
        Some(pack(to, lower(text) + lower(piece)))
    }

    #[cold]
    fn append_copy(&mut self, text: u64, piece: u64) -> Option<u64> {
        let bytes = self.text(piece).into_owned();
        self.append_bytes(text, &bytes, count_chars(&bytes))
    }

    #[inline]
    pub fn append_bytes(&mut self, text: u64, piece: &[u8], characters: usize) -> Option<u64> {
        if self.is_edited(text) {
            return self.append_to_edited(text, piece, characters);
        }
        let to = self.extensible(text, piece.len())?;
        let buffer = &mut self.objects[to];
        extend(&mut buffer.bytes, piece);
        buffer.tag += characters as u32;
        Some(pack(to, buffer.bytes.len()))
    }

    /// Adds a text's characters to a sequence that has room for them.
    #[inline(always)]
    pub fn push_characters(&mut self, sequence: u64, text: u64) {
        match self.objects.get_disjoint_mut([slot(sequence), slot(text)]) {
            Ok([to, from]) if is_ascii(from) => {
                let bytes = &from.bytes[..lower(text)];
                to.words.append_with(bytes.len(), |index| bytes[index].into());
            }
            _ => self.push_decoded(sequence, text),
        }
    }

    #[inline(never)]
    fn push_decoded(&mut self, sequence: u64, text: u64) {
        let mut words = std::mem::take(&mut self.object_mut(sequence).words);
        words.extend(self.string(text).chars().map(u64::from));
        self.object_mut(sequence).words = words;
    }

    #[inline(always)]
    pub fn ascii_length(&self, text: u64) -> Option<usize> {
        self.objects.get(slot(text)).filter(|&buffer| is_ascii(buffer)).map(|_| lower(text))
    }

    #[inline(always)]
    pub fn ascii_character(&self, text: u64, index: u64) -> Option<u8> {
        let buffer = self.objects.get(slot(text)).filter(|&buffer| is_ascii(buffer))?;
        buffer.bytes.get(index as usize).copied().filter(|_| index < lower(text) as u64)
    }

    /// The character at an index that may count from the end.
    #[inline(never)]
    pub fn character(&mut self, text: u64, index: u64) -> Result<char, Fault> {
        let index = position(index as i64, self.text_length(text), true)?;
        if self.is_edited(text) {
            return Ok(self.restore_edited(text)?[index]);
        }
        let start = self.byte_offset(text, index);
        Ok(first_character(&self.object(text).bytes[start..]))
    }

    /// A new text with some of the characters of another.
    pub fn slice_text(&mut self, text: u64, characters: Range<usize>) -> Result<u64, Fault> {
        let piece = if self.is_edited(text) {
            String::from_iter(&self.restore_edited(text)?[characters]).into_bytes()
        } else {
            let bytes = self.byte_offset(text, characters.start)..self.byte_offset(text, characters.end);
            self.text(text)[bytes].to_vec()
        };
        self.new_text(&piece)
    }

    /// Where a character starts, for an index up to the text's length.
    fn byte_offset(&mut self, text: u64, character: usize) -> usize {
        let buffer = &self.objects[slot(text)];
        if is_ascii(buffer) {
            return character;
        }
        let marks = &mut self.bookmarks;
        if marks[0].distance(slot(text), character) > NEARBY {
            bring_nearest_first(marks, buffer, slot(text), character);
        }
        let mark = &mut marks[0];
        while mark.character != character {
            let step = if mark.character < character { 1 } else { -1 };
            mark.character = mark.character.wrapping_add_signed(step);
            mark.byte = mark.byte.wrapping_add_signed(step);
            // Past the continuation bytes, to where a character starts.
            while buffer.bytes.get(mark.byte).is_some_and(|byte| byte & 0xC0 == 0x80) {
                mark.byte = mark.byte.wrapping_add_signed(step);
            }
        }
        mark.byte
    }
}

/// The characters in the first bytes of a buffer, counting from whichever end is nearer.
#[inline(never)]
fn prefix_length(buffer: &Object, bytes: usize) -> usize {
    let (prefix, rest) = buffer.bytes.split_at(bytes);
    if prefix.len() < rest.len() { count_chars(prefix) } else { buffer.tag as usize - count_chars(rest) }
}

/// Most pieces are a byte or two, for which calling `memcpy` costs more than the copy.
#[inline(always)]
fn extend(bytes: &mut Buffer<u8>, piece: &[u8]) {
    match *piece {
        [a] => bytes.append(&[a]),
        [a, b] => bytes.append(&[a, b]),
        _ => bytes.append(piece),
    }
}
