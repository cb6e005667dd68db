//! The instruction set. A register is 64 untagged bits; the instruction says what they mean.
//!
//! Integers of every width are held as `i64` and floats as `f64`. Names ending in `K` take a constant,
//! in `32` check the 32-bit range, and starting with `Single` round to 32-bit precision.

use crate::ir::{Operator, Type};

/// A register of the running function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register(pub u32);

/// One of the first 65,536 registers, which leaves room in an instruction for three more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Near(u16);

impl Near {
    pub fn of(register: Register) -> Near {
        Near(register.0.try_into().expect("the compiler checks the frame's size first"))
    }

    #[inline(always)]
    pub fn register(self) -> Register {
        Register(self.0.into())
    }
}

/// A register of the outermost frame, where the globals live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Global(pub u32);

/// The first of three registers: a counter, its last value and its step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counter(pub u32);

/// An instruction of the same function. While compiling, it is the number of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target(pub u32);

/// The first instruction of a function. While compiling, it is the number of the function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub u32);

/// How a register is written as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Text,
    Integer,
    Double,
    Single,
    Boolean,
    Character,
    /// A character, or nothing for NUL.
    CharacterUnlessNul,
}

impl Scalar {
    pub fn of(ty: Type) -> Option<Scalar> {
        match ty {
            Type::TEXT => Some(Scalar::Text),
            Type::F64 => Some(Scalar::Double),
            Type::F32 => Some(Scalar::Single),
            Type::BOOL => Some(Scalar::Boolean),
            Type::CHAR => Some(Scalar::Character),
            _ => ty.is_integer().then_some(Scalar::Integer),
        }
    }
}

/// A type that only some integers fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Narrow {
    Byte,
    Int32,
    Character,
}

impl Narrow {
    pub fn of(ty: Type) -> Option<Narrow> {
        [Narrow::Byte, Narrow::Int32, Narrow::Character].into_iter().find(|narrow| narrow.ty() == ty)
    }

    pub fn ty(self) -> Type {
        match self {
            Narrow::Byte => Type::BYTE,
            Narrow::Int32 => Type::I32,
            Narrow::Character => Type::CHAR,
        }
    }

    pub fn holds(self, value: i64) -> bool {
        match self {
            Narrow::Byte => u8::try_from(value).is_ok(),
            Narrow::Int32 => i32::try_from(value).is_ok(),
            Narrow::Character => u32::try_from(value).ok().and_then(char::from_u32).is_some(),
        }
    }
}

/// A field of an instruction that linking fills in or checks.
pub enum Operand<'a> {
    Registers { first: u32, count: u32 },
    Global(Global),
    Target(&'a mut Target),
    Entry(&'a mut Entry),
    Plain,
}

trait Field {
    fn operand(&mut self) -> Operand<'_>;
}

macro_rules! fields {
    ($($($ty:ty),+ => |$field:pat_param| $operand:expr;)*) => {$($(
        impl Field for $ty {
            fn operand(&mut self) -> Operand<'_> {
                let $field = self;
                $operand
            }
        }
    )+)*};
}

fields! {
    Register => |register| Operand::Registers { first: register.0, count: 1 };
    Near => |near| Operand::Registers { first: near.0.into(), count: 1 };
    Counter => |counter| Operand::Registers { first: counter.0, count: 3 };
    Global => |global| Operand::Global(*global);
    Target => |target| Operand::Target(target);
    Entry => |entry| Operand::Entry(entry);
    bool, u8, i8, i32, u32, u64, Scalar, Narrow, Operator => |_| Operand::Plain;
}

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
        }
    };
}

