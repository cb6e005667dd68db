//! Cranelift, set up for this processor, and the small pieces of code that join units to Rust.

use std::io;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Signature, Value};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::{FxHashMap, FxHashSet};

use super::executable::{self, Executable, Unit, offsets};
use super::plan::Plan;
use super::translate::{Links, translate};
use crate::ir::Program;
use crate::vm::bytecode::Bytecode;
use crate::vm::heap::Heap;
use crate::vm::instruction::Instruction;

/// What is being compiled.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub bytecode: &'a Bytecode,
    pub code: &'a [Instruction],
    pub program: &'a Program,
    /// For its constant texts.
    pub heap: &'a Heap,
}

/// What every unit needs to know of the globals.
pub struct Globals {
    pub is_float: Vec<bool>,
    pub assigned_by_functions: FxHashSet<u32>,
}

impl Globals {
    fn of(subject: Subject) -> Globals {
        let globals = subject.program.variables.iter().filter(|variable| variable.global_default.is_some());
        let functions = &subject.code[subject.bytecode.bodies[0].code.len()..];
        let assigned = |instruction: &Instruction| match instruction {
            Instruction::SetGlobal { global, .. } => Some(global.0),
            _ => None,
        };
        Globals {
            is_float: globals.map(|global| global.ty.is_float() && !global.referenced).collect(),
            assigned_by_functions: functions.iter().filter_map(assigned).collect(),
        }
    }
}

pub struct Compiler {
    isa: OwnedTargetIsa,
    context: cranelift_codegen::Context,
    scratch: FunctionBuilderContext,
    executable: Executable,
    /// A way to call `executable::perform` that keeps every register, so that a rare call does not slow a loop.
    careful_perform: usize,
    /// The ways into a unit from Rust, by its number of parameters.
    doors: FxHashMap<u32, usize>,
    globals: Option<Globals>,
}

/// All values cross calls as 64 bits.
pub fn signature(convention: CallConv, parameters: u32, results: usize) -> Signature {
    let words = |count: usize| vec![AbiParam::new(I64); count];
    Signature { params: words(parameters as usize), returns: words(results), call_conv: convention }
}

/// A unit takes a `room` and its arguments. It gives its result, and whether it has left instead.
pub fn unit_signature(parameters: u32) -> Signature {
    signature(CallConv::Tail, parameters + 1, 2)
}

fn host() -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        // Tail calls need them.
        ("preserve_frame_pointers", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).expect("one of Cranelift's settings");
    }
    // Without SSE 4.1, rounding would be a call to a library.
    let builder = cranelift_native::builder().ok().filter(|_| is_x86_feature_detected!("sse4.1"))?;
    builder.finish(settings::Flags::new(flags)).ok()
}

impl Compiler {
    pub fn new(bodies: usize) -> io::Result<Compiler> {
        let mut compiler = Compiler {
            isa: host().ok_or(io::ErrorKind::Unsupported)?,
            context: cranelift_codegen::Context::new(),
            scratch: FunctionBuilderContext::new(),
            executable: Executable::new(bodies),
            careful_perform: 0,
            doors: FxHashMap::default(),
            globals: None,
        };
        let perform = signature(compiler.isa.default_call_conv(), executable::CALLBACK_PARAMETERS, 0);
        let careful = Signature { call_conv: CallConv::PreserveAll, ..perform.clone() };
        compiler.careful_perform = compiler.small_function(careful, |builder, arguments| {
            let (perform, address) = (builder.import_signature(perform), executable::address_of(executable::perform));
            let address = builder.ins().iconst(I64, address as i64);
            builder.ins().call_indirect(perform, address, arguments);
            builder.ins().return_(&[]);
        })?;
        Ok(compiler)
    }

    pub fn executable(&mut self) -> &mut Executable {
        &mut self.executable
    }

    pub fn compile(&mut self, plan: &Plan, subject: Subject) -> io::Result<Unit> {
        let parameters = if plan.is_function { subject.bytecode.bodies[plan.body].parameters } else { 0 };
        let door = self.door(parameters)?;
        self.context.clear();
        self.context.func.signature = unit_signature(parameters);
        let links = Links {
            executable: &mut self.executable,
            globals: self.globals.get_or_insert_with(|| Globals::of(subject)),
            careful_perform: self.careful_perform,
            convention: self.isa.default_call_conv(),
        };
        let builder = FunctionBuilder::new(&mut self.context.func, &mut self.scratch);
        translate(plan, subject, links, builder).finalize(self.isa.frontend_config());
        let code = self.install()?;
        if plan.is_function {
            self.executable.set_function(plan.body, code);
        }
        Ok(Unit { door, code })
    }

    /// It takes a unit, a `room` and the frame that holds the arguments, and says whether the unit has left.
    fn door(&mut self, parameters: u32) -> io::Result<usize> {
        if let Some(&door) = self.doors.get(&parameters) {
            return Ok(door);
        }
        let shared = self.executable.shared_address();
        let door = self.small_function(signature(self.isa.default_call_conv(), 3, 1), |builder, given| {
            let (unit, room, frame, flags) = (given[0], given[1], given[2], MemFlagsData::trusted());
            let mut arguments = vec![room];
            arguments.extend((0..parameters as i32).map(|index| builder.ins().load(I64, flags, frame, index * 8)));
            let signature = builder.import_signature(unit_signature(parameters));
            let call = builder.ins().call_indirect(signature, unit, &arguments);
            let (result, has_left) = (builder.inst_results(call)[0], builder.inst_results(call)[1]);
            let shared = builder.ins().iconst(I64, shared as i64);
            builder.ins().store(flags, result, shared, offsets::RESULT);
            builder.ins().return_(&[has_left]);
        })?;
        self.doors.insert(parameters, door);
        Ok(door)
    }

    fn small_function(
        &mut self,
        signature: Signature,
        fill: impl FnOnce(&mut FunctionBuilder, &[Value]),
    ) -> io::Result<usize> {
        self.context.clear();
        self.context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.scratch);
        let block = builder.create_block();
        builder.append_block_params_for_function_params(block);
        builder.switch_to_block(block);
        let arguments = builder.block_params(block).to_vec();
        fill(&mut builder, &arguments);
        builder.seal_all_blocks();
        builder.finalize(self.isa.frontend_config());
        self.install()
    }

    /// Compiles the function in `context`, and gives its address.
    fn install(&mut self) -> io::Result<usize> {
        let arguments = self.context.func.signature.params.len();
        let compiled = self.context.compile(&*self.isa, &mut ControlPlane::default());
        debug_assert!(compiled.is_ok(), "{:?}", compiled.as_ref().err());
        let buffer = &compiled.map_err(|error| io::Error::other(error.inner))?.buffer;
        assert!(buffer.relocs().is_empty(), "every call is to a known address");
        let frame = buffer.frame_layout().expect("x86-64 has frames").frame_to_fp_offset as usize;
        // Above the frame lie the saved frame pointer, the return address and the arguments.
        self.executable.install(buffer.data(), frame + (arguments + 2).next_multiple_of(2) * 8)
    }
}
