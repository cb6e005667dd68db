//! The checker: resolves names and types, reports semantic errors, and lowers the syntax tree to the IR.
//!
//! Scopes, functions and control flow are the same in every language, and live here. What differs is asked of
//! the language's [`Rules`]. An expression with an error is marked invalid and fits everywhere, so that no error
//! echoes; a statement that holds one is left out of the program, which is what `--keep-going` runs.

mod assign;
mod body;
mod build;
mod builtin;
mod call;
mod context;
mod control;
mod defaults;
mod entry;
mod expression;
mod function;
mod loops;
mod names;
mod order;
mod parameter;
mod query;
mod remedy;
mod rules;
mod statement;
mod trial;
mod variable;
mod written_type;

use std::any::Any;

pub use build::{arithmetic_operator, comparison_operator};
pub use builtin::{Builtin, Call, Lowering, Method};
pub use entry::{CheckedEntry, check_entry};
pub use function::Signature;
pub use names::Sort;
pub use rules::{Conventions, Rules};
pub use trial::{CheckedTrials, ParsedTrial, check_trials};

use self::context::Context;
use super::Language;
use super::parse::Parsed;
use super::symbol::{Reference, Scope, Symbol, SymbolId};
use super::tree::{NodeId, SyntaxTree};
use crate::diagnostic::{Diagnostic, Fix};
use crate::ir::{self, Program, Type};
use crate::locale::phrase;
use crate::source::Span;

pub struct Checked {
    pub program: Program,
    pub symbols: Vec<Symbol>,
    pub references: Vec<Reference>,
    /// By node. What is no expression, or has an error, has the error type.
    pub node_types: Vec<Type>,
}

pub struct Checker<'a> {
    text: &'a str,
    pub tree: &'a SyntaxTree,
    pub language: &'a Language,
    rules: &'a dyn Rules,
    pub conventions: &'a Conventions,
    pub program: Program,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The spans of the lexical and syntax errors, in order.
    earlier_errors: Vec<Span>,
    symbols: Vec<Symbol>,
    references: Vec<Reference>,
    node_types: Vec<Type>,
    /// The variables and functions whose names were declared again, with other types.
    contested: rustc_hash::FxHashSet<SymbolId>,
    names: names::Names<'a>,
    functions: function::Functions,
    texts: rustc_hash::FxHashMap<String, u32>,
    /// What [`Rules::new_state`] made.
    state: Box<dyn Any>,
    /// Declarations of hidden variables, which go before the statement being checked and into the same block.
    preceding: ir::Block,
    context: Context,
    /// Where the text of the entry begins, when one typed at a prompt is being checked.
    entry_start: Option<u32>,
}

pub fn check(text: &str, parsed: &Parsed, language: &Language, diagnostics: &mut Vec<Diagnostic>) -> Checked {
    let mut checker = whole_program(text, parsed, language, diagnostics);
    checker.references.sort_by_key(|reference| reference.span.start);
    checker.references.dedup();
    let Checker { program, symbols, references, node_types, .. } = checker;
    Checked { program, symbols, references, node_types }
}

pub fn whole_program<'a>(
    text: &'a str,
    parsed: &'a Parsed,
    language: &'a Language,
    diagnostics: &'a mut Vec<Diagnostic>,
) -> Checker<'a> {
    let (rules, tree) = (language.rules, &parsed.tree);
    let mut checker = Checker::new(text, parsed, language, diagnostics);
    // Functions come last, so that they see every global.
    rules.begin(&mut checker);
    checker.program.main = checker.statements(tree.root());
    let ending = rules.end(&mut checker);
    checker.program.main.extend(ending);
    checker.point_at_declarations(0);
    checker.check_function_bodies(0);
    checker.warn_of_early_reads();
    checker.explain_unknown_names();
    checker
}

impl<'a> Checker<'a> {
    fn new(text: &'a str, parsed: &'a Parsed, language: &'a Language, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let (rules, tree) = (language.rules, &parsed.tree);
        remedy::for_lexical_errors(text, language, diagnostics);
        let mut earlier_errors: Vec<Span> =
            diagnostics.iter().filter(|d| d.is_error()).map(|error| error.span).collect();
        earlier_errors.sort_unstable();
        Checker {
            text,
            tree,
            language,
            rules,
            conventions: rules.conventions(),
            program: Program {
                types: ir::Types::default(),
                expressions: ir::Expressions::default(),
                texts: Vec::new(),
                variables: Vec::new(),
                functions: Vec::new(),
                main: Vec::new(),
                implicit_entry: None,
                notation: rules.conventions().notation,
            },
            diagnostics,
            earlier_errors,
            symbols: Vec::new(),
            references: Vec::new(),
            node_types: vec![Type::ERROR; tree.node_count()],
            contested: rustc_hash::FxHashSet::default(),
            names: names::Names::new(text, language.vocabulary.ignores_case, &parsed.skipped_names),
            functions: function::Functions::default(),
            texts: rustc_hash::FxHashMap::default(),
            state: rules.new_state(),
            preceding: Vec::new(),
            context: Context::default(),
            entry_start: None,
        }
    }

    /// The language's own state, which only its rules know the type of.
    pub fn state<T: Any>(&self) -> &T {
        self.state.downcast_ref().expect("rules ask for the state that they made")
    }

    pub fn state_mut<T: Any>(&mut self) -> &mut T {
        self.state.downcast_mut().expect("rules ask for the state that they made")
    }

    /// The fix that adds lines at the end of the file.
    pub fn appending(&self, lines: &str) -> Fix {
        let gap = if self.text.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
        let title = phrase!(FixInsert, text = lines.split_whitespace().collect::<Vec<_>>().join(" "));
        Fix::new(title, [(Span::new(self.text.len(), self.text.len()), format!("{gap}{lines}\n"))])
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.tree[node].span
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The text of a node's own token.
    pub fn word(&self, node: NodeId) -> &'a str {
        self.source(self.tree[node].token_span)
    }

    pub fn type_name(&self, ty: Type) -> String {
        self.program.type_name(ty)
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    pub fn add_symbol(&mut self, symbol: Symbol) -> SymbolId {
        let id = SymbolId(self.symbols.len() as u32);
        self.symbols.push(symbol);
        self.refer(symbol.name, id);
        id
    }

    pub fn refer(&mut self, span: Span, symbol: SymbolId) {
        self.references.push(Reference { span, symbol });
        self.context.contested |= self.contested.contains(&symbol);
    }

    /// Notes that a symbol's name was declared again, so that its uses may mean the other one.
    pub fn contest(&mut self, symbol: SymbolId) {
        self.contested.insert(symbol);
    }

    pub fn is_contested(&self, symbol: SymbolId) -> bool {
        self.contested.contains(&symbol)
    }

    pub fn is_top_level(&self) -> bool {
        self.names.depth() == 0
    }

    fn current_scope(&self) -> Scope {
        match self.context.function.and_then(|function| self.functions.signature(function).symbol) {
            Some(function) => Scope::Inside(function),
            None if self.is_top_level() => Scope::Global,
            None => Scope::Block,
        }
    }
}
