//! Checking an entry typed at a prompt, after the definitions that earlier ones left.
//!
//! The program that comes of it runs only the entry. Its first globals are those of the earlier entries, in the same
//! order each time. Each that is no container lives in a cell of the heap, so it is in the same place for the next
//! entry whether or not that one passes it by reference.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::ir::{Program, Statement, StatementKind, Type};
use crate::lang::Language;
use crate::lang::parse::Parsed;
use crate::lang::tree::{NodeId, NodeKind};
use crate::source::Span;

pub struct CheckedEntry {
    pub program: Program,
    /// How many globals already have their values.
    pub earlier_globals: usize,
    /// The type of the value that the program returns to be shown.
    pub shown: Option<Type>,
}

/// The entry is what the text has from `start` on. `value` is the expression at its end, which is not in the root.
pub fn check_entry(
    text: &str,
    parsed: &Parsed,
    language: &Language,
    (start, value): (u32, Option<NodeId>),
    diagnostics: &mut Vec<Diagnostic>,
) -> CheckedEntry {
    let mut checker = Checker::new(text, parsed, language, diagnostics);
    checker.entry_start = Some(start);
    let (tree, rules) = (checker.tree, checker.rules);
    let (earlier, new): (Vec<NodeId>, Vec<NodeId>) =
        tree.children(tree.root()).iter().partition(|&&node| tree[node].span.start < start);
    rules.begin(&mut checker);
    checker.hoist_functions(tree.root());
    // These have run, so it is no error if a function that they called has changed since.
    checker.quietly(|this| this.top_level_statements(&earlier));
    let earlier_variables = checker.program.variables.len();
    let mut main = checker.top_level_statements(&new);
    let shown = value.and_then(|value| checker.last_expression(value, &mut main));
    // The entry point is neither needed nor run, but its function is still special.
    checker.quietly(|this| rules.end(this));
    checker.point_at_declarations(0);
    checker.check_function_bodies(0);
    checker.explain_unknown_names();

    let nothing = checker.constant(0, Type::I64, Span::default());
    let (mut program, mut earlier_globals) = (Program { main, implicit_entry: None, ..checker.program }, 0);
    for (index, global) in program.variables.iter_mut().enumerate().filter(|(_, v)| v.global_default.is_some()) {
        global.referenced = !program.types.is_container(global.ty);
        if index < earlier_variables {
            // Like a parameter, it is given its cell or its container.
            (global.by_reference, global.global_default) = (global.referenced, Some(nothing));
            earlier_globals += 1;
        }
    }
    CheckedEntry { program, earlier_globals, shown }
}

impl Checker<'_> {
    pub fn is_at_prompt(&self) -> bool {
        self.entry_start.is_some()
    }

    /// Whether a global may be declared again, which at a prompt replaces it.
    pub(super) fn may_replace_global(&self, first: Span, again: Span) -> bool {
        self.is_top_level() && self.entry_start.is_some_and(|start| first.start < start || again.start < start)
    }

    fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) {
        (self.context.orphaned, self.context.muted) = (true, true);
        work(self);
        (self.context.orphaned, self.context.muted) = (false, false);
    }

    fn top_level_statements(&mut self, nodes: &[NodeId]) -> Vec<Statement> {
        let mut block = Vec::new();
        for &node in nodes {
            // Whoever types an entry point wants it run now.
            let node = if self.tree[node].kind == NodeKind::Entry { self.tree.operand(node) } else { node };
            let statement = self.statement(node);
            block.append(&mut self.preceding);
            block.extend(statement);
        }
        block
    }

    /// Gives its type, if it has a value.
    fn last_expression(&mut self, node: NodeId, main: &mut Vec<Statement>) -> Option<Type> {
        if self.tree[node].kind == NodeKind::Call && self.is_printing(node) {
            main.extend(self.statement(node));
            return None;
        }
        let value = self.in_statement(node, |this| this.expression(node, None));
        let shown = Some(self.ty(value)).filter(|&ty| ty != Type::VOID);
        let kind = if shown.is_some() { StatementKind::Return(Some(value)) } else { StatementKind::Evaluate(value) };
        main.push(Statement { kind, mark: Some(self.span(node)) });
        shown
    }
}
