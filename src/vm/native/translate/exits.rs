//! Leaving a unit, for the machine to go on with.

use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::Translator;
use crate::vm::instruction::{Instruction, Register};
use crate::vm::native::executable::{offsets, room};

/// An exit at a recent instruction. Nothing has happened since that the machine cannot do again, so later checks
/// share it.
pub struct Checkpoint {
    block: Block,
    saved: Vec<u32>,
}

impl Translator<'_, '_> {
    /// Leaves unless a value is not zero.
    pub(super) fn require(&mut self, holds: Value) {
        self.branch_or_leave(holds, true);
    }

    /// Leaves if a value is not zero.
    pub(super) fn forbid(&mut self, holds: Value) {
        self.branch_or_leave(holds, false);
    }

    fn branch_or_leave(&mut self, test: Value, goes_on_when: bool) {
        let (exit, values) = match &self.checkpoint {
            Some(checkpoint) => (checkpoint.block, None),
            None => (self.cold_block(), Some(self.unsaved_registers(None))),
        };
        let next = self.block();
        let (then, otherwise) = if goes_on_when { (next, exit) } else { (exit, next) };
        self.ins().brif(test, then, &[], otherwise, &[]);
        if let Some(values) = values {
            self.builder.switch_to_block(exit);
            self.save_and_leave(&values);
            self.checkpoint = Some(Checkpoint { block: exit, saved: values.iter().map(|&(index, _)| index).collect() });
        }
        self.enter(next);
    }

    /// Leaves at the instruction being translated.
    pub(super) fn leave(&mut self) {
        let values = self.unsaved_registers(None);
        self.save_and_leave(&values);
        self.is_reached = false;
    }

    /// Leaves too if the function just called has, with that call still in progress.
    pub(super) fn leave_with_callee(&mut self, has_left: Value, arguments: Register) {
        let (exit, next) = (self.cold_block(), self.builder.create_block());
        self.ins().brif(has_left, exit, &[], next, &[]);
        self.enter(exit);
        let values = self.unsaved_registers(Some(arguments));
        self.save_and_leave(&values);
        self.enter(next);
    }

    /// Leaves if the run has been asked to stop.
    pub(super) fn poll(&mut self) {
        let flag = self.shared_pointer(offsets::INTERRUPT);
        let is_set = self.ins().atomic_load(I8, MemFlagsData::trusted(), flag);
        self.forbid(is_set);
    }

    /// After something that must not be done twice, or where paths meet.
    pub(super) fn note_effect(&mut self) {
        self.checkpoint = None;
    }

    /// A checkpoint could outlast this, but the old value would take up a register of the processor.
    pub(super) fn note_assignment(&mut self, register: u32) {
        self.checkpoint.take_if(|checkpoint| checkpoint.saved.contains(&register));
    }

    /// The needed registers of every scope. Those from a call's arguments up are the callee's.
    fn unsaved_registers(&mut self, arguments: Option<Register>) -> Vec<(u32, Value)> {
        let (bytecode, code) = (self.subject.bytecode, self.subject.code);
        let callers = self.callers.iter().map(|scope| match code[scope.at as usize] {
            Instruction::Call { arguments, .. } => (scope, Some(arguments)),
            _ => unreachable!("an outer scope is at its call"),
        });
        let mut needed = Vec::new();
        for (scope, arguments) in callers.chain([(&self.scope, arguments)]) {
            let own = bytecode.liveness(scope.body, code).needed(scope.at);
            let is_own = |&register: &Register| arguments.is_none_or(|arguments| register < arguments);
            needed.extend(own.filter(is_own).map(|register| scope.offset + register.0));
        }
        needed.into_iter().filter_map(|index| Some((index, self.unsaved(index)?))).collect()
    }

    fn save_and_leave(&mut self, values: &[(u32, Value)]) {
        let frame = self.frame();
        for &(index, value) in values {
            self.store(value, frame, index as i32 * 8);
        }
        let places = self.callers.iter().chain([&self.scope]).map(|scope| scope.at).collect();
        let exit = self.links.executable.add_exit(places);
        let (leaving, exit) = (self.leaving, self.constant(exit as i64));
        self.ins().jump(leaving, &[exit.into()]);
    }

    /// The address of the unit's frame in the machine's stack.
    pub(super) fn frame(&mut self) -> Value {
        let room = self.callers.first().unwrap_or(&self.scope).room;
        let registers = self.ins().ushr_imm_u(room, room::REGISTER_SHIFT);
        let bytes = self.ins().ishl_imm_u(registers, 3);
        let last = self.shared_pointer(offsets::LAST_FRAME);
        self.ins().isub(last, bytes)
    }

    pub(super) fn finish_leaving(&mut self) {
        self.builder.set_cold_block(self.leaving);
        self.builder.switch_to_block(self.leaving);
        let exit = self.builder.block_params(self.leaving)[0];
        let (exit, trail) = (self.ins().ireduce(I32, exit), self.load_shared(I64, offsets::TRAIL));
        self.store(exit, trail, 0);
        let (next, shared) = (self.ins().iadd_imm_s(trail, 4), self.shared());
        self.store(next, shared, offsets::TRAIL);
        let has_left = self.constant(1);
        self.ins().return_(&[has_left, has_left]);
    }
}
