//! Loops. The test stands at the bottom, and what never changes is loaded once, before the outermost loop.

use super::Compiler;
use crate::ir::{Block, Comparison, Count, ExprId, ExprKind, Loop, Operator, Traits, Type};
use crate::source::Span;
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::{Counter, Global, Register, Target};

/// Each costs a register and a load whenever the loop starts.
const MAX_INVARIANTS: usize = 32;

/// Where `break` and `continue` go.
pub struct Exits {
    pub end: Target,
    pub next: Option<Target>,
}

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

impl<'a> Compiler<'a> {
    pub(super) fn hoisting(&mut self, span: Span, compile_loop: impl Fn(&mut Self)) {
        if !self.optimise || !matches!(self.frame.invariants, Invariants::OutsideLoops) {
            return compile_loop(self);
        }
        let out = &self.out;
        let (code, calls, marks, slots) = (out.code.len(), out.library_calls.len(), out.marks.len(), out.slots.len());
        self.frame.invariants = Invariants::Wanted(Vec::new());
        compile_loop(self);
        let Invariants::Wanted(wanted) = std::mem::take(&mut self.frame.invariants) else { return };
        if wanted.is_empty() {
            return;
        }
        self.out.code.truncate(code);
        self.out.spans.truncate(code);
        self.out.library_calls.truncate(calls);
        self.out.marks.truncate(marks);
        self.out.slots.truncate(slots);
        self.scope(|this| {
            let loaded: Vec<_> = wanted.into_iter().map(|invariant| (invariant, this.variable_register())).collect();
            for &(invariant, to) in &loaded {
                this.emit(invariant.load(to), span);
            }
            this.frame.invariants = Invariants::Loaded(loaded);
            compile_loop(this);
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

    /// Compiles the body, and leaves the place where `continue` goes as the next instruction.
    fn loop_body(&mut self, body: &'a Block, end: Target) {
        let next = self.label();
        self.frame.exits.push(Exits { end, next: Some(next) });
        self.block(body);
        self.frame.exits.pop();
        self.bind(next);
    }

    pub(super) fn repeat(&mut self, repeat: &'a Loop, mark: Option<Span>) {
        // A `for` has already paused at its first part.
        self.mark(mark.filter(|_| !repeat.body_first && !self.has_just_marked(mark)));
        let Some(limit) = self.steady_limit(repeat) else { return self.rounds(repeat, mark) };
        self.scope(|this| {
            let register = this.variable_register();
            this.value_into(limit, register);
            this.frame.limits.push((limit, register));
            this.rounds(repeat, mark);
            this.frame.limits.pop();
        });
    }

    /// The right side of a condition such as `i < length(v) - 1`, if it is worth computing once and can be.
    fn steady_limit(&self, repeat: &Loop) -> Option<ExprId> {
        let ExprKind::Compare(_, left, limit) = self.expr(repeat.condition).kind else { return None };
        let is_ready = self.register_of(limit).is_some() || self.constant(limit).is_some();
        let is_first = self.register_of(self.without_free_conversions(left)).is_some() && !repeat.body_first;
        (self.optimise && is_first && !is_ready && self.facts.is_steady(limit, repeat)).then_some(limit)
    }

    fn rounds(&mut self, repeat: &'a Loop, mark: Option<Span>) {
        let (start, end) = (self.label(), self.label());
        if !repeat.body_first {
            self.branch(repeat.condition, false, end);
        }
        self.bind(start);
        self.loop_body(&repeat.body, end);
        self.mark(mark);
        if !self.fused_step(repeat, start) {
            repeat.step.into_iter().for_each(|step| self.effect(step));
            self.branch(repeat.condition, true, start);
        }
        self.bind(end);
    }

    fn has_just_marked(&self, mark: Option<Span>) -> bool {
        self.out.marks.last().map(|last| last.span) == mark
    }

    /// `i = i + k` followed by `i < limit`, as one instruction.
    fn fused_step(&mut self, repeat: &Loop, target: Target) -> bool {
        let Some((counter, k, step)) = repeat.step.filter(|_| self.optimise).and_then(|step| self.increment(step))
        else {
            return false;
        };
        let ExprKind::Compare(comparison @ (Comparison::Less | Comparison::LessEqual), left, limit) =
            self.expr(repeat.condition).kind
        else {
            return false;
        };
        let is_computed = self.frame.limits.last().is_some_and(|&(computed, _)| computed == limit);
        let is_plain = is_computed || matches!(self.expr(limit).kind, ExprKind::Variable(_) | ExprKind::Integer(_));
        if self.register_of(left) != Some(counter) || self.register_of(limit) == Some(counter) || !is_plain {
            return false;
        }
        let (is_32, span) = (self.expr(step).ty == Type::I32, self.expr(step).span);
        self.with_temporaries(|this| {
            let limit = this.operand(limit, Traits::default());
            match comparison {
                Comparison::Less => this.emit(StepLess { counter, k, is_32, limit, target }, span),
                _ => this.emit(StepLessEqual { counter, k, is_32, limit, target }, span),
            }
        });
        true
    }

    /// Recognises the addition of a small positive constant to an integer in a register.
    fn increment(&self, step: ExprId) -> Option<(Register, i8, ExprId)> {
        let ExprKind::Assign { target, value, .. } = self.expr(step).kind else { return None };
        let ExprKind::Arithmetic(Operator::Add, left, right) = self.expr(value).kind else { return None };
        let ExprKind::Integer(k @ 1..) = self.expr(right).kind else { return None };
        let counter = self.register_of(target).filter(|&counter| self.register_of(left) == Some(counter))?;
        Some((counter, i8::try_from(k).ok()?, value))
    }

    pub(super) fn count(&mut self, count: &'a Count, mark: Option<Span>) {
        let span = mark.unwrap_or_default();
        let (entry, start, end) = (self.label(), self.label(), self.label());
        self.mark(mark.filter(|_| !self.has_just_marked(mark)));
        self.scope(|this| {
            let [counter, last, step, variable] = [(); 4].map(|()| this.variable_register());
            this.value_into(count.first, counter);
            this.value_into(count.last, last);
            this.emit(Load { to: step, value: 1 }, span);
            this.emit(JumpLessEqual { a: counter, b: last, target: entry }, span);
            this.emit(if count.descends { Load { to: step, value: u64::MAX } } else { Jump { target: end } }, span);
            this.bind(entry);
            this.emit_move(variable, counter, span);
            this.bind(start);
            this.homes[count.variable.0 as usize] = variable;
            this.box_if_referenced(count.variable, span);
            this.open_slot(count.variable);
            this.loop_body(&count.body, end);
            this.mark(mark);
            this.emit(CountNext { counter: Counter(counter.0), variable, target: start }, span);
        });
        self.bind(end);
    }
}
