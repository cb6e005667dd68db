//! Arithmetic on floats, and conversions to and from them.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Opcode, Value};

use super::Translator;
use crate::ir::{Intrinsic, Operator, Type};
use crate::vm::bytecode::LibraryCall;
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::Register;
use crate::vm::library::Routine;

/// Below this size integers are exact as floats, and the quotient of two is never rounded to a whole number.
const EXACT: i64 = 1 << 52;

pub fn reads_floats(instruction: Instruction) -> bool {
    matches!(
        instruction,
        FloatAdd { .. }
            | FloatSubtract { .. }
            | FloatMultiply { .. }
            | FloatDivide { .. }
            | FloatRemainder { .. }
            | FloatNegate { .. }
            | RequireFinite { .. }
            | ProductAdd { .. }
            | ProductSubtract { .. }
            | SubtractProduct { .. }
            | SingleAdd { .. }
            | SingleSubtract { .. }
            | SingleMultiply { .. }
            | SingleDivide { .. }
            | FloatToSingle { .. }
            | Truncate { .. }
            | WholeToInteger { .. }
            | JumpFloatLess { .. }
            | JumpFloatLessEqual { .. }
            | JumpFloatEqual { .. }
    )
}

impl Translator<'_, '_> {
    pub(super) fn float_arithmetic(&mut self, instruction: Instruction) -> bool {
        let (to, value) = match instruction {
            FloatAdd { to, a, b } => (to, self.on_floats(Opcode::Fadd, a, b)),
            FloatSubtract { to, a, b } => (to, self.on_floats(Opcode::Fsub, a, b)),
            FloatMultiply { to, a, b } => (to, self.on_floats(Opcode::Fmul, a, b)),
            FloatDivide { to, a, b } => (to, self.on_floats(Opcode::Fdiv, a, b)),
            SingleAdd { to, a, b } => (to, self.on_singles(Opcode::Fadd, a, b)),
            SingleSubtract { to, a, b } => (to, self.on_singles(Opcode::Fsub, a, b)),
            SingleMultiply { to, a, b } => (to, self.on_singles(Opcode::Fmul, a, b)),
            SingleDivide { to, a, b } => (to, self.on_singles(Opcode::Fdiv, a, b)),
            ProductAdd { to, a, b, c } | ProductSubtract { to, a, b, c } | SubtractProduct { to, a, b, c } => {
                let (product, c) = (self.on_floats(Opcode::Fmul, a, b), self.float(c.register()));
                match instruction {
                    ProductAdd { .. } => (to, self.ins().fadd(product, c)),
                    ProductSubtract { .. } => (to, self.ins().fsub(product, c)),
                    _ => (to, self.ins().fsub(c, product)),
                }
            }
            FloatNegate { to, from } => {
                let value = self.float(from);
                (to, self.ins().fneg(value))
            }
            RequireFinite { value } => {
                let value = self.float(value);
                self.require_finite(value);
                return true;
            }
            IntegerToFloat { to, from } => {
                let value = self.int(from);
                (to, self.ins().fcvt_from_sint(F64, value))
            }
            IntegerToSingle { to, from } => {
                let value = self.int(from);
                let single = self.ins().fcvt_from_sint(F32, value);
                (to, self.ins().fpromote(F64, single))
            }
            FloatToSingle { to, from } => {
                let value = self.float(from);
                let single = self.rounded_to_single(value);
                self.require_finite(single);
                (to, single)
            }
            Truncate { to, from } | WholeToInteger { to, from } => {
                let value = self.float(from);
                (to, self.integer_of(value, matches!(instruction, WholeToInteger { .. })))
            }
            ThroughFloat { to, a, b, operator, exact } => (to, self.through_float(a, b, operator, exact)),
            FloatRemainder { to, a, b } => {
                self.perform_unless(|this, otherwise| this.whole_remainder(to, a, b, otherwise));
                return true;
            }
            Library { call } => return self.float_routine(self.subject.bytecode.library_calls[call as usize]),
            _ => return false,
        };
        self.set(to, value);
        true
    }

