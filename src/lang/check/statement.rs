//! Blocks, declarations and the statements that do not branch.

use super::Checker;
use crate::diagnostic::diagnostic;
use crate::ir::{Block, ExprId, ExprKind, Statement, StatementKind, Type, deeper};
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::Msg;

impl Checker<'_> {
    pub fn block(&mut self, node: NodeId) -> Block {
        self.scoped(node, |this| this.statements(node))
    }

    /// The children of a node as statements of the current scope.
    pub(super) fn statements(&mut self, node: NodeId) -> Block {
        let (tree, outer_functions) = (self.tree, self.hoist_functions(node));
        let mut block = Block::with_capacity(tree.children(node).len());
        // The statement just before, if it is what made this one unreachable.
        let mut jump: Option<NodeId> = None;
        // The statement just before is a call that was left out for an error, with a brace right after it.
        let mut follows_wrong_call = false;
        for &child in tree.children(node) {
            // A `break` after `return` in a `case` is a habit that no teacher marks.
            if let Some(jump) = jump.filter(|_| !matches!(tree[child].kind, NodeKind::Break | NodeKind::Function))
                && !self.context.orphaned
                && !self.is_garbled(self.span(node))
            {
                let warning = diagnostic!(Unreachable, self.span(child), keyword = self.word(jump));
                self.diagnostics.push(warning.with_label(self.span(jump), Msg::LabelLeavesHere));
            }
            let was_reachable = !self.context.unreachable;
            let statement = self.statement(child);
            // Without a `while`, `while (c) {…}` reads as a call and a block, which must not run once in its place.
            let is_its_body = follows_wrong_call && tree[child].kind == NodeKind::Block;
            follows_wrong_call = statement.is_none()
                && tree[child].kind == NodeKind::Call
                && self.text[self.span(child).end as usize..].trim_start().starts_with('{');
            block.append(&mut self.preceding);
            block.extend(statement.filter(|_| !is_its_body));
            let is_jump = matches!(tree[child].kind, NodeKind::Return | NodeKind::Break | NodeKind::Continue);
            jump = (is_jump && was_reachable && self.context.unreachable).then_some(child);
        }
        self.functions.return_to(outer_functions);
        block
    }

    pub fn statement(&mut self, node: NodeId) -> Option<Statement> {
        deeper(|| self.in_statement(node, |this| this.rules.statement(this, node)))
    }

    /// Puts statements just before the one being checked, in the same block.
    pub fn precede_with(&mut self, statements: Block) {
        self.preceding = statements;
    }

    pub fn common_statement(&mut self, node: NodeId) -> Option<Statement> {
        let span = self.span(node);
        match self.tree[node].kind {
            NodeKind::Block => Some(Statement { kind: StatementKind::Block(self.block(node)), mark: None }),
            NodeKind::Declaration => self.declaration(node),
            NodeKind::Declarations => {
                // Only syntax errors make these, so the program will not run.
                for &part in self.tree.children(node) {
                    if self.context.muted {
                        self.rules.statement(self, part)
                    } else {
                        self.statement(part)
                    };
                }
                None
            }
            NodeKind::Unreadable => {
                let orphaned = std::mem::replace(&mut self.context.orphaned, true);
                for &block in self.tree.children(node) {
                    self.block(block);
                }
                self.context.orphaned = orphaned;
                None
            }
            // A function was declared when its block began, and its body is checked last.
            NodeKind::Function | NodeKind::Absent => None,
            NodeKind::If => self.if_statement(node),
            NodeKind::While | NodeKind::DoWhile | NodeKind::For => self.loop_statement(node),
            NodeKind::Break | NodeKind::Continue => self.jump(node),
            NodeKind::Return => {
                let statement = self.return_statement(node);
                self.context.skips_return |= statement.is_none();
                statement
            }
            NodeKind::Call if self.is_printing(node) => self.print(node),
            _ => {
                let value = self.expression(node, None);
                self.evaluate(value, span)
            }
        }
    }

    pub fn common_initialise(&mut self, ty_node: NodeId, value: Option<NodeId>) -> (Type, ExprId) {
        let ty = self.value_type(ty_node);
        let value = match value {
            Some(value) => self.value_as(value, ty),
            None => self.rules.default_value(self, ty, self.span(ty_node)),
        };
        (ty, value)
    }

    fn declaration(&mut self, node: NodeId) -> Option<Statement> {
        let parts::Declaration { ty, value, .. } = self.tree.declaration(node);
        let (ty, value) = self.rules.initialise(self, ty, value);
        self.declaration_of(node, ty, value)
    }

    /// Declares a variable whose type and first value have been checked.
    pub fn declaration_of(&mut self, node: NodeId, ty: Type, mut value: ExprId) -> Option<Statement> {
        let (name, span) = (self.tree.declaration(node).name, self.span(node));
        // What was read of a damaged declaration may not be its real type.
        let is_doubtful = self.tree[node].damaged && !self.is_valid(value);
        let ty = if is_doubtful && self.ty(value) != ty { Type::ERROR } else { ty };
        let variable = self.declare(name, ty, self.variable_kind(ty))?;
        // With `--keep-going`, later statements still need the variable.
        if !self.is_valid(value) {
            value = self.rules.default_value(self, ty, span);
        }
        self.is_valid(value).then_some(Statement { kind: StatementKind::Declare(variable, value), mark: Some(span) })
    }

    fn return_statement(&mut self, node: NodeId) -> Option<Statement> {
        let (value, span) = (self.tree.returned_value(node), self.span(node));
        let Some(function) = self.context.function else {
            if let Some(value) = value {
                self.expression(value, None);
            }
            self.report(diagnostic!(ReturnOutsideFunction, self.tree[node].token_span));
            return None;
        };
        self.context.unreachable = true;
        let (name, result) = (self.functions.signature(function).name, self.functions.signature(function).result);
        let error = match (value, result) {
            (None, Type::VOID) => return Some(Statement { kind: StatementKind::Return(None), mark: Some(span) }),
            (None, Type::ERROR) => return None,
            (None, _) => diagnostic!(ReturnNeedsValue, span, name = self.source(name), ty = self.type_name(result)),
            (Some(value), Type::VOID) => {
                self.expression(value, Some(Type::ERROR));
                diagnostic!(ReturnWithValue, self.span(value), name = self.source(name))
            }
            (Some(value), _) => {
                let value = self.value_as(value, result);
                return self
                    .is_valid(value)
                    .then(|| Statement { kind: self.return_or_tail_call(value), mark: Some(span) });
            }
        };
        self.report(error.with_label(name, Msg::LabelDeclaredHere));
        None
    }

    fn return_or_tail_call(&self, value: ExprId) -> StatementKind {
        match self.expr(value).kind {
            ExprKind::Call(function, arguments) if self.conventions.tail_calls => {
                StatementKind::TailCall(function, arguments, self.expr(value).span)
            }
            _ => StatementKind::Return(Some(value)),
        }
    }
}
