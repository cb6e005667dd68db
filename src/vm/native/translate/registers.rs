//! Where the machine's registers and globals are while a unit runs.
//!
//! Registers have no types, so each is three of Cranelift's variables: an integer and a float of each width. All are
//! always assigned, and Cranelift drops those that nothing reads. A wrong guess at a type costs only a move.

use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{InstBuilder, InstructionData, MemFlagsData, Opcode, Type, Value};
use cranelift_frontend::Variable;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Translator;
use super::floats::reads_floats;
use crate::vm::instruction::{Global, Instruction, Register};
use crate::vm::native::executable::offsets;

/// How far ahead to look for what reads a value.
const LOOKAHEAD: u32 = 12;

#[derive(Clone, Copy)]
struct Home {
    integer: Variable,
    float: Variable,
    /// This one loses bits, so it is read only by arithmetic on floats of 32 bits.
    single: Variable,
    /// Of what was last assigned.
    ty: Type,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Counted from the start of the unit's frame.
    Register(u32),
    /// Every assignment is also stored, so leaving has nothing to do for it. One with no home is read from memory.
    Global(u32),
}

#[derive(Default)]
pub struct Homes {
    homes: FxHashMap<Place, Home>,
    /// The registers whose value may differ from the one in the machine's stack.
    changed: FxHashSet<u32>,
}

impl Translator<'_, '_> {
    /// Gives the needed registers their first values. In a loop, so do the globals that no callee can assign.
    pub(super) fn take_registers(&mut self, arguments: &[Value], loops: bool, calls: bool) {
        let (plan, bytecode, code) = (self.scope.plan, self.subject.bytecode, self.subject.code);
        let mut globals = Vec::new();
        plan.walk(code, 0, &mut |plan, at, offset| {
            let (instruction, body) = (code[at as usize], &bytecode.bodies[plan.body]);
            if let Instruction::GetGlobal { global, .. } = instruction {
                globals.push(global.0);
            }
            bytecode.for_each_read(instruction, body, |register| {
                globals.extend(Some(register.0).filter(|&index| index < bytecode.globals_in(body)));
            });
            self.homes.changed.extend(bytecode.changed_by(instruction).map(|register| offset + register.0));
        });
        globals.retain(|global| loops && !(calls && self.links.globals.assigned_by_functions.contains(global)));
        globals.sort_unstable();
        globals.dedup();
        for global in globals {
            let value = self.global(Global(global));
            self.assign(Place::Global(global), value);
        }

        self.homes.changed.extend(0..arguments.len() as u32);
        for register in bytecode.liveness(self.scope.body, code).needed(plan.code.start) {
            let ty = self.type_at(plan.code.start, register);
            let value = match (arguments.get(register.0 as usize), bytecode.constant_at(plan.code.start, register)) {
                (Some(&argument), _) => self.converted(argument, ty),
                (None, Some(bits)) => self.literal(bits, ty),
                (None, None) => {
                    let frame = self.frame();
                    self.load(ty, frame, register.0 as i32 * 8)
                }
            };
            self.set(register, value);
        }
    }

    fn place(&self, register: Register) -> Place {
        if register.0 < self.subject.bytecode.globals_in(self.scope.body) {
            Place::Global(register.0)
        } else {
            Place::Register(self.scope.offset + register.0)
        }
    }

    fn read(&mut self, place: Place, wanted: Option<Type>) -> Value {
        match (self.homes.homes.get(&place), place) {
            (Some(home), _) => {
                self.builder.use_var(if wanted.unwrap_or(home.ty) == F64 { home.float } else { home.integer })
            }
            (None, Place::Global(index)) => {
                let (flags, ty) = (self.globals, wanted.unwrap_or(self.global_type(index)));
                let globals = self.shared_pointer(offsets::GLOBALS);
                self.ins().load(ty, flags, globals, index as i32 * 8)
            }
            // Only code that is never reached reads what was never assigned.
            (None, Place::Register(_)) => self.literal(0, wanted.unwrap_or(I64)),
        }
    }

    fn assign(&mut self, place: Place, value: Value) {
        let (ty, builder) = (self.builder.func.dfg.value_type(value), &mut self.builder);
        let new_home = || Home {
            integer: builder.declare_var(I64),
            float: builder.declare_var(F64),
            single: builder.declare_var(F32),
            ty,
        };
        let home = self.homes.homes.entry(place).or_insert_with(new_home);
        home.ty = ty;
        let Home { integer, float, single, .. } = *home;
        let (bits, double) = (self.converted(value, I64), self.converted(value, F64));
        for (variable, value) in [(integer, bits), (float, double), (single, self.narrowed(double))] {
            self.builder.def_var(variable, value);
        }
    }

