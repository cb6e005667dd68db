//! The bodies of functions, which are checked once every global is known.

use super::Checker;
use super::context::Context;
use super::function::{Generator, Pending};
use crate::diagnostic::diagnostic;
use crate::ir::{Block, FunctionId, Statement, StatementKind, Type};
use crate::lang::tree::{NodeId, parts};
use crate::locale::Msg;

impl Checker<'_> {
    /// `first` is how many have been checked already.
    pub(super) fn check_function_bodies(&mut self, first: usize) {
        // Checking a body may add functions to the list, so it is walked by index.
        let mut next = first;
        while let Some(&Pending { function, node, generator, scope, orphaned }) = self.functions.pending.get(next) {
            next += 1;
            self.functions.return_to(scope);
            self.context = Context { function: Some(function), orphaned, ..Context::default() };
            let unknown = self.names.unknown.len();
            let body = self.in_statement(node, |this| {
                this.scoped(node, |this| match generator {
                    Some(generator) => this.generated_body(function, node, generator),
                    None => this.written_body(function, node),
                })
            });
            self.program.functions[function.0 as usize].body = body;
            self.point_at_declarations(unknown);
        }
    }

    fn generated_body(&mut self, function: FunctionId, node: NodeId, generator: Generator) -> Block {
        let result = self.signature(function).result;
        let mut value = generator(self, node, result);
        if !self.is_valid(value) {
            value = self.zero(result, self.span(node));
        }
        let statement = Statement { kind: StatementKind::Return(Some(value)), mark: None };
        if self.is_valid(value) { vec![statement] } else { Block::new() }
    }

    fn written_body(&mut self, function: FunctionId, node: NodeId) -> Block {
        let parts::Function { parameters, body, .. } = self.tree.function(node);
        let signature = self.signature(function).clone();
        let mut block = self.declare_parameters(function, parameters, &signature);
        block.extend(self.block(body));
        if let Some(value) = signature.implicit_result {
            block.push(Statement { kind: StatementKind::Return(Some(value)), mark: None });
        } else if !self.context.unreachable
            && signature.symbol.is_some()
            && !matches!(signature.result, Type::VOID | Type::ERROR)
            && !self.is_garbled(self.span(node))
        {
            let (name, ty) = (self.source(signature.name), self.type_name(signature.result));
            let end = self.program.functions[function.0 as usize].end;
            self.report(
                diagnostic!(MayNotReturn, signature.name, name = name, ty = ty).with_label(end, Msg::LabelCanEndHere),
            );
        }
        if self.context.skips_return && !matches!(signature.result, Type::VOID | Type::ERROR) {
            let value = self.rules.default_value(self, signature.result, signature.name);
            block.push(Statement { kind: StatementKind::Return(Some(value)), mark: None });
        }
        block
    }
}
