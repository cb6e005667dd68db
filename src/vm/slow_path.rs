//! What the inner loop leaves undone: collecting garbage, growing the stack, input, and naming errors.

use std::sync::atomic::AtomicBool;

use super::dispatch::{Effect, Runtime, Undone, perform};
use super::format::scalar_text;
use super::instruction::Instruction::{self, *};
use super::instruction::{Register, Scalar};
use super::library::number::{in_floats, truncate};
use super::machine::{Event, Input, Machine};
use super::{Fault, fault};
use crate::diagnostic::Code;
use crate::ir::{Operator, Type};

impl Machine {
    pub(super) fn run_uncommon(&mut self) -> Result<Option<Event>, Fault> {
        if self.heap.is_collection_due() {
            self.collect();
        }
        let instruction = self.thread.instruction();
        // An instruction that runs out of memory has changed nothing that matters, so it can be tried again.
        match self.attempt(instruction) {
            Err(fault) if fault.code == Code::OutOfMemory => {
                self.collect();
                self.attempt(instruction)
            }
            outcome => outcome,
        }
    }

    fn collect(&mut self) {
        let roots: Vec<u64> = self.roots().collect();
        self.heap.collect(&roots);
    }

    fn attempt(&mut self, instruction: Instruction) -> Result<Option<Event>, Fault> {
        let Machine { thread, heap, printer, .. } = self;
        let library = super::library::Library { program: &self.program, calls: &self.bytecode.library_calls };
        let runtime = &mut Runtime { heap, printer, library, interrupt: &AtomicBool::new(false) };
        match perform(&instruction, |register| thread.get(register), runtime, true) {
            Ok(Effect::None) => {}
            Ok(Effect::Set(to, value)) => thread.set(to, value),
            Ok(Effect::Jump(_) | Effect::OutputReady) => unreachable!("these come here only to fail"),
            Err(Undone::Failed(fault)) => return Err(fault),
            Err(Undone::Declined) => return self.attempt_rare(instruction),
        }
        thread.advance();
        Ok(None)
    }

    fn attempt_rare(&mut self, instruction: Instruction) -> Result<Option<Event>, Fault> {
        let Machine { thread, heap, .. } = self;
        match instruction {
            // The inner loop leaves only the return from the top level.
            Return { from } => return Ok(Some(Event::Finished { result: thread.get(from) as i64 })),
            Call { arguments, .. } => return self.grow_stack(arguments).map(|()| None),
            MoveToStart { from, count } => {
                for index in 0..count {
                    thread.set(Register(index), thread.get(Register(from.0 + index)));
                }
            }
            Clear { from, count } => {
                for index in from.0..from.0 + count {
                    thread.set(Register(index), 0);
                }
            }
            ReadLine { to, prompt } => {
                let prompt = thread.get(prompt);
                let Some(line) = self.read_line(prompt)? else {
                    self.watch.set_resuming(true);
                    return Ok(Some(Event::Input));
                };
                self.thread.set(to, line);
            }
            JumpFlag { sequence, index, .. } => {
                let position = heap.index(thread.get(sequence), thread.get(index), false);
                return Err(position.expect_err("the loop takes any valid index"));
            }
            GetField { record: object, .. }
            | SetField { record: object, .. }
            | FieldReference { record: object, .. }
            | Length { sequence: object, .. } => return Err(heap.null_or_freed_fault(thread.get(object))),
            // The smallest integer modulo -1 overflows in the processor, but its answer fits.
            Remainder { to, b, .. } if thread.get(b) as i64 == -1 => thread.set(to, 0),
            NoReturn {} => return Err(fault!(EndedWithoutReturn, name = self.function_name(0).unwrap_or_default())),
            _ => return Err(self.arithmetic_fault(instruction)),
        }
        self.thread.advance();
        Ok(None)
    }

    /// `None` means that the caller has to provide a line first.
    fn read_line(&mut self, prompt: u64) -> Result<Option<u64>, Fault> {
        match &self.input {
            Input::Idle => {
                self.printer.output.extend_from_slice(&self.heap.text(prompt));
                self.input = Input::Asked;
                Ok(None)
            }
            Input::Asked => Ok(None),
            Input::Ended => Err(fault!(EndOfInput)),
            Input::Line(line) => {
                let text = self.heap.new_text(line.as_bytes())?;
                self.input = Input::Idle;
                Ok(Some(text))
            }
        }
    }

    /// Leaves the call to be tried again by the inner loop.
    fn grow_stack(&mut self, arguments: Register) -> Result<(), Fault> {
        if self.thread.frames().len() >= self.limits.call_depth {
            return Err(fault!(TooManyCalls, limit = self.limits.call_depth));
        }
        if !self.thread.grow(arguments, self.limits.call_depth, self.heap.spare_bytes()) {
            return Err(self.heap.out_of_memory());
        }
        self.heap.set_stack_bytes(self.thread.bytes());
        self.watch.set_resuming(true);
        Ok(())
    }

    fn arithmetic_fault(&self, instruction: Instruction) -> Fault {
        let notation = self.program.notation;
        let text = |register: Register, scalar: Scalar| scalar_text(self.thread.get(register), scalar, notation);
        let misfit = |value: String, ty: Type| fault!(ValueDoesNotFit, value = value, ty = self.program.type_name(ty));
        let not_integer = |value: f64| {
            let text = scalar_text(value.to_bits(), Scalar::Double, notation);
            if truncate(value).is_some() {
                fault!(NotWhole, value = text)
            } else {
                misfit(text, notation.widest_integer)
            }
        };
        match instruction {
            Divide { b, .. } if self.thread.get(b) != 0 => overflow(Type::I64),
            Divide { .. } | Remainder { .. } | FloatDivide { .. } | FloatRemainder { .. } | SingleDivide { .. } => {
                fault!(DivisionByZero)
            }
            RequireFinite { .. } => fault!(NotFinite),
            ShiftLeft { b, .. } | ShiftRight { b, .. } => fault!(BadShift, count = self.thread.get(b) as i64),
            Fit { from, narrow, .. } => misfit(text(from, Scalar::Integer), narrow.ty()),
            FloatToSingle { from, .. } => misfit(text(from, Scalar::Double), Type::F32),
            ThroughFloat { b, operator: Operator::Divide, .. } if self.thread.get(b) == 0 => fault!(DivisionByZero),
            ThroughFloat { a, b, operator, .. } => {
                not_integer(in_floats(self.thread.get(a) as i64, self.thread.get(b) as i64, operator))
            }
            WholeToInteger { from, .. } | Truncate { from, .. } => not_integer(f64::from_bits(self.thread.get(from))),
            Add32 { .. } | Subtract32 { .. } | Multiply32 { .. } | Add32K { .. } | Multiply32K { .. } => {
                overflow(Type::I32)
            }
            StepLess { is_32: true, .. } | StepLessEqual { is_32: true, .. } => overflow(Type::I32),
            _ => overflow(Type::I64),
        }
    }
}

pub fn overflow(ty: Type) -> Fault {
    let (min, max) = ty.limits();
    fault!(Overflow, min = min, max = max)
}
