//! The instruction set, and what anything that runs it must uphold.
//!
//! **Values.** A register is 64 untagged bits; the instruction says what they mean, and one register may hold values
//! of several types in turn. Integers of every width, truth values (0 or 1) and characters (code points) are held as
//! `i64`, and floats of both widths as `f64`. Anything else is a value of the `heap`. Names ending in `K` take a
//! constant, with `32` check the 32-bit range, and starting with `Single` round to 32-bit precision.
//!
//! **Frames.** All frames lie in one stack of registers, and a callee's starts inside its caller's, at the arguments.
//! - A call may overwrite every register from `arguments` up. Only the top level's frame starts as zeros.
//! - The function that fills in default arguments answers by assigning to its parameters, which its caller then
//!   reads. So a store to a parameter is not dead just because the function returns.
//! - The globals are the first registers of the top level, which uses them as plain registers. So a call from there
//!   may change those too.
//! - Nothing points to a register: a variable that is passed by reference lives in the heap.
//!
//! **Failure.** Integer arithmetic fails on overflow, and all division on a zero divisor. An instruction reads its
//! operands before it writes `to`, which may be one of them. If it cannot finish it writes no register, so that it can
//! be handed to the slow path, tried again after a collection, or reported at its own span.
//!
//! **Stopping.** A request to stop is noticed after each call and each jump that is taken. Garbage is collected only
//! between instructions, when every value still in use must be reachable from a register that `liveness` says is needed.
//!
//! `verify` checks the operands' ranges. Nothing checks their types, which are the compiler's promise.

mod operand;

use operand::Field;
pub use operand::{Counter, Entry, Global, Narrow, Near, Operand, Register, Scalar, Target};

use crate::ir::Operator;

