//! Routines on sequences.

use std::ops::Range;

use crate::ir::{Program, Type, Types};
use crate::source::visible::shorten;
use crate::vm::format::write_value;
use crate::vm::heap::{Heap, Layout};
use crate::vm::{Fault, fault};

pub fn fill(heap: &mut Heap, length: i64, value: u64, ty: Type, types: &Types) -> Result<u64, Fault> {
    let length = usize::try_from(length).map_err(|_| fault!(NegativeSize, size = length))?;
    let sequence = heap.new_sequence(ty, length, types)?;
    heap.object_mut(sequence).fill(length, value);
    heap.separate_parts(sequence, ty, types)?;
    Ok(sequence)
}

pub fn range(heap: &mut Heap, first: i64, last: i64) -> Result<u64, Fault> {
    let length = last.saturating_sub(first).saturating_add(1).max(0);
    let sequence = heap.allocate(Layout::Numbers, length as usize)?;
    let object = heap.object_mut(sequence);
    for offset in 0..length {
        object.push((first + offset) as u64);
    }
    Ok(sequence)
}

/// `end` is left out, either may count from the end, and a slice that ends before it starts is empty.
pub fn slice_bounds(start: i64, end: i64, length: usize) -> Result<Range<usize>, Fault> {
    let bound = |index: i64| {
        let from_start = if index < 0 { index + length as i64 } else { index };
        let bound = usize::try_from(from_start).ok().filter(|&bound| bound <= length);
        bound.ok_or_else(|| fault!(SliceOutOfRange, start = start, end = end, length = length))
    };
    let (start, end) = (bound(start)?, bound(end)?);
    Ok(start..end.max(start))
}

#[inline(always)]
pub fn inclusive_bounds(first: i64, last: i64, length: usize) -> Result<Range<usize>, Fault> {
    if first < 0 || last >= length as i64 || last < first - 1 {
        return Err(fault!(SliceOutOfRange, start = first, end = last, length = length));
    }
    Ok(first as usize..(last + 1) as usize)
}

/// A new sequence with these stretches of others.
#[inline(always)]
pub fn gather(heap: &mut Heap, pieces: &[(u64, Range<usize>)], ty: Type, types: &Types) -> Result<u64, Fault> {
    let sequence = heap.new_sequence(ty, pieces.iter().map(|(_, range)| range.len()).sum(), types)?;
    for (from, range) in pieces {
        heap.extend(sequence, *from, range.clone())?;
    }
    Ok(sequence)
}

pub fn insert(heap: &mut Heap, list: u64, index: i64, value: u64) -> Result<u64, Fault> {
    let length = heap.alive(list)?.len();
    let index = if index == length as i64 { length } else { heap.index(list, index as u64, true)? };
    heap.reserve_near(list, index)?;
    heap.object_mut(list).insert(index, value);
    Ok(0)
}

pub fn extend_list(heap: &mut Heap, list: u64, more: u64) -> Result<u64, Fault> {
    heap.alive(list)?;
    let count = heap.alive(more)?.len();
    heap.reserve(list, count)?;
    for index in 0..count {
        let item = heap.object(more).get(index);
        heap.object_mut(list).push(item);
    }
    Ok(0)
}

fn are_equal(heap: &Heap, a: u64, b: u64, ty: Option<Type>) -> bool {
    match ty {
        Some(Type::TEXT) => heap.texts_equal(a, b),
        Some(Type::F32 | Type::F64) => f64::from_bits(a) == f64::from_bits(b),
        _ => a == b,
    }
}

pub fn find(heap: &Heap, list: u64, value: u64, ty: Type, program: &Program) -> Result<u64, Fault> {
    let (object, element) = (heap.alive(list)?, program.types.element(ty));
    if let Some(index) = (0..object.len()).find(|&index| are_equal(heap, object.get(index), value, element)) {
        return Ok(index as u64);
    }
    let mut text = Vec::new();
    write_value(&mut text, value, element.unwrap_or(Type::NULL), heap, program)?;
    Err(fault!(NotFound, value = &*shorten(&String::from_utf8_lossy(&text), 40)))
}

pub fn remove_all(heap: &mut Heap, list: u64, value: u64, element: Option<Type>) -> Result<u64, Fault> {
    let length = heap.alive(list)?.len();
    let mut kept = 0;
    for index in 0..length {
        let item = heap.object(list).get(index);
        if !are_equal(heap, item, value, element) {
            heap.object_mut(list).set(kept, item);
            kept += 1;
        }
    }
    heap.object_mut(list).remove(kept..length);
    Ok(0)
}
