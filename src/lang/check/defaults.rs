//! Long runs of parameters with defaults. One function fills in each, so that a call is no larger than it is written.

use super::Checker;
use super::function::Parameter;
use crate::ir::{Arm, Comparison, ExprId, ExprKind, FunctionId, Statement, StatementKind, Type};
use crate::source::Span;

/// Up to this many defaults in a row are written out at each call, which runs faster.
const SHORT_RUN: usize = 8;

#[derive(Clone, Copy)]
pub struct Run {
    start: usize,
    pub end: usize,
    /// As [`ExprKind::Defaults`] describes it.
    filler: FunctionId,
}

impl Checker<'_> {
    pub(super) fn add_fillers(&mut self, parameters: &mut [Parameter], name: Span) {
        let mut start = 0;
        for run in parameters.chunk_by_mut(|a, b| a.default.is_some() && b.default.is_some()) {
            let end = start + run.len();
            let is_sound = |parameter: &Parameter| {
                parameter.default.is_some_and(|default| self.signature(default).result != Type::ERROR)
            };
            if run.len() > SHORT_RUN && run.iter().all(is_sound) {
                let filler = self.filler(run, name);
                for parameter in run {
                    parameter.run = Some(Run { start, end, filler });
                }
            }
            start = end;
        }
    }

    fn filler(&mut self, run: &[Parameter], span: Span) -> FunctionId {
        let variables: Vec<_> = run.iter().map(|parameter| self.hidden_variable(parameter.ty)).collect();
        let (counter, last) = (self.hidden_variable(Type::I64), variables[run.len() - 1]);
        let count = self.add(ExprKind::Variable(last), Type::I64, span);
        let mut body = vec![Statement { kind: StatementKind::Declare(counter, count), mark: None }];
        for (index, (parameter, &variable)) in (0..).zip(run.iter().zip(&variables)) {
            let Some(default) = parameter.default else { continue };
            let sides = (self.read(counter, span), self.constant(index, Type::I64, span));
            let condition = self.compare(Comparison::LessEqual, sides, Type::I64, span);
            let (target, value) = (self.read(variable, span), self.call_with(default, &[], span));
            let fill = self.assign(target, value, false, span);
            let fill = Statement { kind: StatementKind::Evaluate(fill), mark: None };
            let arms = vec![Arm { condition, body: vec![fill], mark: None }];
            body.push(Statement { kind: StatementKind::If { arms, otherwise: Vec::new() }, mark: None });
        }
        self.ready_function(span, variables, body)
    }

    /// The arguments from the parameter at `index` to the end of its run.
    pub(super) fn rest_of_run(&mut self, run: Run, index: usize, span: Span) -> ExprId {
        let call = self.call_with(run.filler, &[], span);
        let (given, missing) = ((index - run.start) as u32, (run.end - index) as u32);
        self.add(ExprKind::Defaults { call, given, missing }, Type::VOID, span)
    }
}
