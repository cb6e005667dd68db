//! Jumps, and the ends of loops.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::{Counter, Register, Target};

impl Translator<'_, '_> {
    fn label(&mut self, at: u32) -> Block {
        *self.scope.labels.entry(at).or_insert_with(|| self.builder.create_block())
    }

    /// Starts the block of the instruction being translated.
    pub(super) fn arrive(&mut self) {
        if self.is_reached {
            self.jump(self.scope.at);
        }
        let label = self.label(self.scope.at);
        self.builder.switch_to_block(label);
        self.is_reached = true;
        self.note_effect();
    }

    pub(super) fn jump(&mut self, at: u32) {
        let label = self.label(at);
        self.ins().jump(label, &[]);
        self.is_reached = false;
    }

    /// Jumps if whether a value is not zero is `when`.
    pub(super) fn jump_if(&mut self, test: Value, when: bool, target: Target) {
        let (label, next) = (self.label(target.0), self.builder.create_block());
        // What is moved between registers on the way out of a loop would otherwise lie in its middle.
        let way_out = self.scope.plan.leaves_loop(self.scope.at, target.0).then(|| self.cold_block());
        let taken = way_out.unwrap_or(label);
        let (then, otherwise) = if when { (taken, next) } else { (next, taken) };
        self.ins().brif(test, then, &[], otherwise, &[]);
        if let Some(way_out) = way_out {
            self.enter(way_out);
            self.ins().jump(label, &[]);
        }
        self.enter(next);
    }

    /// Says whether the instruction is one of these, as do the methods for the other kinds.
    pub(super) fn conditional_jump(&mut self, instruction: Instruction) -> bool {
        use IntCC::{Equal, NotEqual, SignedGreaterThanOrEqual, SignedLessThan, SignedLessThanOrEqual};
        let (test, when, target) = match instruction {
            Jump { target } => {
                self.jump(target.0);
                return true;
            }
            CountNext { counter, variable, target } => {
                self.count(counter, variable, target);
                return true;
            }
            JumpLess { a, b, target } => (self.compare(SignedLessThan, a, b), true, target),
            JumpLessEqual { a, b, target } => (self.compare(SignedLessThanOrEqual, a, b), true, target),
            JumpEqual { a, b, target } => (self.compare(Equal, a, b), true, target),
            JumpNotEqual { a, b, target } => (self.compare(NotEqual, a, b), true, target),
            JumpLessK { a, k, target } => (self.compare_with(SignedLessThan, a, k), true, target),
            JumpGreaterEqualK { a, k, target } => (self.compare_with(SignedGreaterThanOrEqual, a, k), true, target),
            JumpEqualK { a, k, target } => (self.compare_with(Equal, a, k), true, target),
            JumpNotEqualK { a, k, target } => (self.compare_with(NotEqual, a, k), true, target),
            JumpDivisible { a, k, when, target } => (self.unless_divisible(a, k), !when, target),
            JumpFloatLess { a, b, when, target } => (self.compare_floats(FloatCC::LessThan, a, b), when, target),
            JumpFloatLessEqual { a, b, when, target } => {
                (self.compare_floats(FloatCC::LessThanOrEqual, a, b), when, target)
            }
            JumpFloatEqual { a, b, when, target } => (self.compare_floats(FloatCC::Equal, a, b), when, target),
            StepLess { counter, k, is_32, limit, target } => {
                self.add_constant(counter, counter, k.into(), is_32);
                (self.compare(SignedLessThan, counter, limit), true, target)
            }
            StepLessEqual { counter, k, is_32, limit, target } => {
                self.add_constant(counter, counter, k.into(), is_32);
                (self.compare(SignedLessThanOrEqual, counter, limit), true, target)
            }
            _ => return false,
        };
        self.jump_if(test, when, target);
        true
    }

    pub(super) fn compare(&mut self, condition: IntCC, a: Register, b: Register) -> Value {
        let (a, b) = (self.int(a), self.int(b));
        self.ins().icmp(condition, a, b)
    }

    fn compare_with(&mut self, condition: IntCC, a: Register, k: i32) -> Value {
        let a = self.int(a);
        self.ins().icmp_imm_s(condition, a, i64::from(k))
    }

    fn compare_floats(&mut self, condition: FloatCC, a: Register, b: Register) -> Value {
        let (a, b) = (self.float(a), self.float(b));
        self.ins().fcmp(condition, a, b)
    }

    /// Zero only if `k` divides it.
    fn unless_divisible(&mut self, a: Register, k: i32) -> Value {
        let (a, k) = (self.int(a), i64::from(k));
        if k.count_ones() == 1 { self.ins().band_imm_s(a, k - 1) } else { self.ins().srem_imm_s(a, k) }
    }

    fn count(&mut self, Counter(first): Counter, variable: Register, target: Target) {
        let [counter, last, step] = [0, 1, 2].map(|offset| Register(first + offset));
        let is_last = self.compare(IntCC::Equal, counter, last);
        self.jump_if(is_last, true, Target(self.scope.at + 1));
        let (value, step) = (self.int(counter), self.int(step));
        let next = self.ins().iadd(value, step);
        self.set(counter, next);
        self.set(variable, next);
        self.jump(target.0);
    }
}
