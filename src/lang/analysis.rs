//! Everything that one pass over a source finds out.

use std::sync::Arc;

use super::symbol::{Reference, Scope, Symbol, SymbolId, SymbolKind};
use super::token::{Comment, Token};
use super::tree::{NodeId, NodeKind, SyntaxTree};
use super::{Language, check, lex, parse, slips};
use crate::diagnostic::{Code, Diagnostic, Kind, diagnostic};
use crate::ir::{Program, Type, Types};
use crate::locale::Msg;
use crate::source::{Source, Span};

#[derive(Debug)]
pub struct Analysis {
    pub source: Source,
    pub language: &'static Language,
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    pub tokens: Vec<Token>,
    /// In the order of the source. In a text with no lexical error, only white space is neither a token nor one of these.
    pub comments: Vec<Comment>,
    pub tree: SyntaxTree,
    pub symbols: Vec<Symbol>,
    pub references: Vec<Reference>,
    node_types: Vec<Type>,
    program: Arc<Program>,
    /// The text as written has no lexical or syntax error.
    is_well_formed: bool,
}

impl Analysis {
    pub fn new(source: Source, language: &'static Language) -> Analysis {
        let mut analysis = Analysis::as_written(source, language);
        if analysis.has_errors()
            && let Some(mut diagnostics) = slips::explain(&analysis)
        {
            diagnostics.extend(analysis.diagnostics.iter().filter(|error| error.code == Code::StrayByte).cloned());
            diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
            analysis.diagnostics = diagnostics;
        }
        analysis
    }

    /// One pass, which knows nothing of other languages' habits.
    pub(super) fn as_written(source: Source, language: &'static Language) -> Analysis {
        let mut diagnostics = Vec::new();
        let lex::Scanned { mut tokens, comments } = (language.scan)(&source.text, &mut diagnostics);
        let parsed = parse::parse(&source.text, &tokens, language.grammar, language.vocabulary, &mut diagnostics);
        let check::Checked { program, symbols, references, node_types } =
            check::check(&source.text, &parsed, language, &mut diagnostics);
        if let Some(span) = source.stray {
            let (line, found) = (source.line_of(span.start), source.slice(span));
            diagnostics.push(diagnostic!(StrayByte, span, line = line, found = found));
        }
        diagnostics.sort_by_cached_key(|diagnostic| diagnostic.span.start);
        diagnostics.dedup();
        tokens.pop();
        let is_well_formed = diagnostics.iter().all(|found| !found.is_error() || found.code.kind() == Kind::Semantic);
        Analysis {
            source,
            language,
            diagnostics,
            tokens,
            comments,
            tree: parsed.tree,
            symbols,
            references,
            node_types,
            program: Arc::new(program),
            is_well_formed,
        }
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }

    pub(super) fn diagnostic_at(&self, span: Span) -> Option<&Diagnostic> {
        let from = self.diagnostics.partition_point(|known| known.span.start < span.start);
        self.diagnostics[from..]
            .iter()
            .take_while(|known| known.span.start == span.start)
            .find(|known| known.span == span)
    }

    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    /// The program, if it may run. With `keep_going`, it may have semantic errors, whose statements it skips.
    pub fn program(&self, keep_going: bool) -> Option<Arc<Program>> {
        (self.is_well_formed && (keep_going || !self.has_errors())).then(|| Arc::clone(&self.program))
    }

    /// Whether anything would be left to run after skipping the statements with errors.
    pub fn is_worth_running_anyway(&self) -> bool {
        self.program(true).is_some_and(|program| !program.main.is_empty())
    }

    pub fn may_ask_input(&self) -> bool {
        self.tree.nodes().any(|node| self.tree[node].kind == NodeKind::Input)
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    /// The type of an expression, unless an error hides it.
    pub fn type_of(&self, node: NodeId) -> Option<Type> {
        Some(self.node_types[node.0 as usize]).filter(|&ty| ty != Type::ERROR)
    }

    pub fn types(&self) -> &Types {
        &self.program.types
    }

    /// The fields of a struct or a union, as they were declared.
    pub fn fields_of(&self, ty: Type) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(move |symbol| match (symbol.kind, symbol.scope) {
            (SymbolKind::Field, Scope::Inside(record)) => self.symbol(record).ty == ty,
            _ => false,
        })
    }

    /// The signature of each method that a value of this type has, and what it does.
    pub fn methods_of(&self, ty: Type) -> impl Iterator<Item = (&'static str, Msg)> {
        let methods = self.language.rules.conventions().methods.iter();
        methods
            .filter(move |method| (method.applies_to)(self.types(), ty))
            .map(|method| (method.signature, method.description))
    }

    pub fn type_name(&self, ty: Type) -> String {
        self.program.type_name(ty)
    }
}
