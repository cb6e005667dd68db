//! The operations that are too rare or too large for an instruction of their own.

pub mod number;
mod sequence;
mod text;

use super::bytecode::LibraryCall;
use super::format::write_value;
use super::machine::{Input, Machine};
use super::{Fault, fault};
use crate::ir::{Intrinsic, Type};
use crate::locale::Msg;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Routine {
    Intrinsic(Intrinsic),
    Power,
    /// -1, 0 or 1.
    CompareTexts,
    ToText,
    NewSequence {
        capacity: u32,
    },
    NewRecord,
    NewCell,
    /// The pointer itself, if it leads anywhere.
    RequireAlive,
    ElementReference {
        wraps: bool,
    },
    FieldReference(u32),
    GetVariant(u32),
    SetVariant(u32),
    IsActive(u32),
}

impl Machine {
    /// `None` means that a line of input is needed first.
    pub(super) fn call_library(&mut self, call: LibraryCall) -> Result<Option<u64>, Fault> {
        let arguments = call.arguments.map(|register| self.thread.get(register));
        let [first, second, _] = arguments;
        let (heap, types) = (&mut self.heap, &self.program.types);
        let result = match call.routine {
            Routine::Intrinsic(Intrinsic::ReadLine) => return self.read_line(first),
            Routine::Intrinsic(intrinsic) => self.call_intrinsic(intrinsic, arguments, call)?,
            Routine::Power => number::power(first, second, call.result)?,
            Routine::CompareTexts => heap.text(first).cmp(heap.text(second)) as i64 as u64,
            Routine::ToText => {
                let mut text = Vec::new();
                write_value(&mut text, first, call.subject, heap, &self.program)?;
                heap.new_text(&text)?
            }
            Routine::NewSequence { capacity } => heap.new_sequence(call.result, capacity as usize, types)?,
            Routine::NewRecord => heap.new_record(call.result, types)?,
            Routine::NewCell => heap.new_cell(first)?,
            Routine::RequireAlive => heap.alive(first).map(|_| first)?,
            Routine::ElementReference { wraps } => {
                let index = heap.index(first, second, wraps)?;
                if types.is_growable(call.subject) {
                    heap.list_reference(first, index)?
                } else {
                    heap.reference(first, index)?
                }
            }
            Routine::FieldReference(field) => {
                if types.is_union(call.subject) {
                    self.variant(first, call.subject, field)?;
                }
                self.heap.reference(first, field as usize)?
            }
            Routine::GetVariant(field) => self.variant(first, call.subject, field)?,
            Routine::SetVariant(field) => {
                heap.set_variant(first, call.subject, Some(field), second, types).map(|()| 0)?
            }
            Routine::IsActive(field) => (heap.alive(first)?.active_field() == Some(field)).into(),
        };
        Ok(Some(result))
    }

