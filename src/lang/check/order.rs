//! Calls that can read a global before its declaration has run.
//!
//! Only the global that is declared last matters to a call, so each function gets that one, from itself or from what
//! it calls. Each function is looked at once, and only if a call before the last declaration can reach it.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::diagnostic::diagnostic;
use crate::ir::{ExprId, ExprKind, FunctionId, Intrinsic, Program, StatementKind, VariableId};
use crate::locale::Msg;
use crate::source::Span;

/// A global, with the index of the top-level statement that declares it.
#[derive(Clone, Copy)]
struct Declared {
    statement: usize,
    global: VariableId,
}

struct EarlyCall {
    statement: usize,
    function: FunctionId,
    span: Span,
}

impl Checker<'_> {
    pub(super) fn warn_of_early_reads(&mut self) {
        // After a misplaced brace, a function's variables and calls may seem to be at the top level.
        if !self.earlier_errors.is_empty() {
            return;
        }
        let program = &self.program;
        let declared = |(statement, kind): (usize, &StatementKind)| match *kind {
            StatementKind::Declare(global, _) if program.variable(global).name.is_some() => {
                Some(Declared { statement, global })
            }
            _ => None,
        };
        let globals = program.main.iter().map(|statement| &statement.kind).enumerate().filter_map(declared);
        let Some(last) = globals.clone().next_back() else { return };
        let calls = calls_up_to(program, last.statement);
        let Some(first) = calls.first() else { return };
        let late = globals.filter(|declared| declared.statement >= first.statement);
        let latest = latest_reads(program, &calls, &late.map(|declared| (declared.global, declared)).collect());
        // A call shares its place with those that compute its defaults.
        let mut reads: FxHashMap<Span, (&EarlyCall, Declared)> = FxHashMap::default();
        for call in &calls {
            if let Some(read) = latest[call.function.0 as usize].filter(|read| read.statement >= call.statement) {
                reads.entry(call.span).or_insert((call, read));
            }
        }
        for (span, (call, read)) in reads {
            let name = program.variable(read.global).name.unwrap_or_default();
            let function = &program.functions[call.function.0 as usize].name;
            let warning = diagnostic!(GlobalReadEarly, span, function = function, name = self.source(name));
            let hint = (read.statement == call.statement).then(|| Msg::HintReadsItself.into());
            self.diagnostics.push(warning.with_label(name, Msg::LabelDeclaredHere).with_optional_hint(hint));
        }
    }
}

/// The calls written in the top-level statements up to and including this one, in the order of the statements.
fn calls_up_to(program: &Program, last: usize) -> Vec<EarlyCall> {
    let (mut calls, mut pending) = (Vec::new(), Vec::new());
    for statement in 0..=last {
        program.outermost_expressions(&program.main[statement..=statement], &mut pending, |_| {});
        while let Some(id) = pending.pop() {
            let expr = &program.expressions[id];
            if let ExprKind::Call(function, _) = expr.kind {
                calls.push(EarlyCall { statement, function, span: expr.span });
            }
            if expr.traits.calls {
                program.expressions.for_each_operand(expr.kind, |operand| pending.push(operand));
            }
        }
    }
    calls
}

/// For each function that the calls reach, the last of these globals that it can read.
fn latest_reads(
    program: &Program,
    calls: &[EarlyCall],
    globals: &FxHashMap<VariableId, Declared>,
) -> Vec<Option<Declared>> {
    let count = program.functions.len();
    let (mut is_seen, mut callers, mut readers) = (vec![false; count], vec![Vec::new(); count], Vec::new());
    let mut functions: Vec<usize> = calls.iter().map(|call| call.function.0 as usize).collect();
    let mut expressions = Vec::new();
    while let Some(function) = functions.pop() {
        if std::mem::replace(&mut is_seen[function], true) {
            continue;
        }
        let mut note_call = |callee: FunctionId| {
            callers[callee.0 as usize].push(function);
            functions.push(callee.0 as usize);
        };
        program.outermost_expressions(&program.functions[function].body, &mut expressions, &mut note_call);
        while let Some(id) = expressions.pop() {
            let kind = program.expressions[id].kind;
            match kind {
                ExprKind::Variable(variable) => readers.extend(globals.get(&variable).map(|&read| (function, read))),
                ExprKind::Call(callee, _) => note_call(callee),
                _ => {}
            }
            match value_of_whole_assignment(program, kind) {
                Some(value) => expressions.push(value),
                None => program.expressions.for_each_operand(kind, |operand| expressions.push(operand)),
            }
        }
    }
    // The latest reads come off the end first, and spread to every caller that has none yet.
    readers.sort_by_key(|&(_, read)| read.statement);
    let mut latest = vec![None; count];
    while let Some((function, read)) = readers.pop() {
        if latest[function].is_none() {
            latest[function] = Some(read);
            readers.extend(callers[function].iter().map(|&caller| (caller, read)));
        }
    }
    latest
}

/// Giving a variable a whole new value does not read it.
fn value_of_whole_assignment(program: &Program, kind: ExprKind) -> Option<ExprId> {
    let [target, value] = match kind {
        ExprKind::Assign { target, value, .. } => [target, value],
        ExprKind::Intrinsic(Intrinsic::Overwrite, sides) => program.expressions[sides].try_into().ok()?,
        _ => return None,
    };
    matches!(program.expressions[target].kind, ExprKind::Variable(_)).then_some(value)
}
