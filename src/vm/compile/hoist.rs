//! Loading what never changes once, before the outermost loop.

use super::Compiler;
use crate::source::Span;
use crate::vm::bytecode::Constant;
use crate::vm::instruction::Instruction::{self, GetGlobal, Load};
use crate::vm::instruction::{Global, Register};

/// Each costs a register and a load whenever the loop starts.
const MAX_INVARIANTS: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Invariant {
    Constant(u64),
    Global(Global),
}

#[derive(Default)]
pub enum Invariants {
    #[default]
    OutsideLoops,
    /// The loop is being compiled for the first time, only to learn what it needs.
    Wanted(Vec<Invariant>),
    Loaded(Vec<(Invariant, Register)>),
}

impl Invariant {
    fn load(self, to: Register) -> Instruction {
        match self {
            Invariant::Constant(value) => Load { to, value },
            Invariant::Global(global) => GetGlobal { to, global },
        }
    }
}

impl Compiler<'_> {
    /// Compiles an outermost loop twice: to learn its invariants, and then with them in registers. Inner loops share
    /// these, so nesting does not multiply the work.
    pub(super) fn with_hoisted_invariants(&mut self, span: Span, compile_loop: impl Fn(&mut Self)) {
        if !self.optimise || !matches!(self.frame.invariants, Invariants::OutsideLoops) {
            return compile_loop(self);
        }
        let out = &self.bytecode;
        let (code, calls, marks, slots) = (out.code.len(), out.library_calls.len(), out.marks.len(), out.slots.len());
        self.frame.invariants = Invariants::Wanted(Vec::new());
        compile_loop(self);
        let Invariants::Wanted(wanted) = std::mem::take(&mut self.frame.invariants) else { return };
        if wanted.is_empty() {
            return;
        }
        // The first attempt is thrown away. Its labels stay behind, unused.
        self.bytecode.code.truncate(code);
        self.bytecode.spans.truncate(code);
        self.bytecode.library_calls.truncate(calls);
        self.bytecode.marks.truncate(marks);
        self.bytecode.slots.truncate(slots);
        self.scope(|this| {
            let loaded: Vec<_> = wanted.into_iter().map(|invariant| (invariant, this.variable_register())).collect();
            for &(invariant, to) in &loaded {
                this.emit(invariant.load(to), span);
            }
            let start = this.here();
            this.frame.invariants = Invariants::Loaded(loaded.clone());
            compile_loop(this);
            for (invariant, register) in loaded {
                if let Invariant::Constant(bits) = invariant {
                    this.bytecode.constants.push(Constant { register, bits, live: start..this.here() });
                }
            }
        });
        self.frame.invariants = Invariants::OutsideLoops;
    }

    /// A register that holds a value which cannot change while this function runs.
    pub(super) fn invariant(&mut self, invariant: Invariant, span: Span) -> Register {
        match &mut self.frame.invariants {
            Invariants::Wanted(wanted) if wanted.len() < MAX_INVARIANTS && !wanted.contains(&invariant) => {
                wanted.push(invariant);
            }
            Invariants::Loaded(loaded) => {
                if let Some(&(_, register)) = loaded.iter().find(|(known, _)| *known == invariant) {
                    return register;
                }
            }
            _ => {}
        }
        let to = self.temporary();
        self.emit(invariant.load(to), span);
        to
    }
}
