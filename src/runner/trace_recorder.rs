//! Deciding, at each pause of a traced machine, which step the news belongs to.

use rustc_hash::FxHashMap;

use super::trace::{Trace, TraceStep, TracedVariable};
use crate::locale::Locale;
use crate::source::{Source, Span};
use crate::vm::{Machine, Milestone, NamedValue};

/// About how many bytes of a value are shown.
const PREVIEW: usize = 100;
/// The bytes of output that one step keeps, and those that it keeps once all steps together have `ALL_OUTPUT`.
const STEP_OUTPUT: usize = 4096;
const LATE_STEP_OUTPUT: usize = 80;
const ALL_OUTPUT: usize = 16 << 20;

/// The fingerprint of each variable's value, by the offset of its name.
type Seen = FxHashMap<u32, u64>;

/// A call in progress, or the top level.
#[derive(Default)]
struct Frame {
    function: Option<String>,
    statement: Option<Span>,
    /// The step that its news is added to, while no later one has begun.
    step: Option<usize>,
    /// That step is over, so a condition starts another.
    is_done: bool,
    locals: Seen,
}

pub(super) struct Recorder<'a> {
    pub trace: Trace,
    /// A step had to be left out.
    pub is_full: bool,
    source: &'a Source,
    locale: Locale,
    max_steps: usize,
    /// Outermost first.
    frames: Vec<Frame>,
    globals: Seen,
    /// Each variable's index in the trace, by function and name.
    indices: FxHashMap<(Option<String>, &'a str), usize>,
    /// What was printed and is in no step yet, up to a little more than a step keeps.
    printed: Vec<u8>,
    kept_output: usize,
    /// The first step whose output has not been given as a question.
    unasked: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(source: &'a Source, locale: Locale, max_steps: usize) -> Recorder<'a> {
        Recorder {
            trace: Trace::default(),
            is_full: false,
            source,
            locale,
            max_steps,
            frames: vec![Frame::default()],
            globals: Seen::default(),
            indices: FxHashMap::default(),
            printed: Vec::new(),
            kept_output: 0,
            unasked: 0,
        }
    }

    pub fn take_output(&mut self, output: &mut Vec<u8>) {
        let room = (STEP_OUTPUT + char::MAX_LEN_UTF8).saturating_sub(self.printed.len());
        self.printed.extend_from_slice(&output[..room.min(output.len())]);
        output.clear();
    }

    /// The last line printed since the question before.
    pub fn take_question(&mut self) -> String {
        let steps = &self.trace.steps[std::mem::replace(&mut self.unasked, self.trace.steps.len())..];
        steps.iter().rev().find_map(|step| step.output.lines().last()).unwrap_or_default().to_owned()
    }

    pub fn note_pause(&mut self, machine: &Machine) {
        self.frames.truncate(machine.depth());
        let Some(milestone) = machine.milestone() else { return };
        match milestone {
            Milestone::Statement(span) => {
                self.catch_up(machine);
                self.innermost().statement = Some(span);
                self.begin(self.frames.len() - 1, span);
            }
            Milestone::Done(span) => {
                self.catch_up(machine);
                if let Some(index) = self.open_step(self.frames.len() - 1) {
                    self.trace.steps[index].span = span;
                }
                self.innermost().is_done = true;
            }
            Milestone::Condition(span, holds) => self.note_condition(machine, span, holds),
            Milestone::Returning(value) => {
                self.catch_up(machine);
                let returned = machine.preview(value, PREVIEW, self.locale);
                if let Some(step) = self.step_of(self.frames.len() - 1) {
                    step.returned = Some(returned);
                }
                self.frames.truncate((machine.depth() - 1).max(1));
            }
        }
    }

    fn note_condition(&mut self, machine: &Machine, span: Span, holds: bool) {
        self.catch_up(machine);
        let depth = self.frames.len() - 1;
        let is_its_own = |step: &TraceStep| step.span.start <= span.start && span.end <= step.span.end;
        let open = self.open_step(depth).filter(|&index| is_its_own(&self.trace.steps[index]));
        if open.is_none() || self.innermost().is_done {
            self.begin(depth, span);
        }
        if let Some(step) = self.step_of(depth) {
            (step.span, step.condition) = (span, Some(holds));
        }
        self.innermost().is_done = true;
    }

    /// Makes the last step the one in which the machine has failed, or asks.
    pub fn note_halt(&mut self, machine: &Machine) {
        self.frames.truncate(machine.depth());
        // A call that has not reached its first statement has no variables to show.
        if self.frames.len() == machine.depth() {
            self.catch_up(machine);
        }
        let (depth, place) = (self.frames.len() - 1, machine.place(0));
        if self.innermost().is_done || self.innermost().statement.is_none() {
            self.begin(depth, place);
        } else {
            self.step_of(depth);
        }
    }

    pub fn note_finish(&mut self, machine: &Machine) {
        self.frames.truncate(1);
        self.catch_up(machine);
    }

    fn innermost(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    fn begin(&mut self, depth: usize, span: Span) {
        self.is_full |= self.trace.steps.len() == self.max_steps;
        if !self.is_full {
            let frame = &mut self.frames[depth];
            (frame.step, frame.is_done) = (Some(self.trace.steps.len()), false);
            self.trace.steps.push(TraceStep { span, function: frame.function.clone(), ..TraceStep::default() });
        }
    }

    fn open_step(&self, depth: usize) -> Option<usize> {
        self.frames[depth].step.filter(|&index| index + 1 == self.trace.steps.len() && !self.is_full)
    }

    /// The step of a frame's statement, which gets another if a call came in between.
    fn step_of(&mut self, depth: usize) -> Option<&mut TraceStep> {
        if self.open_step(depth).is_none() {
            self.begin(depth, self.frames[depth].statement?);
        }
        self.open_step(depth).map(|index| &mut self.trace.steps[index])
    }

    /// Gives what has happened since the last look to the statement that was running. For a call, that is the caller's.
    fn catch_up(&mut self, machine: &Machine) {
        let (running, function) = (self.frames.len() - 1, machine.function_name(0).map(str::to_owned));
        let is_call = machine.depth() > self.frames.len();
        self.frames.resize_with(machine.depth(), Frame::default);
        let mut changes = Vec::new();
        let before = std::mem::take(&mut self.globals);
        self.globals = self.compare(machine, machine.globals(), &None, &before, &mut changes);
        let before = std::mem::take(&mut self.innermost().locals);
        self.innermost().locals = self.compare(machine, machine.locals(0), &function, &before, &mut changes);
        let printed = std::mem::take(&mut self.printed);
        let room = if self.kept_output < ALL_OUTPUT { STEP_OUTPUT } else { LATE_STEP_OUTPUT };
        self.kept_output += printed.len();
        if (is_call || !changes.is_empty() || !printed.is_empty())
            && let Some(step) = self.step_of(running)
        {
            if !step.changes.is_empty() {
                step.changes.retain(|(earlier, _)| changes.iter().all(|(index, _)| index != earlier));
            }
            step.changes.append(&mut changes);
            add_output(step, &String::from_utf8_lossy(&printed), room);
        }
        // After the step, because a tail call puts another function in the same frame.
        self.innermost().function = function;
    }

    fn compare(
        &mut self,
        machine: &Machine,
        variables: Vec<NamedValue>,
        function: &Option<String>,
        before: &Seen,
        changes: &mut Vec<(usize, String)>,
    ) -> Seen {
        let mut now = Seen::default();
        for NamedValue { name, value, .. } in variables {
            let fingerprint = machine.fingerprint(value);
            now.insert(name.start, fingerprint);
            if before.get(&name.start) != Some(&fingerprint) {
                let (name, known) = (self.source.slice(name), &mut self.trace.variables);
                let index = *self.indices.entry((function.clone(), name)).or_insert_with(|| {
                    known.push(TracedVariable { name: name.to_owned(), function: function.clone() });
                    known.len() - 1
                });
                changes.push((index, machine.preview(value, PREVIEW, self.locale)));
            }
        }
        now
    }
}

fn add_output(step: &mut TraceStep, text: &str, room: usize) {
    let kept = text.floor_char_boundary(if step.is_output_cut { 0 } else { room.saturating_sub(step.output.len()) });
    step.output.push_str(&text[..kept]);
    step.is_output_cut |= kept < text.len();
}
