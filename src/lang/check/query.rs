//! Checking one more expression after a whole program, as if it stood among some of its local variables.

use super::Checker;
use super::context::Context;
use super::control::unmarked;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, ExprKind, Intrinsic, Query, StatementKind, Traits, Type, Variable, VariableId};
use crate::lang::tree::{NodeId, NodeKind};
use crate::source::Span;

impl Checker<'_> {
    /// `locals` are in the order of their declarations.
    pub fn query(mut self, node: NodeId, locals: &[VariableId], is_condition: bool) -> Result<Query, Box<Diagnostic>> {
        let (known_texts, known_functions) = (self.program.texts.len(), self.functions.pending.len());
        let known_expressions = self.program.expressions.iter().count();
        self.diagnostics.clear();
        self.functions.return_to(0);
        self.context = Context { statement: self.span(node), ..Context::default() };
        for variable in &mut self.program.variables {
            // The running program has put it in the heap already.
            variable.by_reference |= variable.referenced && variable.global_default.is_some();
        }
        self.names.enter(u32::MAX);
        let locals = locals.iter().map(|&local| (local, self.stand_in_for(local))).collect();
        let (statement, result, traits) = self.query_statement(node, is_condition);
        self.program.main = std::mem::take(&mut self.preceding);
        self.program.main.extend(statement.map(unmarked));
        self.names.leave();
        self.check_function_bodies(known_functions);
        if let Some(error) = self.diagnostics.drain(..).find(Diagnostic::is_error) {
            return Err(Box::new(error));
        }
        let may_allocate = |expr: &Expr| match expr.kind {
            ExprKind::Variable(_) | ExprKind::Element { .. } | ExprKind::Field { .. } | ExprKind::Pointee(_) => false,
            ExprKind::Text(index) => index as usize >= known_texts,
            ExprKind::Intrinsic(intrinsic, _) => intrinsic != Intrinsic::Length,
            _ => expr.ty == Type::TEXT || self.program.types.is_container(expr.ty),
        };
        let allocates = self.program.expressions.iter().skip(known_expressions).any(may_allocate);
        let texts = self.texts_as_globals(known_texts);
        let nothing = self.constant(0, Type::I64, Span::default());
        for default in self.program.variables.iter_mut().filter_map(|variable| variable.global_default.as_mut()) {
            *default = nothing;
        }
        Ok(Query {
            program: self.program,
            locals,
            texts,
            result,
            writes: traits.writes,
            calls: traits.calls,
            allocates,
        })
    }

    fn query_statement(
        &mut self,
        node: NodeId,
        is_condition: bool,
    ) -> (Option<StatementKind>, Option<VariableId>, Traits) {
        if !is_condition && self.tree[node].kind == NodeKind::Call && self.is_printing(node) {
            let traits = Traits { calls: true, ..Traits::default() };
            return (self.print(node).map(|statement| statement.kind), None, traits);
        }
        let value = if is_condition { self.condition(node) } else { self.expression(node, None) };
        let expr = self.expr(value);
        let result = (expr.ty != Type::VOID).then(|| self.hidden_global(expr.ty));
        let statement = result.map_or(StatementKind::Evaluate(value), |result| StatementKind::Declare(result, value));
        (self.is_valid(value).then_some(statement), result, expr.traits)
    }

    fn hidden_global(&mut self, ty: Type) -> VariableId {
        let (global, nothing) = (self.hidden_variable(ty), self.constant(0, Type::I64, Span::default()));
        self.program.variables[global.0 as usize].global_default = Some(nothing);
        global
    }

    /// A global that takes a local's name, and holds whatever its register does.
    fn stand_in_for(&mut self, local: VariableId) -> VariableId {
        let Variable { name, ty, by_reference, referenced, .. } = *self.program.variable(local);
        let global = self.hidden_global(ty);
        let variable = &mut self.program.variables[global.0 as usize];
        (variable.by_reference, variable.referenced) = (by_reference || referenced, by_reference || referenced);
        if let Some(span) = name {
            let symbol = self.references.iter().find(|reference| reference.span == span).map(|found| found.symbol);
            let name = self.names.id(self.source(span));
            self.names.bind(name, global, symbol);
        }
        global
    }

    /// A running program's heap has no room for more constants.
    fn texts_as_globals(&mut self, known: usize) -> Vec<(VariableId, String)> {
        let new_texts = self.program.texts.split_off(known);
        let texts: Vec<_> = new_texts.into_iter().map(|text| (self.hidden_global(Type::TEXT), text)).collect();
        self.program.expressions.replace_texts(|index| {
            (index as usize).checked_sub(known).map(|position| ExprKind::Variable(texts[position].0))
        });
        texts
    }
}
