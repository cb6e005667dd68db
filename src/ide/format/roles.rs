//! What each token is for, as far as the white space around it goes. The tree must have no syntax errors.

use crate::lang::Analysis;
use crate::lang::token::{Tok, Token};
use crate::lang::tree::{NodeId, NodeKind, SyntaxTree};

/// Where a token stands among the lines. Each number is a level of indentation.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Inside a statement, where the author chooses the line breaks.
    Inside,
    /// It starts a statement or a clause, and so a line.
    Starts(usize),
    /// It goes on the line before, unless a comment is in the way: the `{` and the `else` of `} else {`.
    Joins(usize),
    /// The `}` of a block.
    Closes(usize),
}

#[derive(Clone, Copy)]
pub struct Role {
    pub place: Place,
    pub touches_previous: bool,
    pub touches_next: bool,
}

impl Role {
    /// What a token is, unless the tree says otherwise.
    fn usual(kind: Tok) -> Role {
        use Tok::*;
        let touches_both = matches!(kind, OpenBracket | Dot | DoubleColon | Ellipsis);
        Role {
            place: if matches!(kind, Start | Finish) { Place::Starts(0) } else { Place::Inside },
            touches_previous: touches_both || matches!(kind, CloseParen | CloseBracket | Comma | Semicolon | Colon),
            touches_next: touches_both || kind == OpenParen,
        }
    }
}

struct Reader<'a> {
    tree: &'a SyntaxTree,
    tokens: &'a [Token],
    /// For each byte of a token, that token's index.
    token_at: Vec<u32>,
    roles: Vec<Role>,
    /// The nodes still to read, each with the level of its statement.
    pending: Vec<(NodeId, usize)>,
}

/// One for each token.
pub fn roles(analysis: &Analysis) -> Vec<Role> {
    let (tree, tokens) = (&analysis.tree, analysis.tokens.as_slice());
    let mut token_at = vec![0; analysis.source.text.len()];
    for (index, token) in (0..).zip(tokens) {
        token_at[token.span.range()].fill(index);
    }
    let roles = tokens.iter().map(|token| Role::usual(token.kind)).collect();
    let mut reader = Reader { tree, tokens, token_at, roles, pending: Vec::new() };
    reader.statements(tree.children(tree.root()), 0);
    while let Some((node, level)) = reader.pending.pop() {
        reader.read_spacing(node);
        reader.read_lines(node, level);
    }
    reader.roles
}

impl Reader<'_> {
    fn first(&self, node: NodeId) -> usize {
        self.token_at[self.tree[node].span.range().start] as usize
    }

    fn last(&self, node: NodeId) -> usize {
        self.token_at[self.tree[node].span.range().end - 1] as usize
    }

    /// The role of a node's operator, keyword or bracket.
    fn own(&mut self, node: NodeId) -> &mut Role {
        &mut self.roles[self.token_at[self.tree[node].token_span.range().start] as usize]
    }

    fn read_spacing(&mut self, node: NodeId) {
        match self.tree[node].kind {
            NodeKind::Prefix | NodeKind::Prototype => self.own(node).touches_next = true,
            NodeKind::Postfix | NodeKind::Call | NodeKind::MethodCall => self.own(node).touches_previous = true,
            // Beta, the language that opens with `#start`, writes `func name (…)`.
            NodeKind::Parameters => self.own(node).touches_previous = self.tokens[0].kind != Tok::Start,
            NodeKind::Collection | NodeKind::Range => self.brackets(self.first(node), self.last(node), false),
            NodeKind::ListType => self.brackets(self.first(node) + 1, self.last(node), true),
            NodeKind::Conditional => {
                let colon = self.last(self.tree.children(node)[1]) + 1;
                self.roles[colon].touches_previous = false;
            }
            _ => {}
        }
    }

    fn brackets(&mut self, open: usize, close: usize, touches_previous: bool) {
        self.roles[open] = Role { touches_previous, touches_next: true, ..self.roles[open] };
        self.roles[close].touches_previous = true;
    }

    fn read_lines(&mut self, node: NodeId, level: usize) {
        let tree = self.tree;
        let children = tree.children(node);
        match tree[node].kind {
            NodeKind::Block => return self.block(node, level),
            kind @ (NodeKind::Switch | NodeKind::Struct | NodeKind::Union) => {
                // A switch's value has its `)` before the brace.
                let open = self.last(children[0]) + if kind == NodeKind::Switch { 2 } else { 1 };
                self.braces(open, self.last(node), level);
                self.pending.push((children[0], level));
                return self.statements(&children[1..], level + 1);
            }
            NodeKind::If => children[1..].windows(2).for_each(|pair| self.clause(pair[1], pair[0], level)),
            NodeKind::DoWhile => {
                let keyword = self.last(children[0]) + 1;
                self.roles[keyword].place = Place::Joins(level);
            }
            _ => {}
        }
        self.pending.extend(children.iter().map(|&child| (child, level)));
    }

    /// An `else` or its kin. `before` is the first body of its `if`, or the clause before it.
    fn clause(&mut self, node: NodeId, before: NodeId, level: usize) {
        let (tree, keyword) = (self.tree, self.first(node));
        let body = if tree[before].kind == NodeKind::ElseIf { tree.children(before)[1] } else { before };
        let follows_brace = tree[body].token == Tok::OpenBrace;
        self.roles[keyword].place = if follows_brace { Place::Joins(level) } else { Place::Starts(level) };
        if self.tokens[keyword + 1].kind == Tok::If {
            self.roles[keyword + 1].place = Place::Joins(level);
        }
    }

    /// Statements in braces, after a `case`, or alone as a body.
    fn block(&mut self, node: NodeId, level: usize) {
        let tree = self.tree;
        let statements = tree.children(node);
        match (tree[node].token, statements) {
            (Tok::OpenBrace, _) => self.braces(self.first(node), self.last(node), level),
            (Tok::Colon, &[only]) if tree[only].kind == NodeKind::Block => return self.pending.push((only, level)),
            _ => {}
        }
        self.statements(statements, level + 1);
    }

    fn braces(&mut self, open: usize, close: usize, level: usize) {
        // A block that is a statement of its own already starts a line.
        if self.roles[open].place == Place::Inside {
            self.roles[open].place = Place::Joins(level);
        }
        // Also an empty statement, which the tree leaves out.
        self.roles[open + 1].place = Place::Starts(level + 1);
        self.roles[close].place = Place::Closes(level);
    }

    fn statements(&mut self, statements: &[NodeId], level: usize) {
        for &statement in statements {
            let first = self.first(statement);
            self.roles[first].place = Place::Starts(level);
            self.pending.push((statement, level));
        }
    }
}
