//! Making, copying and freeing containers. The type says which parts are containers in turn.

use std::ops::Range;

use super::{Heap, Layout, slot};
use crate::ir::{Shape, Type, TypeKind, Types, deeper};
use crate::vm::{Fault, fault};

#[inline(always)]
fn try_position(index: i64, length: usize, wraps: bool) -> Option<usize> {
    let from_start = if wraps && index < 0 { index + length as i64 } else { index };
    usize::try_from(from_start).ok().filter(|&position| position < length)
}

/// Checks an index; with `wraps`, a negative one counts from the end.
pub fn position(index: i64, length: usize, wraps: bool) -> Result<usize, Fault> {
    try_position(index, length, wraps).ok_or_else(|| {
        let mut fault = fault!(IndexOutOfRange, index = index, length = length, last = length.saturating_sub(1));
        if length == 0 {
            fault.hint = Some(crate::locale::Msg::HintEmptyCollection.into());
        }
        fault
    })
}

impl Heap {
    #[inline(always)]
    pub fn index(&self, sequence: u64, index: u64, wraps: bool) -> Result<usize, Fault> {
        match try_position(index as i64, self.object(sequence).len(), wraps) {
            Some(position) => Ok(position),
            None => position(index as i64, self.alive(sequence)?.len(), wraps),
        }
    }

    /// An element that a plain bounds check has missed, which an index from the end may still name.
    #[inline(never)]
    pub fn element(&self, sequence: u64, index: u64, wraps: bool) -> Result<u64, Fault> {
        Ok(self.object(sequence).get(self.index(sequence, index, wraps)?))
    }

    #[inline(never)]
    pub fn pop(&mut self, list: u64, index: u64) -> Result<u64, Fault> {
        let index = self.index(list, index, true)?;
        let object = self.object_mut(list);
        let value = object.get(index);
        object.remove(index..index + 1);
        Ok(value)
    }

    #[inline(never)]
    pub fn new_struct(&mut self, fields: u32) -> Option<u64> {
        let record = self.try_allocate(Layout::Values, fields as usize)?;
        let words = &mut self.object_mut(record).words;
        // Most have so few that calling `memset` would cost more than the stores.
        match fields {
            1 => words.append(&[0]),
            2 => words.append(&[0; 2]),
            3 => words.append(&[0; 3]),
            4 => words.append(&[0; 4]),
            _ => words.resize(fields as usize, 0),
        }
        Some(record)
    }

    #[inline(always)]
    pub fn push_within_capacity(&mut self, list: u64, value: u64) -> Option<()> {
        let object = self.objects.get_mut(slot(list))?;
        match object.layout {
            Layout::Numbers | Layout::Values => object.words.try_append(&[value]),
            Layout::Bytes => object.bytes.try_append(&[value as u8]),
            _ => None,
        }
    }

    pub fn push(&mut self, list: u64, value: u64) -> Result<(), Fault> {
        // A short list grows fourfold, which skips half of the smallest doublings.
        let room = match self.alive(list)?.len() {
            0 => 4,
            length @ ..=16 if self.object(list).room_after() == 0 => 3 * length,
            _ => 1,
        };
        self.reserve(list, room)?;
        self.object_mut(list).push(value);
        Ok(())
    }

    #[inline(always)]
    pub fn new_sequence(&mut self, ty: Type, capacity: usize, types: &Types) -> Result<u64, Fault> {
        self.allocate(Layout::of_elements(types.element(ty).unwrap_or(Type::ERROR)), capacity)
    }

    /// A struct whose fields are all zero bits, or a union with no active field.
    fn new_record(&mut self, ty: Type, types: &Types) -> Result<u64, Fault> {
        let (layout, words) = match types.record(ty) {
            Some(record) if !record.is_union => (Layout::Values, record.fields.len()),
            _ => (Layout::Union, 1),
        };
        let record = self.allocate(layout, words)?;
        self.object_mut(record).fill(words, 0);
        Ok(record)
    }

    pub fn zero(&mut self, ty: Type, types: &Types) -> Result<u64, Fault> {
        match types.kind(ty) {
            TypeKind::Sequence(..) => self.new_sequence(ty, 0, types),
            TypeKind::Record(_) => {
                let record = self.new_record(ty, types)?;
                self.replace_parts(record, ty, 0, types, |heap, _, part_type| heap.zero(part_type, types))?;
                Ok(record)
            }
            _ => Ok(0),
        }
    }

    /// The type of an element, a struct's field or a union's active field.
    #[inline(always)]
    pub fn part_type(&self, container: u64, ty: Type, index: usize, types: &Types) -> Option<Type> {
        let Some(record) = types.record(ty) else { return types.element(ty) };
        let field = if record.is_union { self.object(container).active_field()? as usize } else { index };
        Some(record.fields[field].ty)
    }

