//! Breakpoints, and whether their conditions let one pause the program.

use std::sync::Arc;

use super::questions::{Asked, Trouble};
use crate::lang::Analysis;
use crate::vm::Machine;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breakpoint {
    /// It breaks at the first statement that starts here or later in the source.
    pub offset: u32,
    pub condition: Option<String>,
}

pub fn offsets(breakpoints: &[Breakpoint]) -> Vec<u32> {
    breakpoints.iter().map(|breakpoint| breakpoint.offset).collect()
}

struct Guard {
    /// Where its statement starts, and how many locals that has at the most.
    statement: u32,
    locals: usize,
    condition: Option<Asked>,
}

#[derive(Default)]
pub struct Conditions {
    pub analysis: Option<Arc<Analysis>>,
    breakpoints: Vec<Breakpoint>,
    /// One for each breakpoint, worked out at the first hit.
    guards: Option<Vec<Guard>>,
    /// The condition that has just paused the program by having no value.
    pub trouble: Option<(String, Trouble)>,
}

impl Conditions {
    pub fn set(&mut self, breakpoints: &[Breakpoint]) {
        if self.breakpoints != breakpoints {
            (self.breakpoints, self.guards) = (breakpoints.to_vec(), None);
        }
        self.trouble = None;
    }

    /// Whether the breakpoint that the machine has reached pauses it.
    pub fn is_hit(&mut self, machine: &mut Machine) -> bool {
        let (Some(analysis), Some(statement)) = (&self.analysis, machine.next_statement()) else { return true };
        let guard = |breakpoint: &Breakpoint| {
            let (statement, scope) = machine.scope_of_statement_from(breakpoint.offset)?;
            Some(Guard { statement, locals: scope.len(), condition: breakpoint.condition.clone().map(Asked::new) })
        };
        let guards = self.guards.get_or_insert_with(|| self.breakpoints.iter().filter_map(guard).collect());
        guards.iter_mut().filter(|guard| guard.statement == statement.start).any(|guard| {
            let Some(condition) = &mut guard.condition else { return true };
            match condition.holds(analysis, machine) {
                Ok(holds) => holds,
                // A `for` is first reached before its variable exists.
                Err(_) if machine.scope_of_frame(0).len() < guard.locals => false,
                Err(trouble) => {
                    self.trouble = Some((condition.expression.clone(), trouble));
                    true
                }
            }
        })
    }
}
