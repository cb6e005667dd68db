//! A run written down step by step: what each statement changed and printed, and how each condition came out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::trace_recorder::Recorder;
use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::locale::Locale;
use crate::source::{Source, Span};
use crate::vm::{self, Event, Limits, Machine};

pub const DEFAULT_TRACE_STEPS: usize = 1000;

#[derive(Debug, Default)]
pub struct Trace {
    /// In the order in which they first had a value.
    pub variables: Vec<TracedVariable>,
    pub steps: Vec<TraceStep>,
    pub ending: TraceEnding,
}

/// Variables of one function that have the same name count as one, and so do those of its different calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TracedVariable {
    pub name: String,
    pub function: Option<String>,
}

/// A statement or a condition. One that makes calls has a step for each, and one more for what it does afterwards.
#[derive(Debug, Default)]
pub struct TraceStep {
    pub span: Span,
    /// `None` at the top level.
    pub function: Option<String>,
    /// New values, each with its index in [`Trace::variables`].
    pub changes: Vec<(usize, String)>,
    pub condition: Option<bool>,
    pub returned: Option<String>,
    pub output: String,
    pub is_output_cut: bool,
}

#[derive(Debug, Default)]
pub enum TraceEnding {
    #[default]
    Finished,
    /// There was more to do than the steps allowed.
    Limit,
    /// In the last step.
    Failed(Box<Diagnostic>),
    /// The last step asked a question.
    Unanswered,
    Interrupted,
}

pub enum Answer {
    Line(String),
    EndOfInput,
    Unknown,
}

pub struct Tracer<'a> {
    pub source: &'a Source,
    pub locale: Locale,
    pub max_steps: usize,
    pub interrupt: &'a AtomicBool,
}

impl Tracer<'_> {
    /// `ask` is given the last line that was printed, which is usually the question.
    pub fn trace(&self, program: Arc<Program>, mut ask: impl FnMut(&str) -> Answer) -> Trace {
        let mut machine = Machine::traced(program, Limits::default());
        machine.set_step(vm::Step::Part);
        let mut recorder = Recorder::new(self.source, self.locale, self.max_steps);
        let ending = loop {
            let event = machine.run(self.interrupt);
            recorder.take_output(machine.output());
            let ending = match event {
                _ if self.interrupt.load(Ordering::Relaxed) => Some(TraceEnding::Interrupted),
                Event::Paused => {
                    recorder.note_pause(&machine);
                    None
                }
                Event::Input => {
                    recorder.note_halt(&machine);
                    let answer = if recorder.is_full { Answer::Unknown } else { ask(&recorder.take_question()) };
                    match answer {
                        Answer::Line(line) => machine.provide_line(Some(line)),
                        Answer::EndOfInput => machine.provide_line(None),
                        Answer::Unknown => break TraceEnding::Unanswered,
                    }
                    None
                }
                Event::Finished { .. } => {
                    recorder.note_finish(&machine);
                    Some(TraceEnding::Finished)
                }
                Event::Failed(error) => {
                    recorder.note_halt(&machine);
                    Some(TraceEnding::Failed(error))
                }
                _ => None,
            };
            if let Some(ending) = ending.or(recorder.is_full.then_some(TraceEnding::Limit)) {
                break ending;
            }
        };
        Trace { ending: if recorder.is_full { TraceEnding::Limit } else { ending }, ..recorder.trace }
    }
}
