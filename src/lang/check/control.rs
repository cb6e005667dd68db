//! Branches and loops, and whether control can get past them.

use super::Checker;
use crate::diagnostic::diagnostic;
use crate::ir::{
    Arm, Block, Count, ExprId, ExprKind, Intrinsic, Loop, Operator, Statement, StatementKind, Type, VariableId,
};
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::Msg;
use crate::source::Span;

/// A loop or a switch that is being checked.
#[derive(Clone, Copy, Default)]
pub struct Exit {
    is_switch: bool,
    broken: bool,
    continued: bool,
}

fn unmarked(kind: StatementKind) -> Statement {
    Statement { kind, mark: None }
}

impl Checker<'_> {
    /// From a statement's start to the end of one of its parts: what the debugger marks for a branch or a loop.
    fn header(&self, node: NodeId, last_part: NodeId) -> Span {
        self.tree[node].token_span.to(self.span(last_part))
    }

    /// Checks a body that may or may not run. Gives it, and whether control can leave by its end.
    fn optional_body(&mut self, node: NodeId) -> (Block, bool) {
        let before = self.context.unreachable;
        let body = self.block(node);
        (body, !std::mem::replace(&mut self.context.unreachable, before))
    }

    fn with_exit<T>(&mut self, is_switch: bool, work: impl FnOnce(&mut Self) -> T) -> (T, Exit) {
        self.context.exits.push(Exit { is_switch, ..Exit::default() });
        (work(self), self.context.exits.pop().unwrap_or_default())
    }

    pub(super) fn if_statement(&mut self, node: NodeId) -> Option<Statement> {
        let (mut arms, mut otherwise) = (Vec::with_capacity(1), Block::new());
        let (mut falls_out, mut has_else, mut is_valid) = (false, false, true);
        for part in self.tree.if_chain(node) {
            let parts::Branch { test, body } = self.tree.branch(part)?;
            has_else = test.is_none();
            let condition = test.map(|test| (self.condition(test), self.header(part, test)));
            let (body, ends) = self.optional_body(body);
            falls_out |= ends;
            // With `--keep-going`, the chain stops where it can no longer be decided.
            is_valid &= condition.is_none_or(|(condition, _)| self.is_valid(condition));
            match condition {
                _ if !is_valid => {}
                Some((condition, header)) => arms.push(Arm { condition, body, mark: Some(header) }),
                None => otherwise = body,
            }
        }
        self.context.unreachable |= has_else && !falls_out;
        Some(unmarked(StatementKind::If { arms, otherwise }))
    }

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

    pub(super) fn jump(&mut self, node: NodeId) -> Option<Statement> {
        let (is_break, span) = (self.tree[node].kind == NodeKind::Break, self.span(node));
        let Some(exit) = self.context.exits.iter_mut().rev().find(|exit| is_break || !exit.is_switch) else {
            self.report(diagnostic!(JumpOutsideLoop, span, keyword = self.word(node)));
            return None;
        };
        if !self.context.unreachable {
            exit.broken |= is_break;
            exit.continued |= !is_break;
        }
        self.context.unreachable = true;
        Some(Statement {
            kind: if is_break { StatementKind::Break } else { StatementKind::Continue },
            mark: Some(span),
        })
    }

    /// `retest` is as in [`StatementKind::Switch`].
    pub fn switch(&mut self, node: NodeId, retest: bool) -> Option<Statement> {
        let parts::Switch { subject: subject_node, clauses } = self.tree.switch(node);
        let subject = self.value(subject_node);
        let variable = self.hidden_variable(self.ty(subject));
        let (mut cases, mut default) = (Vec::new(), None::<(Block, bool, Span)>);
        let mut last_case_ends = false;
        let ((), exit) = self.with_exit(true, |this| {
            for &clause in clauses {
                let keyword = this.tree[clause].token_span;
                match this.tree.branch(clause) {
                    Some(parts::Branch { test: Some(value), body }) => {
                        let condition = this.in_statement(clause, |this| this.case_test(variable, value));
                        let (body, ends) = this.optional_body(body);
                        last_case_ends = ends;
                        if this.is_valid(condition) {
                            cases.push(Arm { condition, body, mark: None });
                        }
                    }
                    Some(parts::Branch { test: None, body }) => {
                        let (body, ends) = this.optional_body(body);
                        match &default {
                            Some((.., first)) => {
                                this.report(diagnostic!(SecondDefault, keyword).with_label(*first, Msg::LabelFirstOne))
                            }
                            None => default = Some((body, ends, keyword)),
                        }
                    }
                    None => {}
                }
            }
        });
        // With no `default`, a value that matches no case gets past the switch.
        let (default, default_ends, _) = default.unwrap_or((Block::new(), true, Span::default()));
        self.context.unreachable |= !exit.broken && !default_ends && (retest || !last_case_ends);
        let declare =
            Statement { kind: StatementKind::Declare(variable, subject), mark: Some(self.header(node, subject_node)) };
        let block = vec![declare, unmarked(StatementKind::Switch { cases, default, retest })];
        self.is_valid(subject).then(|| unmarked(StatementKind::Block(block)))
    }

    fn case_test(&mut self, subject: VariableId, node: NodeId) -> ExprId {
        let span = self.span(node);
        let (subject, value) = (self.read(subject, span), self.value(node));
        let [wanted, found] = [subject, value].map(|side| self.ty(side));
        if wanted == Type::ERROR || found == Type::ERROR {
            return self.invalid(Type::ERROR, span);
        }
        self.rules.binary(self, Tok::Equal, subject, value, span).unwrap_or_else(|| {
            self.fail(diagnostic!(CaseMismatch, span, wanted = self.type_name(wanted), found = self.type_name(found)))
        })
    }

    /// Declares the variable of a `for … in`, and checks the body with it.
    fn iteration_body(&mut self, node: NodeId, ty: Type) -> Option<(VariableId, Block)> {
        let parts::ForEach { name, body, .. } = self.tree.for_each(node);
        self.scoped(node, |this| {
            let variable = this.declare(name, ty, this.variable_kind(ty));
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
