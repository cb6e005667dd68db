//! A running program, as its caller sees it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::bytecode::Bytecode;
use super::compile::{Translation, compile};
use super::dispatch::{self, Exit};
use super::engine::Engine;
use super::format::Printer;
use super::heap::Heap;
use super::library::Library;
use super::native::Native;
use super::thread::Thread;
use super::watch::{Step, Watch};
use crate::diagnostic::Diagnostic;
use crate::ir::Program;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub call_depth: usize,
    pub memory_bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { call_depth: 1_000_000, memory_bytes: 1 << 30 }
    }
}

/// Why the machine handed control back. After any of these, there may be output to take.
#[derive(Debug)]
pub enum Event {
    Output,
    /// It waits for [`Machine::provide_line`].
    Input,
    Interrupted,
    Paused,
    Finished {
        result: i64,
    },
    Failed(Box<Diagnostic>),
}

#[derive(Clone, Debug)]
pub(super) enum Input {
    Idle,
    Asked,
    Line(String),
    Ended,
}

/// A clone goes on exactly as the original would.
#[derive(Clone, Debug)]
pub struct Machine {
    pub(super) program: Arc<Program>,
    pub(super) bytecode: Arc<Bytecode>,
    pub(super) thread: Thread,
    pub(super) heap: Heap,
    pub(super) printer: Printer,
    pub(super) watch: Watch,
    pub(super) input: Input,
    pub(super) limits: Limits,
    pub(super) native: Native,
}

impl Machine {
    pub fn new(program: Arc<Program>, limits: Limits) -> Machine {
        Machine::compiled(program, limits, Translation::Optimised)
    }

    /// A slower machine, which can also pause inside expressions ([`Step::Part`]).
    pub fn observed(program: Arc<Program>, limits: Limits) -> Machine {
        Machine::compiled(program, limits, Translation::Observed)
    }

    /// An observed machine that also pauses at every [`super::Milestone`].
    pub fn traced(program: Arc<Program>, limits: Limits) -> Machine {
        Machine::compiled(program, limits, Translation::Traced)
    }

    /// The plain translation, which the optimised one must always agree with.
    #[cfg(test)]
    pub fn unoptimised(program: Arc<Program>, limits: Limits) -> Machine {
        Machine::compiled(program, limits, Translation::Plain)
    }

    pub(super) fn compiled(program: Arc<Program>, limits: Limits, translation: Translation) -> Machine {
        let mut heap = Heap::new(limits.memory_bytes);
        let texts = heap.add_constants(&program.texts);
        let bytecode = compile(&program, &texts, translation);
        Machine::assembled(program, bytecode, heap, limits)
    }

    pub(super) fn assembled(program: Arc<Program>, mut bytecode: Bytecode, heap: Heap, limits: Limits) -> Machine {
        let thread = Thread::new(std::mem::take(&mut bytecode.code), &bytecode.bodies, &bytecode.library_calls);
        let (bytecode, printer) = (Arc::new(bytecode), Printer::new(program.notation));
        let (watch, native) = (Watch::default(), Native::new(Engine::Auto));
        Machine { program, bytecode, thread, heap, printer, watch, input: Input::Idle, limits, native }
    }

    /// Before it runs. Whatever the choice, stepping and breakpoints use the machine's own loop.
    pub fn set_engine(&mut self, engine: Engine) {
        self.native = Native::new(engine);
    }

    #[cfg(any(test, fuzzing))]
    pub fn compiled_units(&self) -> usize {
        self.native.units()
    }

    /// Hands output over after every print, for a person watching, instead of in large blocks.
    pub fn stream_output(&mut self) {
        self.printer.stream();
    }

    /// What has been printed. The caller empties it.
    pub fn output(&mut self) -> &mut Vec<u8> {
        &mut self.printer.output
    }

    /// Answers [`Event::Input`]; `None` is the end of input.
    pub fn provide_line(&mut self, line: Option<String>) {
        self.input = line.map_or(Input::Ended, Input::Line);
    }

    /// Each source offset breaks at the first statement that starts there or later.
    pub fn set_breakpoints(&mut self, offsets: &[u32]) {
        self.watch.set_breakpoints(&self.bytecode, self.thread.code_length(), offsets);
    }

    pub fn set_step(&mut self, step: Step) {
        if !self.watch.is_prepared() {
            self.set_breakpoints(&[]);
        }
        self.watch.set_step(step, self.thread.frames().len());
    }

    pub fn is_paused_by_breakpoint_alone(&self) -> bool {
        self.is_at_breakpoint() && !self.watch.is_step_done(self.thread.frames().len())
    }

    /// Runs until there is something to report, or soon after `interrupt` is set.
    pub fn run(&mut self, interrupt: &AtomicBool) -> Event {
        loop {
            let Machine { thread, heap, printer, watch, native, .. } = self;
            let library = Library { program: &self.program, calls: &self.bytecode.library_calls };
            let runtime = &mut dispatch::Runtime { heap, printer, library, interrupt };
            let exit = if watch.is_active() {
                dispatch::run(thread, runtime, watch)
            } else {
                watch.set_resuming(false);
                native.run(thread, runtime, &self.bytecode)
            };
            match exit {
                Exit::Uncommon => match self.run_uncommon() {
                    Ok(None) => {}
                    Ok(Some(event)) => return event,
                    Err(fault) => return Event::Failed(self.locate(fault)),
                },
                Exit::Hot => {}
                Exit::Interrupted => return Event::Interrupted,
                Exit::OutputReady => return Event::Output,
                Exit::Paused => {
                    self.watch.set_resuming(true);
                    return Event::Paused;
                }
            }
        }
    }
}
