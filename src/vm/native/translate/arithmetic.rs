//! Integer arithmetic. Whatever would fail leaves instead.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Opcode, Value};

use super::Translator;
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::{Narrow, Register};

impl Translator<'_, '_> {
    pub(super) fn arithmetic(&mut self, instruction: Instruction) -> bool {
        let (to, value) = match instruction {
            AddK { to, a, k } | Add32K { to, a, k } => {
                self.add_constant(to, a, k.into(), matches!(instruction, Add32K { .. }));
                return true;
            }
            Add { to, a, b } | Subtract { to, a, b } | Multiply { to, a, b } => {
                let (a, b) = (self.int(a), self.int(b));
                let (value, overflows) = match instruction {
                    Add { .. } => self.ins().sadd_overflow(a, b),
                    Subtract { .. } => self.ins().ssub_overflow(a, b),
                    _ => self.ins().smul_overflow(a, b),
                };
                self.forbid(overflows);
                (to, value)
            }
            MultiplyK { to, a, k } => {
                let (a, k) = (self.int(a), self.constant(k.into()));
                let (value, overflows) = self.ins().smul_overflow(a, k);
                self.forbid(overflows);
                (to, value)
            }
            Add32 { to, a, b } => (to, self.in_32_bits(Opcode::Iadd, a, b)),
            Subtract32 { to, a, b } => (to, self.in_32_bits(Opcode::Isub, a, b)),
            Multiply32 { to, a, b } => (to, self.in_32_bits(Opcode::Imul, a, b)),
            Multiply32K { to, a, k } => {
                let a = self.int(a);
                let product = self.ins().imul_imm_s(a, i64::from(k));
                (to, self.fitted(product, Narrow::Int32))
            }
            Divide { to, a, b } => (to, self.divide(a, b, Opcode::Sdiv, Opcode::Udiv)),
            Remainder { to, a, b } => (to, self.divide(a, b, Opcode::Srem, Opcode::Urem)),
            DivideK { to, a, k } | RemainderK { to, a, k } => {
                let (a, k) = (self.int(a), self.constant(k.into()));
                let opcode = if matches!(instruction, DivideK { .. }) { Opcode::Sdiv } else { Opcode::Srem };
                (to, self.binary(opcode, a, k))
            }
            BitAnd { to, a, b } => (to, self.on_integers(Opcode::Band, a, b)),
            BitOr { to, a, b } => (to, self.on_integers(Opcode::Bor, a, b)),
            BitXor { to, a, b } => (to, self.on_integers(Opcode::Bxor, a, b)),
            ShiftLeft { to, a, b } => (to, self.shift(Opcode::Ishl, a, b)),
            ShiftRight { to, a, b } => (to, self.shift(Opcode::Sshr, a, b)),
            Fit { to, from, narrow } => {
                let value = self.int(from);
                (to, self.fitted(value, narrow))
            }
            Test { to, a, b, outcomes } => {
                let holds = self.compare(condition(outcomes), a, b);
                (to, self.ins().uextend(I64, holds))
            }
            _ => return false,
        };
        self.set(to, value);
        true
    }

    /// It checks before it adds, so that the sum can take the operand's place in the processor.
    pub(super) fn add_constant(&mut self, to: Register, a: Register, k: i64, is_32: bool) {
        let a = self.int(a);
        let (min, max) = if is_32 { (i32::MIN.into(), i32::MAX.into()) } else { (i64::MIN, i64::MAX) };
        let overflows = if k >= 0 {
            self.ins().icmp_imm_s(IntCC::SignedGreaterThan, a, max - k)
        } else {
            self.ins().icmp_imm_s(IntCC::SignedLessThan, a, min - k)
        };
        self.forbid(overflows);
        let sum = self.ins().iadd_imm_s(a, k);
        self.set(to, sum);
    }

    pub(super) fn binary(&mut self, opcode: Opcode, a: Value, b: Value) -> Value {
        let ty = self.builder.func.dfg.value_type(a);
        let (instruction, flow) = self.ins().Binary(opcode, ty, a, b);
        flow.first_result(instruction)
    }

    fn on_integers(&mut self, opcode: Opcode, a: Register, b: Register) -> Value {
        let (a, b) = (self.int(a), self.int(b));
        self.binary(opcode, a, b)
    }

    fn in_32_bits(&mut self, opcode: Opcode, a: Register, b: Register) -> Value {
        let value = self.on_integers(opcode, a, b);
        self.fitted(value, Narrow::Int32)
    }

    fn shift(&mut self, opcode: Opcode, a: Register, b: Register) -> Value {
        let count = self.int(b);
        let is_valid = self.is_below(count, 64);
        self.require(is_valid);
        self.on_integers(opcode, a, b)
    }

    /// Negative values are not.
    pub(super) fn is_below(&mut self, value: Value, limit: i64) -> Value {
        self.ins().icmp_imm_s(IntCC::UnsignedLessThan, value, limit)
    }

    fn fitted(&mut self, value: Value, narrow: Narrow) -> Value {
        let fits = match narrow {
            Narrow::Byte => self.is_below(value, 256),
            Narrow::Int32 => {
                let lower = self.ins().ireduce(I32, value);
                let widened = self.ins().sextend(I64, lower);
                self.ins().icmp(IntCC::Equal, widened, value)
            }
            Narrow::Character => {
                // This moves the surrogates to the start, just below the range that is tested.
                let turned = self.ins().bxor_imm_s(value, 0xD800);
                let shifted = self.ins().iadd_imm_s(turned, -0x800);
                self.is_below(shifted, 0x11_0000 - 0x800)
            }
        };
        self.require(fits);
        value
    }

    /// Many processors divide numbers of 32 bits several times faster.
    fn divide(&mut self, a: Register, b: Register, signed: Opcode, unsigned: Opcode) -> Value {
        let (a, b) = (self.int(a), self.int(b));
        self.require(b);
        let small = |this: &mut Self, otherwise| {
            let either = this.ins().bor(a, b);
            let upper = this.ins().ushr_imm_u(either, 32);
            let are_small = this.ins().icmp_imm_s(IntCC::Equal, upper, 0);
            this.unless_go_to(are_small, otherwise);
            let (a, b) = (this.ins().ireduce(I32, a), this.ins().ireduce(I32, b));
            let value = this.binary(unsigned, a, b);
            this.ins().uextend(I64, value)
        };
        self.usually(small, |this| {
            // The only dividend whose quotient can overflow.
            let is_smallest = this.ins().icmp_imm_s(IntCC::Equal, a, i64::MIN);
            this.forbid(is_smallest);
            this.binary(signed, a, b)
        })
    }
}

fn condition(outcomes: u8) -> IntCC {
    match outcomes {
        0b001 => IntCC::SignedLessThan,
        0b010 => IntCC::Equal,
        0b011 => IntCC::SignedLessThanOrEqual,
        0b100 => IntCC::SignedGreaterThan,
        0b101 => IntCC::NotEqual,
        0b110 => IntCC::SignedGreaterThanOrEqual,
        _ => unreachable!("no comparison is always true or always false"),
    }
}
