//! Handing an instruction to the Rust code that the machine's loop uses for it.

use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder};
use cranelift_codegen::isa::CallConv;

use super::Translator;
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::{Register, Target};
use crate::vm::native::compiler::signature;
use crate::vm::native::executable::{self, Callback, Site, offsets};

impl Translator<'_, '_> {
    /// For the instruction being translated, as is the next.
    pub(super) fn perform(&mut self) {
        let (callback, number): (Callback, usize) = match self.subject.code[self.scope.at as usize] {
            Library { call } => (executable::perform_routine, call as usize),
            NewStruct { fields, .. } => (executable::new_struct, fields as usize),
            _ => (executable::perform, self.site()),
        };
        self.call_back(self.links.convention, executable::address_of(callback), number);
    }

    /// `common` does the instruction, or changes nothing and goes to the block it is given.
    pub(super) fn perform_unless(&mut self, common: impl FnOnce(&mut Self, Block)) {
        self.either(common, |this| {
            let site = this.site();
            this.call_back(CallConv::PreserveAll, this.links.careful_perform, site);
        });
    }

    /// The same, with a call that is quicker itself, but that the code around it has to keep registers from.
    pub(super) fn perform_often_unless(&mut self, common: impl FnOnce(&mut Self, Block)) {
        self.either(common, Self::perform);
    }

    fn either(&mut self, common: impl FnOnce(&mut Self, Block), call: impl FnOnce(&mut Self)) {
        let (otherwise, end) = (self.cold_block(), self.builder.create_block());
        common(self, otherwise);
        self.ins().jump(end, &[]);
        self.enter(otherwise);
        self.seldom(call);
        self.ins().jump(end, &[]);
        self.enter(end);
        self.note_effect();
    }

    fn reads(&self) -> Vec<Register> {
        let (instruction, mut reads) = (self.subject.code[self.scope.at as usize], Vec::new());
        self.subject.bytecode.for_each_read(instruction, self.scope.body, |register| reads.push(register));
        assert!(reads.len() <= 3, "{instruction:?} has code of its own");
        reads
    }

    fn site(&mut self) -> usize {
        let (instruction, reads) = (self.subject.code[self.scope.at as usize], self.reads());
        let reads = std::array::from_fn(|index| reads.get(index).copied().unwrap_or(Register(0)));
        self.links.executable.add_site(Site { instruction, reads })
    }

    fn call_back(&mut self, convention: CallConv, address: usize, number: usize) {
        let (bytecode, instruction) = (self.subject.bytecode, self.subject.code[self.scope.at as usize]);
        let mut arguments = vec![self.shared(), self.constant(number as i64)];
        arguments.extend(self.reads().into_iter().map(|register| self.int(register)));
        arguments.resize(executable::CALLBACK_PARAMETERS as usize, arguments[1]);
        let signature = self.builder.import_signature(signature(convention, executable::CALLBACK_PARAMETERS, 0));
        let address = self.constant(address as i64);
        self.ins().call_indirect(signature, address, &arguments);

        // The slow path takes over from this very instruction.
        self.note_effect();
        let is_done = self.load_shared(I8, offsets::IS_DONE);
        self.require(is_done);
        self.note_effect();
        if self.may_change_objects(instruction) {
            self.forget_objects();
        }
        if let Some(to) = bytecode.written_by(instruction).next() {
            let result = self.load_shared(self.type_wanted(to), offsets::RESULT);
            self.set(to, result);
        } else if let Some(target) = instruction.target() {
            let jumps = self.load_shared(I64, offsets::RESULT);
            self.jump_if(jumps, true, Target(target));
        } else if let Write { .. } = instruction {
            self.leave_if_output_is_ready();
        }
    }

    fn leave_if_output_is_ready(&mut self) {
        let is_ready = self.load_shared(I64, offsets::RESULT);
        self.scope.at += 1;
        self.forbid(is_ready);
        self.scope.at -= 1;
    }

    fn may_change_objects(&self, instruction: Instruction) -> bool {
        match instruction {
            Library { call } => self.subject.bytecode.library_calls[call as usize].routine.may_allocate(),
            _ => !matches!(
                instruction,
                Write { .. } | JumpSpells { .. } | JumpTextEqual { .. } | FloatRemainder { .. } | TextLength { .. }
            ),
        }
    }
}
