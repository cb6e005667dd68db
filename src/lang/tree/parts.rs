//! The children of a node by name. Only this file and the parsers know their order.
//!
//! Each accessor takes a node of the kind that it is named after. The parsers give a node all its children even after
//! an error, with [`NodeKind::Unreadable`] for what is missing.

use super::{NodeId, NodeKind, SyntaxTree};

/// Declares a struct of named children, and its accessor. A list after `..` takes the children that are left.
macro_rules! parts {
    ($($(#[$doc:meta])* $accessor:ident -> $name:ident { $($child:ident),* $(; ..$rest:ident)? })*) => {$(
        parts!(@declare $(#[$doc])* $name { $($child),* $(; $rest)? });

        impl SyntaxTree {
            #[inline]
            pub fn $accessor(&self, node: NodeId) -> parts!(@type $name $($rest)?) {
                let &[$($child,)* $(ref $rest @)? ..] = self.children(node) else { self.lacks_parts(node) };
                $name { $($child,)* $($rest)? }
            }
        }
    )*};
    (@declare $(#[$doc:meta])* $name:ident { $($child:ident),* }) => {
        $(#[$doc])* pub struct $name { $(pub $child: NodeId),* }
    };
    (@declare $(#[$doc:meta])* $name:ident { $($child:ident),*; $rest:ident }) => {
        $(#[$doc])* pub struct $name<'a> { $(pub $child: NodeId,)* pub $rest: &'a [NodeId] }
    };
    (@type $name:ident) => { $name };
    (@type $name:ident $rest:ident) => { $name<'_> };
}

parts! {
    /// Also of a prototype. The result and the body may be [`NodeKind::Absent`].
    function -> Function { result, name, parameters, body }
    /// A struct or a union.
    record -> Record { name; ..fields }
    switch -> Switch { subject; ..clauses }
    for_each -> ForEach { name, collection, body }
    assignment -> Assignment { target, value }
    binary -> Binary { left, right }
    conditional -> Conditional { condition, then, otherwise }
    cast -> Cast { ty, value }
    call -> Call { name; ..arguments }
    /// A field or a method call: what stands on each side of the dot, and a method's arguments.
    member -> Member { receiver, name; ..arguments }
    /// With single or double brackets.
    indexing -> Indexing { collection, index }
    slice -> Slice { collection, start, end }
    range -> Range { first, last }
    creation -> Creation { ty; ..sizes }
    input -> Input { call, ty }
}

/// Also of a parameter, whose value is its default.
pub struct Declaration {
    pub ty: NodeId,
    pub name: NodeId,
    pub value: Option<NodeId>,
}

/// One way through an `if` or a `switch`. The test is a condition or a case's value; `else` and `default` have none.
pub struct Branch {
    pub test: Option<NodeId>,
    pub body: NodeId,
}

/// A `while`, a `do … while` or a counting `for`, whose condition may be [`NodeKind::Absent`].
pub struct Loop {
    pub start: Option<NodeId>,
    pub condition: NodeId,
    pub step: Option<NodeId>,
    pub body: NodeId,
}

impl SyntaxTree {
    #[cold]
    fn lacks_parts(&self, node: NodeId) -> ! {
        unreachable!("{:?} lacks the children asked of it", self[node].kind)
    }

    #[inline]
    pub fn declaration(&self, node: NodeId) -> Declaration {
        let &[ty, name, value] = self.children(node) else { self.lacks_parts(node) };
        Declaration { ty, name, value: self.present(value) }
    }

    /// The `if` itself, then its `else if`s and its `else`.
    pub fn if_chain(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::once(node).chain(self.children(node)[2..].iter().copied())
    }

    /// `None` for a clause of a `switch` that could not be read.
    pub fn branch(&self, node: NodeId) -> Option<Branch> {
        match (self[node].kind, self.children(node)) {
            (NodeKind::If, &[test, body, ..]) | (_, &[test, body]) => Some(Branch { test: Some(test), body }),
            (_, &[body]) => Some(Branch { test: None, body }),
            _ => None,
        }
    }

    pub fn loop_parts(&self, node: NodeId) -> Loop {
        match (self[node].kind, self.children(node)) {
            (NodeKind::For, &[start, condition, step, body]) => {
                Loop { start: self.present(start), condition, step: self.present(step), body }
            }
            (NodeKind::DoWhile, &[body, condition]) | (NodeKind::While, &[condition, body]) => {
                Loop { start: None, condition, step: None, body }
            }
            _ => self.lacks_parts(node),
        }
    }

    /// The only child of parentheses, of a prefix or postfix operator, of `free` or of an entry point.
    pub fn operand(&self, node: NodeId) -> NodeId {
        self.children(node)[0]
    }

    /// The first operand of any operator, or the target of an assignment.
    pub fn left_side(&self, node: NodeId) -> Option<NodeId> {
        self.children(node).first().copied()
    }

    pub fn returned_value(&self, node: NodeId) -> Option<NodeId> {
        self.present(self.operand(node))
    }

    /// What an array type or a list type holds, or what a pointer type points to.
    pub fn inner_type(&self, node: NodeId) -> NodeId {
        self.children(node)[0]
    }

    /// The size written in a type, which only an array's can have.
    pub fn array_size(&self, node: NodeId) -> Option<NodeId> {
        self.present(*self.children(node).get(1)?)
    }

    /// The statements that were written as one, or else the statement alone.
    pub fn grouped<'a>(&'a self, statement: &'a NodeId) -> &'a [NodeId] {
        match self[*statement].kind {
            NodeKind::Declarations => self.children(*statement),
            _ => std::slice::from_ref(statement),
        }
    }
}
