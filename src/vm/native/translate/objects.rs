//! Reaching into sequences, records and references.
//!
//! An object's header is read as if it never changed, from an address that depends on the variable `objects`. Whatever
//! may change a header assigns that variable anew. So Cranelift itself shares the loads between two changes, and moves
//! them out of a loop that has none.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, TrapCode, Type, Value};

use super::Translator;
use crate::vm::bytecode::LibraryCall;
use crate::vm::heap::Layout;
use crate::vm::heap::offsets::{self, BYTES, Items, WORDS};
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::Register;
use crate::vm::library::Routine;
use crate::vm::native::executable;

const SLOT_MASK: i64 = -1 << 32;

pub fn looks_into_objects(instruction: Instruction) -> bool {
    matches!(
        instruction,
        GetWord { .. }
            | SetWord { .. }
            | SetCharacter { .. }
            | GetByte { .. }
            | SetByte { .. }
            | JumpFlag { .. }
            | GetNested { .. }
            | GetField { .. }
            | SetField { .. }
            | GetReferent { .. }
            | SetReferent { .. }
            | FieldReference { .. }
            | ElementReference { .. }
            | Length { .. }
            | Push { .. }
            | Pop { .. }
            | TextLength { .. }
            | CharacterAt { .. }
            | Append { .. }
            | Library { .. }
    )
}

impl Translator<'_, '_> {
    pub(super) fn forget_objects(&mut self) {
        if let Some(variable) = self.objects {
            let table = self.load_shared(I64, executable::offsets::OBJECTS);
            self.builder.def_var(variable, table);
        }
    }

    /// The header of the object that a text or a reference names.
    pub(super) fn owner(&mut self, value: Value) -> Value {
        let container = self.ins().band_imm_s(value, SLOT_MASK);
        self.header(container)
    }

    /// The header of a container, whose lower half is zero.
    fn header(&mut self, container: Value) -> Value {
        if cfg!(debug_assertions) {
            let (slot, count) =
                (self.ins().ushr_imm_u(container, 32), self.load_shared(I64, executable::offsets::OBJECT_COUNT));
            let names_object = self.ins().icmp(IntCC::UnsignedLessThan, slot, count);
            self.ins().trapz(names_object, TrapCode::HEAP_OUT_OF_BOUNDS);
        }
        let table = self.builder.use_var(self.objects.expect("`looks_into_objects` lists the instruction"));
        let distance = self.ins().ushr_imm_u(container, i64::from(32 - offsets::SIZE_SHIFT));
        self.ins().iadd(table, distance)
    }

    pub(super) fn header_of(&mut self, register: Register) -> Value {
        let container = self.int(register);
        self.header(container)
    }

    pub(super) fn access(&mut self, instruction: Instruction) -> bool {
        match instruction {
            GetWord { to, sequence, index, offset, wraps, is_row: true } => {
                let row = self.row(sequence, index, offset, wraps);
                self.set(to, row);
            }
            GetWord { to, sequence, index, offset, wraps, .. } => {
                let address = self.element(sequence, WORDS, index, offset, wraps);
                self.load_word(to, address);
            }
            SetWord { sequence, index, from, offset, wraps, is_row } => {
                let address = self.element(sequence, WORDS, index, offset, wraps);
                self.store_word(from, address);
                if is_row {
                    self.forget_rows();
                }
            }
            GetByte { to, sequence, index, offset, wraps } => {
                let address = self.element(sequence, BYTES, index, offset, wraps);
                let byte = self.load_item(I8, address);
                let value = self.ins().uextend(I64, byte);
                self.set(to, value);
            }
            SetByte { sequence, index, from, offset, wraps } => {
                let (address, value) = (self.element(sequence, BYTES, index, offset, wraps), self.int(from));
                let byte = self.ins().ireduce(I8, value);
                self.store_item(byte, address, 0);
            }
            JumpFlag { sequence, index, when, target } => {
                let address = self.element(sequence, BYTES, index, 0, false);
                let flag = self.load_item(I8, address);
                self.jump_if(flag, when, target);
            }
            GetNested { to, table, row, index, wraps } => {
                let sequence = self.row(table, row.register(), 0, wraps);
                let (header, index) = (self.header(sequence), self.int(index));
                let address = self.item(header, WORDS, index, wraps);
                self.load_word(to, address);
            }
            GetField { to, record, field } => {
                let address = self.field(record, field);
                self.load_word(to, address);
            }
            SetField { record, field, from } => {
                let address = self.field(record, field);
                self.store_word(from, address);
            }
            Length { to, sequence } => {
                // These loads stay where they are, since the result outlasts a change.
                let header = self.require_alive(sequence);
                let (words, bytes) = (self.load(I64, header, WORDS.length), self.load(I64, header, BYTES.length));
                let length = self.ins().iadd(words, bytes);
                self.set(to, length);
            }
            Library { call } => return self.record_routine(self.subject.bytecode.library_calls[call as usize]),
            _ => return false,
        }
        true
    }

