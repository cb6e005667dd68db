//! The syntax tree that every parser builds, the checker reads and the reports show.
//!
//! It is one flat arena, so neither its depth nor its size needs recursion to drop or to walk.

use super::token::Tok;
use crate::locale::Msg;
use crate::source::Span;

macro_rules! node_kinds {
    ($($(#[$doc:meta])* $name:ident $id:literal $title:ident,)*) => {
        /// Each comment lists the children; `?` marks one that may be [`NodeKind::Absent`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum NodeKind { $($(#[$doc])* $name,)* }

        impl NodeKind {
            /// The name that scripts see.
            pub fn id(self) -> &'static str {
                match self { $(NodeKind::$name => $id,)* }
            }

            pub fn title(self) -> Msg {
                match self { $(NodeKind::$name => Msg::$title,)* }
            }
        }
    };
}

node_kinds! {
    /// statements
    Program "program" NodeProgram,
    Block "block" NodeBlock,
    /// type, name, value?
    Declaration "declaration" NodeDeclaration,
    /// declarations that were written as one
    Declarations "declarations" NodeDeclarations,
    /// result type?, name, parameters, body?
    Function "function" NodeFunction,
    Prototype "prototype" NodePrototype,
    Parameters "parameters" NodeParameters,
    /// type, name, default?
    Parameter "parameter" NodeParameter,
    ReferenceParameter "reference_parameter" NodeReferenceParameter,
    /// name, declarations
    Struct "struct" NodeStruct,
    Union "union" NodeUnion,
    /// condition, body, else-ifs, and perhaps an else
    If "if" NodeIf,
    /// condition, body
    ElseIf "else_if" NodeElseIf,
    /// body
    Else "else" NodeElse,
    /// value, cases, and perhaps a default
    Switch "switch" NodeSwitch,
    /// value, body
    Case "case" NodeCase,
    /// body
    Default "default" NodeDefault,
    /// condition, body
    While "while" NodeWhile,
    /// body, condition
    DoWhile "do_while" NodeDoWhile,
    /// start?, condition?, step?, body
    For "for" NodeFor,
    /// name, collection, body
    ForEach "for_each" NodeForEach,
    Break "break" NodeBreak,
    Continue "continue" NodeContinue,
    /// value?
    Return "return" NodeReturn,
    /// call
    Entry "entry_point" NodeEntry,
    /// value
    Free "free" NodeFree,
    /// target, value
    Assignment "assignment" NodeAssignment,

    /// left, right
    Binary "binary" NodeBinary,
    /// value
    Prefix "prefix" NodePrefix,
    Postfix "postfix" NodePostfix,
    Group "group" NodeGroup,
    /// condition, value, value
    Conditional "conditional" NodeConditional,
    /// type, value
    Cast "cast" NodeCast,
    /// name, arguments
    Call "call" NodeCall,
    /// receiver, name, arguments
    MethodCall "method_call" NodeMethodCall,
    /// collection, index
    Index "index" NodeIndex,
    ListIndex "list_index" NodeListIndex,
    /// collection, start, end
    Slice "slice" NodeSlice,
    /// record, name
    Field "field" NodeField,
    /// first, last
    Range "range" NodeRange,
    /// elements
    Collection "collection" NodeCollection,
    /// type, sizes
    New "new" NodeNew,
    /// call, type
    Input "input" NodeInput,

    Name "name" NodeName,
    Integer "integer" NodeInteger,
    Decimal "decimal" NodeDecimal,
    Text "string" NodeText,
    Character "character" NodeCharacter,
    Boolean "boolean" NodeBoolean,
    Null "null" NodeNull,

    Type "type" NodeType,
    /// element type, size?
    ArrayType "array_type" NodeArrayType,
    /// element type
    ListType "list_type" NodeListType,
    PointerType "pointer_type" NodePointerType,

    /// Something that could not be read, with whatever was read around it.
    Unreadable "error" NodeUnreadable,
    /// An optional part that was left out.
    Absent "absent" NodeAbsent,
}

impl NodeKind {
    /// Whether its token says something that its kind does not.
    pub fn has_detail(self) -> bool {
        use NodeKind::*;
        matches!(
            self,
            Binary | Prefix | Postfix | Assignment | Name | Integer | Decimal | Text | Character | Boolean | Type
        )
    }
}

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

#[derive(Debug, Default)]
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
        let height = children.iter().map(|&child| self[child].height + 1).max().unwrap_or(0);
        let first_child = self.children.len() as u32;
        self.children.extend_from_slice(children);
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

    /// Every node, children before their parents.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        let end = self.nodes.get(id.0 as usize + 1).map_or(self.children.len(), |next| next.first_child as usize);
        &self.children[self[id].first_child as usize..end]
    }

    /// The first `N` children of a node whose kind has that many.
    pub fn parts<const N: usize>(&self, id: NodeId) -> [NodeId; N] {
        std::array::from_fn(|index| self.children(id)[index])
    }

    pub fn present(&self, id: NodeId) -> Option<NodeId> {
        (self[id].kind != NodeKind::Absent).then_some(id)
    }

    /// What is inside any number of parentheses.
    pub fn ungrouped(&self, mut id: NodeId) -> NodeId {
        while self[id].kind == NodeKind::Group {
            id = self.children(id)[0];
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
