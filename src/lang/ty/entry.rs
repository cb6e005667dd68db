//! `exec f();` and `main f();`, which run after everything else at the top level, wherever they stand.

use crate::diagnostic::diagnostic;
use crate::ir::{Block, Statement, StatementKind};
use crate::lang::check::Checker;
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, phrase};

#[derive(Default)]
pub struct EntryPoints(Vec<NodeId>);

pub fn note(c: &mut Checker, node: NodeId) {
    let keyword = c.tree[node].token_span;
    if !c.is_top_level() {
        return c.report(diagnostic!(TopLevelOnly, keyword, name = c.word(node)));
    }
    if let Some(&first) = c.state::<EntryPoints>().0.first() {
        c.report(diagnostic!(SecondEntryPoint, c.span(node)).with_label(c.span(first), Msg::LabelFirstOne));
    }
    c.state_mut::<EntryPoints>().0.push(node);
}

/// Checks them all, though only the first runs.
pub fn lower(c: &mut Checker) -> Block {
    let EntryPoints(entries) = std::mem::take(c.state_mut());
    let mut block = Block::new();
    for (position, entry) in entries.into_iter().enumerate() {
        let call = c.in_statement(entry, |c| c.common_statement(c.tree.operand(entry)));
        if position == 0 {
            block.extend(call);
        }
    }
    block
}

/// For a program that only declares things. `keyword` is how the dialect writes an entry point.
pub fn warn_if_nothing_runs(c: &mut Checker, keyword: &str) {
    let tree = c.tree;
    let statements = tree.children(tree.root());
    let Some(&last) = statements.last() else { return };
    let declares = |&node: &NodeId| matches!(tree[node].kind, NodeKind::Declaration | NodeKind::Function);
    let calls = |statement: &Statement| match statement.kind {
        StatementKind::Declare(_, value) => c.expr(value).traits.calls,
        _ => false,
    };
    if !statements.iter().all(declares) || c.has_errors() || c.program.main.iter().any(calls) {
        return;
    }
    let functions = statements.iter().filter(|&&node| tree[node].kind == NodeKind::Function);
    let names = functions.map(|&node| tree.function(node).name);
    let takes_nothing = |&node: &NodeId| {
        tree[node].kind == NodeKind::Function && tree.children(tree.function(node).parameters).is_empty()
    };
    let mut callable = statements.iter().copied().filter(takes_nothing).map(|node| tree.function(node).name);
    let main = callable.clone().find(|&name| c.word(name).eq_ignore_ascii_case("main"));
    let about = |name: NodeId| diagnostic!(NothingRuns, c.span(name), keyword = keyword, name = c.word(name));
    let warning = match (main.or(callable.next_back()), names.clone().next_back()) {
        (Some(name), _) => {
            let fix = c.appending(&format!("{keyword} {}();", c.word(name)));
            about(name).with_fix(fix.only_reading_if(main.is_some() || names.count() == 1))
        }
        (None, Some(name)) => {
            about(name).with_hint(phrase!(HintEntryWithArguments, keyword = keyword, name = c.word(name)))
        }
        (None, None) => about(tree.declaration(last).name).with_hint(Msg::HintPrintSomething),
    };
    c.report(warning);
}
