//! The syntax tree that every parser builds, the checker reads and the reports show.
//!
//! It is one flat arena, so neither its depth nor its size needs recursion to drop or to walk.

mod kind;
pub mod parts;

pub use kind::NodeKind;

use super::token::Tok;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
    /// Its operator, keyword or only token.
    pub token: Tok,
    pub token_span: Span,
    /// A statement with a lexical or syntax error of its own, about which the checker keeps quiet.
    pub damaged: bool,
    pub height: u32,
    /// Where its children start in the tree's list. They end where the next node's start.
    first_child: u32,
}

#[derive(Clone, Debug, Default)]
pub struct SyntaxTree {
    nodes: Vec<Node>,
    children: Vec<NodeId>,
}

impl std::ops::Index<NodeId> for SyntaxTree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl SyntaxTree {
    pub fn add(&mut self, kind: NodeKind, span: Span, token: (Tok, Span), children: &[NodeId]) -> NodeId {
        let (mut height, first_child) = (0, self.children.len() as u32);
        // One by one is quicker than a copy, since most nodes have two children or none.
        for &child in children {
            height = height.max(self[child].height + 1);
            self.children.push(child);
        }
        self.nodes.push(Node { kind, span, token: token.0, token_span: token.1, damaged: false, height, first_child });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn mark_damaged(&mut self, id: NodeId) {
        self.nodes[id.0 as usize].damaged = true;
    }

    /// Children are added before their parents, so the root comes last.
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Every node, children before their parents.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        let end = self.nodes.get(id.0 as usize + 1).map_or(self.children.len(), |next| next.first_child as usize);
        &self.children[self[id].first_child as usize..end]
    }

    pub fn present(&self, id: NodeId) -> Option<NodeId> {
        (self[id].kind != NodeKind::Absent).then_some(id)
    }

    /// What is inside any number of parentheses.
    pub fn ungrouped(&self, mut id: NodeId) -> NodeId {
        while self[id].kind == NodeKind::Group {
            id = self.operand(id);
        }
        id
    }

    /// The nodes that were written, parents first, each with its depth.
    pub fn outline(&self) -> impl Iterator<Item = (NodeId, usize)> {
        let mut pending = vec![(self.root(), 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            let written = self.children(id).iter().rev().filter_map(|&child| self.present(child));
            pending.extend(written.map(|child| (child, depth + 1)));
            Some((id, depth))
        })
    }
}
