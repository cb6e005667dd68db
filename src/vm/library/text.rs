//! Routines on texts.

use super::sequence::slice_bounds;
use crate::vm::Fault;
use crate::vm::heap::{Heap, Layout};

pub fn characters(heap: &mut Heap, text: u64) -> Result<u64, Fault> {
    let sequence = heap.allocate(Layout::Numbers, heap.text_length(text))?;
    heap.push_characters(sequence, text);
    Ok(sequence)
}

pub fn up_to_nul(heap: &mut Heap, text: u64) -> Result<u64, Fault> {
    let Some(end) = memchr::memchr(0, &heap.text(text)) else { return Ok(text) };
    let start = heap.text(text)[..end].to_vec();
    heap.new_text(&start)
}

pub fn slice(heap: &mut Heap, text: u64, start: i64, end: i64) -> Result<u64, Fault> {
    heap.slice_text(text, slice_bounds(start, end, heap.text_length(text))?)
}

/// An empty separator gives each character.
pub fn split(heap: &mut Heap, text: u64, separator: u64) -> Result<u64, Fault> {
    let (text, separator) = (heap.string(text).into_owned(), heap.string(separator).into_owned());
    let pieces = heap.allocate(Layout::Values, 0)?;
    for piece in text.split(&separator).filter(|piece| !piece.is_empty() || !separator.is_empty()) {
        let piece = heap.new_text(piece.as_bytes())?;
        heap.push(pieces, piece)?;
    }
    Ok(pieces)
}

/// A count below one gives the empty text.
pub fn repeat(heap: &mut Heap, text: u64, count: i64) -> Result<u64, Fault> {
    let count = count.max(0) as usize;
    heap.check_room(heap.text(text).len().saturating_mul(count))?;
    heap.new_text(&heap.text(text).repeat(count))
}