/// Declares the instructions together with a walk over their fields, so that the verifier cannot miss one.
macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $ty:ty),* },)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Instruction {
            $($(#[$doc])* $name { $($field: $ty),* },)*
        }

        impl Instruction {
            pub fn for_each_operand(&mut self, mut visit: impl FnMut(Operand<'_>)) {
                match self {
                    $(Instruction::$name { $($field),* } => { $(visit($field.operand());)* })*
                }
            }

            /// The same walk, which also tells the result, `to`, from the rest.
            #[inline(always)]
            pub fn for_each_field(mut self, mut visit: impl FnMut(Operand<'_>, bool)) {
                match &mut self {
                    $(Instruction::$name { $($field),* } => { $(visit($field.operand(), stringify!($field) == "to");)* })*
                }
            }
        }
    };
}

instructions! {
    Move { to: Register, from: Register },
    /// Any bits: a number, null, or a constant text.
    Load { to: Register, value: u64 },
    GetGlobal { to: Register, global: Global },
    SetGlobal { global: Global, from: Register },

    Add { to: Register, a: Register, b: Register },
    Subtract { to: Register, a: Register, b: Register },
    Multiply { to: Register, a: Register, b: Register },
    /// Rounds toward zero, so a remainder has the sign of `a`.
    Divide { to: Register, a: Register, b: Register },
    Remainder { to: Register, a: Register, b: Register },
    AddK { to: Register, a: Register, k: i32 },
    MultiplyK { to: Register, a: Register, k: i32 },
    /// The operands of these fit 32 bits already, so only the result is checked.
    Add32 { to: Register, a: Register, b: Register },
    Subtract32 { to: Register, a: Register, b: Register },
    Multiply32 { to: Register, a: Register, b: Register },
    Add32K { to: Register, a: Register, k: i32 },
    Multiply32K { to: Register, a: Register, k: i32 },
    /// By a positive constant, so neither can fail.
    DivideK { to: Register, a: Register, k: i32 },
    RemainderK { to: Register, a: Register, k: i32 },
    BitAnd { to: Register, a: Register, b: Register },
    BitOr { to: Register, a: Register, b: Register },
    BitXor { to: Register, a: Register, b: Register },
    /// Both fail on a count out of range, but not on losing bits. The right shift keeps the sign.
    ShiftLeft { to: Register, a: Register, b: Register },
    ShiftRight { to: Register, a: Register, b: Register },

    FloatAdd { to: Register, a: Register, b: Register },
    FloatSubtract { to: Register, a: Register, b: Register },
    FloatMultiply { to: Register, a: Register, b: Register },
    FloatDivide { to: Register, a: Register, b: Register },
    FloatRemainder { to: Register, a: Register, b: Register },
    FloatNegate { to: Register, from: Register },
    /// Fails on an infinity or NaN, which the other float instructions let through.
    RequireFinite { value: Register },
    /// `a * b + c`, `a * b - c` and `c - a * b`. They round twice, so a fused multiply-add would be wrong.
    ProductAdd { to: Register, a: Register, b: Register, c: Near },
    ProductSubtract { to: Register, a: Register, b: Register, c: Near },
    SubtractProduct { to: Register, a: Register, b: Register, c: Near },
    SingleAdd { to: Register, a: Register, b: Register },
    SingleSubtract { to: Register, a: Register, b: Register },
    SingleMultiply { to: Register, a: Register, b: Register },
    SingleDivide { to: Register, a: Register, b: Register },

    /// Copies an integer, or fails if the narrower type cannot hold it.
    Fit { to: Register, from: Register, narrow: Narrow },
    IntegerToFloat { to: Register, from: Register },
    IntegerToSingle { to: Register, from: Register },
    FloatToSingle { to: Register, from: Register },
    /// A float to an integer, toward zero. Fails if it does not fit 64 bits.
    Truncate { to: Register, from: Register },
    /// Fails on a fraction.
    WholeToInteger { to: Register, from: Register },
    /// Converts two integers to floats, applies an operator, and converts back. With `exact`, a fraction fails.
    ThroughFloat { to: Register, a: Register, b: Register, operator: Operator, exact: bool },
    /// Compares integers. Bits 0, 1 and 2 of `outcomes` are the results for less, equal and greater.
    Test { to: Register, a: Register, b: Register, outcomes: u8 },

    Jump { target: Target },
    JumpLess { a: Register, b: Register, target: Target },
    JumpLessEqual { a: Register, b: Register, target: Target },
    JumpEqual { a: Register, b: Register, target: Target },
    JumpNotEqual { a: Register, b: Register, target: Target },
    JumpLessK { a: Register, k: i32, target: Target },
    JumpGreaterEqualK { a: Register, k: i32, target: Target },
    JumpEqualK { a: Register, k: i32, target: Target },
    JumpNotEqualK { a: Register, k: i32, target: Target },
    /// Jumps if `a % k == 0` gives `when`. `k` is positive.
    JumpDivisible { a: Register, k: i32, when: bool, target: Target },
    /// Jumps if an element of a sequence of truth values is `when`. The index never counts from the end.
    JumpFlag { sequence: Register, index: Register, when: bool, target: Target },
    /// Jumps if "the characters before the first NUL are this text" gives `when`.
    JumpSpells { sequence: Register, text: Register, when: bool, target: Target },
    /// Jump when the comparison gives `when`. Because of NaN, "not less" is not "greater or equal".
    JumpFloatLess { a: Register, b: Register, when: bool, target: Target },
    JumpFloatLessEqual { a: Register, b: Register, when: bool, target: Target },
    JumpFloatEqual { a: Register, b: Register, when: bool, target: Target },
    JumpTextEqual { a: Register, b: Register, when: bool, target: Target },
    /// The end of a `for`: adds `k`, then jumps if the counter is below the limit.
    StepLess { counter: Register, k: i8, is_32: bool, limit: Register, target: Target },
    StepLessEqual { counter: Register, k: i8, is_32: bool, limit: Register, target: Target },
    /// Unless the counter is at its last value: steps it, copies it to the variable and jumps.
    CountNext { counter: Counter, variable: Register, target: Target },

    /// The callee's frame starts at `arguments`. Its `Return` writes `to`, in this frame.
    Call { entry: Entry, arguments: Register, to: Register },
    /// Copies a long row of arguments to the first registers, for a tail call.
    MoveToStart { from: Register, count: u32 },
    /// Zeroes the arguments that the function for defaults is about to fill in.
    Clear { from: Register, count: u32 },
    /// Runs a function in this frame, whose first registers hold the arguments already.
    TailCall { entry: Entry },
    /// From the top level, it ends the program. With no result, `from` holds anything, or 0 at the top level.
    Return { from: Register },
    /// The end of a function that should have returned a value.
    NoReturn {},

    /// The element at `index + offset`. With `wraps`, a negative sum counts from the end. These and the others that
    /// reach into an object fail if it is null or freed, or the index is out of range.
    /// With `is_row`, the element is itself a sequence. Only `SetWord` and the library replace such a one.
    GetWord { to: Register, sequence: Register, index: Register, offset: i8, wraps: bool, is_row: bool },
    SetWord { sequence: Register, index: Register, from: Register, offset: i8, wraps: bool, is_row: bool },
    /// Stores in a string that is a sequence of characters.
    SetCharacter { sequence: Register, index: Register, from: Register, offset: i8 },
    /// For sequences of bytes or truth values, which the `Word` instructions cannot reach.
    GetByte { to: Register, sequence: Register, index: Register, offset: i8, wraps: bool },
    SetByte { sequence: Register, index: Register, from: Register, offset: i8, wraps: bool },
    /// `table[row][index]`, both of words.
    GetNested { to: Register, table: Register, row: Near, index: Register, wraps: bool },
    /// Of a struct. The fields of a union are reached through the library.
    GetField { to: Register, record: Register, field: u32 },
    SetField { record: Register, field: u32, from: Register },
    /// Through a reference, or a pointer to a scalar. Fails if it has gone stale.
    GetReferent { to: Register, reference: Register },
    SetReferent { reference: Register, from: Register },
    FieldReference { to: Register, record: Register, field: u32 },
    /// With `is_list`, it allocates, so as to notice when the list shrinks.
    ElementReference { to: Register, sequence: Register, index: Register, wraps: bool, is_list: bool },
    /// A struct of this many fields, all zero.
    NewStruct { to: Register, fields: u32 },
    Length { to: Register, sequence: Register },
    Push { list: Register, from: Register },
    /// Removes and gives the element at an index that may count from the end.
    Pop { to: Register, list: Register, index: Register },

    /// In characters, as is the index of `CharacterAt`, which may count from the end.
    TextLength { to: Register, text: Register },
    CharacterAt { to: Register, text: Register, index: Register },
    /// A text followed by a scalar written as text. The value in `text` still reads as it did.
    Append { to: Register, text: Register, piece: Register, scalar: Scalar },
    /// `last` ends a statement's output, which may then be handed over.
    Write { from: Register, scalar: Scalar, last: bool },
    /// Writes the prompt and hands control back. It runs again when the line has been provided.
    ReadLine { to: Register, prompt: Register },

    /// Everything rarer, by its index in [`super::bytecode::Bytecode::library_calls`].
    Library { call: u32 },
}

impl Instruction {
    /// Whether the next instruction may run after this one.
    pub fn continues(self) -> bool {
        use Instruction::*;
        !matches!(self, Jump { .. } | TailCall { .. } | Return { .. } | NoReturn {})
    }

    #[inline]
    pub fn target(self) -> Option<u32> {
        let mut found = None;
        self.for_each_field(|operand, _| {
            if let Operand::Target(target) = operand {
                found = Some(target.0);
            }
        });
        found
    }
}

// Four to a cache line. An instruction that needs more operands uses `Near`, or the library.
const _: () = assert!(size_of::<Instruction>() == 16);
