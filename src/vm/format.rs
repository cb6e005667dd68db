//! Values as the text that a program prints.

use std::io::Write as _;

use super::Fault;
use super::heap::{Heap, up_to_nul};
use super::instruction::Scalar;
use crate::ir::{Notation, Program, Type};

const OUTPUT_BLOCK: usize = 32 << 10;

#[derive(Clone, Debug)]
pub struct Printer {
    pub output: Vec<u8>,
    /// Output is handed over once this much of it waits.
    block: usize,
    scratch: Vec<u8>,
    notation: Notation,
}

impl Printer {
    pub fn new(notation: Notation) -> Printer {
        Printer { output: Vec::new(), block: OUTPUT_BLOCK, scratch: Vec::new(), notation }
    }

    pub fn stream(&mut self) {
        self.block = 1;
    }

    /// Says whether the output should now be handed over.
    #[inline(never)]
    pub fn write(&mut self, heap: &Heap, value: u64, scalar: Scalar, last: bool) -> bool {
        match scalar {
            Scalar::Text => self.output.extend_from_slice(&heap.text(value)),
            _ => write_scalar(&mut self.output, value, scalar, self.notation),
        }
        self.output.len() >= if last { self.block } else { OUTPUT_BLOCK }
    }

    pub fn text_of(&mut self, heap: &mut Heap, value: u64, ty: Type, program: &Program) -> Result<u64, Fault> {
        self.scratch.clear();
        let text = write_value(&mut self.scratch, value, ty, heap, program).and_then(|()| heap.new_text(&self.scratch));
        self.scratch.truncate(OUTPUT_BLOCK);
        self.scratch.shrink_to(OUTPUT_BLOCK);
        text
    }

    /// A string that is a sequence of characters, followed by a value.
    #[inline(never)]
    pub fn extend_string(&mut self, heap: &mut Heap, string: u64, value: u64, scalar: Scalar) -> Result<u64, Fault> {
        match scalar {
            Scalar::Text => heap.extend_string(string, value),
            Scalar::CharacterUnlessNul if value == 0 => heap.extend_string(string, 0),
            Scalar::Character | Scalar::CharacterUnlessNul => heap.extend_string_with(string, &[character(value)]),
            Scalar::Integer => heap.extend_string_with(string, itoa::Buffer::new().format(value as i64).as_bytes()),
            _ => {
                self.scratch.clear();
                write_scalar(&mut self.scratch, value, scalar, self.notation);
                heap.extend_string_with(string, &self.scratch)
            }
        }
    }

    /// A text followed by a value, or `None` when memory runs out.
    #[inline(never)]
    pub fn append(&mut self, heap: &mut Heap, text: u64, value: u64, scalar: Scalar) -> Option<u64> {
        match scalar {
            Scalar::Text => heap.append_text(text, value),
            Scalar::Integer => {
                let mut digits = itoa::Buffer::new();
                let digits = digits.format(value as i64);
                heap.append_bytes(text, digits.as_bytes(), digits.len())
            }
            Scalar::CharacterUnlessNul if value == 0 => Some(text),
            Scalar::Character | Scalar::CharacterUnlessNul => {
                heap.append_bytes(text, character(value).encode_utf8(&mut [0; 4]).as_bytes(), 1)
            }
            _ => {
                self.scratch.clear();
                write_scalar(&mut self.scratch, value, scalar, self.notation);
                heap.append_bytes(text, &self.scratch, self.scratch.len())
            }
        }
    }
}

pub fn character(value: u64) -> char {
    char::from_u32(value as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Any scalar but a text, which lives in the heap.
fn write_scalar(out: &mut Vec<u8>, value: u64, scalar: Scalar, notation: Notation) {
    let float = f64::from_bits(value);
    match scalar {
        Scalar::Integer | Scalar::Text => out.extend_from_slice(itoa::Buffer::new().format(value as i64).as_bytes()),
        Scalar::Boolean => out.extend_from_slice(if value == 0 { b"false" } else { b"true" }),
        Scalar::CharacterUnlessNul if value == 0 => {}
        Scalar::Character | Scalar::CharacterUnlessNul => {
            out.extend_from_slice(character(value).encode_utf8(&mut [0; 4]).as_bytes())
        }
        _ if !notation.point_zero || !float.is_finite() => {
            out.extend_from_slice(ryu_js::Buffer::new().format(float).as_bytes());
        }
        _ => {
            let _ = if scalar == Scalar::Single { write!(out, "{}", float as f32) } else { write!(out, "{float}") };
            if float.fract() == 0.0 {
                out.extend_from_slice(b".0");
            }
        }
    }
}

pub fn scalar_text(value: u64, scalar: Scalar, notation: Notation) -> String {
    let mut text = Vec::new();
    write_scalar(&mut text, value, scalar, notation);
    String::from_utf8_lossy(&text).into_owned()
}

/// A scalar, or a sequence as `[1,2,3]`.
pub fn write_value(out: &mut Vec<u8>, value: u64, ty: Type, heap: &Heap, program: &Program) -> Result<(), Fault> {
    match (Scalar::of(ty), program.types.element(ty)) {
        (Some(Scalar::Text), _) => out.extend_from_slice(&heap.text(value)),
        (Some(scalar), _) => write_scalar(out, value, scalar, program.notation),
        (None, Some(Type::CHAR)) if program.notation.characters_are_text => spell(out, heap.alive(value)?.words()),
        (None, Some(element)) => {
            let sequence = heap.alive(value)?;
            out.push(b'[');
            for index in 0..sequence.len() {
                if index > 0 {
                    out.push(b',');
                }
                let item = sequence.get(index);
                let is_null = item == 0 && !element.is_scalar();
                write_value(out, item, if is_null { Type::NULL } else { element }, heap, program)?;
                heap.check_room(out.len())?;
            }
            out.push(b']');
        }
        (None, None) => out.extend_from_slice(b"null"),
    }
    Ok(())
}

fn spell(out: &mut Vec<u8>, characters: &[u64]) {
    for value in up_to_nul(characters) {
        match value {
            ..0x80 => out.push(value as u8),
            _ => out.extend_from_slice(character(value).encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}
