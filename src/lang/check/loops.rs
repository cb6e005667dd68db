//! Loops, and whether control can get past them.

use super::Checker;
use super::control::unmarked;
use crate::diagnostic::diagnostic;
use crate::ir::{
    Block, Count, ExprId, ExprKind, Intrinsic, Loop, Operator, Statement, StatementKind, Type, VariableId,
};
use crate::lang::tree::{NodeId, NodeKind, parts};

impl Checker<'_> {
    pub(super) fn loop_statement(&mut self, node: NodeId) -> Option<Statement> {
        let (tree, kind) = (self.tree, self.tree[node].kind);
        let parts::Loop { start, condition: test, step, body } = tree.loop_parts(node);
        let body_first = kind == NodeKind::DoWhile;
        let mark = Some(if body_first { self.span(test) } else { self.header(node, step.unwrap_or(test)) });
        self.scoped(node, |this| {
            // The header is one statement with the loop, so it shares the loop's damage.
            let first = start.map(|start| this.rules.statement(this, start));
            let condition = match tree.present(test) {
                Some(test) => this.condition(test),
                None => this.constant(1, Type::BOOL, this.span(test)),
            };
            let last = step.map(|step| (step, this.rules.statement(this, step)));
            let ((body, ends), exit) = this.with_exit(false, |this| this.optional_body(body));
            let is_endless = this.expr(condition).kind == ExprKind::Integer(1);
            let never_reaches_test = body_first && !ends && !exit.continued;
            this.context.unreachable |= !exit.broken && (is_endless || never_reaches_test);

            // All the parts have been checked. One that has an error now takes the whole loop out of the program.
            let step = match last {
                Some((node, lowered)) => Some(this.step_expression(node, lowered?)?),
                None => None,
            };
            let mut block = Block::new();
            if let Some(first) = first {
                block.push(Statement { mark, ..first? });
            }
            block.push(Statement { kind: StatementKind::Loop(Loop { condition, body_first, body, step }), mark });
            this.is_valid(condition).then(|| unmarked(StatementKind::Block(block)))
        })
    }

    fn step_expression(&mut self, node: NodeId, lowered: Statement) -> Option<ExprId> {
        if let StatementKind::Evaluate(step) = lowered.kind {
            return Some(step);
        }
        self.report(diagnostic!(BadLoopStep, self.span(node)));
        None
    }

    /// Declares the variable of a `for … in`, and checks the body with it.
    fn iteration_body(&mut self, node: NodeId, ty: Type) -> Option<(VariableId, Block)> {
        let parts::ForEach { name, body, .. } = self.tree.for_each(node);
        self.scoped(node, |this| {
            let variable = this.declare(name, ty, this.variable_kind(ty));
            // Its type comes from a name that was declared twice, so it is in doubt too.
            if variable.is_some() && this.context.contested {
                let symbol = this.names.visible().next();
                this.contested.extend(symbol);
            }
            let ((body, _), _) = this.with_exit(false, |this| this.optional_body(body));
            Some((variable?, body))
        })
    }

    /// A `for … in` over the integers from `first` to `last`.
    pub fn count(&mut self, node: NodeId, first: ExprId, last: ExprId, descends: bool) -> Option<Statement> {
        let (variable, body) = self.iteration_body(node, self.conventions.integer)?;
        let mark = Some(self.header(node, self.tree.for_each(node).collection));
        let kind = StatementKind::Count(Count { variable, first, last, descends, body });
        (self.is_valid(first) && self.is_valid(last)).then_some(Statement { kind, mark })
    }

    /// A `for … in` over the elements of a sequence.
    pub fn for_each(&mut self, node: NodeId, collection: ExprId) -> Option<Statement> {
        let (ty, written) = (self.ty(collection), self.tree.for_each(node).collection);
        let (span, mark) = (self.span(written), Some(self.header(node, written)));
        let element_type = self.program.types.element(ty);
        if element_type.is_none() && ty != Type::ERROR {
            self.report(diagnostic!(NotIterable, span, ty = self.type_name(ty)));
        }
        let (variable, mut body) = self.iteration_body(node, element_type.unwrap_or(Type::ERROR))?;
        // It becomes a count over the positions, with the collection evaluated once, into a hidden variable.
        let (held, position) = (self.hidden_variable(ty), self.hidden_variable(Type::I64));
        let (sequence, index) = (self.read(held, span), self.read(position, span));
        let element = self.add(ExprKind::Element { sequence, index, wraps: false }, element_type?, span);
        let element = self.rules.for_storing(self, element);
        body.insert(0, unmarked(StatementKind::Declare(variable, element)));
        let (length, first) =
            (self.intrinsic(Intrinsic::Length, &[sequence], Type::I64, span), self.constant(0, Type::I64, span));
        let last = self.minus_one(length);
        let count = StatementKind::Count(Count { variable: position, first, last, descends: false, body });
        let block =
            vec![Statement { kind: StatementKind::Declare(held, collection), mark }, Statement { kind: count, mark }];
        self.is_valid(collection).then(|| unmarked(StatementKind::Block(block)))
    }

    pub fn minus_one(&mut self, value: ExprId) -> ExprId {
        let (ty, span) = (self.ty(value), self.expr(value).span);
        let one = self.constant(1, ty, span);
        self.arithmetic(Operator::Subtract, (value, one), ty, span)
    }
}