    /// Passes each part from `first` on that is itself a container through `replace`.
    pub fn replace_parts(
        &mut self,
        container: u64,
        ty: Type,
        first: usize,
        types: &Types,
        mut replace: impl FnMut(&mut Heap, u64, Type) -> Result<u64, Fault>,
    ) -> Result<(), Fault> {
        if types.element(ty).is_some_and(|element| !types.is_container(element)) {
            return Ok(());
        }
        for index in first..self.object(container).len() {
            if let Some(part_type) = self.part_type(container, ty, index, types).filter(|&ty| types.is_container(ty)) {
                let part = self.object(container).get(index);
                let replacement = deeper(|| replace(self, part, part_type))?;
                self.object_mut(container).set(index, replacement);
            }
        }
        Ok(())
    }

    /// Adds some of one sequence's items, as they are, to the end of another.
    #[inline(always)]
    pub fn extend(&mut self, to: u64, from: u64, range: Range<usize>) -> Result<(), Fault> {
        self.reserve(to, range.len())?;
        if let Ok([to, from]) = self.objects.get_disjoint_mut([slot(to), slot(from)]) {
            to.extend_from(from, range);
        }
        Ok(())
    }

    /// Gives a new container parts of its own, in place of those it shares with the original.
    pub fn separate_parts(&mut self, container: u64, ty: Type, types: &Types) -> Result<(), Fault> {
        self.replace_parts(container, ty, 0, types, |heap, part, part_type| match part {
            0 => Ok(0),
            _ => heap.deep_copy(part, part_type, types),
        })
    }

    pub fn deep_copy(&mut self, original: u64, ty: Type, types: &Types) -> Result<u64, Fault> {
        let object = self.alive(original)?;
        let (layout, length, tag) = (object.layout, object.len(), object.tag);
        let copy = self.allocate(layout, length)?;
        self.extend(copy, original, 0..length)?;
        self.object_mut(copy).tag = tag;
        self.separate_parts(copy, ty, types)?;
        Ok(copy)
    }

    /// Makes one container equal to another while every object in it stays where it is.
    pub fn overwrite(&mut self, to: u64, from: u64, ty: Type, types: &Types) -> Result<(), Fault> {
        let (length, new_length) = (self.alive(to)?.len(), self.alive(from)?.len());
        if to == from {
            return Ok(());
        }
        if types.is_union(ty) {
            let (field, mut value) = (self.object(from).active_field(), self.object(from).get(0));
            if let Some(part_type) = self.part_type(from, ty, 0, types).filter(|&ty| types.is_container(ty)) {
                value = self.deep_copy(value, part_type, types)?;
            }
            return self.set_variant(to, ty, field, value, types);
        }
        match types.shape(ty) {
            Some(Shape::Growable) => {
                self.reserve(to, new_length.saturating_sub(length))?;
                self.object_mut(to).remove(new_length.min(length)..length);
                self.object_mut(to).fill(new_length, 0);
            }
            _ if length != new_length => return Err(fault!(LengthMismatch, wanted = length, found = new_length)),
            _ => {}
        }
        for index in 0..new_length {
            let value = self.object(from).get(index);
            match self.part_type(to, ty, index, types).filter(|&ty| types.is_container(ty)) {
                Some(part_type) => deeper(|| self.overwrite(self.object(to).get(index), value, part_type, types))?,
                None => self.object_mut(to).set(index, value),
            }
        }
        Ok(())
    }

    /// Stores a value in a union. What it held under another field is freed, so no reference can still reach it.
    pub fn set_variant(
        &mut self,
        union: u64,
        ty: Type,
        field: Option<u32>,
        value: u64,
        types: &Types,
    ) -> Result<(), Fault> {
        let (active, held) = (self.alive(union)?.active_field(), self.object(union).get(0));
        if let Some(held_type) = self.part_type(union, ty, 0, types).filter(|&ty| types.is_container(ty)) {
            if active == field {
                return self.overwrite(held, value, held_type, types);
            }
            self.deep_free(held, held_type, types)?;
        }
        let object = self.object_mut(union);
        object.tag = field.map_or(0, |field| field + 1);
        object.set(0, value);
        Ok(())
    }

    /// Gives the items back at once. The slot stays, marked as freed, until nothing names it.
    pub fn free(&mut self, value: u64) -> Result<(), Fault> {
        self.check_freeable(value)?;
        self.copy_if_held(value)?;
        let object = self.object_mut(value);
        let before = object.allocated_bytes();
        object.empty_as(Layout::Freed);
        self.used -= before - self.object(value).allocated_bytes();
        Ok(())
    }

    fn check_freeable(&self, value: u64) -> Result<(), Fault> {
        if self.object(value).layout == Layout::Freed { Err(fault!(FreedTwice)) } else { self.alive(value).map(drop) }
    }

    /// Frees a container and those inside it. Pointers are not followed: what they lead to is not its own.
    pub fn deep_free(&mut self, container: u64, ty: Type, types: &Types) -> Result<(), Fault> {
        self.check_freeable(container)?;
        self.replace_parts(container, ty, 0, types, |heap, part, ty| heap.deep_free(part, ty, types).map(|()| 0))?;
        self.free(container)
    }
}
