//! Handing out the registers of one function.
//!
//! They go like a stack: variables at the bottom for as long as their block lasts, and temporaries above them for as
//! long as their expression does.

use super::{Compiler, hoist, loops, place};
use crate::ir::{ExprId, VariableId};
use crate::source::Span;
use crate::vm::bytecode::Slot;
use crate::vm::instruction::Register;
use crate::vm::library::Routine;

/// What is known while compiling one function.
#[derive(Default)]
pub struct FrameState {
    pub is_top_level: bool,
    pub first_free: u32,
    /// Every register below this one holds a variable.
    pub first_temporary: u32,
    /// The most registers that were ever in use at once.
    pub size: u32,
    /// The slots of the variables in scope.
    pub open_slots: Vec<usize>,
    /// Of the enclosing loops and switches, innermost last.
    pub exits: Vec<loops::Exits>,
    pub invariants: hoist::Invariants,
    /// The limits of the loops being compiled that were computed once, before their first round.
    pub loop_limits: Vec<(ExprId, Register)>,
    /// The targets of the assignments being compiled, for `Previous`.
    pub assignment_targets: Vec<place::Place>,
}

impl Compiler<'_> {
    pub(super) fn temporary(&mut self) -> Register {
        self.frame.first_free += 1;
        self.frame.size = self.frame.size.max(self.frame.first_free);
        Register(self.frame.first_free - 1)
    }

    /// Frees the temporaries that `work` takes.
    pub(super) fn with_temporaries(&mut self, work: impl FnOnce(&mut Self)) {
        let top = self.frame.first_free;
        work(self);
        self.frame.first_free = top;
    }

    /// A register that lasts until the enclosing scope ends.
    pub(super) fn variable_register(&mut self) -> Register {
        let register = self.temporary();
        self.frame.first_temporary = self.frame.first_free;
        register
    }

    /// Frees the registers of the variables that `work` declares.
    pub(super) fn scope(&mut self, work: impl FnOnce(&mut Self)) {
        let (top, open) = (self.frame.first_free, self.frame.open_slots.len());
        work(self);
        self.close_slots(open);
        (self.frame.first_free, self.frame.first_temporary) = (top, top);
    }

    /// Lets the debugger see a variable from the next instruction on.
    pub(super) fn open_slot(&mut self, variable: VariableId) {
        self.frame.open_slots.push(self.bytecode.slots.len());
        self.bytecode.slots.push(Slot { variable, register: self.home(variable), live: self.here()..u32::MAX });
    }

    pub(super) fn close_slots(&mut self, still_open: usize) {
        let end = self.here();
        for slot in self.frame.open_slots.drain(still_open..) {
            self.bytecode.slots[slot].live.end = end;
        }
    }

    /// A variable that is passed by reference lives in the heap, where the reference can outlast its frame.
    pub(super) fn box_if_referenced(&mut self, id: VariableId, span: Span) {
        let (variable, home) = (self.program.variable(id), self.home(id));
        if variable.referenced && !variable.by_reference {
            self.emit_library(Routine::NewCell, home, &[home], (variable.ty, variable.ty), span);
        }
    }
}
