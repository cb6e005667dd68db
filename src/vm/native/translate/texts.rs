//! Reading and extending texts that are ASCII.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use crate::vm::heap::offsets::{self, BYTES};
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::{Register, Scalar};
use crate::vm::native::executable;

/// A constant piece up to this long is stored byte by byte.
const SHORT_PIECE: usize = 8;

impl Translator<'_, '_> {
    pub(super) fn text_operation(&mut self, instruction: Instruction) -> bool {
        match instruction {
            TextLength { to, text } => self.perform_unless(|this, otherwise| {
                let (_, length) = this.ascii(text, otherwise);
                this.set(to, length);
            }),
            CharacterAt { to, text, index } => self.perform_unless(|this, otherwise| {
                let ((header, length), index) = (this.ascii(text, otherwise), this.int(index));
                let is_inside = this.ins().icmp(IntCC::UnsignedLessThan, index, length);
                this.unless_go_to(is_inside, otherwise);
                let address = this.unchecked_item(header, BYTES, index);
                let byte = this.load_item(I8, address);
                let character = this.ins().uextend(I64, byte);
                this.set(to, character);
            }),
            // The empty text has no buffer to extend.
            Append { text, .. } if self.known(text).is_some() => return false,
            Append { to, text, piece, scalar: Scalar::Text } => {
                let is_short = |piece: &Vec<u8>| piece.is_ascii() && (1..=SHORT_PIECE).contains(&piece.len());
                let piece = self.known(piece).map(|piece| self.subject.heap.text(piece).into_owned());
                let Some(piece) = piece.filter(is_short) else { return false };
                self.perform_unless(|this, otherwise| {
                    let bytes: Vec<Value> = piece.iter().map(|&byte| this.ins().iconst(I8, i64::from(byte))).collect();
                    let count = this.constant(bytes.len() as i64);
                    this.append(to, text, &bytes, count, otherwise);
                });
            }
            Append { to, text, piece, scalar: Scalar::Character | Scalar::CharacterUnlessNul } => {
                self.perform_unless(|this, otherwise| {
                    let character = this.int(piece);
                    let rank = this.ins().iadd_imm_s(character, -1);
                    let is_plain = this.is_below(rank, 0x7F);
                    this.unless_go_to(is_plain, otherwise);
                    let byte = this.ins().ireduce(I8, character);
                    let count = this.constant(1);
                    this.append(to, text, &[byte], count, otherwise);
                });
            }
            Append { to, text, piece, scalar: Scalar::Integer } => self.append_integer(to, text, piece),
            _ => return false,
        }
        true
    }

    /// A text's header and length, which its buffer is known to hold.
    fn ascii(&mut self, text: Register, otherwise: Block) -> (Value, Value) {
        let text = self.int(text);
        let header = self.owner(text);
        let (characters, bytes) =
            (self.load_fixed(I32, header, offsets::TAG), self.load_fixed(I64, header, BYTES.length));
        let characters = self.ins().uextend(I64, characters);
        let is_ascii = self.ins().icmp(IntCC::Equal, characters, bytes);
        self.unless_go_to(is_ascii, otherwise);
        let length = self.lower(text);
        let is_held = self.ins().icmp(IntCC::UnsignedLessThanOrEqual, length, bytes);
        self.unless_go_to(is_held, otherwise);
        (header, length)
    }

    /// Larger numbers are too common for a call that saves every register, so they get a plain one.
    fn append_integer(&mut self, to: Register, text: Register, piece: Register) {
        self.perform_often_unless(|this, otherwise| {
            let number = this.int(piece);
            let is_small = this.is_below(number, 100);
            this.unless_go_to(is_small, otherwise);
            let number = this.ins().ireduce(I32, number);
            let (tens, units) = (this.ins().udiv_imm_u(number, 10), this.ins().urem_imm_u(number, 10));
            let first = this.ins().select(tens, tens, units);
            let digits = [first, units].map(|digit| {
                let digit = this.ins().iadd_imm_u(digit, i64::from(b'0'));
                this.ins().ireduce(I8, digit)
            });
            let (two, one) = (this.constant(2), this.constant(1));
            let count = this.ins().select(tens, two, one);
            this.append(to, text, &digits, count, otherwise);
        });
    }

    /// Adds the first `count` of some bytes in place, where `Heap::append_text` would do so.
    fn append(&mut self, to: Register, text: Register, bytes: &[Value], count: Value, otherwise: Block) {
        let text = self.int(text);
        let header = self.owner(text);
        let is_due = self.load_shared(I8, executable::offsets::IS_COLLECTION_DUE);
        let is_frozen = self.load_fixed(I8, header, offsets::FROZEN);
        let is_barred = self.ins().bor(is_due, is_frozen);
        let is_allowed = self.ins().icmp_imm_u(IntCC::Equal, is_barred, 0);
        self.unless_go_to(is_allowed, otherwise);
        let (length, end) = self.room_at_end(header, BYTES, bytes.len() as i64, otherwise);
        let own = self.lower(text);
        let ends_buffer = self.ins().icmp(IntCC::Equal, own, length);
        self.unless_go_to(ends_buffer, otherwise);
        for (offset, &byte) in (0..).zip(bytes) {
            self.store_item(byte, end, offset);
        }
        self.add_to_tag(header, count);
        let length = self.ins().iadd(length, count);
        self.set_length(header, BYTES, length);
        let longer = self.ins().iadd(text, count);
        self.set(to, longer);
    }
}
