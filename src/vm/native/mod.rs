//! Compiles hot bytecode to x86-64 with Cranelift, and passes between that code and the machine's loop.
//!
//! A *unit* is a function, or a loop that is entered at its start. Its code keeps registers in the processor's and
//! calls on the processor's stack, and does only the common case of each instruction. For the rest it either calls
//! [`dispatch::perform`], or *leaves*: it and its callers write back their needed registers, and the machine goes on
//! from the same instruction with the frames that it would have had. So nothing here fails, counts against a limit or
//! collects garbage.

mod compiler;
mod executable;
mod heat;
mod plan;
mod translate;

use std::sync::atomic::Ordering;
use std::{fmt, io};

use compiler::{Compiler, Subject};
use executable::{Ending, Unit};
use heat::Heat;
use plan::Plan;
use rustc_hash::FxHashMap;

use super::bytecode::Bytecode;
use super::dispatch::{self, Exit, Runtime};
use super::engine::Engine;
use super::thread::Thread;

/// Each takes at least a page, and some time.
const MAX_UNITS: usize = 4096;

/// The native side of one machine. Dropping it frees all its code.
pub struct Native {
    engine: Engine,
    heat: Option<Heat>,
    /// Made when the first unit is wanted.
    compiler: Option<Box<Compiler>>,
    /// By their first instructions.
    units: FxHashMap<u32, Unit>,
}

/// A copy of a machine compiles for itself.
impl Clone for Native {
    fn clone(&self) -> Native {
        Native::new(self.engine)
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}, with {} units", self.engine, self.units.len())
    }
}

/// Whether this computer runs native code.
pub fn check() -> io::Result<()> {
    Compiler::new(0).map(drop)
}

impl Native {
    pub fn new(engine: Engine) -> Native {
        Native { engine, heat: None, compiler: None, units: FxHashMap::default() }
    }

    #[cfg(any(test, fuzzing))]
    pub fn units(&self) -> usize {
        self.units.len()
    }

    /// As [`dispatch::run`].
    pub fn run(&mut self, thread: &mut Thread, runtime: &mut Runtime, bytecode: &Bytecode) -> Exit {
        let mut is_hot = self.engine == Engine::Native && self.heat.is_none() && thread.at() == 0;
        if let Some(compiler) = &mut self.compiler {
            compiler.executable().measure_stack();
        }
        while self.engine != Engine::Vm && bytecode.has_liveness {
            let heat = self.heat.get_or_insert_with(|| Heat::new(thread.code_length(), self.engine == Engine::Native));
            if !std::mem::take(&mut is_hot) {
                match dispatch::run(thread, runtime, heat) {
                    Exit::Hot => {}
                    exit => return exit,
                }
            }
            if let Some(exit) = self.run_unit(thread, runtime, bytecode) {
                return exit;
            }
        }
        dispatch::run(thread, runtime, &mut dispatch::Unobserved)
    }

    /// Runs the unit that starts at the next instruction, if there can be one. `None` if the loop is to go on.
    fn run_unit(&mut self, thread: &mut Thread, runtime: &mut Runtime, bytecode: &Bytecode) -> Option<Exit> {
        let at = thread.at();
        let unit = match self.units.get(&at) {
            Some(&unit) => unit,
            None => {
                let (code, program, heap) = (thread.code(), runtime.library.program, &*runtime.heap);
                self.compile(at, Subject { bytecode, code, program, heap })?
            }
        };
        self.heat.as_mut()?.keep_hot(at);
        match self.compiler.as_mut()?.executable().run(unit, thread, runtime) {
            Ending::Returned(result) => thread.finish_call(result),
            Ending::Left(Some(exit)) => return Some(exit),
            Ending::Left(None) => {}
        }
        runtime.interrupt.load(Ordering::Relaxed).then_some(Exit::Interrupted)
    }

    #[cold]
    fn compile(&mut self, at: u32, subject: Subject) -> Option<Unit> {
        let heat = self.heat.as_mut()?;
        let Some(plan) = Plan::starting_at(at, subject).filter(|_| self.units.len() < MAX_UNITS) else {
            heat.give_up(at);
            return None;
        };
        if !heat.has_earned(at, plan.length()) {
            return None;
        }
        let compiler = self.compiler.take().or_else(|| Compiler::new(subject.bytecode.bodies.len()).ok().map(Box::new));
        self.compiler = compiler;
        let Some(unit) = self.compiler.as_mut().and_then(|compiler| compiler.compile(&plan, subject).ok()) else {
            // The system has refused, and would again.
            self.engine = Engine::Vm;
            return None;
        };
        self.units.insert(at, unit);
        Some(unit)
    }
}
