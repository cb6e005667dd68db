//! Visiting everything in a block.

use super::{ExprId, ExprKind, FunctionId, Program, Statement, StatementKind};

/// What a walk meets: each expression, and the function of each tail call.
#[derive(Clone, Copy)]
pub enum Visit {
    Expression(ExprKind),
    TailCall(FunctionId),
}

impl Program {
    /// Visits some statements and some expressions and all inside them, in no particular order.
    pub fn walk(&self, block: &[Statement], expressions: &[ExprId], mut visit: impl FnMut(Visit)) {
        let mut pending = expressions.to_vec();
        self.outermost_expressions(block, &mut pending, |function| visit(Visit::TailCall(function)));
        while let Some(id) = pending.pop() {
            let kind = self.expressions[id].kind;
            visit(Visit::Expression(kind));
            self.expressions.for_each_operand(kind, |operand| pending.push(operand));
        }
    }

    /// Adds to `found` the expressions that some statements, and those inside them, evaluate directly.
    pub fn outermost_expressions(
        &self,
        block: &[Statement],
        found: &mut Vec<ExprId>,
        mut tail_call: impl FnMut(FunctionId),
    ) {
        let mut statements: Vec<&Statement> = block.iter().collect();
        while let Some(statement) = statements.pop() {
            match &statement.kind {
                StatementKind::Evaluate(value) | StatementKind::Declare(_, value) => found.push(*value),
                StatementKind::Return(value) => found.extend(value),
                StatementKind::Print(texts) => found.extend(&self.expressions[*texts]),
                StatementKind::TailCall(function, arguments, _) => {
                    tail_call(*function);
                    found.extend(&self.expressions[*arguments]);
                }
                StatementKind::Block(block) => statements.extend(block),
                StatementKind::If { arms, otherwise }
                | StatementKind::Switch { cases: arms, default: otherwise, .. } => {
                    found.extend(arms.iter().map(|arm| arm.condition));
                    statements.extend(arms.iter().flat_map(|arm| &arm.body).chain(otherwise));
                }
                StatementKind::Loop(repeat) => {
                    found.extend([repeat.condition].into_iter().chain(repeat.step));
                    statements.extend(&repeat.body);
                }
                StatementKind::Count(count) => {
                    found.extend([count.first, count.last]);
                    statements.extend(&count.body);
                }
                StatementKind::Break | StatementKind::Continue => {}
            }
        }
    }
}
