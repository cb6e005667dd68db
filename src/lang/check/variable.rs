//! Declaring and finding variables.

use super::names::NameId;
use super::{Checker, Sort};
use crate::diagnostic::{Advice, Diagnostic, Fix, diagnostic};
use crate::ir::{ExprId, ExprKind, Shape, Type, Variable, VariableId};
use crate::lang::symbol::{Symbol, SymbolKind};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, phrase};
use crate::source::{Span, composed};

impl<'a> Checker<'a> {
    /// Checks something in a block of its own, which ends where `node` does.
    pub fn scoped<T>(&mut self, node: NodeId, work: impl FnOnce(&mut Self) -> T) -> T {
        self.names.enter(self.span(node).end);
        let result = work(self);
        self.names.leave();
        result
    }

    /// A variable that the program cannot name.
    pub fn hidden_variable(&mut self, ty: Type) -> VariableId {
        let variable = Variable { name: None, ty, global_default: None, by_reference: false, referenced: false };
        self.program.variables.push(variable);
        VariableId(self.program.variables.len() as u32 - 1)
    }

    pub fn variable_kind(&self, ty: Type) -> SymbolKind {
        match self.program.types.shape(ty) {
            Some(Shape::Growable) => SymbolKind::List,
            Some(Shape::Fixed(_)) if !self.program.is_string(ty) => self.conventions.array_kind,
            _ => SymbolKind::Variable,
        }
    }

    /// `None` if the name is missing or taken.
    pub fn declare(&mut self, name: NodeId, ty: Type, kind: SymbolKind) -> Option<VariableId> {
        if self.tree[name].kind != NodeKind::Name {
            self.note_if_nameless(name, Sort::Variable);
            return None;
        }
        let (span, id) = (self.span(name), self.names.id(self.word(name)));
        if let Some(first) = self.names.lookup_in_block(id).and_then(|binding| binding.symbol)
            && !self.may_replace_global(self.symbol(first).name, span)
        {
            let error = self.redeclared(span, self.symbol(first).name);
            self.report(if kind == SymbolKind::Parameter {
                Diagnostic { hint: error.hint.clone().or(Some(Msg::HintAnotherName.into())), ..error }
            } else {
                error.with_optional_fix(
                    self.fix_if_wanted(|| self.as_assignment(span).filter(|_| self.symbol(first).ty == ty)),
                )
            });
            self.refer(span, first);
            if self.symbol(first).ty != ty {
                self.contested.insert(first);
            }
            return None;
        }
        self.warn_of_hidden_parameter(name, id);
        let variable = self.hidden_variable(ty);
        let global_default = self.is_top_level().then(|| self.early_value(ty, span));
        let declared = &mut self.program.variables[variable.0 as usize];
        (declared.name, declared.global_default) = (Some(span), global_default);
        let visible =
            self.names.block_end().map_or(Span { start: 0, end: u32::MAX }, |end| Span { start: span.end, end });
        let symbol =
            self.add_symbol(Symbol { name: span, kind, ty, scope: self.current_scope(), visible, header: span });
        self.names.bind(id, variable, Some(symbol));
        let (function, declared) = (self.context.function, &mut self.names.info(id).declared);
        if declared.is_none_or(|(_, owner)| owner != function) {
            *declared = Some((span, function));
        }
        Some(variable)
    }

    /// For a name that could not be read: a keyword in its place is at least not missing.
    pub fn note_if_nameless(&mut self, name: NodeId, sort: Sort) {
        if self.span(name).range().is_empty() {
            self.names.note_nameless(sort);
        }
    }

    /// What a global holds before its declaration runs. Making it must not run any of the program.
    fn early_value(&mut self, ty: Type, span: Span) -> ExprId {
        let default = self.rules.default_value(self, ty, span);
        let is_constant =
            matches!(self.expr(default).kind, ExprKind::Integer(_) | ExprKind::Float(_) | ExprKind::Text(_));
        if is_constant { default } else { self.zero(ty, span) }
    }

