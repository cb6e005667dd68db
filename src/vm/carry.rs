//! Handing a machine's heap and globals on to the machine of another program, as the REPL does for each entry.

use std::sync::Arc;

use super::compile::{Translation, compile};
use super::heap::Heap;
use super::inspect::Value;
use super::instruction::Register;
use super::machine::{Limits, Machine};
use crate::ir::{Program, Type};

/// What is left of a run, however it ended.
pub struct Memory {
    heap: Heap,
    globals: Vec<u64>,
    limits: Limits,
}

impl Memory {
    pub fn new(limits: Limits) -> Memory {
        Memory { heap: Heap::new(limits.memory_bytes), globals: Vec::new(), limits }
    }
}

impl Machine {
    /// A machine whose first `kept` globals are those in `memory`. The program must not give them a first value.
    pub fn carrying_on(program: Arc<Program>, memory: Memory, kept: usize) -> Machine {
        let Memory { mut heap, mut globals, limits } = memory;
        globals.truncate(kept);
        let texts = heap.begin_program(&program.texts, &globals);
        let bytecode = compile(&program, &texts, Translation::Optimised);
        let mut machine = Machine::assembled(program, bytecode, heap, limits);
        for (register, bits) in (0..).zip(globals) {
            machine.thread.set(Register(register), bits);
        }
        machine
    }

    pub fn into_memory(self) -> Memory {
        let count = self.program.variables.iter().filter(|variable| variable.global_default.is_some()).count();
        Memory { globals: self.thread.live_registers()[..count].to_vec(), heap: self.heap, limits: self.limits }
    }
}

impl Value {
    /// The result of a program whose top level returns this type.
    pub fn of_result(result: i64, ty: Type) -> Value {
        Value { bits: result as u64, ty, stale: false }
    }
}
