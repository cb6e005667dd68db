//! Evaluating an expression in a frame of a paused machine, which is left as it was.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::Fault;
use super::compile::Translation;
use super::inspect::Value;
use super::instruction::Register;
use super::machine::{Event, Input, Limits, Machine};
use super::watch::Step;
use crate::ir::{Query, VariableId};
use crate::locale::Locale;

/// Nobody can stop an inquiry, so it stops itself: after so many statements, or so many bytes of output.
pub const INQUIRY_STATEMENTS: usize = 2_000_000;
const MAX_OUTPUT: usize = 64 << 10;

#[derive(Debug)]
pub enum Refusal {
    Failed(Fault),
    NeedsInput,
    TooLong,
}

#[derive(Debug, Default)]
pub struct Answer {
    pub output: String,
    pub value: Option<String>,
}

/// A query, compiled. It runs on a machine of its own, which takes the other's heap and variables.
#[derive(Debug)]
pub struct Inquiry {
    machine: Machine,
    locals: Vec<(VariableId, Register)>,
    texts: Vec<(Register, String)>,
    /// How many of the first registers are the running program's globals.
    shared_globals: usize,
    result: Option<(Register, VariableId)>,
    /// It leaves no trace in a heap, not even garbage, which a replay would not have.
    only_reads: bool,
}

impl Inquiry {
    /// `subject` runs the program that the query was made for.
    pub fn new(query: Query, subject: &Machine) -> Inquiry {
        let Query { program, locals, texts, result, writes, calls, allocates } = query;
        // The globals are the first registers, in the order of their numbers.
        let globals_before =
            |end: usize| program.variables[..end].iter().filter(|v| v.global_default.is_some()).count();
        let home = |global: VariableId| Register(globals_before(global.0 as usize) as u32);
        Inquiry {
            locals: locals.into_iter().map(|(local, global)| (local, home(global))).collect(),
            texts: texts.into_iter().map(|(global, text)| (home(global), text)).collect(),
            shared_globals: subject.program.variables.iter().filter(|v| v.global_default.is_some()).count(),
            result: result.map(|global| (home(global), global)),
            only_reads: !writes && !calls && !allocates,
            machine: Machine::compiled(Arc::new(program), subject.limits, Translation::Plain),
        }
    }

    /// Evaluates on a copy of the heap. The value is cut off soon after `room` bytes.
    pub fn answer(&mut self, subject: &Machine, frame: usize, room: usize, locale: Locale) -> Result<Answer, Refusal> {
        self.machine.heap = subject.heap.clone();
        let answer = self.evaluate(subject, frame).map(|value| Answer {
            value: value.map(|value| self.machine.preview(value, room, locale)),
            output: String::from_utf8_lossy(self.machine.output()).into_owned(),
        });
        self.machine.heap = super::heap::Heap::new(Limits::default().memory_bytes);
        answer
    }

    /// For a condition, in the innermost frame. It may be asked millions of times, so it borrows the heap if it can.
    pub fn holds(&mut self, subject: &mut Machine) -> Result<bool, Refusal> {
        let value = if self.only_reads {
            std::mem::swap(&mut self.machine.heap, &mut subject.heap);
            self.machine.heap.set_borrowed(true);
            let value = self.evaluate(subject, 0);
            self.machine.heap.set_borrowed(false);
            std::mem::swap(&mut self.machine.heap, &mut subject.heap);
            value
        } else {
            self.machine.heap = subject.heap.clone();
            self.evaluate(subject, 0)
        };
        Ok(value?.is_some_and(|value| value.bits != 0))
    }

    fn evaluate(&mut self, subject: &Machine, frame: usize) -> Result<Option<Value>, Refusal> {
        self.take_variables(subject, frame).map_err(Refusal::Failed)?;
        let machine = &mut self.machine;
        machine.set_step(Step::Into);
        for _ in 0..INQUIRY_STATEMENTS {
            match machine.run(&AtomicBool::new(false)) {
                _ if machine.output().len() > MAX_OUTPUT => break,
                Event::Paused | Event::Output | Event::Interrupted => {}
                Event::Input => return Err(Refusal::NeedsInput),
                Event::Failed(error) => return Err(Refusal::Failed(error)),
                Event::Finished { .. } => {
                    return Ok(self.result.map(|(register, variable)| Value {
                        bits: machine.thread.get(register),
                        ty: machine.program.variable(variable).ty,
                        stale: false,
                    }));
                }
            }
        }
        Err(Refusal::TooLong)
    }

    fn take_variables(&mut self, subject: &Machine, frame: usize) -> Result<(), Fault> {
        let machine = &mut self.machine;
        machine.thread.restart();
        machine.output().clear();
        machine.input = Input::Idle;
        let (registers, (at, base)) = (subject.thread.live_registers(), subject.frame_position(frame));
        for (global, &bits) in (0..).zip(&registers[..self.shared_globals]) {
            machine.thread.set(Register(global), bits);
        }
        for slot in subject.bytecode.slots_at(at) {
            if let Some(&(_, home)) = self.locals.iter().find(|(local, _)| *local == slot.variable) {
                machine.thread.set(home, registers[(base + slot.register.0) as usize]);
            }
        }
        for (home, text) in &self.texts {
            let text = machine.heap.new_text(text.as_bytes())?;
            machine.thread.set(*home, text);
        }
        Ok(())
    }
}

impl Machine {
    /// The locals that an expression can name in a frame, in the order of their declarations.
    pub fn scope_of_frame(&self, frame: usize) -> Vec<VariableId> {
        self.scope_at(self.frame_position(frame).0)
    }

    /// The same for the first statement that starts at a source offset or later, with its place.
    pub fn scope_of_statement_from(&self, offset: u32) -> Option<(u32, Vec<VariableId>)> {
        let later = self.bytecode.marks.iter().filter(|mark| mark.span.start >= offset);
        // A `for` pauses in two places, and its variable exists only in the last.
        let mark = later.min_by_key(|mark| (mark.span.start, std::cmp::Reverse(mark.at)))?;
        Some((mark.span.start, self.scope_at(mark.at)))
    }

    fn scope_at(&self, at: u32) -> Vec<VariableId> {
        let is_named_local = |&id: &VariableId| {
            let variable = self.program.variable(id);
            variable.name.is_some() && variable.global_default.is_none()
        };
        self.bytecode.slots_at(at).map(|slot| slot.variable).filter(is_named_local).collect()
    }
}