    fn narrowed(&mut self, double: Value) -> Value {
        match self.definition(double) {
            Some(InstructionData::Unary { opcode: Opcode::Fpromote, arg }) => arg,
            _ => self.ins().fdemote(F32, double),
        }
    }

    pub(super) fn single(&mut self, register: Register) -> Value {
        match self.homes.homes.get(&self.place(register)) {
            Some(home) => self.builder.use_var(home.single),
            None => {
                let double = self.float(register);
                self.narrowed(double)
            }
        }
    }

    /// As an integer or a float, whichever it seems to be.
    pub(super) fn get(&mut self, register: Register) -> Value {
        self.read(self.place(register), None)
    }

    pub(super) fn int(&mut self, register: Register) -> Value {
        self.read(self.place(register), Some(I64))
    }

    pub(super) fn float(&mut self, register: Register) -> Value {
        self.read(self.place(register), Some(F64))
    }

    pub(super) fn set(&mut self, register: Register, value: Value) {
        match self.place(register) {
            Place::Global(index) => self.set_global(Global(index), value),
            Place::Register(index) => {
                self.note_assignment(index);
                self.assign(Place::Register(index), value);
            }
        }
    }

    /// Assigns 64 bits that may stand for a float.
    pub(super) fn set_bits(&mut self, register: Register, bits: Value) {
        let value = self.converted(bits, self.type_wanted(register));
        self.set(register, value);
    }

    pub(super) fn global(&mut self, global: Global) -> Value {
        self.read(Place::Global(global.0), None)
    }

    pub(super) fn set_global(&mut self, global: Global, value: Value) {
        let (flags, globals) = (self.globals, self.shared_pointer(offsets::GLOBALS));
        self.ins().store(flags, value, globals, global.0 as i32 * 8);
        self.note_effect();
        if self.homes.homes.contains_key(&Place::Global(global.0)) {
            self.assign(Place::Global(global.0), value);
        }
    }

    /// The value of a register of the unit's frame, unless the machine's stack has it already.
    pub(super) fn unsaved(&mut self, index: u32) -> Option<Value> {
        self.homes.changed.contains(&index).then(|| self.read(Place::Register(index), None))
    }

    /// The same bits, as another type.
    pub(super) fn converted(&mut self, value: Value, ty: Type) -> Value {
        match self.definition(value) {
            _ if self.builder.func.dfg.value_type(value) == ty => value,
            Some(InstructionData::LoadNoOffset { opcode: Opcode::Bitcast, arg, .. }) => arg,
            _ => match self.bits_of(value) {
                Some(bits) => self.literal(bits, ty),
                None => self.ins().bitcast(ty, MemFlagsData::new(), value),
            },
        }
    }

    pub(super) fn literal(&mut self, bits: u64, ty: Type) -> Value {
        if ty == F64 { self.ins().f64const(f64::from_bits(bits)) } else { self.constant(bits as i64) }
    }

    fn definition(&self, value: Value) -> Option<InstructionData> {
        let flow = &self.builder.func.dfg;
        flow.value_def(flow.resolve_aliases(value)).inst().map(|instruction| flow.insts[instruction])
    }

    pub(super) fn bits_of(&self, value: Value) -> Option<u64> {
        match self.definition(value)? {
            InstructionData::UnaryImm { imm, .. } => Some(imm.bits() as u64),
            InstructionData::UnaryIeee64 { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    /// What an operand holds, if that is known to be a constant.
    pub(super) fn known(&mut self, register: Register) -> Option<u64> {
        self.subject.bytecode.constant_at(self.scope.at, register).or_else(|| {
            let value = self.get(register);
            self.bits_of(value)
        })
    }

    fn global_type(&self, index: u32) -> Type {
        if self.links.globals.is_float[index as usize] { F64 } else { I64 }
    }

    /// For the result of the instruction being translated.
    pub(super) fn type_wanted(&self, register: Register) -> Type {
        self.type_at(self.scope.at + 1, register)
    }

    /// A guess: the type of the variable that lives there, or what the next instruction that reads it takes it for.
    pub(super) fn type_at(&self, at: u32, register: Register) -> Type {
        if let Place::Global(index) = self.place(register) {
            return self.global_type(index);
        }
        let (bytecode, body) = (self.subject.bytecode, self.scope.body);
        if let Some(slot) = bytecode.recent_slot_at(at, register) {
            let variable = self.subject.program.variable(slot.variable);
            return if variable.ty.is_float() && !variable.by_reference && !variable.referenced { F64 } else { I64 };
        }
        for &instruction in &self.subject.code[at as usize..body.code.end.min(at + LOOKAHEAD) as usize] {
            let mut reads_it = false;
            bytecode.for_each_read(instruction, body, |read| reads_it |= read == register);
            if reads_it {
                return if reads_floats(instruction) { F64 } else { I64 };
            }
        }
        I64
    }
}
