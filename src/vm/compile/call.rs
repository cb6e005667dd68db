//! Calls, and printing.

use super::Compiler;
use crate::ir::{Expr, ExprId, ExprKind, ExprList, FunctionId, Intrinsic, Operator, Statement, StatementKind};
use crate::source::Span;
use crate::vm::instruction::Instruction::{Call, Clear, Load, MoveToStart, TailCall, Write};
use crate::vm::instruction::{Entry, Register, Scalar};

impl Compiler<'_> {
    /// The arguments, without the copies that the callee could not tell from the originals. Nor need a string be
    /// noted as shared if the callee extends none that it could be; if the callee keeps it, that notes it.
    fn arguments(&self, function: FunctionId, arguments: ExprList) -> Vec<ExprId> {
        let mut arguments = self.program.expressions[arguments].to_vec();
        let mut may_skip_copy = self.optimise && self.facts.leaves_arguments_alone(function);
        // From the last, because a later argument that has effects could change an earlier one.
        for argument in arguments.iter_mut().rev() {
            let expr = self.expr(*argument);
            if may_skip_copy && let ExprKind::Intrinsic(Intrinsic::Copy | Intrinsic::Share, original) = expr.kind {
                *argument = self.program.expressions[original][0];
            }
            may_skip_copy &= !expr.traits.calls && !expr.traits.writes;
        }
        arguments
    }

    /// What a function gives that the front end made up for a constant, such as a default value.
    fn constant_result(&self, function: FunctionId) -> Option<ExprId> {
        match self.program.functions[function.0 as usize].body[..] {
            [Statement { kind: StatementKind::Return(result), mark: None }] => {
                result.filter(|&result| self.constant(result).is_some())
            }
            _ => None,
        }
    }

    /// The arguments go into the top registers, where the callee's frame starts.
    pub(super) fn call_into(&mut self, function: FunctionId, arguments: ExprList, to: Register, span: Span) {
        let arguments = self.arguments(function, arguments);
        if let Some(result) = self.constant_result(function).filter(|_| self.optimise && arguments.is_empty()) {
            return self.value_into(result, to);
        }
        // A destination that is the top temporary can start the frame, which keeps deep recursion small.
        let first =
            if to.0 >= self.frame.first_temporary && to.0 + 1 == self.frame.first_free { to } else { self.temporary() };
        self.arguments_from(function, first, &arguments);
        self.emit(Call { entry: Entry(function.0), arguments: first, to }, span);
    }

    /// `first` is the top register, and the other arguments take those after it.
    fn arguments_from(&mut self, function: FunctionId, first: Register, arguments: &[ExprId]) {
        let is_calm = |&argument: &ExprId| !self.expr(argument).traits.calls && !self.expr(argument).traits.writes;
        let lists_last = self.optimise && self.facts.keeps_list_items(function) && arguments.iter().all(is_calm);
        for (index, &argument) in arguments.iter().enumerate() {
            let register = if index == 0 { first } else { self.temporary() };
            let Expr { kind, span, .. } = *self.expr(argument);
            if let ExprKind::Defaults { call, given, missing } = kind
                && let ExprKind::Call(filler, _) = self.expr(call).kind
            {
                // The filler's frame lies over these arguments.
                self.frame.first_free += missing - 1;
                self.fillers.push(filler);
                self.emit(Clear { from: register, count: missing }, span);
                self.emit(Load { to: Register(self.frame.first_free - 1), value: given.into() }, span);
                self.with_temporaries(|this| {
                    let unused = this.temporary();
                    this.emit(
                        Call { entry: Entry(filler.0), arguments: Register(register.0 - given), to: unused },
                        span,
                    );
                });
            } else if let (ExprKind::Reference(target), true) = (kind, lists_last) {
                self.with_temporaries(|this| this.reference_into(target, register, false));
            } else {
                self.value_into(argument, register);
            }
        }
    }

    /// The arguments replace this frame's first registers, once all of them are known.
    pub(super) fn tail_call(&mut self, function: FunctionId, arguments: ExprList, span: Span) {
        let arguments = self.arguments(function, arguments);
        if arguments.iter().any(|&argument| matches!(self.expr(argument).kind, ExprKind::Defaults { .. })) {
            return self.with_temporaries(|this| {
                let from = this.temporary();
                this.arguments_from(function, from, &arguments);
                this.emit(MoveToStart { from, count: this.frame.first_free - from.0 }, span);
                this.emit(TailCall { entry: Entry(function.0) }, span);
            });
        }
        let none_assigns = self.optimise && arguments.iter().all(|&argument| !self.expr(argument).traits.writes);
        self.with_temporaries(|this| {
            let mut moves = Vec::new();
            for (to, argument) in (0..).map(Register).zip(arguments) {
                let from = this.temporary();
                // A parameter that is passed on in its own position is already where it belongs.
                if !none_assigns || this.register_of(argument) != Some(to) {
                    this.value_into(argument, from);
                    moves.push((to, from));
                }
            }
            for (to, from) in moves {
                this.emit_move(to, from, span);
            }
            this.emit(TailCall { entry: Entry(function.0) }, span);
        });
    }

    /// Writes the pieces of a joined text one by one, instead of building it.
    pub(super) fn print(&mut self, texts: ExprList) {
        let (pieces, scalars) = self.pieces_of(&self.program.expressions[texts]);
        for (index, from) in self.operands(&pieces).into_iter().enumerate() {
            let write = Write { from, scalar: scalars[index], last: index + 1 == pieces.len() };
            self.emit(write, self.expr(pieces[index]).span);
        }
    }

    /// What some texts are joined from, and how each piece is written.
    pub(super) fn pieces_of(&self, texts: &[ExprId]) -> (Vec<ExprId>, Vec<Scalar>) {
        let mut pending: Vec<ExprId> = texts.iter().rev().copied().collect();
        let (mut pieces, mut scalars) = (Vec::new(), Vec::new());
        while let Some(text) = pending.pop() {
            match self.expr(text).kind {
                ExprKind::Arithmetic(Operator::Add, left, right) if self.optimise => pending.extend([right, left]),
                _ => {
                    let (piece, scalar) = self.text_piece(text);
                    pieces.push(piece);
                    scalars.push(scalar);
                }
            }
        }
        (pieces, scalars)
    }
}
