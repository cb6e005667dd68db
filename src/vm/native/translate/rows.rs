//! The rows of an array of arrays. One that a loop keeps to is looked up once, before the loop.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use super::Translator;
use crate::vm::heap::offsets::WORDS;
use crate::vm::instruction::Instruction::{Add32K, AddK};
use crate::vm::instruction::Register;
use crate::vm::native::executable::offsets;

static NULL: u64 = 0;

impl Translator<'_, '_> {
    pub(super) fn row(&mut self, table: Register, index: Register, offset: i8, wraps: bool) -> Value {
        if !self.is_steady(index) {
            let address = self.element(table, WORDS, index, offset, wraps);
            return self.load_item(I64, address);
        }
        // It is read like a header, so it may be read ahead of any check. An index out of range gives null instead.
        let (header, index) = (self.header_of(table), self.int(index));
        let length = self.load_fixed(I64, header, WORDS.length);
        let mut position = self.ins().iadd_imm_s(index, i64::from(offset));
        if wraps {
            let is_negative = self.ins().icmp_imm_s(IntCC::SignedLessThan, position, 0);
            let from_end = self.ins().iadd(position, length);
            position = self.ins().select(is_negative, from_end, position);
        }
        let is_inside = self.ins().icmp(IntCC::UnsignedLessThan, position, length);
        let (address, null) = (self.unchecked_item(header, WORDS, position), (&raw const NULL).expose_provenance());
        let null = self.constant(null as i64);
        let address = self.ins().select(is_inside, address, null);
        let row = self.load_fixed(I64, address, 0);
        // This also keeps the load from being put off until after a later change.
        self.require(row);
        row
    }

    /// After a row has been replaced. Cranelift would see that a plain load gives the same table again.
    pub(super) fn forget_rows(&mut self) {
        let shared = self.shared();
        let place = self.ins().iadd_imm_s(shared, i64::from(offsets::OBJECTS));
        let table = self.ins().atomic_load(I64, MemFlagsData::trusted(), place);
        self.builder.def_var(self.objects.expect("a store looks into an object"), table);
    }

    /// Whether the instruction is in a loop that does not assign this register, or adds it up from such just before.
    fn is_steady(&self, register: Register) -> bool {
        let Some(rounds) = self.scope.plan.innermost_loop(self.scope.at) else { return false };
        let (bytecode, code) = (self.subject.bytecode, self.subject.code);
        let assigns =
            |at: u32, register: Register| bytecode.changed_by(code[at as usize]).any(|changed| changed == register);
        let is_fixed = |register: Register| !rounds.clone().any(|at| assigns(at, register));
        match (*rounds.start()..self.scope.at).rev().find(|&at| assigns(at, register)).map(|at| code[at as usize]) {
            Some(AddK { a, .. } | Add32K { a, .. }) => is_fixed(a),
            _ => is_fixed(register),
        }
    }
}
