//! What can be proved about a program before compiling it, so that work can be left out.

use rustc_hash::FxHashSet;

use crate::ir::{ExprId, ExprKind, Function, FunctionId, Intrinsic, Loop, Program, Type, VariableId, Visit};

/// Only so small a loop limit is worth examining.
const MAX_LIMIT_DEPTH: usize = 6;

pub struct Facts<'a> {
    program: &'a Program,
    /// Whether each variable is assigned anywhere after its declaration.
    reassigned: Vec<bool>,
    /// Whether each function may change a container that is not its own. Empty if nothing is ever copied or shared.
    changes_containers: Vec<bool>,
    /// Whether each function may take items out of a list. Empty if no reference is ever taken.
    shrinks_lists: Vec<bool>,
    /// Some sequence of fixed length may be freed or extended.
    lengths_change: bool,
}

/// What one loop may change.
#[derive(Default)]
struct Changes {
    assigned: FxHashSet<VariableId>,
    calls: bool,
    containers: bool,
}

impl<'a> Facts<'a> {
    pub fn new(program: &'a Program) -> Facts<'a> {
        let mut facts = Facts {
            program,
            reassigned: vec![false; program.variables.len()],
            changes_containers: Vec::new(),
            shrinks_lists: Vec::new(),
            lengths_change: false,
        };
        let (mut copies, mut refers) = (false, false);
        for expr in program.expressions.iter() {
            match expr.kind {
                ExprKind::Assign { target, .. } => {
                    if let Some(id) = facts.variable(target) {
                        facts.reassigned[id.0 as usize] = true;
                    }
                }
                ExprKind::Intrinsic(Intrinsic::Copy | Intrinsic::Share, _) => copies = true,
                ExprKind::Reference(_) => refers = true,
                ExprKind::Intrinsic(
                    Intrinsic::Free | Intrinsic::Extend | Intrinsic::ExtendHeld | Intrinsic::Overwrite,
                    _,
                ) => facts.lengths_change = true,
                _ => {}
            }
        }
        if copies {
            facts.changes_containers = facts.functions_that(|kind, function| facts.reaches_outside(kind, function));
        }
        if refers {
            facts.shrinks_lists = facts.functions_that(|kind, _| facts.may_shrink_list(kind));
        }
        facts
    }

    fn variable(&self, id: ExprId) -> Option<VariableId> {
        match self.program.expressions[id].kind {
            ExprKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn is_reassigned(&self, variable: VariableId) -> bool {
        self.reassigned[variable.0 as usize]
    }

    /// Whether a container passed by value to a function is sure to stay as it is, so that it need not be copied.
    pub fn leaves_arguments_alone(&self, function: FunctionId) -> bool {
        self.changes_containers.get(function.0 as usize) == Some(&false)
    }

    /// Whether evaluating an expression is sure to leave every container as it is.
    pub fn leaves_containers_alone(&self, id: ExprId) -> bool {
        let mut is_harmless = true;
        self.program.walk(&[], &[id], |visit| {
            is_harmless &= match visit {
                Visit::Expression(ExprKind::Call(callee, _)) => self.leaves_arguments_alone(callee),
                Visit::Expression(ExprKind::Intrinsic(intrinsic, _)) => !intrinsic.mutates(),
                Visit::Expression(ExprKind::Assign { target, .. }) => {
                    self.variable(target).is_some_and(|variable| !self.program.variable(variable).by_reference)
                }
                _ => true,
            }
        });
        is_harmless
    }

    /// Whether a reference into a list is sure to outlast a call of a function.
    pub fn keeps_list_items(&self, function: FunctionId) -> bool {
        self.shrinks_lists.get(function.0 as usize) == Some(&false)
    }

    fn may_shrink_list(&self, kind: ExprKind) -> bool {
        use Intrinsic::{Free, Overwrite, Pop, RemoveAll};
        let expressions = &self.program.expressions;
        match kind {
            ExprKind::Intrinsic(Pop | RemoveAll | Overwrite | Free, _) | ExprKind::Activate { .. } => true,
            // Assigning to a union's field may overwrite or free a list in it.
            ExprKind::Assign { target, .. } => match expressions[target].kind {
                ExprKind::Field { record, .. } => self.program.types.is_union(expressions[record].ty),
                _ => false,
            },
            _ => false,
        }
    }

    /// Finds the functions that do something themselves, and then spreads that to all that call them.
    fn functions_that(&self, does: impl Fn(ExprKind, &Function) -> bool) -> Vec<bool> {
        let functions = &self.program.functions;
        let (mut callers, mut pending) = (vec![Vec::new(); functions.len()], Vec::new());
        for (index, function) in functions.iter().enumerate() {
            self.program.walk(&function.body, &[], |visit| match visit {
                Visit::TailCall(callee) | Visit::Expression(ExprKind::Call(callee, _)) => {
                    callers[callee.0 as usize].push(index)
                }
                Visit::Expression(kind) => {
                    if does(kind, function) {
                        pending.push(index);
                    }
                }
            });
        }
        let mut found = vec![false; functions.len()];
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut found[function], true) {
                pending.extend(&callers[function]);
            }
        }
        found
    }

    /// Whether an operation changes part of something other than one of the function's own variables.
    fn reaches_outside(&self, kind: ExprKind, function: &Function) -> bool {
        let mut changed = match kind {
            ExprKind::Assign { target, .. } => match self.variable(target) {
                Some(variable) => return self.program.variable(variable).by_reference,
                None => target,
            },
            ExprKind::Intrinsic(Intrinsic::Hold, arguments) => self.program.expressions[arguments][0],
            ExprKind::Intrinsic(intrinsic, arguments) if intrinsic.mutates() => match intrinsic {
                // Its `Hold` names the string.
                Intrinsic::ExtendHeld => return false,
                Intrinsic::Free => return true,
                _ => self.program.expressions[arguments][0],
            },
            _ => return false,
        };
        loop {
            changed = match self.program.expressions[changed].kind {
                ExprKind::Element { sequence: whole, .. }
                | ExprKind::Field { record: whole, .. }
                | ExprKind::Activate { union: whole, .. } => whole,
                ExprKind::Variable(root) => {
                    return function.parameters.contains(&root) || self.program.variable(root).global_default.is_some();
                }
                _ => return true,
            };
        }
    }

    /// Whether an expression in a loop's condition gives the same on every round.
    pub fn is_loop_invariant(&self, id: ExprId, repeat: &Loop) -> bool {
        let mut changes = Changes::default();
        let header: Vec<ExprId> = [repeat.condition].into_iter().chain(repeat.step).collect();
        self.program.walk(&repeat.body, &header, |visit| match visit {
            Visit::Expression(ExprKind::Assign { target, .. }) => changes.assigned.extend(self.variable(target)),
            Visit::Expression(ExprKind::Intrinsic(intrinsic, _)) => changes.containers |= intrinsic.mutates(),
            Visit::Expression(ExprKind::Call(..)) => changes.calls = true,
            _ => {}
        });
        self.is_unaffected(id, &changes, MAX_LIMIT_DEPTH)
    }

    fn is_unaffected(&self, id: ExprId, changes: &Changes, depth: usize) -> bool {
        let (expressions, types) = (&self.program.expressions, &self.program.types);
        let inner = |id: ExprId| depth > 0 && self.is_unaffected(id, changes, depth - 1);
        match expressions[id].kind {
            ExprKind::Integer(_) | ExprKind::Float(_) => true,
            ExprKind::Variable(id) => {
                let variable = self.program.variable(id);
                let callee_may_assign = changes.calls && variable.global_default.is_some() && self.is_reassigned(id);
                !(variable.by_reference || variable.referenced || changes.assigned.contains(&id) || callee_may_assign)
            }
            ExprKind::Arithmetic(_, left, right) => inner(left) && inner(right),
            ExprKind::Convert { value, .. } => expressions[value].ty.is_number() && inner(value),
            ExprKind::Intrinsic(Intrinsic::Length, arguments) => {
                let measured = expressions[arguments][0];
                let ty = expressions[measured].ty;
                let has_fixed_length = ty == Type::TEXT || (!types.is_growable(ty) && !self.lengths_change);
                inner(measured) && (has_fixed_length || !(changes.calls || changes.containers))
            }
            _ => false,
        }
    }
}
