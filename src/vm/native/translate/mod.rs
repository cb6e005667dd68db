//! From a plan's bytecode to Cranelift's IR, one instruction at a time.

mod arithmetic;
mod calls;
mod exits;
mod floats;
mod jumps;
mod lists;
mod objects;
mod perform;
mod references;
mod registers;
mod rows;
mod texts;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AliasRegionData, Block, InstBuilder, MemFlagsData, Type, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, Variable};
use exits::Checkpoint;
use registers::Homes;
use rustc_hash::FxHashMap;

use super::compiler::{Globals, Subject};
use super::executable::Executable;
use super::plan::Plan;
use crate::vm::bytecode::Body;
use crate::vm::instruction::Instruction::{self, *};

/// What a unit refers to outside itself.
pub struct Links<'a> {
    pub executable: &'a mut Executable,
    pub globals: &'a Globals,
    pub careful_perform: usize,
    /// Of Rust's `extern "C"`.
    pub convention: CallConv,
}

/// The unit's own stretch of code, or a function that is being copied into it.
struct Scope<'a> {
    plan: &'a Plan,
    body: &'a Body,
    /// The instruction being translated. In an outer scope, that is the call.
    at: u32,
    /// Where its frame starts, within the unit's.
    offset: u32,
    room: Value,
    labels: FxHashMap<u32, Block>,
    /// Where a copy returns to, with its result.
    after: Option<Block>,
}

struct Translator<'a, 'f> {
    builder: FunctionBuilder<'f>,
    subject: Subject<'a>,
    links: Links<'a>,
    scope: Scope<'a>,
    /// Outermost first.
    callers: Vec<Scope<'a>>,
    /// Whether anything leads to the instruction being translated.
    is_reached: bool,
    /// Whether the code being made is seldom run, and so belongs out of the way.
    is_cold: bool,
    homes: Homes,
    /// The address of the heap's table, unless the unit never looks into an object.
    objects: Option<Variable>,
    checkpoint: Option<Checkpoint>,
    /// The end of every exit. It takes the exit's number.
    leaving: Block,
    /// Storing an item changes no global, and the other way round. Neither changes an object's header.
    items: MemFlagsData,
    globals: MemFlagsData,
}

pub fn translate<'f>(
    plan: &Plan,
    subject: Subject,
    links: Links,
    mut builder: FunctionBuilder<'f>,
) -> FunctionBuilder<'f> {
    let (entry, leaving) = (builder.create_block(), builder.create_block());
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    builder.seal_block(entry);
    let given = builder.block_params(entry).to_vec();
    let [items, globals] = [0, 1].map(|user_id| {
        let region = builder.func.dfg.alias_regions.insert(AliasRegionData { user_id, description: "".into() });
        MemFlagsData::new().with_notrap().with_alias_region(Some(region))
    });
    let body = &subject.bytecode.bodies[plan.body];
    let at = plan.code.start;
    let scope = Scope { plan, body, at, offset: 0, room: given[0], labels: FxHashMap::default(), after: None };
    let mut translator = Translator {
        builder,
        subject,
        links: Links { executable: &mut *links.executable, ..links },
        scope,
        callers: Vec::new(),
        is_reached: true,
        is_cold: false,
        homes: Homes::default(),
        objects: None,
        checkpoint: None,
        leaving,
        items,
        globals,
    };
    translator.unit(&given[1..]);
    translator.builder
}

