//! The operations that are too rare or too large for an instruction of their own.

pub mod number;
mod sequence;
mod text;

use super::bytecode::LibraryCall;
use super::format::{Printer, character};
use super::heap::Heap;
use super::instruction::Scalar;
use super::{Fault, fault};
use crate::ir::{Intrinsic, Program, Type, Types};
use crate::locale::Msg;
use crate::source::visible::shorten;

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
    NewCell,
    /// Adds the items of a sequence to a list, which may be the same one.
    ExtendList,
    /// As [`Intrinsic::Extend`], with a scalar written as text.
    ExtendString(Scalar),
    /// The pointer itself, if it leads anywhere.
    RequireAlive,
    GetVariant(u32),
    SetVariant(u32),
    IsActive(u32),
}

impl Routine {
    pub fn may_allocate(self) -> bool {
        use Intrinsic::{Ceiling, Floor, Fraction, RoundHalfUp};
        use Routine::{GetVariant, IsActive, Power, RequireAlive};
        let is_rounding = matches!(self, Routine::Intrinsic(Floor | Ceiling | RoundHalfUp | Fraction));
        !is_rounding && !matches!(self, Power | RequireAlive | GetVariant(_) | IsActive(_))
    }
}

/// What a routine works with, besides the heap and its arguments.
#[derive(Clone, Copy)]
pub struct Library<'a> {
    pub program: &'a Program,
    pub calls: &'a [LibraryCall],
}

impl Library<'_> {
    /// A routine that fails has changed nothing that matters, so it can be called again.
    #[inline(never)]
    pub fn call(
        &self,
        call: &LibraryCall,
        [first, second, third]: [u64; 3],
        heap: &mut Heap,
        printer: &mut Printer,
    ) -> Result<u64, Fault> {
        let (program, types) = (self.program, &self.program.types);
        match call.routine {
            Routine::Intrinsic(intrinsic) => self.intrinsic(intrinsic, call, (first, second, third), heap),
            Routine::Power => number::power(first, second, call.result),
            Routine::CompareTexts => Ok(heap.text(first).cmp(&heap.text(second)) as i64 as u64),
            Routine::ToText => printer.text_of(heap, first, call.subject, program),
            Routine::NewSequence { capacity } => heap.new_sequence(call.result, capacity as usize, types),
            Routine::ExtendList => sequence::extend_list(heap, first, second),
            Routine::ExtendString(scalar) => printer.extend_string(heap, first, second, scalar),
            Routine::NewCell => heap.new_cell(first),
            Routine::RequireAlive => heap.alive(first).map(|_| first),
            Routine::GetVariant(field) => variant(heap, first, call.subject, field, types),
            Routine::SetVariant(field) => heap.set_variant(first, call.subject, Some(field), second, types).map(|()| 0),
            Routine::IsActive(field) => Ok((heap.alive(first)?.active_field() == Some(field)).into()),
        }
    }

    #[inline(always)]
    fn intrinsic(
        &self,
        intrinsic: Intrinsic,
        call: &LibraryCall,
        (first, second, third): (u64, u64, u64),
        heap: &mut Heap,
    ) -> Result<u64, Fault> {
        use Intrinsic::*;
        let (program, types) = (self.program, &self.program.types);
        let LibraryCall { subject, result, .. } = *call;
        match intrinsic {
            Lowercase => heap.new_text(heap.string(first).to_lowercase().as_bytes()),
            Uppercase => heap.new_text(heap.string(first).to_uppercase().as_bytes()),
            Characters => text::characters(heap, first),
            ReplaceCharacter => heap.replace_character(third, first, character(second)),
            CharacterReference => heap.character_reference(first, second),
            Split => text::split(heap, first, second),
            Repeat if subject == Type::TEXT => text::repeat(heap, first, second as i64),
            Repeat => text::repeat(heap, second, first as i64),
            Parse | ParseDigits => {
                let text = heap.string(first);
                let is_allowed = intrinsic == Parse || text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
                number::parse(&text, result).filter(|_| is_allowed).ok_or_else(|| {
                    let mut fault = unreadable(heap, first, result, program);
                    if intrinsic == ParseDigits && (!is_allowed || fault.hint.is_none()) {
                        fault.hint = Some(Msg::HintDigitsOnly.into());
                    }
                    fault
                })
            }
            IntegerOrLength => Ok(heap.string(first).parse::<i64>().unwrap_or(heap.text_length(first) as i64) as u64),
            Slice if subject == Type::TEXT => text::slice(heap, first, second as i64, third as i64),
            UpToNul => text::up_to_nul(heap, first),
            Extend => heap.extend_string(first, second),
            Hold => heap.hold(first).map(|()| 0),
            ExtendHeld => heap.extend_held(first),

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
            Insert => sequence::insert(heap, first, second as i64, third),
            Find => sequence::find(heap, first, second, subject, program),
            RemoveAll => sequence::remove_all(heap, first, second, types.element(subject)),

            Copy => heap.deep_copy(first, subject, types),
            Overwrite => heap.overwrite(first, second, subject, types).map(|()| 0),
            RequireLength => heap.require_length(first, subject, third as u32, second as i64, types).map(|()| first),
            Share => {
                heap.object_mut(first).freeze();
                Ok(first)
            }
            Free => match types.pointee(subject).filter(|&pointee| types.is_container(pointee)) {
                Some(pointee) => heap.deep_free(first, pointee, types).map(|()| 0),
                None => heap.free(first).map(|()| 0),
            },
            Length | CharacterAt | Push | Pop | Allocate | ReadLine | RequireFinite => {
                unreachable!("{intrinsic:?} is compiled otherwise")
            }
        }
    }
}

fn variant(heap: &Heap, union: u64, ty: Type, field: u32, types: &Types) -> Result<u64, Fault> {
    let object = heap.alive(union)?;
    let name = |field: u32| types.record(ty).map_or("", |record| &record.fields[field as usize].name);
    match object.active_field() {
        Some(active) if active == field => Ok(object.get(0)),
        Some(active) => Err(fault!(InactiveField, field = name(field), active = name(active))),
        None => {
            Err(Box::new(fault!(InactiveField, field = name(field), active = "").with_hint(Msg::HintNoActiveField)))
        }
    }
}

#[cold]
fn unreadable(heap: &Heap, text: u64, ty: Type, program: &Program) -> Fault {
    let (text, name) = (heap.string(text), program.type_name(ty));
    let mut fault = fault!(UnreadableText, text = &*shorten(&text, 40), ty = &name);
    fault.hint = match ty {
        Type::BOOL => Some(Msg::HintWriteBool.into()),
        Type::CHAR => Some(Msg::HintWriteCharacter.into()),
        _ if ty.is_integer() => Some(Msg::HintWriteInteger.into()),
        _ => None,
    };
    let unsigned = text.trim().strip_prefix(['+', '-']).unwrap_or(text.trim());
    let digits = if ty.is_float() { unsigned.replacen('.', "", 1) } else { unsigned.to_owned() };
    // A number that is well written can fail only by its size.
    if ty.is_number()
        && !digits.is_empty()
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && number::parse(&text, ty).is_none()
    {
        let (min, max) = ty.limits();
        fault.hint = Some(if ty.is_float() {
            crate::locale::phrase!(HintDecimalTooLarge, ty = name)
        } else {
            crate::locale::phrase!(HintIntegerTooLarge, ty = name, min = min, max = max)
        });
    }
    fault
}
