//! Changing a list at its end, and storing in a string.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use crate::vm::heap::offsets::{self, Items, WORDS};
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::Register;

impl Translator<'_, '_> {
    pub(super) fn list_operation(&mut self, instruction: Instruction) -> bool {
        match instruction {
            Push { list, from } => self.perform_unless(|this, otherwise| this.push(list, from, otherwise)),
            Pop { to, list, index } => self.perform_unless(|this, otherwise| this.pop_last(to, list, index, otherwise)),
            SetCharacter { sequence, index, from, offset } => self.set_character(sequence, index, from, offset),
            _ => return false,
        }
        true
    }

    fn push(&mut self, list: Register, from: Register, otherwise: Block) {
        let header = self.header_of(list);
        let holds_words = self.holds_words(header);
        self.unless_go_to(holds_words, otherwise);
        let (length, end) = self.room_at_end(header, WORDS, 1, otherwise);
        self.store_word(from, end);
        let longer = self.ins().iadd_imm_s(length, 1);
        self.set_length(header, WORDS, longer);
    }

    /// The length, and the address after the last item, if so many more fit there.
    pub(super) fn room_at_end(&mut self, header: Value, items: Items, count: i64, otherwise: Block) -> (Value, Value) {
        let (length, capacity) = (self.load(I64, header, items.length), self.load_fixed(I32, header, items.capacity));
        let (needed, capacity) = (self.ins().iadd_imm_s(length, count), self.ins().uextend(I64, capacity));
        let fits = self.ins().icmp(IntCC::UnsignedLessThanOrEqual, needed, capacity);
        self.unless_go_to(fits, otherwise);
        (length, self.unchecked_item(header, items, length))
    }

    pub(super) fn set_length(&mut self, header: Value, items: Items, length: Value) {
        self.store(length, header, items.length);
        self.forget_objects();
    }

    pub(super) fn add_to_tag(&mut self, header: Value, count: Value) {
        let (tag, count) = (self.load(I32, header, offsets::TAG), self.ins().ireduce(I32, count));
        let tag = self.ins().iadd(tag, count);
        self.store(tag, header, offsets::TAG);
    }

    fn pop_last(&mut self, to: Register, list: Register, index: Register, otherwise: Block) {
        let header = self.header_of(list);
        let length = self.load(I64, header, WORDS.length);
        self.unless_go_to(length, otherwise);
        let last = self.ins().iadd_imm_s(length, -1);
        if self.known(index) != Some(-1_i64 as u64) {
            let index = self.int(index);
            let (from_start, from_end) =
                (self.ins().icmp(IntCC::Equal, index, last), self.ins().icmp_imm_s(IntCC::Equal, index, -1));
            let is_last = self.ins().bor(from_start, from_end);
            self.unless_go_to(is_last, otherwise);
        }
        let address = self.unchecked_item(header, WORDS, last);
        self.load_word(to, address);
        let once = self.constant(1);
        self.add_to_tag(header, once);
        self.set_length(header, WORDS, last);
    }

    /// As `Heap::try_set_character`.
    fn set_character(&mut self, string: Register, index: Register, from: Register, offset: i8) {
        let header = self.header_of(string);
        let is_held = self.load_fixed(I8, header, offsets::HELD);
        self.forbid(is_held);
        let address = self.element(string, WORDS, index, offset, false);
        let character = self.int(from);
        self.store_item(character, address, 0);

        let (ends_here, end) = (self.cold_block(), self.builder.create_block());
        self.ins().brif(character, end, &[], ends_here, &[]);
        self.enter(ends_here);
        let index = self.int(index);
        let position = self.ins().iadd_imm_s(index, i64::from(offset));
        let (position, known) = (self.ins().ireduce(I32, position), self.load(I32, header, offsets::TAG));
        let known = self.ins().umin(known, position);
        self.store(known, header, offsets::TAG);
        self.ins().jump(end, &[]);
        self.enter(end);
    }
}