impl<'f> Translator<'_, 'f> {
    fn unit(&mut self, arguments: &[Value]) {
        let (plan, code) = (self.scope.plan, self.subject.code);
        let (mut calls, mut loops, mut looks_into_objects) = (false, false, false);
        plan.walk(code, 0, &mut |plan, at, _| {
            calls |= calls::is_real_call(plan, at, code[at as usize]);
            loops |= !plan.loops.is_empty();
            looks_into_objects |= objects::looks_into_objects(code[at as usize]);
        });
        self.builder.append_block_param(self.leaving, I64);
        self.objects = looks_into_objects.then(|| self.builder.declare_var(I64));
        self.forget_objects();
        self.take_registers(arguments, loops, calls);
        // Every recursion passes through here, as every loop does through its start.
        if calls && plan.is_function {
            self.poll();
        }
        self.stretch();
        self.finish_leaving();
        self.builder.seal_all_blocks();
    }

    /// Translates the scope's code.
    fn stretch(&mut self) {
        let plan = self.scope.plan;
        for at in plan.code.clone() {
            self.scope.at = at;
            if plan.loops.contains_key(&at) {
                self.arrive();
                self.poll();
            } else if let Some(&label) = self.scope.labels.get(&at) {
                self.arrive();
                self.builder.seal_block(label);
            }
            if self.is_reached {
                self.instruction(self.subject.code[at as usize]);
            }
        }
        if self.is_reached {
            self.jump(plan.code.end);
        }
        let mut outside: Vec<u32> = self.scope.labels.keys().copied().filter(|at| !plan.code.contains(at)).collect();
        outside.sort_unstable();
        for at in outside {
            self.scope.at = at;
            self.arrive();
            self.leave();
        }
    }

    fn instruction(&mut self, instruction: Instruction) {
        match instruction {
            Move { to, from } if to == from => {}
            Move { to, from } => {
                let value = self.get(from);
                self.set(to, value);
            }
            Load { to, value } => {
                let value = self.literal(value, self.type_wanted(to));
                self.set(to, value);
            }
            GetGlobal { to, global } => {
                let value = self.global(global);
                self.set(to, value);
            }
            SetGlobal { global, from } => {
                let value = self.get(from);
                self.set_global(global, value);
            }
            Call { entry, arguments, to } => self.call(entry, arguments, to),
            TailCall { entry } => self.tail_call(entry),
            Return { from } => self.finish_call(from),
            ReadLine { .. } | NoReturn {} | MoveToStart { .. } | Clear { .. } => self.leave(),
            _ => {
                let is_done = self.arithmetic(instruction)
                    || self.float_arithmetic(instruction)
                    || self.conditional_jump(instruction)
                    || self.access(instruction)
                    || self.list_operation(instruction)
                    || self.reference_operation(instruction)
                    || self.text_operation(instruction);
                if !is_done {
                    self.perform();
                }
            }
        }
    }

    fn ins(&mut self) -> FuncInstBuilder<'_, 'f> {
        self.builder.ins()
    }

    fn constant(&mut self, value: i64) -> Value {
        self.ins().iconst(I64, value)
    }

    /// The address of what units share with Rust.
    fn shared(&mut self) -> Value {
        self.constant(self.links.executable.shared_address() as i64)
    }

    fn load_shared(&mut self, ty: Type, offset: i32) -> Value {
        let shared = self.shared();
        self.load(ty, shared, offset)
    }

    fn load(&mut self, ty: Type, address: Value, offset: i32) -> Value {
        self.ins().load(ty, MemFlagsData::trusted(), address, offset)
    }

    fn store(&mut self, value: Value, address: Value, offset: i32) {
        self.ins().store(MemFlagsData::trusted(), value, address, offset);
    }

    /// A load that Cranelift may share, drop, or move out of a loop. What it reads must not change for as long as
    /// its address is in use.
    fn load_fixed(&mut self, ty: Type, address: Value, offset: i32) -> Value {
        self.ins().load(ty, MemFlagsData::trusted().with_readonly().with_can_move(), address, offset)
    }

    /// A pointer that stays the same while a unit runs.
    fn shared_pointer(&mut self, offset: i32) -> Value {
        let shared = self.shared();
        self.load_fixed(I64, shared, offset)
    }

    fn block(&mut self) -> Block {
        if self.is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    fn seldom<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        let result = work(self);
        self.is_cold = was_cold;
        result
    }

    fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block, all of whose predecessors are known.
    fn enter(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }

    /// Goes on only if a value is not zero.
    fn unless_go_to(&mut self, holds: Value, otherwise: Block) {
        let next = self.block();
        self.ins().brif(holds, next, &[], otherwise, &[]);
        self.enter(next);
    }

    /// A value that is nearly always computed one way. Where it cannot be, `common` goes to the block it is given.
    fn usually(
        &mut self,
        common: impl FnOnce(&mut Self, Block) -> Value,
        rare: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (otherwise, end) = (self.cold_block(), self.block());
        let value = common(self, otherwise);
        let result = self.builder.append_block_param(end, self.builder.func.dfg.value_type(value));
        self.ins().jump(end, &[value.into()]);
        self.enter(otherwise);
        let value = self.seldom(rare);
        self.ins().jump(end, &[value.into()]);
        self.enter(end);
        result
    }
}
