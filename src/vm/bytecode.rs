//! A compiled program, with the tables that lead from an instruction back to the source.

use std::ops::Range;
use std::sync::OnceLock;

use super::instruction::{Instruction, Register};
use super::library::Routine;
use super::liveness::Liveness;
use crate::ir::{Type, VariableId};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Bytecode {
    /// Empty once a machine is made, whose thread takes it.
    pub code: Vec<Instruction>,
    /// For each instruction, where its failure is reported.
    pub spans: Vec<Span>,
    /// In the order of their code: the top level, then the IR's functions.
    pub bodies: Vec<Body>,
    pub library_calls: Vec<LibraryCall>,
    /// Where the debugger can pause, in the order of the code.
    pub marks: Vec<Mark>,
    /// In the order of the code. Only the observed translation has any.
    pub probes: Vec<Probe>,
    pub slots: Vec<Slot>,
    /// In the order of the code.
    pub constants: Vec<Constant>,
    /// How many of the top level's first registers are globals.
    pub globals: u32,
    /// Whether it can be told which registers matter, as [`Liveness::is_affordable`] describes.
    pub has_liveness: bool,
}

/// The code of one function, or of the top level.
#[derive(Debug, Default)]
pub struct Body {
    pub code: Range<u32>,
    /// In registers, parameters first.
    pub frame_size: u32,
    /// Its variables in [`Bytecode::slots`], parameters first.
    pub slots: Range<usize>,
    pub parameters: u32,
    pub has_result: bool,
    /// It fills in default arguments, and so answers in its parameters.
    pub is_filler: bool,
    /// Worked out when it is first needed.
    pub liveness: OnceLock<Liveness>,
}

/// The operands of a `Library` instruction.
#[derive(Clone, Copy, Debug)]
pub struct LibraryCall {
    pub routine: Routine,
    pub to: Register,
    /// Those past the ones that are `given` repeat `to`.
    pub arguments: [Register; 3],
    pub given: u8,
    /// The types of the first argument and of the result.
    pub subject: Type,
    pub result: Type,
}

/// The first instruction of a statement.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub at: u32,
    pub span: Span,
}

/// An instruction that does nothing, right after a part of an expression.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub at: u32,
    pub span: Span,
    /// The statement, or the head of one, that it is a part of.
    pub whole: Span,
    pub finding: Finding,
}

#[derive(Clone, Copy, Debug)]
pub enum Finding {
    Value(Register, Type),
    /// The value that an assignment such as `n += 2` gives its target.
    Stored(Register, Type, Span),
    Condition(Register),
    Skipped,
    /// Only in the traced translation: the end of a simple statement, and the value that a `return` gives.
    Done,
    Returning(Register, Type),
}

/// A variable's register, and the instructions during which it holds that variable.
#[derive(Clone, Debug)]
pub struct Slot {
    pub variable: VariableId,
    pub register: Register,
    pub live: Range<u32>,
}

/// A register that holds the same bits all through an outermost loop.
#[derive(Clone, Debug)]
#[cfg_attr(not(native), allow(dead_code))]
pub struct Constant {
    pub register: Register,
    pub bits: u64,
    pub live: Range<u32>,
}

#[cfg(native)]
impl Bytecode {
    pub fn constant_at(&self, at: u32, register: Register) -> Option<u64> {
        let earlier = &self.constants[..self.constants.partition_point(|constant| constant.live.start <= at)];
        let mut of_loop = earlier.iter().rev().take_while(|constant| constant.live.contains(&at));
        of_loop.find(|constant| constant.register == register).map(|constant| constant.bits)
    }

    /// Of a local. Only the latest slots are looked at, since the top level may have very many.
    pub fn recent_slot_at(&self, at: u32, register: Register) -> Option<&Slot> {
        let earlier = &self.slots[..self.slots.partition_point(|slot| slot.live.start <= at)];
        earlier.iter().rev().take(256).find(|slot| slot.register == register && slot.live.contains(&at))
    }
}

impl Bytecode {
    /// The index of the body that holds an instruction; 0 is the top level.
    pub fn body_at(&self, at: u32) -> usize {
        self.bodies.partition_point(|body| body.code.end <= at)
    }

    pub fn probe_at(&self, at: u32) -> Option<Probe> {
        self.probes.binary_search_by_key(&at, |probe| probe.at).ok().map(|index| self.probes[index])
    }

    /// The variables in scope at an instruction, parameters first.
    pub fn slots_at(&self, at: u32) -> impl Iterator<Item = &Slot> {
        self.slots[self.bodies[self.body_at(at)].slots.clone()].iter().filter(move |slot| slot.live.contains(&at))
    }
}