    fn record_routine(&mut self, call: LibraryCall) -> bool {
        let record = call.arguments[0];
        match call.routine {
            Routine::RequireAlive => {
                self.require_alive(record);
                let record = self.int(record);
                self.set(call.to, record);
            }
            Routine::IsActive(field) => {
                let is_active = self.is_active(record, field);
                let value = self.ins().uextend(I64, is_active);
                self.set(call.to, value);
            }
            Routine::GetVariant(field) => {
                let is_active = self.is_active(record, field);
                self.require(is_active);
                let address = self.field(record, 0);
                self.load_word(call.to, address);
            }
            _ => return false,
        }
        true
    }

    fn is_active(&mut self, union: Register, field: u32) -> Value {
        let header = self.require_alive(union);
        let tag = self.load(I32, header, offsets::TAG);
        self.ins().icmp_imm_u(IntCC::Equal, tag, i64::from(field) + 1)
    }

    /// Gives the header.
    pub(super) fn require_alive(&mut self, container: Register) -> Value {
        let header = self.header_of(container);
        let layout = self.load_fixed(I8, header, offsets::LAYOUT);
        let is_alive = self.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, layout, Layout::Freed as i64);
        self.require(is_alive);
        header
    }

    /// Whether an object is a sequence or a struct of words.
    pub(super) fn holds_words(&mut self, header: Value) -> Value {
        const _: () = assert!(Layout::Values as u8 == Layout::Numbers as u8 + 1);
        let layout = self.load_fixed(I8, header, offsets::LAYOUT);
        let rank = self.ins().iadd_imm_s(layout, -(Layout::Numbers as i64));
        self.is_below(rank, 2)
    }

    /// The address of an element, as the next two give a field's and an item's. They leave if there is none.
    pub(super) fn element(
        &mut self,
        sequence: Register,
        items: Items,
        index: Register,
        offset: i8,
        wraps: bool,
    ) -> Value {
        let header = self.header_of(sequence);
        // A sum that overflows is far out of range.
        let index = match self.known(index) {
            Some(index) => self.constant((index as i64).wrapping_add(offset.into())),
            None => {
                let index = self.int(index);
                self.ins().iadd_imm_s(index, i64::from(offset))
            }
        };
        self.item(header, items, index, wraps)
    }

    fn field(&mut self, record: Register, field: u32) -> Value {
        let (header, index) = (self.header_of(record), self.constant(field.into()));
        self.item(header, WORDS, index, false)
    }

    fn item(&mut self, header: Value, items: Items, index: Value, wraps: bool) -> Value {
        let length = self.load_fixed(I64, header, items.length);
        let position = self.position(index, length, wraps);
        self.unchecked_item(header, items, position)
    }

    pub(super) fn position(&mut self, index: Value, length: Value, wraps: bool) -> Value {
        let checked = |this: &mut Self, from_end: bool| {
            let position = if from_end { this.ins().iadd(index, length) } else { index };
            let is_inside = this.ins().icmp(IntCC::UnsignedLessThan, position, length);
            this.require(is_inside);
            position
        };
        match self.bits_of(index) {
            _ if !wraps => checked(self, false),
            Some(index) => checked(self, (index as i64) < 0),
            None => {
                let from_start = |this: &mut Self, otherwise: Block| {
                    let is_inside = this.ins().icmp(IntCC::UnsignedLessThan, index, length);
                    this.unless_go_to(is_inside, otherwise);
                    index
                };
                self.usually(from_start, |this| checked(this, true))
            }
        }
    }

    pub(super) fn unchecked_item(&mut self, header: Value, items: Items, position: Value) -> Value {
        let first = self.load_fixed(I64, header, items.first);
        let distance = self.ins().ishl_imm_u(position, i64::from(items.size_shift));
        self.ins().iadd(first, distance)
    }

    /// A value's lower half.
    pub(super) fn lower(&mut self, value: Value) -> Value {
        let half = self.ins().ireduce(I32, value);
        self.ins().uextend(I64, half)
    }

    pub(super) fn load_item(&mut self, ty: Type, address: Value) -> Value {
        let flags = self.items;
        self.ins().load(ty, flags, address, 0)
    }

    pub(super) fn store_item(&mut self, value: Value, address: Value, offset: i32) {
        let flags = self.items;
        self.ins().store(flags, value, address, offset);
        self.note_effect();
    }

    pub(super) fn load_word(&mut self, to: Register, address: Value) {
        let value = self.load_item(self.type_wanted(to), address);
        self.set(to, value);
    }

    pub(super) fn store_word(&mut self, from: Register, address: Value) {
        let value = self.get(from);
        self.store_item(value, address, 0);
    }
}
