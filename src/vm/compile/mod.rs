//! From the IR to bytecode, in one pass.
//!
//! A method that ends in `_into` leaves its value in the register `to`. The tests compare the optimised
//! translation with the other two.

mod arithmetic;
mod branch;
mod call;
mod emit;
mod expression;
mod facts;
mod frame;
mod fusion;
mod hoist;
mod lists;
mod loops;
mod place;
mod probe;
mod statement;

use frame::FrameState;

use super::bytecode::{Body, Bytecode};
use super::instruction::{Instruction, Operand, Register};
use super::liveness::Liveness;
use crate::ir::{Block, Expr, ExprId, Function, FunctionId, Program, Type, VariableId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Translation {
    Optimised,
    Plain,
    /// Not optimised, and with a probe after each part of an expression.
    Observed,
    /// Observed, and with a probe where each simple statement ends.
    Traced,
}

/// `texts` holds the value of each of the program's text constants.
pub fn compile(program: &Program, texts: &[u64], translation: Translation) -> Bytecode {
    let mut compiler = Compiler {
        program,
        texts,
        optimise: translation == Translation::Optimised,
        observe: matches!(translation, Translation::Observed | Translation::Traced),
        trace: translation == Translation::Traced,
        surroundings: probe::Surroundings::default(),
        bytecode: Bytecode::default(),
        labels: Vec::new(),
        homes: vec![Register(0); program.variables.len()],
        facts: facts::Facts::new(program),
        frame: FrameState::default(),
        fillers: Vec::new(),
    };
    compiler.top_level();
    for function in &program.functions {
        compiler.function(function);
    }
    compiler.link()
}

struct Compiler<'a> {
    program: &'a Program,
    texts: &'a [u64],
    optimise: bool,
    observe: bool,
    trace: bool,
    surroundings: probe::Surroundings,
    bytecode: Bytecode,
    /// The instruction that each label stands at.
    labels: Vec<u32>,
    /// Each variable's register.
    homes: Vec<Register>,
    facts: facts::Facts<'a>,
    frame: FrameState,
    /// The functions that are called to fill in default arguments.
    fillers: Vec<FunctionId>,
}

impl<'a> Compiler<'a> {
    fn top_level(&mut self) {
        self.frame = FrameState { is_top_level: true, ..FrameState::default() };
        let program = self.program;
        let globals = || (0..).zip(&program.variables).filter_map(|(id, v)| Some((VariableId(id), v.global_default?)));
        for (global, _) in globals() {
            // Before any temporary, so that the globals are the first registers.
            self.homes[global.0 as usize] = self.variable_register();
        }
        self.bytecode.globals = self.frame.first_free;
        for (global, default) in globals() {
            // Registers start at zero.
            if self.constant(default) != Some(0) {
                self.value_into(default, self.home(global));
            }
            self.box_if_referenced(global, self.expr(default).span);
        }
        self.body(&program.main, 0, Type::VOID, Span::default());
    }

    fn function(&mut self, function: &'a Function) {
        self.frame = FrameState::default();
        for &parameter in &function.parameters {
            self.homes[parameter.0 as usize] = self.variable_register();
        }
        for &parameter in &function.parameters {
            self.box_if_referenced(parameter, function.end);
            self.open_slot(parameter);
        }
        self.body(&function.body, function.parameters.len(), function.result, function.end);
    }

    fn body(&mut self, block: &'a Block, parameters: usize, result: Type, end: Span) {
        for statement in block {
            self.statement(statement);
        }
        if result == Type::VOID {
            self.return_nothing(end);
        } else {
            self.emit(Instruction::NoReturn {}, end);
        }
        self.close_slots(0);
        let (code_start, slots_start) =
            self.bytecode.bodies.last().map_or((0, 0), |body| (body.code.end, body.slots.end));
        self.bytecode.bodies.push(Body {
            code: code_start..self.here(),
            // A statement with no code of its own still names register 0.
            frame_size: self.frame.size.max(1),
            slots: slots_start..self.bytecode.slots.len(),
            parameters: parameters as u32,
            has_result: result != Type::VOID || self.frame.is_top_level,
            ..Body::default()
        });
    }

    /// Turns the numbers of labels and functions into the places of their instructions.
    fn link(mut self) -> Bytecode {
        for instruction in &mut self.bytecode.code {
            instruction.for_each_operand(|operand| match operand {
                Operand::Target(target) => target.0 = self.labels[target.0 as usize],
                // Body 0 is the top level.
                Operand::Entry(entry) => entry.0 = self.bytecode.bodies[entry.0 as usize + 1].code.start,
                _ => {}
            });
        }
        for filler in self.fillers {
            self.bytecode.bodies[filler.0 as usize + 1].is_filler = true;
        }
        // The other translations keep values for the debugger, which no instruction reads.
        self.bytecode.has_liveness = self.optimise && Liveness::is_affordable(&self.bytecode);
        self.bytecode
    }

    fn expr(&self, id: ExprId) -> &'a Expr {
        &self.program.expressions[id]
    }

    fn home(&self, variable: VariableId) -> Register {
        self.homes[variable.0 as usize]
    }
}
