//! Expressions live in one arena, so a long chain is neither allocated nor dropped node by node.

use std::ops::Index;

use super::{Expr, ExprId, ExprKind, ExprList, Intrinsic, Traits, Type};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Expressions {
    nodes: Vec<Expr>,
    lists: Vec<ExprId>,
}

impl Index<ExprId> for Expressions {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.nodes[id.0 as usize]
    }
}

impl Index<ExprList> for Expressions {
    type Output = [ExprId];

    fn index(&self, list: ExprList) -> &[ExprId] {
        &self.lists[list.start as usize..][..list.length as usize]
    }
}

impl Expressions {
    /// The operands must have been added already, since their traits pass to the new expression.
    pub fn add(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        let mut traits = Traits { invalid: ty == Type::ERROR, ..Traits::default() };
        match kind {
            ExprKind::Invalid => traits.invalid = true,
            ExprKind::Assign { .. } | ExprKind::Activate { .. } => traits.writes = true,
            ExprKind::Call(..) | ExprKind::Intrinsic(Intrinsic::ReadLine, _) => traits.calls = true,
            ExprKind::Intrinsic(intrinsic, _) => traits.writes = intrinsic.mutates(),
            _ => {}
        }
        self.for_each_operand(kind, |operand| traits = traits.merge(self[operand].traits));
        self.nodes.push(Expr { kind, ty, span, traits });
        ExprId(self.nodes.len() as u32 - 1)
    }

    pub fn list(&mut self, items: &[ExprId]) -> ExprList {
        let list = ExprList { start: self.lists.len() as u32, length: items.len() as u32 };
        self.lists.extend_from_slice(items);
        list
    }

    pub fn iter(&self) -> impl Iterator<Item = &Expr> {
        self.nodes.iter()
    }

    /// Puts something else, with no operands, in the place of each text constant that `replacement` has one for.
    pub fn replace_texts(&mut self, replacement: impl Fn(u32) -> Option<ExprKind>) {
        for node in &mut self.nodes {
            if let ExprKind::Text(index) = node.kind {
                node.kind = replacement(index).unwrap_or(node.kind);
            }
        }
    }

    /// Makes each question evaluate its prompt and then show another.
    pub(super) fn replace_prompts(&mut self, shown: ExprId) {
        for index in 0..self.nodes.len() {
            if let Expr { kind: ExprKind::Intrinsic(Intrinsic::ReadLine, prompt), span, .. } = self.nodes[index] {
                let replacement = self.add(ExprKind::Then(self[prompt][0], shown), Type::TEXT, span);
                self.lists[prompt.start as usize] = replacement;
            }
        }
    }

    /// For those added after the first so many, which come from another text.
    pub fn forget_places_from(&mut self, count: usize) {
        for node in &mut self.nodes[count..] {
            node.span = Span::default();
        }
    }

    pub fn for_each_operand(&self, kind: ExprKind, mut visit: impl FnMut(ExprId)) {
        use ExprKind::*;
        match kind {
            Invalid | Integer(_) | Float(_) | Text(_) | Variable(_) | Previous => {}
            Field { record: only, .. } | Convert { value: only, .. } | Defaults { call: only, .. } => visit(only),
            Pointee(only) | Reference(only) | Negate(only) | Not(only) => visit(only),
            Element { sequence: first, index: second, .. }
            | Activate { union: first, initial: second, .. }
            | Assign { target: first, value: second, .. }
            | Let { value: first, body: second, .. }
            | Generate { length: first, item: second }
            | Arithmetic(_, first, second)
            | Compare(_, first, second)
            | And(first, second)
            | Or(first, second)
            | Then(first, second) => {
                visit(first);
                visit(second);
            }
            Choose { condition, then, otherwise } => {
                visit(condition);
                visit(then);
                visit(otherwise);
            }
            Construct(list) | Call(_, list) | Intrinsic(_, list) => {
                for &item in &self[list] {
                    visit(item);
                }
            }
        }
    }
}
