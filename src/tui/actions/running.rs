//! Running the active tab into the console.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::diagnostic::{self, Diagnostic, Role, StyledLine};
use crate::editor::Version;
use crate::lang::Analysis;
use crate::locale::{Msg, Phrase, phrase};
use crate::report::RunFacts;
use crate::runner::{Halt, Job, Progress, Run};
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::console::Console;
use crate::tui::inspector::Inspector;
use crate::tui::layout::{Inspection, Pane};
use crate::tui::line_input::LineInput;
use crate::tui::services::Event;
use crate::tui::tab::TabId;
use crate::vm::{Machine, Step};

/// Output is drawn at most this often.
const FRAME: Duration = Duration::from_millis(40);
const VALUE_PREVIEW: usize = 80;

pub enum State {
    Running,
    Asking(Box<Machine>, Box<LineInput>),
    Paused(Box<Machine>),
    /// The machine is kept for its variables.
    Failed(Box<Machine>),
    Ended,
}

/// The latest run. It stays after its end, because the console's lines point into its source.
pub struct Execution {
    number: u64,
    pub tab: TabId,
    pub version: Version,
    pub analysis: Option<Arc<Analysis>>,
    pub(super) run: Option<Run>,
    pub state: State,
    keep_going: bool,
    /// It has paused at least once, and is being stepped through.
    pub is_debugging: bool,
    pub inspector: Inspector,
    /// How it ended, for when the console is scrolled away from its last line.
    pub ending: Option<StyledLine>,
    /// A line to pause at once, for "run to cursor".
    pub(super) goal: Option<usize>,
    /// What was typed or pasted for later questions.
    pub(super) typed_ahead: String,
    /// A question has moved the focus to the console. It stays there at the next pause or the end, because the next
    /// keys may be one answer too many.
    pub(super) took_focus: bool,
    /// It was started to reach a pause, which keys typed ahead wait for.
    awaits_pause: bool,
}

impl Execution {
    pub fn is_alive(&self) -> bool {
        !matches!(self.state, State::Failed(_) | State::Ended)
    }

    pub fn inspection(&self) -> Inspection {
        match self.state {
            State::Failed(_) => Inspection::Failed,
            _ if self.is_debugging && self.is_alive() => Inspection::Paused,
            _ => Inspection::None,
        }
    }
}

impl App {
    pub fn is_running(&self) -> bool {
        self.execution.as_ref().is_some_and(Execution::is_alive)
    }

    pub(super) fn start_run(&mut self, step: Step, keep_going: bool, goal: Option<usize>) {
        self.stop_quietly();
        self.console = Console::default();
        let (number, events) = (self.next_number(), self.services.events.clone());
        let tab = self.tab_mut();
        tab.run = None;
        let (id, version) = (tab.id, tab.document.version());
        let job = Job { source: tab.document.source(&tab.name()), language: tab.document.language(), keep_going, step };
        let breakpoints = self.breakpoint_offsets(id, version, goal);
        let awaits_pause = step != Step::Continue || !breakpoints.is_empty();
        // Over a slow link, the first answer may arrive together with the key that runs the program.
        self.hold_input();
        let run = Run::start(job, breakpoints, move |progress| _ = events.send(Event::Progress(number, progress)));
        self.execution = Some(Execution {
            number,
            tab: id,
            version,
            analysis: None,
            run: Some(run),
            state: State::Running,
            keep_going,
            is_debugging: false,
            inspector: Inspector::default(),
            ending: None,
            goal,
            typed_ahead: String::new(),
            took_focus: false,
            awaits_pause,
        });
        self.set_focus(Pane::Code);
        self.front = Pane::Console;
    }

    pub(super) fn handle_progress(&mut self, number: u64, progress: Progress) {
        let Some(execution) =
            self.execution.as_mut().filter(|execution| execution.number == number && execution.is_alive())
        else {
            return self.services.checker.discard(progress);
        };
        match progress {
            Progress::Checked { analysis, runs } => {
                execution.analysis = Some(Arc::clone(&analysis));
                let (tab, version) = (execution.tab, execution.version);
                if !execution.awaits_pause && !analysis.may_ask_input() {
                    self.timers.holds_input_until = None;
                }
                self.show_check(&analysis, runs);
                self.accept_analysis(tab, version, analysis);
            }
            Progress::Output => {
                self.timers.output_due = Some(self.timers.output_shown.map_or_else(Instant::now, |shown| shown + FRAME))
            }
            Progress::Halted { why, machine } => {
                self.timers.holds_input_until = None;
                self.show_output();
                match why {
                    Halt::Paused => self.enter_pause(machine),
                    Halt::NeedsInput => self.ask_input(machine),
                    Halt::Finished { result } => self.finish(machine, result),
                    Halt::Failed(error) => self.fail(machine, *error),
                }
            }
            Progress::Crashed => {
                let time = self.end_run(State::Ended);
                self.conclude(Role::Error, phrase!(Failed, time = time));
            }
        }
    }