    fn float_routine(&mut self, call: LibraryCall) -> bool {
        let [first, second, _] = call.arguments;
        let exponent = (call.routine == Routine::Power && call.result == Type::F64).then(|| self.known(second));
        let value = match (call.routine, exponent.flatten().map(f64::from_bits)) {
            (Routine::Intrinsic(rounding @ (Intrinsic::Floor | Intrinsic::Ceiling)), _) => {
                let value = self.float(first);
                if rounding == Intrinsic::Floor { self.ins().floor(value) } else { self.ins().ceil(value) }
            }
            (_, Some(2.0)) => self.on_floats(Opcode::Fmul, first, first),
            (_, Some(0.5)) => {
                self.perform_unless(|this, otherwise| {
                    let (base, zero) = (this.float(first), this.ins().f64const(0.0));
                    let is_positive = this.ins().fcmp(FloatCC::GreaterThan, base, zero);
                    this.unless_go_to(is_positive, otherwise);
                    let root = this.ins().sqrt(base);
                    this.set(call.to, root);
                });
                return true;
            }
            _ => return false,
        };
        self.set(call.to, value);
        true
    }

    fn on_floats(&mut self, opcode: Opcode, a: Register, b: Register) -> Value {
        // Dividing by a power of two is exactly multiplying by its inverse, which is quicker.
        let is_power_of_two = |&bits: &u64| bits << 12 == 0 && f64::from_bits(bits).is_normal();
        if let Some(bits) = self.known(b).filter(is_power_of_two).filter(|_| opcode == Opcode::Fdiv) {
            let (a, inverse) = (self.float(a), self.ins().f64const(f64::from_bits(bits).recip()));
            return self.ins().fmul(a, inverse);
        }
        self.check_divisor(opcode, b);
        // The processor reads a second operand that is a constant straight from memory.
        let swaps = matches!(opcode, Opcode::Fadd | Opcode::Fmul) && self.known(a).is_some();
        let (a, b) = if swaps { (self.float(b), self.float(a)) } else { (self.float(a), self.float(b)) };
        self.binary(opcode, a, b)
    }

    /// The machine rounds the result in 64 bits to 32, which for these four operations gives the same.
    fn on_singles(&mut self, opcode: Opcode, a: Register, b: Register) -> Value {
        self.check_divisor(opcode, b);
        let (a, b) = (self.single(a), self.single(b));
        let value = self.binary(opcode, a, b);
        self.ins().fpromote(F64, value)
    }

    fn check_divisor(&mut self, opcode: Opcode, b: Register) {
        if opcode == Opcode::Fdiv && self.known(b).is_none_or(|bits| f64::from_bits(bits) == 0.0) {
            let (b, zero) = (self.float(b), self.ins().f64const(0.0));
            let is_zero = self.ins().fcmp(FloatCC::Equal, b, zero);
            self.forbid(is_zero);
        }
    }

    fn rounded_to_single(&mut self, value: Value) -> Value {
        let single = self.ins().fdemote(F32, value);
        self.ins().fpromote(F64, single)
    }

    fn require_finite(&mut self, value: Value) {
        // Only for an infinity or NaN is this not zero, but NaN.
        let difference = self.ins().fsub(value, value);
        self.require_number(difference);
    }

    fn require_number(&mut self, value: Value) {
        let is_nan = self.ins().fcmp(FloatCC::Unordered, value, value);
        self.forbid(is_nan);
    }

    /// Whether each is from `-EXACT` up to `EXACT`.
    fn are_exact(&mut self, integers: &[Value]) -> Value {
        let mut bits = self.constant(0);
        for &integer in integers {
            let rank = self.ins().iadd_imm_s(integer, EXACT);
            bits = self.ins().bor(bits, rank);
        }
        self.is_below(bits, 2 * EXACT)
    }

    fn is_same_number(&mut self, integer: Value, float: Value) -> Value {
        let converted = self.ins().fcvt_from_sint(F64, integer);
        self.ins().fcmp(FloatCC::Equal, converted, float)
    }

