//! The probes of the observed translation: a place to pause after each part of an expression.

use super::Compiler;
use crate::ir::{ExprId, ExprKind, Intrinsic, Traits, Type};
use crate::source::Span;
use crate::vm::bytecode::{Finding, Probe};
use crate::vm::instruction::Instruction::{Jump, JumpEqualK, JumpNotEqualK, Move};
use crate::vm::instruction::{Register, Target};

/// What is known of the expression being compiled.
#[derive(Default)]
pub struct Surroundings {
    /// The source of the enclosing parts, outermost first. What the front end made up inside one is no part itself.
    parts: Vec<Span>,
    /// What the enclosing assignments store to.
    pub targets: Vec<Span>,
}

impl Compiler<'_> {
    /// Whether the text spells out an expression as a part of its own, whose value is worth showing.
    fn is_part(&self, id: ExprId) -> bool {
        let (expr, around) = (self.expr(id), &self.surroundings);
        let wraps = |inner: ExprId| self.expr(inner).span == expr.span;
        let is_shown = match expr.kind {
            ExprKind::Integer(_) | ExprKind::Float(_) | ExprKind::Text(_) | ExprKind::Reference(_) => false,
            ExprKind::Construct(_) | ExprKind::Intrinsic(Intrinsic::Zero, _) => false,
            ExprKind::Convert { value, .. } => !wraps(value),
            ExprKind::Intrinsic(_, arguments) => !self.program.expressions[arguments].iter().copied().any(wraps),
            // A container's name says more than its contents.
            ExprKind::Variable(_) | ExprKind::Element { .. } | ExprKind::Field { .. } | ExprKind::Pointee(_) => {
                !self.program.types.is_container(expr.ty) || self.program.is_string(expr.ty)
            }
            _ => true,
        };
        is_shown
            && expr.ty != Type::VOID
            && expr.span.start < expr.span.end
            && around.parts.last() != Some(&expr.span)
            && around.targets.last() != Some(&expr.span)
    }

    /// Probes the register that `evaluate` leaves an expression's value in.
    pub(super) fn probed(&mut self, id: ExprId, register: Register, evaluate: impl FnOnce(&mut Self)) {
        if !self.observe || !self.is_part(id) {
            return evaluate(self);
        }
        let expr = self.expr(id);
        self.surroundings.parts.push(expr.span);
        evaluate(self);
        self.surroundings.parts.pop();
        let stored = self.surroundings.targets.last().copied().filter(|target| encloses(expr.span, *target));
        let finding = match stored {
            Some(target) => Finding::Stored(register, expr.ty, target),
            None => Finding::Value(register, expr.ty),
        };
        self.probe(expr.span, finding);
    }

    /// An operand that keeps its name, though its own parts get their values: `m[i]` in `m[i][j]`.
    pub(super) fn unprobed_operand(&mut self, id: ExprId, later: Traits) -> Register {
        self.surroundings.parts.push(self.expr(id).span);
        let register = self.operand(id, later);
        self.surroundings.parts.pop();
        register
    }

    fn probe(&mut self, span: Span, finding: Finding) {
        let nothing = Move { to: Register(0), from: Register(0) };
        let mark = self.bytecode.marks.last().copied();
        if mark.is_some_and(|mark| mark.at == self.here()) {
            // A statement's pause and a probe's are never the same one.
            self.emit(nothing, span);
        }
        let statement = mark.map(|mark| mark.span).filter(|&statement| encloses(statement, span));
        let outermost = self.surroundings.parts.first().copied().filter(|&part| encloses(part, span));
        let whole = statement.or(outermost).unwrap_or(span);
        self.bytecode.probes.push(Probe { at: self.here(), span, whole, finding });
        self.emit(nothing, span);
    }

    /// A probe that only a trace needs, for a statement that has a `mark`.
    pub(super) fn milestone(&mut self, mark: Option<Span>, finding: Finding) {
        if let Some(span) = mark.filter(|_| self.trace) {
            self.probe(span, finding);
        }
    }

    /// Like `branch`, for the condition of a statement.
    pub(super) fn test(&mut self, condition: ExprId, when: bool, target: Target) {
        if !self.observe {
            return self.branch(condition, when, target);
        }
        self.with_temporaries(|this| {
            let (a, span) = (this.unprobed_operand(condition, Traits::default()), this.expr(condition).span);
            if span.start < span.end {
                this.probe(span, Finding::Condition(a));
            }
            this.jump_on(a, when, target, span);
        });
    }

    pub(super) fn jump_on(&mut self, a: Register, when: bool, target: Target, span: Span) {
        self.emit(if when { JumpNotEqualK { a, k: 0, target } } else { JumpEqualK { a, k: 0, target } }, span);
    }

    /// `left || right` if the value that `decides` is true, and otherwise `left && right`.
    pub(super) fn shortcut_into(&mut self, (left, right): (ExprId, ExprId), decides: bool, to: Register, span: Span) {
        let (value, decided, end) = (self.temporary(), self.label(), self.label());
        self.value_into(left, value);
        self.jump_on(value, decides, decided, span);
        self.value_into(right, value);
        self.emit(Jump { target: end }, span);
        self.bind(decided);
        let skipped = self.expr(right).span;
        if skipped != span && skipped.start < skipped.end {
            self.probe(skipped, Finding::Skipped);
        }
        self.bind(end);
        self.emit(Move { to, from: value }, span);
    }
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