    pub(super) fn show_output(&mut self) {
        if let Some(run) = self.execution.as_ref().and_then(|execution| execution.run.as_ref()) {
            let (output, lost) = run.take_output();
            self.console.print(&output, lost);
            self.timers.output_shown = Some(Instant::now());
        }
    }

    fn say(&mut self, role: Role, message: impl Into<Phrase>) {
        self.console.say(&StyledLine::new(role, message.into().render(self.locale)));
    }

    fn conclude(&mut self, role: Role, message: Phrase) {
        let line = StyledLine::new(role, message.render(self.locale));
        self.console.say(&line);
        self.execution.iter_mut().for_each(|execution| execution.ending = Some(line.clone()));
    }

    fn show_check(&mut self, analysis: &Analysis, runs: bool) {
        let summary = diagnostic::summary(&analysis.diagnostics);
        if !runs {
            self.say(Role::Error, phrase!(NotRun, summary = summary));
            if analysis.is_worth_running_anyway() {
                let how = self
                    .keymap
                    .labels(Command::RunAnyway, self.locale)
                    .pop()
                    .unwrap_or_else(|| self.key_label(Command::Palette));
                self.say(Role::Note, phrase!(TryRunAnyway, key = how));
            } else if self.execution.as_ref().is_some_and(|execution| execution.keep_going) {
                self.say(Role::Note, Msg::CannotSkip);
            }
            self.console.top = Some((0, 0));
            self.timers.holds_input_until = None;
            self.end_run(State::Ended);
        }
        diagnostic::render_all(&analysis.diagnostics, &analysis.source, self.locale)
            .iter()
            .for_each(|line| self.console.say(line));
    }

    /// Stops the thread, and gives the time that the program ran for.
    fn end_run(&mut self, state: State) -> String {
        let Some(execution) = &mut self.execution else { return String::new() };
        let time = execution.run.take().map(|run| run.elapsed()).unwrap_or_default();
        self.services.checker.discard(std::mem::replace(&mut execution.state, state));
        if time < Duration::from_secs(1) {
            format!("{} ms", time.as_micros().div_ceil(1000))
        } else {
            format!("{:.2} s", time.as_secs_f64())
        }
    }

    /// Gives the tab what its reports show of the run.
    fn record(&mut self, machine: &Machine, error: Option<Diagnostic>) {
        let Some(execution) = &self.execution else { return };
        let values = machine
            .globals()
            .into_iter()
            .map(|global| (global.name.start, machine.preview(global.value, VALUE_PREVIEW, self.locale)));
        let facts = (execution.version, RunFacts { error, values: values.collect() });
        if let Some(index) = self.index_of(execution.tab) {
            self.tabs[index].run = Some(facts);
        }
    }

    fn finish(&mut self, machine: Box<Machine>, result: i64) {
        self.record(&machine, None);
        self.services.checker.discard(machine);
        let time = self.end_run(State::Ended);
        if result != 0 {
            self.say(Role::Note, phrase!(MainReturned, result = result));
        }
        let skipped =
            self.execution.iter().flat_map(|execution| &execution.analysis).any(|analysis| analysis.has_errors());
        if skipped {
            self.conclude(Role::Warning, phrase!(FinishedSkipping, time = time));
        } else {
            self.conclude(Role::Success, phrase!(Finished, time = time));
        }
    }

    fn fail(&mut self, machine: Box<Machine>, error: Diagnostic) {
        let Some(analysis) = self.execution.as_ref().and_then(|execution| execution.analysis.clone()) else { return };
        // If it does not all fit, the start of the error is what matters.
        self.console.top = Some((self.console.numbers().end, 0));
        diagnostic::render(&error, &analysis.source, self.locale).iter().for_each(|line| self.console.say(line));
        self.record(&machine, Some(error));
        let time = self.end_run(State::Failed(machine));
        self.conclude(Role::Error, phrase!(Failed, time = time));
        self.begin_inspection();
    }

    pub(super) fn stop(&mut self) {
        if !self.is_running() {
            return self.inform(Msg::NotRunning);
        }
        self.show_output();
        let time = self.end_run(State::Ended);
        self.conclude(Role::Warning, phrase!(Stopped, time = time));
        self.console.top = None;
        if self.focus == Pane::Console && self.execution.as_ref().is_some_and(|execution| execution.took_focus) {
            self.focus = Pane::Code;
        }
    }

    pub(super) fn stop_quietly(&mut self) {
        self.end_run(State::Ended);
    }

    pub(super) fn close_failure(&mut self) {
        if self.execution.as_ref().is_some_and(|execution| matches!(execution.state, State::Failed(_))) {
            self.stop_quietly();
        }
    }

    pub(super) fn clear_console(&mut self) {
        self.console = Console::default();
        if self.execution.as_ref().is_some_and(|execution| matches!(execution.state, State::Asking(..))) {
            self.console.open_line();
        }
    }

    /// Goes to the code that a line of the console speaks of.
    pub(super) fn follow_link(&mut self, line: usize) {
        if let Some((span, execution)) = self.console.line(line).and_then(|line| line.link).zip(self.execution.as_ref())
        {
            self.revisit(execution.tab, execution.version, span.start as usize);
        }
    }
}
