//! From the IR to bytecode, in one pass.
//!
//! Registers are handed out like a stack: variables at the bottom for as long as their block lasts, and
//! temporaries above them for as long as their expression does.

mod arithmetic;
mod branch;
mod call;
mod expression;
mod facts;
mod fusion;
mod lists;
mod loops;
mod place;
mod statement;

use super::bytecode::{Body, Bytecode, LibraryCall, Mark, Slot};
use super::instruction::{Instruction, Operand, Register, Target};
use super::library::Routine;
use crate::ir::{Block, Expr, ExprId, Function, Program, Type, VariableId};
use crate::source::Span;

/// `texts` holds the value of each of the program's text constants.
pub fn compile(program: &Program, texts: &[u64], optimise: bool) -> Bytecode {
    let mut compiler = Compiler {
        program,
        texts,
        optimise,
        out: Bytecode::default(),
        labels: Vec::new(),
        homes: vec![Register(0); program.variables.len()],
        facts: facts::Facts::new(program),
        frame: FrameState::default(),
    };
    compiler.top_level();
    program.functions.iter().for_each(|function| compiler.function(function));
    compiler.link()
}

struct Compiler<'a> {
    program: &'a Program,
    texts: &'a [u64],
    optimise: bool,
    out: Bytecode,
    /// The instruction that each label stands at.
    labels: Vec<u32>,
    /// Each variable's register.
    homes: Vec<Register>,
    facts: facts::Facts<'a>,
    frame: FrameState,
}

/// What is known while compiling one function.
#[derive(Default)]
struct FrameState {
    is_top_level: bool,
    /// The first free register, and the first that holds no variable.
    top: u32,
    temporaries: u32,
    size: u32,
    /// The slots of the variables in scope.
    open_slots: Vec<usize>,
    exits: Vec<loops::Exits>,
    invariants: loops::Invariants,
    /// The limits of the loops being compiled that were computed once, before their first round.
    limits: Vec<(ExprId, Register)>,
    /// The targets of the assignments being compiled, for `Previous`.
    targets: Vec<place::Place>,
}

impl<'a> Compiler<'a> {
    fn top_level(&mut self) {
        self.frame = FrameState { is_top_level: true, ..FrameState::default() };
        let program = self.program;
        let globals = || (0..).zip(&program.variables).filter_map(|(id, v)| Some((VariableId(id), v.global_default?)));
        for (global, _) in globals() {
            self.homes[global.0 as usize] = self.variable_register();
        }
        for (global, default) in globals() {
            // Registers start at zero.
            if self.constant(default) != Some(0) {
                self.value_into(default, self.home(global));
            }
            self.box_if_referenced(global, self.expr(default).span);
        }
        self.body(&program.main, Type::VOID, Span::default());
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
        self.body(&function.body, function.result, function.end);
    }

    fn body(&mut self, block: &'a Block, result: Type, end: Span) {
        block.iter().for_each(|statement| self.statement(statement));
        if result == Type::VOID {
            self.return_nothing(end);
        } else {
            self.emit(Instruction::NoReturn {}, end);
        }
        self.close_slots(0);
        let (code_start, slots_start) = self.out.bodies.last().map_or((0, 0), |body| (body.code.end, body.slots.end));
        self.out.bodies.push(Body {
            code: code_start..self.here(),
            frame_size: self.frame.size.max(1),
            slots: slots_start..self.out.slots.len(),
        });
    }

    fn link(mut self) -> Bytecode {
        for instruction in &mut self.out.code {
            instruction.for_each_operand(|operand| match operand {
                Operand::Target(target) => target.0 = self.labels[target.0 as usize],
                Operand::Entry(entry) => entry.0 = self.out.bodies[entry.0 as usize + 1].code.start,
                _ => {}
            });
        }
        self.out
    }

    fn expr(&self, id: ExprId) -> &'a Expr {
        &self.program.expressions[id]
    }

    fn home(&self, variable: VariableId) -> Register {
        self.homes[variable.0 as usize]
    }

    fn here(&self) -> u32 {
        self.out.code.len() as u32
    }

    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.out.code.push(instruction);
        self.out.spans.push(span);
    }

    fn emit_move(&mut self, to: Register, from: Register, span: Span) {
        if to != from {
            self.emit(Instruction::Move { to, from }, span);
        }
    }

    /// `types` are those of the first argument and of the result.
    fn emit_library(&mut self, routine: Routine, to: Register, given: &[Register], types: (Type, Type), span: Span) {
        let arguments = std::array::from_fn(|index| given.get(index).copied().unwrap_or(to));
        let call = self.out.library_calls.len() as u32;
        self.out.library_calls.push(LibraryCall { routine, to, arguments, subject: types.0, result: types.1 });
        self.emit(Instruction::Library { call }, span);
    }

    fn label(&mut self) -> Target {
        self.labels.push(u32::MAX);
        Target(self.labels.len() as u32 - 1)
    }

    fn bind(&mut self, label: Target) {
        self.labels[label.0 as usize] = self.here();
    }

    /// Lets the debugger pause before the next instruction.
    fn mark(&mut self, span: Option<Span>) {
        let (Some(span), at) = (span, self.here()) else { return };
        self.out.marks.pop_if(|earlier| earlier.at == at);
        self.out.marks.push(Mark { at, span });
    }

    fn temporary(&mut self) -> Register {
        self.frame.top += 1;
        self.frame.size = self.frame.size.max(self.frame.top);
        Register(self.frame.top - 1)
    }

    /// Frees the temporaries that `work` takes.
    fn with_temporaries(&mut self, work: impl FnOnce(&mut Self)) {
        let top = self.frame.top;
        work(self);
        self.frame.top = top;
    }

    /// A register that lasts until the enclosing scope ends.
    fn variable_register(&mut self) -> Register {
        let register = self.temporary();
        self.frame.temporaries = self.frame.top;
        register
    }

    fn scope(&mut self, work: impl FnOnce(&mut Self)) {
        let (top, open) = (self.frame.top, self.frame.open_slots.len());
        work(self);
        self.close_slots(open);
        (self.frame.top, self.frame.temporaries) = (top, top);
    }

    fn open_slot(&mut self, variable: VariableId) {
        self.frame.open_slots.push(self.out.slots.len());
        self.out.slots.push(Slot { variable, register: self.home(variable), live: self.here()..u32::MAX });
    }

    fn close_slots(&mut self, kept: usize) {
        let end = self.here();
        for slot in self.frame.open_slots.drain(kept..) {
            self.out.slots[slot].live.end = end;
        }
    }

    /// A variable that is passed by reference lives in the heap, where the reference can outlast its frame.
    fn box_if_referenced(&mut self, id: VariableId, span: Span) {
        let (variable, home) = (self.program.variable(id), self.home(id));
        if variable.referenced && !variable.by_reference {
            self.emit_library(Routine::NewCell, home, &[home], (variable.ty, variable.ty), span);
        }
    }
}
