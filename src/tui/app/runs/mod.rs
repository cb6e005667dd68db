//! The latest run, with the console and the inspector that show it.

mod debugging;
mod news;
mod repl;
mod rewinding;
mod watching;

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

pub use watching::{ask_condition, ask_watch};

use super::desk::Desk;
use super::services::Event;
use super::workspace::Workspace;
use crate::diagnostic::Role;
use crate::editor::storage::Reason;
use crate::editor::{Search, Version};
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::runner::{Job, JobCase, Reductions, Session, Standstill, State};
use crate::source::Span;
use crate::tui::effect::{Effects, RunEffect};
use crate::tui::key::Input;
use crate::tui::panes::{ConsolePane, InspectorPane};
use crate::tui::tab::TabId;
use crate::tui::widgets::layout::{Inspection, Pane};
use crate::tui::widgets::{Canvas, Context};
use crate::vm::Step;

/// Output is drawn at most this often.
const FRAME: Duration = Duration::from_millis(40);

/// How a run is started.
#[derive(Clone)]
struct Launch {
    step: Step,
    keep_going: bool,
    case: Option<JobCase>,
}

impl Launch {
    fn by(step: Step) -> Launch {
        Launch { step, keep_going: false, case: None }
    }
}

/// A session, and the text of a tab that it runs. It stays after its end, because the console's lines point into it.
struct Execution {
    session: Session,
    number: u64,
    tab: TabId,
    version: Version,
    launch: Launch,
    reductions: Reductions,
    /// A line to pause at once, for "run to cursor".
    goal: Option<usize>,
    /// It was started to reach a pause, which keys typed ahead wait for.
    awaits_pause: bool,
    /// What to say when it has gone back: if it got where it was sent, and if there was no such place.
    on_arrival: (Option<Phrase>, Option<Phrase>),
}

pub struct Runs {
    pub console: ConsolePane,
    inspector: InspectorPane,
    execution: Option<Execution>,
    repl: Option<repl::Prompt>,
    events: Sender<Event>,
    /// When waiting output will be shown, and when it last was.
    output_due: Option<Instant>,
    output_shown: Option<Instant>,
    /// The notice tells how far a replay has got.
    shows_replay: bool,
}

fn standstill(execution: &Option<Execution>, locale: Locale) -> Option<Standstill<'_>> {
    execution.as_ref()?.session.standstill(locale)
}

impl Runs {
    pub fn new(events: Sender<Event>) -> Runs {
        let (console, inspector) = Default::default();
        Runs {
            console,
            inspector,
            execution: None,
            repl: None,
            events,
            output_due: None,
            output_shown: None,
            shows_replay: false,
        }
    }

    /// `None` before the first run.
    pub fn state(&self) -> Option<State> {
        self.execution.as_ref().map(|execution| execution.session.state())
    }

    pub fn is_alive(&self) -> bool {
        self.state().is_some_and(State::is_alive)
    }

    pub fn inspection(&self) -> Inspection {
        match &self.execution {
            Some(execution) if execution.session.state() == State::Failed => Inspection::Failed,
            Some(execution) if execution.session.is_being_debugged() => Inspection::Paused,
            _ => Inspection::None,
        }
    }

    pub fn run_anyway(&mut self, workspace: &mut Workspace, desk: &mut Desk) {
        self.start(Launch { keep_going: true, ..Launch::by(Step::Continue) }, None, workspace, desk);
    }

    fn start(&mut self, launch: Launch, goal: Option<usize>, workspace: &mut Workspace, desk: &mut Desk) {
        self.stop_quietly();
        workspace.keep_version(workspace.tab().document.text(), Reason::Ran, desk);
        self.console.reset();
        self.inspector.reset();
        let (number, events) = (self.execution.as_ref().map_or(0, |last| last.number + 1), self.events.clone());
        let tab = workspace.tab_mut();
        tab.run = None;
        tab.answers.clear();
        let version = tab.document.version();
        let Launch { step, keep_going, case } = launch.clone();
        let job =
            Job { case, source: tab.document.source(&tab.name()), language: tab.document.language(), keep_going, step };
        let breakpoints = debugging::breakpoints_of(tab, version, goal);
        let awaits_pause = step != Step::Continue || !breakpoints.is_empty();
        let session =
            Session::start(job, breakpoints, move |progress| _ = events.send(Event::Progress(number, progress)));
        let reductions = Reductions::default();
        self.execution = Some(Execution {
            session,
            number,
            tab: tab.id,
            version,
            launch,
            reductions,
            goal,
            awaits_pause,
            on_arrival: (None, None),
        });
        // Over a slow link, the first answer may arrive together with the key that runs the program.
        desk.hold_input();
        (desk.focus, desk.front) = (Pane::Code, Pane::Console);
    }

