//! Declaring and finding functions.

use rustc_hash::FxHashMap;

use super::Checker;
use super::defaults::Run;
use super::names::NameId;
use crate::diagnostic::diagnostic;
use crate::ir::{self, Block, ExprId, FunctionId, Type, VariableId};
use crate::lang::symbol::{Symbol, SymbolId, SymbolKind};
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::Msg;
use crate::source::Span;

#[derive(Clone)]
pub struct Signature {
    pub name: Span,
    pub symbol: Option<SymbolId>,
    pub parameters: Vec<Parameter>,
    /// How many of them have a default.
    pub optional: usize,
    pub result: Type,
    /// Its header has a syntax error, so the parameters that were read may not be all.
    pub damaged: bool,
    /// What its end gives, if it need not `return`.
    pub(super) implicit_result: Option<ExprId>,
}

impl Signature {
    fn has_same_types(&self, other: &Signature) -> bool {
        let shape = |parameter: &Parameter| (parameter.ty, parameter.by_reference, parameter.default.is_some());
        self.result == other.result && self.parameters.iter().map(shape).eq(other.parameters.iter().map(shape))
    }

    fn made_up(name: Span, result: Type) -> Signature {
        Signature {
            name,
            symbol: None,
            parameters: Vec::new(),
            optional: 0,
            result,
            damaged: false,
            implicit_result: None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub ty: Type,
    pub by_reference: bool,
    /// The function that computes its default value.
    pub default: Option<FunctionId>,
    /// The long run of parameters with defaults that it is part of.
    pub run: Option<Run>,
}

/// Computes the value that a function made up by the front end returns.
pub type Generator = fn(&mut Checker, NodeId, Type) -> ExprId;

/// A body that is still to be checked, with what surrounded its declaration.
pub(super) struct Pending {
    pub function: FunctionId,
    pub node: NodeId,
    pub generator: Option<Generator>,
    pub scope: usize,
    pub orphaned: bool,
}

#[derive(Default)]
struct FunctionScope {
    parent: Option<usize>,
    functions: FxHashMap<NameId, FunctionId>,
}

pub struct Functions {
    signatures: Vec<Signature>,
    /// These outlive their blocks, because bodies are checked later.
    scopes: Vec<FunctionScope>,
    current: usize,
    pub(super) pending: Vec<Pending>,
}

impl Default for Functions {
    fn default() -> Functions {
        Functions { signatures: Vec::new(), scopes: vec![FunctionScope::default()], current: 0, pending: Vec::new() }
    }
}

impl Functions {
    pub fn signature(&self, function: FunctionId) -> &Signature {
        &self.signatures[function.0 as usize]
    }

    pub fn return_to(&mut self, scope: usize) {
        self.current = scope;
    }

    fn open_scopes(&self) -> impl Iterator<Item = &FunctionScope> {
        std::iter::successors(Some(&self.scopes[self.current]), |scope| scope.parent.map(|parent| &self.scopes[parent]))
    }

    pub fn visible_names(&self) -> impl Iterator<Item = Span> {
        self.open_scopes().flat_map(|scope| scope.functions.values()).map(|&function| self.signature(function).name)
    }
}

impl<'a> Checker<'a> {
    pub fn find_function(&mut self, name: NodeId) -> Option<FunctionId> {
        self.function_named(self.word(name))
    }

    pub fn function_named(&mut self, name: &'a str) -> Option<FunctionId> {
        let name = self.names.id(name);
        self.functions.open_scopes().find_map(|scope| scope.functions.get(&name).copied())
    }

    pub fn signature(&self, function: FunctionId) -> &Signature {
        self.functions.signature(function)
    }

    /// Lets a function end without `return`, giving this value.
    pub fn set_implicit_result(&mut self, function: FunctionId, value: ExprId) {
        self.functions.signatures[function.0 as usize].implicit_result = Some(value);
    }

    /// Declares a block's functions before its statements, and gives the scope to return to after it.
    pub(super) fn hoist_functions(&mut self, block: NodeId) -> usize {
        let (tree, outer) = (self.tree, self.functions.current);
        // A damaged function may be grouped with the block that it lost.
        let leading = tree.children(block).iter().filter_map(|statement| tree.grouped(statement).first().copied());
        for node in leading.filter(|&node| tree[node].kind == NodeKind::Function) {
            // Only a block that has functions gets a scope for them.
            if self.functions.current == outer && !self.is_top_level() && self.conventions.nested_functions {
                self.functions.scopes.push(FunctionScope { parent: Some(outer), ..FunctionScope::default() });
                self.functions.current = self.functions.scopes.len() - 1;
            }
            self.in_statement(node, |this| this.declare_function(node, block));
        }
        outer
    }

    /// A function's parameters and result, as written. `declare` also sets up the default values.
    pub fn read_signature(&mut self, node: NodeId, declare: bool) -> Signature {
        let parts::Function { result: result_node, name, parameters, .. } = self.tree.function(node);
        let mut result = self.rules.resolve_type(self, result_node);
        if !matches!(result, Type::ERROR | Type::VOID) && !self.rules.can_return(result) {
            self.report(diagnostic!(BadResultType, self.span(result_node), ty = self.type_name(result)));
            result = Type::ERROR;
        }
        let damaged = self.tree[node].damaged;
        // Unless `void` was written, the result may be what could not be read.
        if damaged && result == Type::VOID && self.tree[result_node].kind != NodeKind::Type {
            result = Type::ERROR;
        }
        let written = self.tree.children(parameters);
        let read_parameter = |&parameter: &NodeId| {
            let parts::Declaration { ty, name: parameter_name, value: default } = self.tree.declaration(parameter);
            let ty = self.value_type(ty);
            let by_reference = self.tree[parameter].kind == NodeKind::ReferenceParameter;
            let default = default.filter(|_| declare).map(|default| {
                if by_reference {
                    self.report(diagnostic!(NotAReference, self.span(default), name = self.word(parameter_name)));
                }
                let ty = if by_reference || damaged { Type::ERROR } else { ty };
                self.generated_function(self.span(name), default, ty, |c, node, ty| c.value_as(node, ty))
            });
            Parameter { ty, by_reference, default, run: None }
        };
        let mut parameters: Vec<Parameter> = written.iter().map(read_parameter).collect();
        self.add_fillers(&mut parameters, self.span(name));
        let optional = parameters.iter().filter(|parameter| parameter.default.is_some()).count();
        Signature { name: self.span(name), symbol: None, parameters, optional, result, damaged, implicit_result: None }
    }

    fn declare_function(&mut self, node: NodeId, block: NodeId) {
        let parts::Function { name, body, .. } = self.tree.function(node);
        if !self.is_top_level() && !self.conventions.nested_functions && !self.is_garbled(self.span(block)) {
            self.report(diagnostic!(TopLevelOnly, self.span(name), name = self.word(name)));
        }
        let mut signature = self.read_signature(node, true);
        let key = (self.tree[name].kind == NodeKind::Name).then(|| self.names.id(self.word(name)));
        self.note_if_nameless(name, super::Sort::Function);
        let earlier = key.and_then(|key| self.functions.scopes[self.functions.current].functions.get(&key));
        if let Some(&earlier) = earlier {
            self.report(
                self.redeclared(signature.name, self.signature(earlier).name).with_hint(Msg::HintNoOverloading),
            );
            let first = self.signature(earlier);
            if !first.has_same_types(&signature) {
                self.contested.extend(first.symbol);
            }
        } else if let Some(key) = key {
            let kind =
                if signature.result == Type::VOID { self.conventions.procedure_kind } else { SymbolKind::Function };
            let header = Span { end: self.span(body).start.max(signature.name.end), ..self.span(node) };
            let (ty, scope, visible) = (signature.result, self.current_scope(), self.span(block));
            signature.symbol = Some(self.add_symbol(Symbol { name: signature.name, kind, ty, scope, visible, header }));
            let function = FunctionId(self.functions.signatures.len() as u32);
            self.functions.scopes[self.functions.current].functions.insert(key, function);
        }
        self.add_function(signature, node, None);
    }

    /// A function without parameters that gives what `generator` makes of a node.
    pub fn generated_function(&mut self, name: Span, node: NodeId, result: Type, generator: Generator) -> FunctionId {
        self.add_function(Signature::made_up(name, result), node, Some(generator))
    }

    /// A function without a result, whose body needs no checking.
    pub(super) fn ready_function(&mut self, name: Span, parameters: Vec<VariableId>, body: Block) -> FunctionId {
        let function =
            ir::Function { name: self.source(name).to_owned(), parameters, result: Type::VOID, body, end: name };
        self.program.functions.push(function);
        self.functions.signatures.push(Signature::made_up(name, Type::VOID));
        FunctionId(self.functions.signatures.len() as u32 - 1)
    }

    fn add_function(&mut self, signature: Signature, node: NodeId, generator: Option<Generator>) -> FunctionId {
        let function = FunctionId(self.functions.signatures.len() as u32);
        let end = self.span(node).end;
        self.program.functions.push(ir::Function {
            name: self.source(signature.name).to_owned(),
            parameters: Vec::new(),
            result: signature.result,
            body: Block::new(),
            end: Span::new(self.text.floor_char_boundary(end.saturating_sub(1) as usize), end as usize),
        });
        self.functions.signatures.push(signature);
        let orphaned = self.context.orphaned || (generator.is_some() && self.context.muted);
        self.functions.pending.push(Pending { function, node, generator, scope: self.functions.current, orphaned });
        function
    }
}
