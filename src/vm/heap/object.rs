//! One object of the heap.

use std::ops::Range;

use super::buffer::Buffer;
use crate::ir::Type;

/// A vacant slot keeps buffers up to this size, which spares the allocator most of a program's short texts.
const REUSED_BUFFER_BYTES: usize = 128;

/// Those that are not alive come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Layout {
    /// Nothing names it, and the next allocation may take it.
    #[default]
    Vacant,
    /// Slot 0.
    Null,
    /// The program has freed it, but may still name it.
    Freed,
    /// UTF-8.
    Text,
    /// A text whose characters are being replaced. They are kept beside the objects.
    Edited,
    /// Truth values or bytes, one to a byte.
    Bytes,
    /// Numbers or characters, which the collector need not look at.
    Numbers,
    /// Words that may name other objects.
    Values,
    /// One word: the value of the active field.
    Union,
    /// One word: a reference to an element of a list.
    Alias,
    /// Two words: a reference to a text, and the index of one of its characters.
    CharacterAlias,
}

impl Layout {
    pub fn of_elements(element: Type) -> Layout {
        match element {
            Type::BOOL | Type::BYTE => Layout::Bytes,
            _ if element.is_number() || element == Type::CHAR => Layout::Numbers,
            _ => Layout::Values,
        }
    }

    pub(super) fn item_bytes(self) -> usize {
        if matches!(self, Layout::Text | Layout::Bytes) { 1 } else { size_of::<u64>() }
    }
}

/// Only one of the two buffers is in use. Null and freed objects have both empty, so that an access needs
/// just the bounds check it would make anyway.
#[derive(Clone, Debug, Default)]
pub struct Object {
    pub(super) words: Buffer<u64>,
    pub(super) bytes: Buffer<u8>,
    /// A number whose meaning depends on what the object is:
    /// - a text: how many characters its buffer has, so it is ASCII if that is also its number of bytes;
    /// - a union: its active field, from 1;
    /// - a list: how often it has shrunk; an alias: how often its list had, when the alias was made;
    /// - a string: how many of its first characters are known not to be NUL;
    /// - an array of arrays: a bit for each depth at which all rows are known to have one length.
    pub(super) tag: u32,
    /// While collecting: the longest prefix of a text that something still names.
    pub(super) reach: u32,
    /// It changes when the slot is vacated, which tells apart the objects that have had it.
    pub(super) generation: u32,
    pub(super) layout: Layout,
    /// While collecting: something names it.
    pub(super) marked: bool,
    /// It must not be extended in place.
    pub(super) frozen: bool,
    /// A string that must be copied before it changes.
    pub(super) held: bool,
}

/// Runs the same code on whichever buffer the object uses.
macro_rules! with_items {
    ($object:expr, |$items:ident| $body:expr) => {
        if $object.layout.item_bytes() == 1 {
            let $items = &mut $object.bytes;
            $body
        } else {
            let $items = &mut $object.words;
            $body
        }
    };
}

impl Object {
    #[inline(always)]
    pub fn is_alive(&self) -> bool {
        !matches!(self.layout, Layout::Vacant | Layout::Null | Layout::Freed)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words.len() + self.bytes.len()
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn get(&self, index: usize) -> u64 {
        if self.layout == Layout::Bytes { self.bytes[index].into() } else { self.words[index] }
    }

    pub fn set(&mut self, index: usize, value: u64) {
        with_items!(self, |items| items[index] = value as _);
    }

    /// The field that a union holds, if any.
    pub fn active_field(&self) -> Option<u32> {
        self.tag.checked_sub(1)
    }

    /// This and the other growing methods expect the room to have been reserved.
    pub fn insert(&mut self, index: usize, value: u64) {
        with_items!(self, |items| items.insert(index, value as _));
    }

    #[inline]
    pub fn push(&mut self, value: u64) {
        with_items!(self, |items| items.append(&[value as _]));
    }

    pub fn fill(&mut self, length: usize, value: u64) {
        with_items!(self, |items| items.resize(length, value as _));
    }

    #[inline]
    pub(super) fn extend_from(&mut self, other: &Object, range: Range<usize>) {
        match other.layout {
            Layout::Bytes => self.bytes.append(&other.bytes[range]),
            _ => self.words.append(&other.words[range]),
        }
    }

    pub fn reverse(&mut self) {
        with_items!(self, |items| items.reverse());
    }

    /// Removing items makes every reference into the list stale.
    #[inline(always)]
    pub fn remove(&mut self, range: Range<usize>) {
        self.tag = self.tag.wrapping_add(u32::from(!range.is_empty()));
        with_items!(self, |items| items.remove(range));
    }

    pub fn freeze(&mut self) {
        self.frozen = true;
    }

    #[inline]
    pub(super) fn room_after(&self) -> usize {
        if self.layout.item_bytes() == 1 { self.bytes.room_after() } else { self.words.room_after() }
    }

    pub(super) fn room_before(&self) -> usize {
        if self.layout.item_bytes() == 1 { self.bytes.room_before() } else { self.words.room_before() }
    }

    pub(super) fn try_arrange(&mut self, allocated: usize, before: usize) -> Option<()> {
        with_items!(self, |items| items.try_arrange(allocated, before))
    }

    #[inline]
    pub(super) fn allocated_bytes(&self) -> usize {
        self.words.allocated() * size_of::<u64>() + self.bytes.allocated()
    }

    #[inline]
    pub(super) fn empty_as(&mut self, layout: Layout) {
        if self.words.room_before() | self.bytes.room_before() != 0 || self.allocated_bytes() > REUSED_BUFFER_BYTES {
            self.release_buffers();
        }
        self.words.truncate(0);
        self.bytes.truncate(0);
        (self.layout, self.tag, self.frozen) = (layout, 0, false);
    }

    #[inline(never)]
    fn release_buffers(&mut self) {
        (self.words, self.bytes) = (Buffer::default(), Buffer::default());
    }
}
