//! Adding instructions, labels and the debugger's marks to the code.

use super::Compiler;
use crate::ir::Type;
use crate::source::Span;
use crate::vm::bytecode::{LibraryCall, Mark};
use crate::vm::instruction::{Instruction, Register, Target};
use crate::vm::library::Routine;

impl Compiler<'_> {
    pub(super) fn here(&self) -> u32 {
        self.bytecode.code.len() as u32
    }

    pub(super) fn emit(&mut self, instruction: Instruction, span: Span) {
        self.bytecode.code.push(instruction);
        self.bytecode.spans.push(span);
    }

    pub(super) fn emit_move(&mut self, to: Register, from: Register, span: Span) {
        if to != from {
            self.emit(Instruction::Move { to, from }, span);
        }
    }

    /// `types` are those of the first argument and of the result.
    pub(super) fn emit_library(
        &mut self,
        routine: Routine,
        to: Register,
        given: &[Register],
        types: (Type, Type),
        span: Span,
    ) {
        let arguments = std::array::from_fn(|index| given.get(index).copied().unwrap_or(to));
        let call = self.bytecode.library_calls.len() as u32;
        let (given, (subject, result)) = (given.len() as u8, types);
        self.bytecode.library_calls.push(LibraryCall { routine, to, arguments, given, subject, result });
        self.emit(Instruction::Library { call }, span);
    }

    /// A place to jump to, which `bind` fixes later.
    pub(super) fn label(&mut self) -> Target {
        self.labels.push(u32::MAX);
        Target(self.labels.len() as u32 - 1)
    }

    pub(super) fn bind(&mut self, label: Target) {
        self.labels[label.0 as usize] = self.here();
    }

    /// Lets the debugger pause before the next instruction.
    pub(super) fn mark(&mut self, span: Option<Span>) {
        let (Some(span), at) = (span, self.here()) else { return };
        // Statements that start at one instruction share a pause, which the last of them takes.
        self.bytecode.marks.pop_if(|earlier| earlier.at == at);
        self.bytecode.marks.push(Mark { at, span });
    }
}
