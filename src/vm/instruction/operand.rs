//! The kinds of field that an instruction has.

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

pub(super) trait Field {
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