    fn integer_of(&mut self, value: Value, exact: bool) -> Value {
        // What does not fit becomes the smallest or the largest integer, which this turns into -1 or -2.
        let whole = self.ins().fcvt_to_sint_sat(I64, value);
        let rank = self.ins().iadd_imm_s(whole, i64::MAX);
        let fits = self.is_below(rank, -2);
        self.require(fits);
        if exact {
            let is_whole = self.is_same_number(whole, value);
            self.require(is_whole);
        } else {
            self.require_number(value);
        }
        whole
    }

    /// While the numbers are small enough, integer arithmetic gives the same, and much sooner.
    fn through_float(&mut self, a: Register, b: Register, operator: Operator, exact: bool) -> Value {
        let divisor = self.known(b).map(|bits| bits as i64).filter(|divisor| (1..EXACT).contains(divisor));
        let (a, b) = (self.int(a), self.int(b));
        let (on_floats, on_integers) = match operator {
            Operator::Divide => (Opcode::Fdiv, Opcode::Udiv),
            Operator::Add => (Opcode::Fadd, Opcode::Iadd),
            Operator::Subtract => (Opcode::Fsub, Opcode::Isub),
            _ => (Opcode::Fmul, Opcode::Imul),
        };
        let in_floats = |this: &mut Self| {
            let (a, b) = (this.ins().fcvt_from_sint(F64, a), this.ins().fcvt_from_sint(F64, b));
            let value = this.binary(on_floats, a, b);
            this.integer_of(value, exact)
        };
        match (on_integers, divisor) {
            (Opcode::Udiv, None) => in_floats(self),
            (Opcode::Udiv, Some(divisor)) => {
                self.usually(|this, otherwise| this.small_quotient(a, divisor, exact, otherwise), in_floats)
            }
            (Opcode::Imul, _) => self.usually(|this, otherwise| this.small_product(a, b, otherwise), in_floats),
            _ => {
                let in_integers = |this: &mut Self, otherwise: Block| {
                    let are_exact = this.are_exact(&[a, b]);
                    this.unless_go_to(are_exact, otherwise);
                    this.binary(on_integers, a, b)
                };
                self.usually(in_integers, in_floats)
            }
        }
    }

    fn small_quotient(&mut self, a: Value, divisor: i64, exact: bool, otherwise: Block) -> Value {
        let is_exact = self.is_below(a, EXACT);
        self.unless_go_to(is_exact, otherwise);
        let quotient = self.ins().udiv_imm_s(a, divisor);
        if exact {
            let product = self.ins().imul_imm_s(quotient, divisor);
            let is_whole = self.ins().icmp(IntCC::Equal, product, a);
            self.unless_go_to(is_whole, otherwise);
        }
        quotient
    }

    /// The factors of an exact product are exact too, or one is zero.
    fn small_product(&mut self, a: Value, b: Value, otherwise: Block) -> Value {
        let ((product, overflows), next) = (self.ins().smul_overflow(a, b), self.block());
        self.ins().brif(overflows, otherwise, &[], next, &[]);
        self.enter(next);
        let is_exact = self.are_exact(&[product]);
        self.unless_go_to(is_exact, otherwise);
        product
    }

    /// Most remainders are of whole numbers, which need no call.
    fn whole_remainder(&mut self, to: Register, a: Register, b: Register, otherwise: Block) {
        let [dividend, divisor] = [a, b].map(|register| {
            let is_whole = |value: &f64| value.fract() == 0.0 && value.abs() < EXACT as f64;
            if let Some(whole) = self.known(register).map(f64::from_bits).filter(is_whole) {
                return self.constant(whole as i64);
            }
            let value = self.float(register);
            let whole = self.ins().fcvt_to_sint_sat(I64, value);
            let is_exact = self.are_exact(&[whole]);
            self.unless_go_to(is_exact, otherwise);
            let is_whole = self.is_same_number(whole, value);
            self.unless_go_to(is_whole, otherwise);
            whole
        });
        self.unless_go_to(divisor, otherwise);
        let remainder = self.ins().srem(dividend, divisor);
        let (remainder, sign) = (self.ins().fcvt_from_sint(F64, remainder), self.float(a));
        let value = self.ins().fcopysign(remainder, sign);
        self.set(to, value);
    }
}