instructions! {
    Move { to: Register, from: Register },
    Load { to: Register, value: u64 },
    GetGlobal { to: Register, global: Global },
    SetGlobal { global: Global, from: Register },

    Add { to: Register, a: Register, b: Register },
    Subtract { to: Register, a: Register, b: Register },
    Multiply { to: Register, a: Register, b: Register },
    Divide { to: Register, a: Register, b: Register },
    Remainder { to: Register, a: Register, b: Register },
    AddK { to: Register, a: Register, k: i32 },
    MultiplyK { to: Register, a: Register, k: i32 },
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
    ShiftLeft { to: Register, a: Register, b: Register },
    ShiftRight { to: Register, a: Register, b: Register },

    FloatAdd { to: Register, a: Register, b: Register },
    FloatSubtract { to: Register, a: Register, b: Register },
    FloatMultiply { to: Register, a: Register, b: Register },
    FloatDivide { to: Register, a: Register, b: Register },
    FloatRemainder { to: Register, a: Register, b: Register },
    FloatNegate { to: Register, from: Register },
    RequireFinite { value: Register },
    /// `a * b + c`, `a * b - c` and `c - a * b`.
    ProductAdd { to: Register, a: Register, b: Register, c: Near },
    ProductSubtract { to: Register, a: Register, b: Register, c: Near },
    SubtractProduct { to: Register, a: Register, b: Register, c: Near },
    SingleAdd { to: Register, a: Register, b: Register },
    SingleSubtract { to: Register, a: Register, b: Register },
    SingleMultiply { to: Register, a: Register, b: Register },
    SingleDivide { to: Register, a: Register, b: Register },

    Fit { to: Register, from: Register, narrow: Narrow },
    IntegerToFloat { to: Register, from: Register },
    IntegerToSingle { to: Register, from: Register },
    FloatToSingle { to: Register, from: Register },
    Truncate { to: Register, from: Register },
    /// Fails on a fraction.
    WholeToInteger { to: Register, from: Register },
    /// Converts two integers to floats, applies an operator, and converts the result back.
    ThroughFloat { to: Register, a: Register, b: Register, operator: Operator, exact: bool },
    /// Compares integers. The bits of `outcomes` are the results for less, equal and greater.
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
    JumpDivisible { a: Register, k: i32, when: bool, target: Target },
    JumpFlag { sequence: Register, index: Register, when: bool, target: Target },
    JumpSpells { sequence: Register, text: Register, when: bool, target: Target },
    /// Jump when the comparison gives `when`: with NaN about, it cannot be turned around.
    JumpFloatLess { a: Register, b: Register, when: bool, target: Target },
    JumpFloatLessEqual { a: Register, b: Register, when: bool, target: Target },
    JumpFloatEqual { a: Register, b: Register, when: bool, target: Target },
    JumpTextEqual { a: Register, b: Register, when: bool, target: Target },
    /// The end of a `for`: adds `k`, then jumps if the counter is below the limit.
    StepLess { counter: Register, k: i8, is_32: bool, limit: Register, target: Target },
    StepLessEqual { counter: Register, k: i8, is_32: bool, limit: Register, target: Target },
    /// Unless the counter is at its last value: steps it, copies it to the variable and jumps.
    CountNext { counter: Counter, variable: Register, target: Target },

    /// The callee's frame starts at `arguments`.
    Call { entry: Entry, arguments: Register, to: Register },
    /// Copies a long row of arguments to the first registers, for a tail call.
    MoveToStart { from: Register, count: u32 },
    TailCall { entry: Entry },
    Return { from: Register },
    /// The end of a function that should have returned a value.
    NoReturn {},

    GetWord { to: Register, sequence: Register, index: Register, offset: i8, wraps: bool },
    SetWord { sequence: Register, index: Register, from: Register, offset: i8, wraps: bool },
    /// Stores in a string that is a sequence of characters.
    SetCharacter { sequence: Register, index: Register, from: Register, offset: i8 },
    GetByte { to: Register, sequence: Register, index: Register, offset: i8, wraps: bool },
    SetByte { sequence: Register, index: Register, from: Register, offset: i8, wraps: bool },
    GetNested { to: Register, table: Register, row: Near, index: Register, wraps: bool },
    GetField { to: Register, record: Register, field: u32 },
    SetField { record: Register, field: u32, from: Register },
    GetReferent { to: Register, reference: Register },
    SetReferent { reference: Register, from: Register },
    FieldReference { to: Register, record: Register, field: u32 },
    ElementReference { to: Register, sequence: Register, index: Register, wraps: bool, is_list: bool },
    /// A struct of this many fields, all zero.
    NewStruct { to: Register, fields: u32 },
    Length { to: Register, sequence: Register },
    Push { list: Register, from: Register },
    Pop { to: Register, list: Register, index: Register },

    TextLength { to: Register, text: Register },
    CharacterAt { to: Register, text: Register, index: Register },
    Append { to: Register, text: Register, piece: Register, scalar: Scalar },
    /// `last` ends a statement's output, which may then be handed over.
    Write { from: Register, scalar: Scalar, last: bool },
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
}

const _: () = assert!(size_of::<Instruction>() == 16);
