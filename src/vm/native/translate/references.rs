//! Making and following references to scalars.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use crate::vm::heap::Layout;
use crate::vm::heap::offsets::{self, BYTES, WORDS};
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::Register;

impl Translator<'_, '_> {
    pub(super) fn reference_operation(&mut self, instruction: Instruction) -> bool {
        match instruction {
            FieldReference { to, record, field } => {
                self.require_alive(record);
                let record = self.int(record);
                let reference = self.ins().bor_imm_s(record, i64::from(field));
                self.set(to, reference);
            }
            ElementReference { to, sequence, index, wraps, is_list: false } => {
                let (header, index) = (self.header_of(sequence), self.int(index));
                let (words, bytes) = (self.load(I64, header, WORDS.length), self.load(I64, header, BYTES.length));
                let length = self.ins().iadd(words, bytes);
                let (sequence, position) = (self.int(sequence), self.position(index, length, wraps));
                let reference = self.ins().bor(sequence, position);
                self.set(to, reference);
            }
            GetReferent { to, reference } => self.perform_unless(|this, otherwise| {
                let address = this.referent(reference, otherwise);
                this.load_word(to, address);
            }),
            SetReferent { reference, from } => self.perform_unless(|this, otherwise| {
                let address = this.referent(reference, otherwise);
                this.store_word(from, address);
            }),
            _ => return false,
        }
        true
    }

    /// As `Heap::plain_referent`.
    fn referent(&mut self, reference: Register, otherwise: Block) -> Value {
        let reference = self.int(reference);
        let header = self.owner(reference);
        let direct = |this: &mut Self, indirect: Block| {
            let is_direct = this.holds_words(header);
            this.unless_go_to(is_direct, indirect);
            this.word_named_by(reference, otherwise)
        };
        self.usually(direct, |this| {
            let layout = this.load_fixed(I8, header, offsets::LAYOUT);
            let is_alias = this.ins().icmp_imm_u(IntCC::Equal, layout, Layout::Alias as i64);
            this.unless_go_to(is_alias, otherwise);
            let address = this.load_fixed(I64, header, WORDS.first);
            let element = this.load_item(I64, address);
            let list = this.owner(element);
            let (shrinks, noted) = (this.load(I32, list, offsets::TAG), this.load(I32, header, offsets::TAG));
            let is_current = this.ins().icmp(IntCC::Equal, shrinks, noted);
            this.unless_go_to(is_current, otherwise);
            this.word_named_by(element, otherwise)
        })
    }

    fn word_named_by(&mut self, reference: Value, otherwise: Block) -> Value {
        let (header, position) = (self.owner(reference), self.lower(reference));
        let length = self.load_fixed(I64, header, WORDS.length);
        let is_inside = self.ins().icmp(IntCC::UnsignedLessThan, position, length);
        self.unless_go_to(is_inside, otherwise);
        self.unchecked_item(header, WORDS, position)
    }
}
