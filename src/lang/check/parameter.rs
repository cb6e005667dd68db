//! A function's parameters, as its body sees them.

use super::{Checker, Signature};
use crate::diagnostic::diagnostic;
use crate::ir::{Block, FunctionId};
use crate::lang::symbol::SymbolKind;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::Msg;

impl Checker<'_> {
    /// Gives the statements that run before the body.
    pub(super) fn declare_parameters(&mut self, function: FunctionId, list: NodeId, signature: &Signature) -> Block {
        let (mut block, mut waiting) = (Block::new(), Vec::new());
        for (&written, parameter) in self.tree.children(list).iter().zip(&signature.parameters) {
            let parts::Declaration { ty, name, value } = self.tree.declaration(written);
            if let Some(default) = value {
                self.warn_of_parameters_in(default);
            }
            let declared = self.declare(name, parameter.ty, SymbolKind::Parameter);
            let variable = declared.unwrap_or_else(|| self.hidden_variable(parameter.ty));
            // A container is already reached through a reference.
            let by_reference = parameter.by_reference && !self.program.types.is_container(parameter.ty);
            self.program.variables[variable.0 as usize].by_reference = by_reference;
            self.program.functions[function.0 as usize].parameters.push(variable);
            // A size may name a parameter that comes later.
            if self.variable_names(ty).into_iter().all(|name| self.is_variable(name)) {
                block.extend(self.rules.admit_parameter(self, ty, variable, self.span(name)));
            } else {
                waiting.push((ty, variable, self.span(name)));
            }
        }
        for (ty, variable, name) in waiting {
            block.extend(self.rules.admit_parameter(self, ty, variable, name));
        }
        block
    }

    /// A default is computed outside its function. With no global of the name, that is already an error.
    fn warn_of_parameters_in(&mut self, default: NodeId) {
        for name in self.variable_names(default) {
            let id = self.names.id(self.word(name));
            let parameter = self.names.lookup_in_block(id).filter(|binding| binding.hides_another());
            if let Some(symbol) = parameter.and_then(|binding| binding.symbol) {
                let warning = diagnostic!(DefaultNamesParameter, self.span(name), name = self.word(name));
                self.report(warning.with_label(self.symbol(symbol).name, Msg::LabelParameterHere));
            }
        }
    }

    /// The names inside a node that stand for variables, and not for functions or fields.
    fn variable_names(&self, node: NodeId) -> Vec<NodeId> {
        let (mut names, mut pending, mut next) = (Vec::new(), Vec::new(), Some(node));
        while let Some(node) = next {
            match self.tree[node].kind {
                NodeKind::Name => names.push(node),
                NodeKind::Call => pending.extend(self.tree.call(node).arguments),
                NodeKind::Field => pending.push(self.tree.member(node).receiver),
                _ => pending.extend(self.tree.children(node)),
            }
            next = pending.pop();
        }
        names
    }
}
