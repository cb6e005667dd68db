//! Loops. The test stands at the bottom, so that a round takes one jump.

use super::Compiler;
use crate::ir::{Block, Comparison, Count, ExprId, ExprKind, Loop, Operator, Traits, Type};
use crate::source::Span;
use crate::vm::bytecode::Finding;
use crate::vm::instruction::Instruction::*;
use crate::vm::instruction::{Counter, Register, Target};

/// Where `break` and `continue` go.
pub struct Exits {
    pub end: Target,
    /// A switch has none: `continue` belongs to the loop around it.
    pub next: Option<Target>,
}

impl<'a> Compiler<'a> {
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
        let Some(limit) = self.invariant_limit(repeat) else { return self.rounds(repeat, mark) };
        self.scope(|this| {
            let register = this.variable_register();
            this.value_into(limit, register);
            this.frame.loop_limits.push((limit, register));
            this.rounds(repeat, mark);
            this.frame.loop_limits.pop();
        });
    }

    /// The right side of a condition such as `i < length(v) - 1`, if it is worth computing once and can be.
    fn invariant_limit(&self, repeat: &Loop) -> Option<ExprId> {
        let ExprKind::Compare(_, left, limit) = self.expr(repeat.condition).kind else { return None };
        let is_ready = self.register_of(limit).is_some() || self.constant(limit).is_some();
        // Computing the limit may fail, so it must be the first thing that the loop would do anyway.
        let is_first = self.register_of(self.without_free_conversions(left)).is_some() && !repeat.body_first;
        (self.optimise && is_first && !is_ready && self.facts.is_loop_invariant(limit, repeat)).then_some(limit)
    }

    fn rounds(&mut self, repeat: &'a Loop, mark: Option<Span>) {
        let (start, end) = (self.label(), self.label());
        if !repeat.body_first {
            self.test(repeat.condition, false, end);
        }
        self.bind(start);
        self.loop_body(&repeat.body, end);
        self.mark(mark);
        if !self.fused_step(repeat, start) {
            if let Some(step) = repeat.step {
                self.effect(step);
                self.milestone(Some(self.expr(step).span), Finding::Done);
            }
            self.test(repeat.condition, true, start);
        }
        self.bind(end);
    }

    fn has_just_marked(&self, mark: Option<Span>) -> bool {
        self.bytecode.marks.last().map(|last| last.span) == mark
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
        let is_computed = self.frame.loop_limits.last().is_some_and(|&(computed, _)| computed == limit);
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
            // The first three are a `Counter`. The variable is a copy, so assigning to it does not change the rounds.
            let [counter, last, step, variable] = [(); 4].map(|()| this.variable_register());
            this.value_into(count.first, counter);
            this.value_into(count.last, last);
            this.emit(Load { to: step, value: 1 }, span);
            this.emit(JumpLessEqual { a: counter, b: last, target: entry }, span);
            this.emit(
                if count.descends { Load { to: step, value: -1_i64 as u64 } } else { Jump { target: end } },
                span,
            );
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
