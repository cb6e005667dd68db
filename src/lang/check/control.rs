//! Branches and jumps, and whether control can get past them.

use super::Checker;
use crate::diagnostic::diagnostic;
use crate::ir::{Arm, Block, ExprId, Statement, StatementKind, Type, VariableId};
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::Msg;
use crate::source::Span;

/// A loop or a switch that is being checked.
#[derive(Clone, Copy, Default)]
pub struct Exit {
    is_switch: bool,
    /// Whether a `break`, or a `continue`, of it can be reached.
    pub broken: bool,
    pub continued: bool,
}

pub fn unmarked(kind: StatementKind) -> Statement {
    Statement { kind, mark: None }
}

impl Checker<'_> {
    /// From a statement's start to the end of one of its parts: what the debugger marks for a branch or a loop.
    pub(super) fn header(&self, node: NodeId, last_part: NodeId) -> Span {
        self.tree[node].token_span.to(self.span(last_part))
    }

    /// Checks a body that may or may not run. Gives it, and whether control can leave by its end.
    pub(super) fn optional_body(&mut self, node: NodeId) -> (Block, bool) {
        let before = self.context.unreachable;
        let body = self.block(node);
        (body, !std::mem::replace(&mut self.context.unreachable, before))
    }

    pub(super) fn with_exit<T>(&mut self, is_switch: bool, work: impl FnOnce(&mut Self) -> T) -> (T, Exit) {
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
}