    pub fn stop(&mut self, desk: &mut Desk) {
        if self.stop_entry(desk) {
            return;
        }
        if !self.is_alive() {
            return desk.inform(Msg::NotRunning);
        }
        self.show_output();
        self.end_replay(desk);
        if self.console.stop_answering() && desk.focus == Pane::Console {
            desk.focus = Pane::Code;
        }
        self.stop_quietly();
        self.conclude(Role::Warning, phrase!(Stopped, time = self.time()), desk.locale());
        self.console.follow_output();
    }

    fn stop_quietly(&mut self) {
        self.close_repl();
        self.console.stop_answering();
        if let Some(execution) = &mut self.execution {
            execution.session.stop();
        }
    }

    pub fn close_failure(&mut self) {
        if let Some(execution) = self.execution.as_mut().filter(|execution| execution.session.state() == State::Failed)
        {
            execution.session.close();
            self.close_repl();
        }
    }

    pub fn output_due(&self) -> Option<Instant> {
        self.output_due
    }

    pub fn show_output(&mut self) {
        self.output_due = None;
        if let Some(conversation) = self.repl.as_ref().and_then(repl::Prompt::conversation) {
            conversation.move_output_to(&mut self.console.transcript);
            self.output_shown = Some(Instant::now());
        } else if let Some(execution) = &self.execution {
            let (output, lost) = execution.session.take_output();
            self.console.transcript.print(&output, lost);
            self.output_shown = Some(Instant::now());
        }
    }

    pub fn apply(&mut self, effect: RunEffect, workspace: &mut Workspace, desk: &mut Desk) {
        match effect {
            RunEffect::SetCondition { line, condition } => self.set_condition(line, &condition, workspace, desk),
            RunEffect::DebugCase(case) => {
                let case = JobCase { code: case.action.code().map(str::to_owned), input: case.input };
                self.start(Launch { case: Some(case), ..Launch::by(Step::Into) }, None, workspace, desk);
            }
            RunEffect::Watch(expression) => self.watch(&expression, desk),
            RunEffect::Answer(line) if self.repl.is_some() => self.answer_repl(line, desk),
            RunEffect::ChooseConsoleLine(Some(line)) => self.console.choose(line, false),
            RunEffect::ChooseConsoleLine(None) => self.console.deselect(),
            // A REPL with a copy of its definitions needs no tab.
            RunEffect::TabClosed(_) if self.repl.as_ref().and_then(repl::Prompt::conversation).is_some() => {}
            _ => self.apply_to_run(effect, workspace, desk),
        }
    }

    fn apply_to_run(&mut self, effect: RunEffect, workspace: &mut Workspace, desk: &mut Desk) {
        let Some(execution) = &mut self.execution else { return };
        match effect {
            RunEffect::Answer(line) => {
                self.console.transcript.print(format!("{}\n", line.as_deref().unwrap_or("")).as_bytes(), None);
                execution.session.answer(line.as_deref());
                if let Some(tab) = workspace.tab_of_mut(execution.tab) {
                    tab.answers.push(line);
                }
                // The next keys may be the next answer.
                desk.hold_input();
            }
            RunEffect::FollowLink(span) => {
                _ = workspace.revisit(execution.tab, execution.version, span.start as usize, desk)
            }
            RunEffect::RevealFrame => self.reveal_frame(workspace.tab_mut()),
            RunEffect::TabClosed(tab) if tab == execution.tab => self.stop_quietly(),
            _ => {}
        }
    }

    /// A key, if one of its panes has the focus. Says whether it was for that.
    pub fn handle(&mut self, input: &Input, context: Context, effects: &mut Effects) -> bool {
        match context.focus {
            Pane::Code | Pane::Files => false,
            Pane::Console => self.console.handle(input, context, effects),
            focus => self.inspector.handle(input, focus, standstill(&self.execution, context.locale), effects),
        }
    }

    pub fn point_at_inspector(&mut self, pane: Pane, input: &Input, locale: Locale, effects: &mut Effects) {
        if let Some(standstill) = standstill(&self.execution, locale) {
            self.inspector.handle_in(pane, input, standstill, effects);
        }
    }

    pub fn arrange(&mut self, context: Context) {
        self.console.arrange(context);
        self.inspector.arrange(context, standstill(&self.execution, context.locale));
    }

    pub fn draw(&self, canvas: &mut Canvas, context: Context, workspace: &Workspace, search: Option<&Search>) {
        let line_of = |span: Span| {
            let execution = self.execution.as_ref()?;
            let document = &workspace.tab_of(execution.tab)?.document;
            Some(document.text().byte_to_line(document.follow_range(execution.version, span.range())?.start) + 1)
        };
        self.console.draw(canvas, context, self.shown_state(), search);
        self.inspector.draw(canvas, context, standstill(&self.execution, context.locale), line_of);
    }
}
