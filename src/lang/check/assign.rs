//! Assignments, increments and the places they write to.

use super::Checker;
use crate::diagnostic::diagnostic;
use crate::ir::{ExprId, ExprKind, Type};
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::source::Span;

impl Checker<'_> {
    pub fn is_place(&self, id: ExprId) -> bool {
        use ExprKind::*;
        matches!(self.expr(id).kind, Variable(_) | Element { .. } | Field { .. } | Pointee(_))
    }

    /// `None` if it is no place. A container is already reached through a reference.
    pub fn reference_to_place(&mut self, place: ExprId) -> Option<ExprId> {
        let expr = self.expr(place);
        if !self.is_place(place) || self.program.types.is_container(expr.ty) {
            return self.is_place(place).then_some(place);
        }
        if let ExprKind::Variable(variable) = expr.kind {
            self.program.variables[variable.0 as usize].referenced = true;
        }
        Some(self.add(ExprKind::Reference(place), expr.ty, expr.span))
    }

    /// The left side of an assignment.
    pub fn target(&mut self, node: NodeId) -> ExprId {
        let target = self.value(node);
        self.require_place(target, self.span(node))
    }

    pub fn require_place(&mut self, target: ExprId, span: Span) -> ExprId {
        if self.is_place(target) || !self.is_valid(target) {
            target
        } else {
            self.fail(diagnostic!(NotAssignable, span))
        }
    }

    pub fn assign(&mut self, target: ExprId, value: ExprId, gives_old: bool, span: Span) -> ExprId {
        self.add(ExprKind::Assign { target, value, gives_old }, self.ty(target), span)
    }

    /// What a place holds, for use in the value assigned to it.
    pub fn previous(&mut self, target: ExprId) -> ExprId {
        match self.expr(target).kind {
            ExprKind::Variable(_) => target,
            _ => self.add(ExprKind::Previous, self.ty(target), self.expr(target).span),
        }
    }

    pub fn assignment(&mut self, node: NodeId) -> ExprId {
        let target = self.target(self.tree.assignment(node).target);
        let value = self.assigned_value(node, target);
        self.assign(target, value, false, self.span(node))
    }

    /// What an assignment, plain or like `+=`, stores in a target that has been checked.
    pub fn assigned_value(&mut self, node: NodeId, target: ExprId) -> ExprId {
        let parts::Assignment { target: target_node, value: value_node } = self.tree.assignment(node);
        let ty = self.ty(target);
        if self.tree[node].token != Tok::Update {
            let value = self.value_as(value_node, ty);
            if self.tree[target_node].kind == NodeKind::Name && ty == Type::ERROR && !self.is_variable(target_node) {
                self.assume_declared(target_node);
            }
            return value;
        }
        let operator = match self.word(node).as_bytes()[0] {
            b'+' => Tok::Plus,
            b'-' => Tok::Minus,
            b'*' => Tok::Star,
            b'/' => Tok::Slash,
            _ => Tok::Percent,
        };
        let (previous, operand) = (self.previous(target), self.value(value_node));
        let value = self.operate(node, operator, previous, operand);
        self.coerce(value, ty, self.span(node))
    }

    /// A number plus or minus one, as the `++` or `--` of `node` says.
    pub fn stepped(&mut self, node: NodeId, value: ExprId) -> ExprId {
        let ty = self.ty(value);
        if !ty.is_number() {
            return self.bad_operand(node, value);
        }
        let operator = if self.tree[node].token == Tok::Increment { Tok::Plus } else { Tok::Minus };
        let one = self.constant(1, ty, self.span(node));
        let stepped = self.operate(node, operator, value, one);
        self.convert(stepped, ty)
    }

    pub fn increment(&mut self, node: NodeId, gives_old: bool) -> ExprId {
        let target = self.target(self.tree.operand(node));
        self.increment_place(node, target, gives_old)
    }

    pub fn increment_place(&mut self, node: NodeId, target: ExprId, gives_old: bool) -> ExprId {
        let previous = self.previous(target);
        let value = self.stepped(node, previous);
        self.assign(target, value, gives_old, self.span(node))
    }
}