    fn warn_of_hidden_parameter(&mut self, name: NodeId, id: NameId) {
        let hidden = self.names.lookup(id).and_then(|binding| binding.symbol).map(|symbol| *self.symbol(symbol));
        // The parameters are the first block, and the function's body the second.
        if let Some(parameter) = hidden.filter(|hidden| hidden.kind == SymbolKind::Parameter && self.names.depth() == 2)
        {
            let warning = diagnostic!(HiddenParameter, self.span(name), name = self.word(name));
            let fix = self.fix_if_wanted(|| self.as_assignment(self.span(name)));
            self.report(warning.with_label(parameter.name, Msg::LabelDeclaredHere).with_optional_fix(fix));
        }
    }

    pub fn redeclared(&self, span: Span, first: Span) -> Diagnostic {
        let differs_in_case = composed(self.source(span)) != composed(self.source(first));
        diagnostic!(Redeclared, span, name = self.source(span))
            .with_label(first, Msg::LabelFirstDeclared)
            .with_optional_hint(differs_in_case.then(|| Msg::HintCaseIgnored.into()))
    }

    pub fn read(&mut self, variable: VariableId, span: Span) -> ExprId {
        self.add(ExprKind::Variable(variable), self.program.variable(variable).ty, span)
    }

    pub fn is_variable(&mut self, name: NodeId) -> bool {
        let id = self.names.id(self.word(name));
        self.names.lookup(id).is_some()
    }

    pub(super) fn variable(&mut self, node: NodeId) -> ExprId {
        let (span, name) = (self.span(node), self.word(node));
        let id = self.names.id(name);
        if let Some(binding) = self.names.lookup(id) {
            if let Some(symbol) = binding.symbol {
                self.refer(span, symbol);
            }
            return self.read(binding.variable, span);
        }
        let statement = Some(self.context.statement);
        let info = self.names.info(id);
        // `x = x + 1` is one mistake, so a name is reported once in a statement.
        let is_repeated = info.reported_in == statement;
        info.reported_in = statement;
        if !self.names.is_accounted_for(id, Sort::Variable) && !is_repeated && !self.context.muted {
            let advice = self.unknown_variable_hint(node);
            self.names.unknown.push((self.diagnostics.len(), id));
            self.report(diagnostic!(UnknownVariable, span, name = name).with_advice(advice));
        }
        self.invalid(Type::ERROR, span)
    }

    fn unknown_variable_hint(&mut self, node: NodeId) -> Option<Advice> {
        let name = self.word(node);
        if let Some(function) = self.find_function(node) {
            let fix = self.signature(function).parameters.is_empty().then(|| Fix::insert_after(self.span(node), "()"));
            return Some(Advice { hint: phrase!(HintCallIt, name = name), fix });
        }
        let variables = self.names.visible().map(|symbol| self.source(self.symbol(symbol).name));
        self.did_you_mean(node, variables.chain(["true", "false"]))
    }

    /// An assignment to an unknown name most likely lacks only its type, so the name's later uses are no errors.
    pub(super) fn assume_declared(&mut self, name: NodeId) {
        let (id, variable) = (self.names.id(self.word(name)), self.hidden_variable(Type::ERROR));
        self.names.bind(id, variable, None);
    }

    /// After a function, or the top level: points its unknown names, which start at `first`, at a variable of its own
    /// that is out of their reach.
    pub(super) fn point_at_declarations(&mut self, first: usize) {
        for position in first..self.names.unknown.len() {
            let (index, name) = self.names.unknown[position];
            let own = self.names.info(name).declared.filter(|&(_, owner)| owner == self.context.function);
            let (Some((declared, _)), error) = (own, &mut self.diagnostics[index]) else { continue };
            let hint = if declared.start > error.span.start { Msg::HintDeclaredLater } else { Msg::HintOutOfScope };
            (error.hint, error.label) = (Some(hint.into()), Some((declared, Msg::LabelDeclaredHere)));
            // The name was not misspelt after all.
            error.fixes.clear();
        }
    }

    /// A variable of another function may only happen to have the name, so it is spoken of but not pointed at.
    pub(super) fn explain_unknown_names(&mut self) {
        for (index, name) in std::mem::take(&mut self.names.unknown) {
            if self.names.info(name).declared.is_some() {
                self.diagnostics[index].hint.get_or_insert(Msg::HintOutOfScope.into());
            }
        }
    }
}
