//! Statements other than loops.

use super::Compiler;
use super::loops::Exits;
use crate::ir::{Arm, Block, ExprId, Statement, StatementKind, Traits, VariableId, deeper};
use crate::source::Span;
use crate::vm::bytecode::Finding;
use crate::vm::instruction::Instruction::{Jump, Load, Move, Return};
use crate::vm::instruction::{Register, Target};

impl<'a> Compiler<'a> {
    pub(super) fn block(&mut self, block: &'a Block) {
        deeper(|| {
            self.scope(|this| {
                for statement in block {
                    this.statement(statement);
                }
            })
        });
    }

    pub(super) fn statement(&mut self, statement: &'a Statement) {
        let (mark, start) = (statement.mark, self.here());
        let span = mark.unwrap_or_default();
        // A loop marks itself, after what is hoisted out of it.
        if !matches!(statement.kind, StatementKind::Loop(_) | StatementKind::Count(_)) {
            self.mark(mark);
        }
        match &statement.kind {
            StatementKind::Evaluate(value) => self.effect(*value),
            StatementKind::Declare(variable, value) => self.declare(*variable, *value),
            StatementKind::Print(texts) => self.with_temporaries(|this| this.print(*texts)),
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { arms, otherwise } => self.conditional(arms, otherwise),
            StatementKind::Switch { cases, default, retest } => self.switch(cases, default, *retest),
            StatementKind::Loop(repeat) => self.with_hoisted_invariants(span, |this| this.repeat(repeat, mark)),
            StatementKind::Count(count) => self.with_hoisted_invariants(span, |this| this.count(count, mark)),
            StatementKind::Break => self.leave(span, |exits| Some(exits.end)),
            StatementKind::Continue => self.leave(span, |exits| exits.next),
            StatementKind::Return(None) => self.return_nothing(span),
            StatementKind::Return(Some(value)) => self.with_temporaries(|this| {
                let from = this.operand(*value, Traits::default());
                this.milestone(mark, Finding::Returning(from, this.expr(*value).ty));
                this.emit(Return { from }, span);
            }),
            StatementKind::TailCall(function, arguments, span) => self.tail_call(*function, *arguments, *span),
        }
        if matches!(statement.kind, StatementKind::Evaluate(_) | StatementKind::Declare(..) | StatementKind::Print(_)) {
            self.milestone(mark, Finding::Done);
        }
        if mark.is_some() && self.here() == start {
            // The debugger needs an instruction to pause at, even for `x = x`.
            self.emit(Move { to: Register(0), from: Register(0) }, span);
        }
    }

    pub(super) fn return_nothing(&mut self, span: Span) {
        self.with_temporaries(|this| {
            let from = this.temporary();
            // The top level's result is the program's. No caller reads a function's.
            if this.frame.is_top_level {
                this.emit(Load { to: from, value: 0 }, span);
            }
            this.emit(Return { from }, span);
        });
    }

    fn declare(&mut self, id: VariableId, value: ExprId) {
        let span = self.expr(value).span;
        if self.program.variable(id).global_default.is_some() {
            self.with_temporaries(|this| {
                let place = this.variable_place(id, span);
                this.store_value(place, value, span);
            });
        } else {
            self.with_temporaries(|this| {
                // The first free register, which becomes the variable's just below.
                let to = this.temporary();
                this.value_into(value, to);
            });
            self.homes[id.0 as usize] = self.variable_register();
            self.box_if_referenced(id, span);
        }
        self.open_slot(id);
    }

    fn leave(&mut self, span: Span, exit: fn(&Exits) -> Option<Target>) {
        let target = self.frame.exits.iter().rev().find_map(exit).expect("the checker requires a loop");
        self.emit(Jump { target }, span);
    }

    fn jump_from_end_of(&mut self, arm: &Arm, target: Target) {
        use StatementKind::{Break, Continue, Return, TailCall};
        if !matches!(arm.body.last().map(|last| &last.kind), Some(Break | Continue | Return(_) | TailCall(..))) {
            self.emit(Jump { target }, self.expr(arm.condition).span);
        }
    }

    fn conditional(&mut self, arms: &'a [Arm], otherwise: &'a Block) {
        let end = self.label();
        for (index, arm) in arms.iter().enumerate() {
            let next = self.label();
            self.mark(arm.mark);
            self.test(arm.condition, false, next);
            self.block(&arm.body);
            if index + 1 < arms.len() || !otherwise.is_empty() {
                self.jump_from_end_of(arm, end);
            }
            self.bind(next);
        }
        self.block(otherwise);
        self.bind(end);
    }

    fn switch(&mut self, cases: &'a [Arm], default: &'a Block, retest: bool) {
        let (end, unmatched) = (self.label(), self.label());
        self.frame.exits.push(Exits { end, next: None });
        if retest {
            for case in cases {
                self.conditional(std::slice::from_ref(case), const { &Vec::new() });
            }
        } else if let Some(last) = cases.last() {
            // All the tests come first, so that each body falls through to the next.
            let starts: Vec<Target> = cases.iter().map(|_| self.label()).collect();
            for (case, &start) in cases.iter().zip(&starts) {
                self.test(case.condition, true, start);
            }
            self.emit(Jump { target: unmatched }, self.expr(last.condition).span);
            for (case, start) in cases.iter().zip(starts) {
                self.bind(start);
                self.block(&case.body);
            }
            self.jump_from_end_of(last, end);
        }
        self.bind(unmatched);
        self.block(default);
        self.frame.exits.pop();
        self.bind(end);
    }
}
