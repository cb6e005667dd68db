//! Checking a program once, and then each piece of code that is to be tried on it.

use super::Checker;
use super::context::Context;
use super::control::unmarked;
use crate::diagnostic::{Diagnostic, diagnostic};
use crate::ir::{Block, Program, StatementKind, Type};
use crate::lang::Language;
use crate::lang::parse::Parsed;
use crate::lang::tree::{NodeId, NodeKind};

/// Statements, and then perhaps an expression whose value is printed.
pub struct ParsedTrial {
    pub statements: Vec<NodeId>,
    pub value: Option<NodeId>,
}

pub struct CheckedTrials {
    /// Its `main` has the statements of the top level, without the entry point.
    pub program: Program,
    /// What starts the entry point, and what is wrong with that.
    pub entry: (Block, Vec<Diagnostic>),
    /// How many expressions and variables are the program's own.
    pub own: (usize, usize),
    pub trials: Vec<Result<Block, Vec<Diagnostic>>>,
}

/// `diagnostics` gets those of the program itself. If any is an error, the trials are not checked.
pub fn check_trials(
    text: &str,
    parsed: &Parsed,
    language: &Language,
    trials: &[ParsedTrial],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<CheckedTrials> {
    let mut checker = Checker::new(text, parsed, language, diagnostics);
    let rules = checker.rules;
    rules.begin(&mut checker);
    checker.program.main = checker.statements(checker.tree.root());
    checker.point_at_declarations(0);
    let entry = checker.apart(|this| rules.end(this));
    checker.check_function_bodies(0);
    checker.warn_of_early_reads();
    if checker.has_errors() {
        return None;
    }
    let own = (checker.program.expressions.iter().count(), checker.program.variables.len());
    let check = |trial: &ParsedTrial| {
        let (block, mut errors) = checker.apart(|this| this.trial(trial));
        errors.retain(Diagnostic::is_error);
        if errors.is_empty() { Ok(block) } else { Err(errors) }
    };
    let trials = trials.iter().map(check).collect();
    Some(CheckedTrials { program: checker.program, entry, own, trials })
}

impl Checker<'_> {
    /// Keeps what some work reports out of the program's own diagnostics.
    fn apart(&mut self, work: impl FnOnce(&mut Self) -> Block) -> (Block, Vec<Diagnostic>) {
        let (reported, unknown) = (self.diagnostics.len(), self.names.unknown.len());
        let block = work(self);
        self.names.unknown.truncate(unknown);
        (block, self.diagnostics.split_off(reported))
    }

    fn trial(&mut self, trial: &ParsedTrial) -> Block {
        let known_functions = self.functions.pending.len();
        self.functions.return_to(0);
        self.context = Context::default();
        self.names.enter(u32::MAX);
        let mut block = Block::new();
        for &node in &trial.statements {
            let statement = self.statement(node);
            block.append(&mut self.preceding);
            block.extend(statement);
        }
        if let Some(node) = trial.value {
            let statement = self.in_statement(node, |this| this.printing_of(node));
            block.append(&mut self.preceding);
            block.extend(statement.map(unmarked));
        }
        self.names.leave();
        self.check_function_bodies(known_functions);
        block
    }

    /// A call that gives nothing is only made.
    fn printing_of(&mut self, node: NodeId) -> Option<StatementKind> {
        if self.tree[node].kind == NodeKind::Call && self.is_printing(node) {
            return self.print(node).map(|statement| statement.kind);
        }
        let value = self.expression(node, None);
        if self.ty(value) == Type::VOID {
            return Some(StatementKind::Evaluate(value));
        }
        let ty = self.ty(value);
        // A list of numbers has a spelling even where `print` does not take it, but a struct or a pointer has none.
        if ty != Type::ERROR
            && !self.rules.can_print(ty)
            && !self.program.types.element(ty).is_some_and(Type::is_scalar)
        {
            self.report(diagnostic!(NotPrintable, self.span(node), ty = self.type_name(ty)));
            return None;
        }
        let texts = [self.rules.as_text(self, value), self.text("\n", self.span(node))];
        Some(StatementKind::Print(self.program.expressions.list(&texts)))
    }
}
