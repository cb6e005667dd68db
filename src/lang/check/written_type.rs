//! Declaring types, and finding the one that a program has written.

use super::Checker;
use crate::diagnostic::{Advice, diagnostic};
use crate::ir::{Shape, Type, TypeKind};
use crate::lang::suggest::MAX_CANDIDATES;
use crate::lang::symbol::{Scope, Symbol, SymbolId, SymbolKind};
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::{Msg, phrase};
use crate::source::Span;

impl Checker<'_> {
    pub fn declare_type(&mut self, name: NodeId, ty: Type, kind: SymbolKind) -> Option<SymbolId> {
        let (span, id) = (self.span(name), self.names.id(self.word(name)));
        if let Some((_, first)) = self.names.info(id).as_type {
            self.report(self.redeclared(span, self.symbol(first).name).with_hint(Msg::HintAnotherName));
            self.contest(first);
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
            Some(meant) => {
                let is_type = keyword_type(meant.trim_end_matches("[]")).is_some();
                Some(Advice::called_here(span, meant, self.language.name).only_reading_if(is_type))
            }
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
        if !self.names.is_accounted_for(id, super::Sort::Type) {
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
