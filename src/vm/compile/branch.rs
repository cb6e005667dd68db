//! Conditions, compiled straight to jumps.

use super::Compiler;
use crate::ir::{Comparison, ExprId, ExprKind, Traits, Type, deeper};
use crate::source::Span;
use crate::vm::instruction::Instruction::{self, *};
use crate::vm::instruction::{Register, Target};
use crate::vm::library::Routine;

impl Compiler<'_> {
    /// Jumps to `target` if the condition gives `when`, and otherwise goes on.
    pub(super) fn branch(&mut self, condition: ExprId, when: bool, target: Target) {
        if !self.observe {
            return self.branch_on_parts(condition, when, target);
        }
        self.with_temporaries(|this| {
            let value = this.operand(condition, Traits::default());
            this.jump_on(value, when, target, this.expr(condition).span);
        });
    }

    /// The same, without the condition's own value ever being in a register.
    pub(super) fn branch_on_parts(&mut self, condition: ExprId, when: bool, target: Target) {
        let expr = self.expr(condition);
        deeper(|| {
            self.with_temporaries(|this| match (expr.kind, when) {
                (ExprKind::Not(inner), _) => this.branch(inner, !when, target),
                (ExprKind::And(left, right), false) | (ExprKind::Or(left, right), true) => {
                    this.branch(left, when, target);
                    this.branch(right, when, target);
                }
                (ExprKind::And(left, right) | ExprKind::Or(left, right), _) => {
                    let decided = this.label();
                    this.branch(left, !when, decided);
                    this.branch(right, when, target);
                    this.bind(decided);
                }
                (ExprKind::Compare(comparison, left, right), _) => {
                    this.compare(comparison, (left, right), when, target, expr.span);
                }
                (ExprKind::Integer(value), _) if (value != 0) == when => this.emit(Jump { target }, expr.span),
                _ if this.fuse_flag(condition, when, target) => {}
                _ => {
                    let a = this.operand(condition, Traits::default());
                    this.jump_on(a, when, target, expr.span);
                }
            });
        });
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        (left, right): (ExprId, ExprId),
        when: bool,
        target: Target,
        span: Span,
    ) {
        let ty = self.expr(left).ty;
        // Floats do not use this: with NaN, a comparison and its negation can both be false.
        let wanted = if when { comparison } else { comparison.negated() };
        if self.immediate(left).is_some() && self.immediate(right).is_none() {
            return self.compare(comparison.mirrored(), (right, left), when, target, span);
        }
        if self.fuse_divisibility(wanted, (left, right), target, span)
            || self.fuse_spelling(wanted, (left, right), target)
        {
            return;
        }
        let a = self.operand(left, self.expr(right).traits);
        if let Some(k) = self.immediate(right) {
            return self.emit(constant_jump(wanted, a, k, target), span);
        }
        let b = self.operand(right, Traits::default());
        let jump = match ty {
            Type::F32 | Type::F64 => float_jump(comparison, a, b, when, target),
            Type::TEXT if comparison.is_equality() => JumpTextEqual { a, b, when: wanted == Comparison::Equal, target },
            Type::TEXT => {
                let order = self.temporary();
                self.emit_library(Routine::CompareTexts, order, &[a, b], (ty, Type::I64), span);
                constant_jump(wanted, order, 0, target)
            }
            _ => integer_jump(wanted, a, b, target),
        };
        self.emit(jump, span);
    }
}

fn integer_jump(comparison: Comparison, a: Register, b: Register, target: Target) -> Instruction {
    match comparison {
        Comparison::Equal => JumpEqual { a, b, target },
        Comparison::NotEqual => JumpNotEqual { a, b, target },
        Comparison::Less => JumpLess { a, b, target },
        Comparison::LessEqual => JumpLessEqual { a, b, target },
        Comparison::Greater | Comparison::GreaterEqual => integer_jump(comparison.mirrored(), b, a, target),
    }
}

fn constant_jump(comparison: Comparison, a: Register, k: i32, target: Target) -> Instruction {
    match comparison {
        Comparison::Equal => JumpEqualK { a, k, target },
        Comparison::NotEqual => JumpNotEqualK { a, k, target },
        Comparison::Less => JumpLessK { a, k, target },
        Comparison::LessEqual => JumpLessK { a, k: k + 1, target },
        Comparison::Greater => JumpGreaterEqualK { a, k: k + 1, target },
        Comparison::GreaterEqual => JumpGreaterEqualK { a, k, target },
    }
}

fn float_jump(comparison: Comparison, a: Register, b: Register, when: bool, target: Target) -> Instruction {
    match comparison {
        Comparison::Equal => JumpFloatEqual { a, b, when, target },
        Comparison::NotEqual => JumpFloatEqual { a, b, when: !when, target },
        Comparison::Less => JumpFloatLess { a, b, when, target },
        Comparison::LessEqual => JumpFloatLessEqual { a, b, when, target },
        Comparison::Greater | Comparison::GreaterEqual => float_jump(comparison.mirrored(), b, a, when, target),
    }
}
