//! Calls, tail calls and returns.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, SigRef, Value};
use rustc_hash::FxHashMap;

use super::{Scope, Translator};
use crate::vm::instruction::{Entry, Instruction, Register};
use crate::vm::native::compiler::unit_signature;
use crate::vm::native::executable::room;
use crate::vm::native::plan::{MAX_REGISTERS, Plan};

/// Whether an instruction runs another unit.
pub fn is_real_call(plan: &Plan, at: u32, instruction: Instruction) -> bool {
    match instruction {
        Instruction::Call { .. } => !plan.inlined.contains_key(&at),
        Instruction::TailCall { entry } => plan.is_function && entry.0 != plan.code.start,
        _ => false,
    }
}

impl<'a> Translator<'a, '_> {
    pub(super) fn call(&mut self, entry: Entry, arguments: Register, to: Register) {
        // The machine would have to grow its stack first, or the limit on calls has been reached.
        let (room, cost) = (self.scope.room, room::of(1, arguments.0 as usize));
        let room = self.ins().iadd_imm_s(room, -cost);
        let borrows = self.ins().band_imm_s(room, room::BORROWS);
        self.forbid(borrows);

        let plan = self.scope.plan;
        if let Some(copy) = plan.inlined.get(&self.scope.at) {
            return self.inline(copy, room, arguments, to);
        }
        let Some((signature, code, values)) = self.prepare_call(entry, room, arguments) else { return self.leave() };
        let call = self.ins().call_indirect(signature, code, &values);
        let (result, has_left) = (self.builder.inst_results(call)[0], self.builder.inst_results(call)[1]);
        self.note_effect();
        self.leave_with_callee(has_left, arguments);
        self.forget_objects();
        self.set_bits(to, result);
    }

    /// `None` if the callee can never be a unit. While it is not one yet, the call leaves.
    fn prepare_call(&mut self, entry: Entry, room: Value, first: Register) -> Option<(SigRef, Value, Vec<Value>)> {
        let body = self.subject.bytecode.body_at(entry.0);
        let parameters = self.subject.bytecode.bodies[body].parameters;
        if parameters as usize > MAX_REGISTERS {
            return None;
        }
        let unit = self.callers.first().unwrap_or(&self.scope).plan;
        let code = match self.links.executable.function(body) {
            (_, Some(code)) => self.constant(code as i64),
            (place, None) => {
                let place = self.constant(place as i64);
                let code = self.load(I64, place, 0);
                if !(unit.is_function && unit.body == body) {
                    self.require(code);
                }
                code
            }
        };
        let mut values = vec![room];
        values.extend((first.0..first.0 + parameters).map(|argument| self.int(Register(argument))));
        Some((self.builder.import_signature(unit_signature(parameters)), code, values))
    }

    /// The callee's frame lies where it would in the machine, so its arguments are in place.
    fn inline(&mut self, plan: &'a Plan, room: Value, arguments: Register, to: Register) {
        let after = self.builder.create_block();
        let is_float = self.subject.program.functions[plan.body - 1].result.is_float();
        let result = self.builder.append_block_param(after, if is_float { F64 } else { I64 });
        let (body, offset) = (&self.subject.bytecode.bodies[plan.body], self.scope.offset + arguments.0);
        let (at, labels) = (plan.code.start, FxHashMap::default());
        let copy = Scope { plan, body, at, offset, room, labels, after: Some(after) };
        self.callers.push(std::mem::replace(&mut self.scope, copy));
        self.stretch();
        self.scope = self.callers.pop().expect("it was just pushed");
        self.enter(after);
        self.is_reached = true;
        self.note_effect();
        self.set(to, result);
    }

    pub(super) fn tail_call(&mut self, entry: Entry) {
        let plan = self.scope.plan;
        if !plan.is_function {
            return self.leave();
        }
        if entry.0 == plan.code.start {
            return self.jump(entry.0);
        }
        let Some((signature, code, values)) = self.prepare_call(entry, self.scope.room, Register(0)) else {
            return self.leave();
        };
        self.ins().return_call_indirect(signature, code, &values);
        self.is_reached = false;
    }

    pub(super) fn finish_call(&mut self, from: Register) {
        if !self.scope.plan.is_function {
            return self.leave();
        }
        let zero = self.constant(0);
        let result = if self.scope.body.has_result { self.get(from) } else { zero };
        match self.scope.after {
            Some(after) => {
                let ty = self.builder.func.dfg.value_type(self.builder.block_params(after)[0]);
                let result = self.converted(result, ty);
                self.ins().jump(after, &[result.into()]);
            }
            None => {
                let result = self.converted(result, I64);
                self.ins().return_(&[result, zero]);
            }
        }
        self.is_reached = false;
    }
}
