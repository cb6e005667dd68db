//! What `typeof` gives, and a warning for comparing it with anything else.

use crate::diagnostic::{Advice, diagnostic};
use crate::ir::{Shape, Type};
use crate::lang::check::Checker;
use crate::lang::lex::unquote;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::source::visible::shorten;

const NAMES: [&str; 7] = ["int", "double", "boolean", "char", "string", "vector", "list"];

pub fn name_of(c: &Checker, ty: Type) -> String {
    match c.program.types.shape(ty) {
        Some(Shape::Growable) => "list".to_owned(),
        Some(Shape::Fixed(_)) => "vector".to_owned(),
        None => c.type_name(ty),
    }
}

pub fn check_equality(c: &mut Checker, comparison: NodeId) {
    let parts::Binary { left, right } = c.tree.binary(comparison);
    check(c, left, right);
    check(c, right, left);
}

pub fn check_switch(c: &mut Checker, switch: NodeId) {
    let parts::Switch { subject, clauses } = c.tree.switch(switch);
    for &clause in clauses {
        if let Some(value) = c.tree.branch(clause).and_then(|branch| branch.test) {
            c.in_statement(clause, |c| check(c, subject, value));
        }
    }
}

/// Asking for another of the names is an ordinary test, even where the answer is known before running.
fn check(c: &mut Checker, call: NodeId, literal: NodeId) {
    let (call, literal) = (c.tree.ungrouped(call), c.tree.ungrouped(literal));
    if (c.tree[call].kind, c.tree[literal].kind) != (NodeKind::Call, NodeKind::Text)
        || c.called_builtin(call).is_none_or(|builtin| builtin.name() != "typeof")
    {
        return;
    }
    let text = unquote(c.word(literal));
    if NAMES.contains(&&*text) {
        return;
    }
    let folded = text.trim().to_lowercase();
    let meant = NAMES.into_iter().find(|&name| name == folded || Some(name) == c.borrowed_name(&folded));
    let names = NAMES.map(|name| format!("`\"{name}\"`")).join(", ");
    let (function, text) = (c.word(c.tree.call(call).name), shorten(c.word(literal), 40));
    let warning = diagnostic!(ImpossibleTypeName, c.span(literal), function = function, text = &*text, names = names);
    c.report(warning.with_advice(meant.map(|name| Advice::did_you_mean(c.span(literal), &format!("\"{name}\"")))));
}
