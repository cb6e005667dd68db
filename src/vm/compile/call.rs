//! Calls, and printing.

use super::Compiler;
use crate::ir::{ExprId, ExprKind, ExprList, FunctionId, Operator};
use crate::source::Span;
use crate::vm::instruction::Instruction::{Call, TailCall, Write};
use crate::vm::instruction::{Entry, Register};

impl Compiler<'_> {
    /// Evaluates the arguments into the top registers, where the callee's frame starts.
    fn push_arguments(&mut self, arguments: ExprList) -> Register {
        let first = self.temporary();
        for (index, &argument) in self.program.expressions[arguments].iter().enumerate() {
            let to = if index == 0 { first } else { self.temporary() };
            self.value_into(argument, to);
        }
        first
    }

    pub(super) fn call_into(&mut self, function: FunctionId, arguments: ExprList, to: Register, span: Span) {
        // A destination that is the top temporary can start the frame, which keeps deep recursion small.
        if to.0 >= self.frame.temporaries && to.0 + 1 == self.frame.top {
            self.frame.top -= 1;
        }
        let arguments = self.push_arguments(arguments);
        self.emit(Call { entry: Entry(function.0), arguments, to }, span);
    }

    pub(super) fn tail_call(&mut self, function: FunctionId, arguments: ExprList, span: Span) {
        self.with_temporaries(|this| {
            let first = this.push_arguments(arguments);
            for index in 0..this.program.expressions[arguments].len() as u32 {
                this.emit_move(Register(index), Register(first.0 + index), span);
            }
            this.emit(TailCall { entry: Entry(function.0) }, span);
        });
    }

    /// Writes the pieces of a joined text one by one, instead of building it.
    pub(super) fn print(&mut self, texts: ExprList) {
        let mut pending: Vec<ExprId> = self.program.expressions[texts].iter().rev().copied().collect();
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
        for (index, from) in self.operands(&pieces).into_iter().enumerate() {
            let write = Write { from, scalar: scalars[index], last: index + 1 == pieces.len() };
            self.emit(write, self.expr(pieces[index]).span);
        }
    }
}
