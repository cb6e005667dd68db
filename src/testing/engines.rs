//! Running a program on two engines side by side, for the property tests and the fuzzer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::generator::hazardous_program;
use crate::diagnostic::Code;
use crate::lang::{Analysis, LANGUAGES};
use crate::locale::Locale;
use crate::source::Source;
use crate::vm::{Engine, Event, Limits, Machine};

/// So little memory that it is collected many times, and sometimes runs out.
pub const TIGHT: Limits = Limits { call_depth: 74, memory_bytes: 48 << 10 };
pub const ROOMY: Limits = Limits { call_depth: 1000, memory_bytes: 4 << 20 };

#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub engine: Engine,
    pub limits: Limits,
    /// Native code then leaves after each print.
    pub streams: bool,
    pub input: &'a str,
    pub time: Duration,
}

#[derive(Debug, PartialEq)]
pub struct Agreement {
    pub output: String,
    pub error: Option<Code>,
    /// How many units the engine compiled.
    pub units: usize,
}

/// Panics unless an engine and the machine's own loop stop at the same events, in the same state. `None` if the
/// program cannot run, or runs out of time.
pub fn compare_with_vm(analysis: &Analysis, conditions: Conditions) -> Option<Agreement> {
    let program = analysis.program(true)?;
    let machines = [Engine::Vm, conditions.engine].map(|engine| {
        let mut machine = Machine::new(Arc::clone(&program), conditions.limits);
        machine.set_engine(engine);
        if conditions.streams {
            machine.stream_output();
        }
        machine
    });
    let interrupt = &AtomicBool::new(false);
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            interrupt.store(ended.recv_timeout(conditions.time) == Err(RecvTimeoutError::Timeout), Ordering::Relaxed)
        });
        run_in_step(machines, conditions.input, interrupt, &analysis.source.text)
    })
}

fn run_in_step(
    [mut vm, mut other]: [Machine; 2],
    input: &str,
    interrupt: &AtomicBool,
    text: &str,
) -> Option<Agreement> {
    let (mut lines, mut output) = (input.lines(), Vec::new());
    let error = loop {
        let (wanted, found) = (vm.run(interrupt), other.run(interrupt));
        if interrupt.load(Ordering::Relaxed) {
            return None;
        }
        assert_eq!(format!("{found:?}"), format!("{wanted:?}"), "{text}");
        assert_eq!(String::from_utf8_lossy(other.output()), String::from_utf8_lossy(vm.output()), "{text}");
        assert!(other.is_twin_of(&vm), "at {wanted:?}, {:?}:\n{text}", vm.place(0));
        output.append(vm.output());
        other.output().clear();
        match wanted {
            Event::Input => {
                let line = lines.next().map(str::to_owned);
                vm.provide_line(line.clone());
                other.provide_line(line);
            }
            Event::Finished { .. } => break None,
            Event::Failed(error) => break Some(error.code),
            _ => {}
        }
    };
    assert_eq!(variables(&other), variables(&vm), "{text}");
    Some(Agreement { output: String::from_utf8_lossy(&output).into_owned(), error, units: other.compiled_units() })
}

/// As the editor shows them after a run.
fn variables(machine: &Machine) -> Vec<String> {
    let named = (0..machine.depth().min(100)).flat_map(|frame| machine.locals(frame)).chain(machine.globals());
    named.map(|named| machine.preview(named.value, 200, Locale::English)).collect()
}

/// The first byte chooses the language and the conditions. The rest are a program, or the choices that generate one.
pub fn compare_engines(bytes: &[u8]) {
    let Some((&first, rest)) = bytes.split_first() else { return };
    let language = &LANGUAGES[usize::from(first >> 3) % LANGUAGES.len()];
    let text = match first & 1 {
        0 => hazardous_program(language.id, rest, 0),
        _ => String::from_utf8_lossy(rest).into_owned(),
    };
    let (limits, streams) = (if first & 2 == 0 { TIGHT } else { ROOMY }, first & 4 == 0);
    let time = Duration::from_millis(if first & 1 == 0 { 2000 } else { 100 });
    let conditions = Conditions { engine: Engine::Native, limits, streams, input: "7\nx\n", time };
    compare_with_vm(&Analysis::new(Source::new("", text.as_str()), language), conditions);
}