    fn call_intrinsic(&mut self, intrinsic: Intrinsic, arguments: [u64; 3], call: LibraryCall) -> Result<u64, Fault> {
        use Intrinsic::*;
        let [first, second, third] = arguments;
        let (heap, types) = (&mut self.heap, &self.program.types);
        let LibraryCall { subject, result, .. } = call;
        match intrinsic {
            Lowercase => heap.new_text(heap.string(first).to_lowercase().as_bytes()),
            Uppercase => heap.new_text(heap.string(first).to_uppercase().as_bytes()),
            Characters => text::characters(heap, first),
            ReplaceCharacter => text::replace_character(heap, first, second, third),
            Split => text::split(heap, first, second),
            Repeat if subject == Type::TEXT => text::repeat(heap, first, second as i64),
            Repeat => text::repeat(heap, second, first as i64),
            Parse | ParseDigits => {
                let text = heap.string(first);
                let is_allowed = intrinsic == Parse || text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
                number::parse(&text, result).filter(|_| is_allowed).ok_or_else(|| self.unreadable(first, result))
            }
            IntegerOrLength => Ok(heap.string(first).parse::<i64>().unwrap_or(heap.text_length(first) as i64) as u64),
            Slice if subject == Type::TEXT => text::slice(heap, first, second as i64, third as i64),
            Extend => text::extend_characters(heap, first, second),

            Floor => Ok(f64::from_bits(first).floor().to_bits()),
            Ceiling => Ok(f64::from_bits(first).ceil().to_bits()),
            RoundHalfUp => Ok(number::round_half_up(f64::from_bits(first)).to_bits()),
            Fraction => Ok(number::fraction(f64::from_bits(first), result).to_bits()),

            Zero => heap.zero(result, types),
            Fill => sequence::fill(heap, first as i64, second, result, types),
            Range => sequence::range(heap, first as i64, second as i64),
            Slice => {
                let range = sequence::slice_bounds(second as i64, third as i64, heap.alive(first)?.len())?;
                let slice = sequence::gather(heap, &[(first, range)], result, types)?;
                heap.separate_parts(slice, result, types).map(|()| slice)
            }
            SliceInclusive => {
                let range = sequence::inclusive_bounds(second as i64, third as i64, heap.alive(first)?.len())?;
                sequence::gather(heap, &[(first, range)], result, types)
            }
            Join => {
                let pieces = [(first, 0..heap.alive(first)?.len()), (second, 0..heap.alive(second)?.len())];
                let joined = sequence::gather(heap, &pieces, result, types)?;
                heap.separate_parts(joined, result, types).map(|()| joined)
            }
            Reverse => heap.deep_copy(first, subject, types).inspect(|&copy| heap.object_mut(copy).reverse()),
            Pop => sequence::pop(heap, first, second),
            Insert => sequence::insert(heap, first, second as i64, third),
            Find => sequence::find(heap, first, second, subject, &self.program),
            RemoveAll => sequence::remove_all(heap, first, second, types.element(subject)),

            Copy => heap.deep_copy(first, subject, types),
            Overwrite => heap.overwrite(first, second, subject, types).map(|()| 0),
            RequireLength => match heap.alive(first)?.len() {
                length if length as u64 == second => Ok(first),
                length => Err(fault!(LengthMismatch, wanted = second as i64, found = length)),
            },
            Share => {
                heap.object_mut(first).freeze();
                Ok(first)
            }
            Free => match types.pointee(subject).filter(|&pointee| types.is_container(pointee)) {
                Some(pointee) => heap.deep_free(first, pointee, types).map(|()| 0),
                None => heap.free(first).map(|()| 0),
            },
            Length | CharacterAt | Push | Allocate | ReadLine => unreachable!("{intrinsic:?} is compiled otherwise"),
        }
    }

    fn variant(&self, union: u64, ty: Type, field: u32) -> Result<u64, Fault> {
        let object = self.heap.alive(union)?;
        let name = |field: u32| self.program.types.record(ty).map_or("", |record| &record.fields[field as usize].name);
        match object.active_field() {
            Some(active) if active == field => Ok(object.get(0)),
            Some(active) => Err(fault!(InactiveField, field = name(field), active = name(active))),
            None => Err(Box::new(fault!(InactiveField, field = name(field)).with_hint(Msg::HintNoActiveField))),
        }
    }

    fn unreadable(&self, text: u64, ty: Type) -> Fault {
        let text = self.heap.string(text);
        fault!(UnreadableText, text = &*crate::source::visible::shorten(&text, 40), ty = self.type_name(ty))
    }

    fn read_line(&mut self, prompt: u64) -> Result<Option<u64>, Fault> {
        match &self.input {
            Input::Idle => {
                self.printer.output.extend_from_slice(self.heap.text(prompt));
                self.input = Input::Asked;
                Ok(None)
            }
            Input::Asked => Ok(None),
            Input::Ended => Err(fault!(EndOfInput)),
            Input::Line(line) => {
                let text = self.heap.new_text(line.as_bytes())?;
                self.input = Input::Idle;
                Ok(Some(text))
            }
        }
    }
}
