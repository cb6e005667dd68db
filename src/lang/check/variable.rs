//! Declaring and finding variables and types.

use super::Checker;
use crate::diagnostic::{Advice, Diagnostic, diagnostic};
use crate::ir::{ExprId, ExprKind, Shape, Type, TypeKind, Variable, VariableId};
use crate::lang::suggest::MAX_CANDIDATES;
use crate::lang::symbol::{Scope, Symbol, SymbolId, SymbolKind};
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
            return None;
        }
        let (span, id) = (self.span(name), self.names.id(self.word(name)));
        if let Some(first) = self.names.lookup_in_block(id).and_then(|binding| binding.symbol) {
            self.report(self.redeclared(span, self.symbol(first).name));
            self.refer(span, first);
            if self.symbol(first).ty != ty {
                self.contested.insert(first);
            }
            return None;
        }
        self.warn_of_hidden_parameter(name);
        let variable = self.hidden_variable(ty);
        let global_default = self.is_top_level().then(|| self.early_value(ty, span));
        let declared = &mut self.program.variables[variable.0 as usize];
        (declared.name, declared.global_default) = (Some(span), global_default);
        let visible =
            self.names.block_end().map_or(Span { start: 0, end: u32::MAX }, |end| Span { start: span.end, end });
        let symbol =
            self.add_symbol(Symbol { name: span, kind, ty, scope: self.current_scope(), visible, header: span });
        self.names.bind(id, variable, Some(symbol));
        self.names.info(id).first_declared.get_or_insert(span);
        Some(variable)
    }

    /// What a global holds before its declaration runs. Making it must not run any of the program.
    fn early_value(&mut self, ty: Type, span: Span) -> ExprId {
        let default = self.rules.default_value(self, ty, span);
        let is_constant =
            matches!(self.expr(default).kind, ExprKind::Integer(_) | ExprKind::Float(_) | ExprKind::Text(_));
        if is_constant { default } else { self.zero(ty, span) }
    }

    fn warn_of_hidden_parameter(&mut self, name: NodeId) {
        let id = self.names.id(self.word(name));
        let hidden = self.names.lookup(id).and_then(|binding| binding.symbol).map(|symbol| *self.symbol(symbol));
        // The parameters are the first block, and the function's body the second.
        if let Some(parameter) = hidden.filter(|hidden| hidden.kind == SymbolKind::Parameter && self.names.depth() == 2)
        {
            let warning = diagnostic!(HiddenParameter, self.span(name), name = self.word(name));
            self.report(warning.with_label(parameter.name, Msg::LabelDeclaredHere));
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
        if !info.doubtful && !is_repeated && !self.context.muted {
            let advice = self.unknown_variable_hint(node);
            self.names.unknown.push((self.diagnostics.len(), id));
            self.report(diagnostic!(UnknownVariable, span, name = name).with_advice(advice));
        }
        self.invalid(Type::ERROR, span)
    }

    fn unknown_variable_hint(&mut self, node: NodeId) -> Option<Advice> {
        let name = self.word(node);
        if self.find_function(node).is_some() {
            return Some(phrase!(HintCallIt, name = name).into());
        }
        let variables = self.names.visible().map(|symbol| self.source(self.symbol(symbol).name));
        self.did_you_mean(node, variables.chain(["true", "false"]))
    }

    /// An assignment to an unknown name most likely lacks only its type, so the name's later uses are no errors.
    pub(super) fn assume_declared(&mut self, name: NodeId) {
        let (id, variable) = (self.names.id(self.word(name)), self.hidden_variable(Type::ERROR));
        self.names.bind(id, variable, None);
    }

    /// Now that all declarations are known, points unknown names at a variable that is out of their reach.
    pub(super) fn explain_unknown_names(&mut self) {
        for (index, name) in std::mem::take(&mut self.names.unknown) {
            let (Some(declared), error) = (self.names.info(name).first_declared, &mut self.diagnostics[index]) else {
                continue;
            };
            let hint = if declared.start > error.span.start { Msg::HintDeclaredLater } else { Msg::HintOutOfScope };
            (error.hint, error.label) = (Some(hint.into()), Some((declared, Msg::LabelDeclaredHere)));
            // The name was not misspelt after all.
            error.fixes.clear();
        }
    }

    pub fn declare_type(&mut self, name: NodeId, ty: Type, kind: SymbolKind) -> Option<SymbolId> {
        let (span, id) = (self.span(name), self.names.id(self.word(name)));
        if let Some((_, first)) = self.names.info(id).as_type {
            self.report(self.redeclared(span, self.symbol(first).name));
            return None;
        }
        let visible = Span { start: 0, end: u32::MAX };
        let symbol = self.add_symbol(Symbol { name: span, kind, ty, scope: Scope::Global, visible, header: span });
        self.names.info(id).as_type = Some((ty, symbol));
        Some(symbol)
    }

    /// The type of a variable, a parameter or an element: anything but `void`.
    pub fn value_type(&mut self, node: NodeId) -> Type {
        let ty = self.rules.resolve_type(self, node);
        if ty == Type::VOID {
            self.report(diagnostic!(VoidVariable, self.span(node)));
            return Type::ERROR;
        }
        ty
    }

    pub fn common_type(&mut self, node: NodeId) -> Type {
        let inner = |this: &mut Self| this.value_type(this.tree.inner_type(node));
        let kind = match self.tree[node].kind {
            NodeKind::Type => return self.named_type(node),
            NodeKind::Absent => return Type::VOID,
            NodeKind::ArrayType => TypeKind::Sequence(inner(self), Shape::Fixed(None)),
            NodeKind::ListType => TypeKind::Sequence(inner(self), Shape::Growable),
            NodeKind::PointerType => TypeKind::Pointer(inner(self)),
            _ => return Type::ERROR,
        };
        self.program.types.intern(kind)
    }

    /// The sequence type, if its elements are scalars.
    pub fn require_scalar_elements(&mut self, ty: Type, span: Span) -> Type {
        match self.program.types.element(ty) {
            Some(element) if !element.is_scalar() => {
                self.report(diagnostic!(BadElementType, span, ty = self.type_name(element)));
                Type::ERROR
            }
            _ => ty,
        }
    }

    fn named_type(&mut self, node: NodeId) -> Type {
        let (span, name, vocabulary) = (self.span(node), self.word(node), self.language.vocabulary);
        let keyword_type =
            |name: &str| self.conventions.types.iter().find(|(known, _)| vocabulary.is_same(name, known));
        if let Some(&(_, ty)) = keyword_type(name) {
            return ty;
        }
        let id = self.names.id(name);
        let info = *self.names.info(id);
        if let Some((ty, symbol)) = info.as_type {
            self.refer(span, symbol);
            return ty;
        }
        let meant = self.borrowed_name(name);
        let advice = match meant {
            Some(meant) => Some(Advice::called_here(span, meant, self.language.name)),
            None if self.builtin(name).is_some() => Some(phrase!(HintCallIt, name = name).into()),
            None => {
                let keywords = vocabulary.keywords.iter().map(|&(keyword, _)| keyword);
                let records = self
                    .symbols
                    .iter()
                    .take(MAX_CANDIDATES)
                    .filter(|symbol| matches!(symbol.kind, SymbolKind::Struct | SymbolKind::Union));
                self.did_you_mean(node, keywords.chain(records.map(|symbol| self.source(symbol.name))))
            }
        };
        if !info.doubtful {
            let mut names: Vec<(&str, Type)> =
                self.conventions.types.iter().copied().filter(|&(_, ty)| ty != Type::VOID).collect();
            names.dedup_by_key(|&mut (_, ty)| ty);
            let types = names.iter().map(|(name, _)| format!("`{name}`")).collect::<Vec<String>>().join(", ");
            self.report(diagnostic!(UnknownType, span, name = name, types = types).with_advice(advice));
        }
        // A borrowed name still says which type was meant, so the rest is checked with that.
        meant.and_then(keyword_type).map_or(Type::ERROR, |&(_, ty)| ty)
    }

    /// This language's word for one that belongs to another.
    pub fn borrowed_name(&self, name: &str) -> Option<&'static str> {
        let mut borrowed = self.conventions.borrowed_names.iter();
        borrowed.find(|(foreign, _)| foreign.eq_ignore_ascii_case(name)).map(|&(_, own)| own)
    }
}
