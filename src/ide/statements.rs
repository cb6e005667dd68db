//! Where a program can pause.

use crate::lang::Analysis;
use crate::lang::tree::NodeKind;

/// Where the first statement at or after an offset starts.
pub fn statement_from(analysis: &Analysis, offset: usize) -> Option<usize> {
    use NodeKind::*;
    let holders = analysis.tree.outline().filter(|&(node, _)| matches!(analysis.tree[node].kind, Program | Block | If));
    let statements = holders.flat_map(|(node, _)| {
        let is_chain = analysis.tree[node].kind == If;
        analysis
            .tree
            .children(node)
            .iter()
            .map(|&child| analysis.tree[child])
            .filter(move |child| !is_chain || child.kind == ElseIf)
    });
    let runs = statements
        .filter(|statement| !matches!(statement.kind, Function | Prototype | Struct | Union | Block | DoWhile));
    runs.map(|statement| statement.span.start as usize).filter(|&start| start >= offset).min()
}
