//! What the inner loop leaves undone: collecting garbage, growing the stack, the library, and naming errors.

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
        self.heap.collect(self.thread.live_registers());
    }

    fn attempt(&mut self, instruction: Instruction) -> Result<Option<Event>, Fault> {
        let Machine { thread, heap, .. } = self;
        match instruction {
            // The inner loop leaves only the return from the top level.
            Return { from } => return Ok(Some(Event::Finished { result: thread.get(from) as i64 })),
            Call { arguments, .. } => return self.grow_stack(arguments).map(|()| None),
            Library { call } => {
                let library = super::library::Library { program: &self.program, calls: &self.bytecode.library_calls };
                let call = &library.calls[call as usize];
                let arguments = call.arguments.map(|register| thread.get(register));
                thread.set(call.to, library.call(call, arguments, heap, &mut self.printer)?);
            }
            MoveToStart { from, count } => {
                for index in 0..count {
                    thread.set(Register(index), thread.get(Register(from.0 + index)));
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
            GetWord { to, sequence, index, offset, wraps } | GetByte { to, sequence, index, offset, wraps } => {
                let sequence = thread.get(sequence);
                let index = heap.index(sequence, offset_index(thread.get(index), offset)?, wraps)?;
                thread.set(to, heap.object(sequence).get(index));
            }
            SetWord { sequence, index, from, offset, wraps } | SetByte { sequence, index, from, offset, wraps } => {
                let sequence = thread.get(sequence);
                let index = heap.index(sequence, offset_index(thread.get(index), offset)?, wraps)?;
                heap.object_mut(sequence).set(index, thread.get(from));
            }
            SetCharacter { sequence, index, from, offset } => {
                heap.set_character(thread.get(sequence), offset_index(thread.get(index), offset)?, thread.get(from))?;
            }
            GetNested { to, table, row, index, wraps } => {
                let element = |sequence: u64, index: Register| {
                    heap.index(sequence, thread.get(index), wraps).map(|index| heap.object(sequence).get(index))
                };
                let value = element(element(thread.get(table), row.register())?, index)?;
                thread.set(to, value);
            }
            ElementReference { to, sequence, index, wraps, is_list } => {
                let (sequence, index) = (thread.get(sequence), thread.get(index));
                heap.index(sequence, index, wraps)?;
                thread.set(
                    to,
                    heap.element_reference(sequence, index, wraps, is_list).ok_or_else(|| heap.out_of_memory())?,
                );
            }
            NewStruct { to, fields } => thread.set(to, heap.new_struct(fields).ok_or_else(|| heap.out_of_memory())?),
            JumpFlag { sequence, index, .. } | Pop { list: sequence, index, .. } => {
                let wraps = matches!(instruction, Pop { .. });
                return Err(heap
                    .index(thread.get(sequence), thread.get(index), wraps)
                    .expect_err("the loop takes any valid index"));
            }
            GetReferent { to, reference } => thread.set(to, heap.referent(thread.get(reference))?),
            SetReferent { reference, from } => heap.set_referent(thread.get(reference), thread.get(from))?,
            GetField { record: object, .. }
            | SetField { record: object, .. }
            | FieldReference { record: object, .. }
            | Length { sequence: object, .. }
            | JumpSpells { sequence: object, .. } => {
                return Err(heap.null_or_freed_fault(thread.get(object)));
            }
            Push { list, from } => heap.push(thread.get(list), thread.get(from))?,
            CharacterAt { to, text, index } => {
                let character = heap.character(thread.get(text), thread.get(index))?;
                thread.set(to, character.into());
            }
            Append { to, text, piece, scalar } => {
                let joined = self.printer.append(heap, thread.get(text), thread.get(piece), scalar);
                thread.set(to, joined.ok_or_else(|| heap.out_of_memory())?);
            }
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

fn offset_index(index: u64, offset: i8) -> Result<u64, Fault> {
    (index as i64).checked_add(offset.into()).map(|index| index as u64).ok_or_else(|| overflow(Type::I64))
}
