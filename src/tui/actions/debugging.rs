//! Breakpoints, stepping, and looking at a paused program.

use std::ops::Range;

use super::running::{Execution, State};
use crate::editor::{Reveal, Selection, Text, Version};
use crate::locale::{Locale, Msg, phrase};
use crate::source::Span;
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::inspector::{Inspector, Subject};
use crate::tui::key::{Input, KeyCode};
use crate::tui::layout::{Inspection, Pane};
use crate::tui::scroll::ListEvent;
use crate::tui::tab::TabId;
use crate::vm::{Machine, Step};

impl Execution {
    /// The inspector and what it looks at, while the program stands still.
    pub fn inspect(&mut self, locale: Locale) -> Option<(&mut Inspector, Subject<'_>)> {
        let (State::Paused(machine) | State::Failed(machine)) = &self.state else { return None };
        Some((&mut self.inspector, Subject { machine, source: &self.analysis.as_ref()?.source, locale }))
    }

    /// What the chosen frame is doing.
    fn chosen_place(&self) -> Option<Span> {
        match (&self.state, self.inspector.stack.chosen) {
            (State::Paused(machine), 0) => machine.next_statement(),
            (State::Paused(machine) | State::Failed(machine), frame) => Some(machine.place(frame)),
            _ => None,
        }
    }
}

impl App {
    /// Where the chosen frame is in the active tab. A statement that has been edited is no longer the one that will run.
    pub fn paused_range(&self) -> Option<Range<usize>> {
        let (execution, document) =
            (self.execution.as_ref().filter(|execution| execution.tab == self.tab().id)?, &self.tab().document);
        let span = execution.chosen_place()?;
        let range = document.follow_range(execution.version, span.range())?;
        (document.text().piece(range.clone()) == execution.analysis.as_ref()?.source.slice(span)).then_some(range)
    }

    pub(super) fn run_or_resume(&mut self, step: Step) {
        match self.execution.as_ref().map(|execution| &execution.state) {
            Some(State::Paused(_)) => self.resume(step),
            Some(State::Running | State::Asking(..)) if step != Step::Continue => self.pause(),
            _ if step == Step::Out => self.inform(Msg::NotRunning),
            _ => self.start_run(step, false, None),
        }
    }

    fn resume(&mut self, step: Step) {
        self.send_breakpoints();
        let Some(execution) = &mut self.execution else { return };
        if let (State::Paused(mut machine), Some(run)) =
            (std::mem::replace(&mut execution.state, State::Running), &execution.run)
        {
            machine.set_step(step);
            run.resume(machine);
            self.hold_input();
        }
    }

    pub(super) fn pause(&mut self) {
        match self.execution.as_ref().and_then(|execution| execution.run.as_ref()) {
            Some(run) => run.pause(),
            None => self.inform(Msg::NotRunning),
        }
    }

    pub(super) fn run_to_cursor(&mut self) {
        let (line, id) = (self.tab().cursor_line(), self.tab().id);
        match &mut self.execution {
            Some(execution @ Execution { state: State::Paused(_), .. }) if execution.tab == id => {
                execution.goal = Some(line);
                self.resume(Step::Continue);
            }
            _ => self.start_run(Step::Continue, false, Some(line)),
        }
    }

    pub(super) fn enter_pause(&mut self, machine: Box<Machine>) {
        let Some(execution) = &mut self.execution else { return };
        (execution.state, execution.is_debugging, execution.goal) = (State::Paused(machine), true, None);
        let (tab, version, focus) = (execution.tab, execution.version, self.focus);
        let has_just_asked = std::mem::take(&mut execution.took_focus);
        // A popup may be about another tab, so the tab is not changed from under one.
        self.index_of(tab).filter(|_| self.overlays.is_empty()).into_iter().for_each(|index| self.activate(index));
        self.set_focus(if focus == Pane::Console && !has_just_asked { Pane::Code } else { focus });
        self.begin_inspection();
        if self.tab().id == tab && self.tab().document.is_edited_since(version) {
            self.inform(Msg::EditedSinceRun);
        }
    }

    pub(super) fn begin_inspection(&mut self) {
        if let Some((inspector, subject)) = self.execution.as_mut().and_then(|execution| execution.inspect(self.locale))
        {
            inspector.begin_pause(subject);
        }
        // Someone who went on editing while the program ran keeps their cursor when it fails.
        let is_paused = self.execution.as_ref().is_some_and(|execution| execution.is_alive());
        if is_paused || self.tab().current_run().is_some() {
            self.reveal_frame();
        }
    }

    fn reveal_frame(&mut self) {
        if let Some(range) = self.paused_range() {
            self.tab_mut().jump_to(Selection::at(range.start));
        }
    }

    /// The starts of a tab's lines with breakpoints, as offsets in the text that is running.
    pub(super) fn breakpoint_offsets(&self, tab: TabId, version: Version, goal: Option<usize>) -> Vec<u32> {
        let Some(document) = self.index_of(tab).map(|index| &self.tabs[index].document) else { return Vec::new() };
        let starts = document.breakpoint_lines().into_iter().chain(goal).map(|line| document.text().line_to_byte(line));
        starts.filter_map(|start| document.offset_in(version, start)).map(|offset| offset as u32).collect()
    }

    fn send_breakpoints(&self) {
        if let Some(Execution { run: Some(run), tab, version, goal, .. }) = &self.execution {
            run.set_breakpoints(self.breakpoint_offsets(*tab, *version, *goal));
        }
    }

    /// On a line with no statement, it goes to the next that has one.
    pub(super) fn toggle_breakpoint(&mut self, line: usize) {
        if self.tab_mut().document.remove_breakpoint(line) {
            return self.send_breakpoints();
        }
        self.when_analysed(move |app| {
            let (tab, text) = (app.tab(), app.tab().document.text());
            let statement = tab.current_analysis().and_then(|analysis| {
                crate::ide::statement_from(analysis, text.line_to_byte(line.min(text.len_lines())))
            });
            match statement.map(|offset| text.byte_to_line(offset)) {
                Some(line) => app.tab_mut().document.toggle_breakpoint(line),
                None => app.inform(Msg::NoStatementHere),
            }
            app.send_breakpoints();
        });
    }

    pub(super) fn clear_breakpoints(&mut self) {
        self.tab_mut().document.clear_breakpoints();
        self.send_breakpoints();
    }

    /// Goes round the variables, the stack and the code.
    pub(super) fn focus_inspector(&mut self) {
        if self.execution.as_ref().is_none_or(|execution| execution.inspection() == Inspection::None) {
            return self.inform(phrase!(NothingToInspect, key = self.key_label(Command::StepInto)));
        }
        self.set_focus(match self.focus {
            Pane::Variables => Pane::Stack,
            Pane::Stack => Pane::Code,
            _ => Pane::Variables,
        });
    }

    /// Says whether the input was for the focused part of the inspector.
    pub(super) fn inspector_input(&mut self, input: &Input) -> bool {
        match input.code() {
            Some(KeyCode::Tab) => self.set_focus(if self.focus == Pane::Stack { Pane::Variables } else { Pane::Stack }),
            Some(KeyCode::F(_) | KeyCode::Esc) => return false,
            None if matches!(input, Input::Key(_)) => return false,
            _ => self.inspector_pane_input(self.focus, input),
        }
        true
    }

    pub(super) fn inspector_pane_input(&mut self, pane: Pane, input: &Input) {
        let Some((inspector, subject)) = self.execution.as_mut().and_then(|execution| execution.inspect(self.locale))
        else {
            return;
        };
        if pane == Pane::Stack {
            if inspector.stack.handle(input, subject.machine.depth(), true).is_some() {
                inspector.variables.chosen = 0;
                inspector.rebuild(subject);
                self.reveal_frame();
                self.tab_mut().view.reveal(Reveal::Surroundings);
            }
            return;
        }
        let event = inspector.variables.handle(input, inspector.rows.len(), true);
        let is_folded = inspector.rows.get(inspector.variables.chosen).and_then(|row| row.fold).map(|is_open| !is_open);
        let toggles = matches!(event, Some(ListEvent::Clicked | ListEvent::Activated))
            || input.code() == Some(KeyCode::Enter)
            || *input == Input::Text(' ');
        match (input.code(), is_folded) {
            (Some(KeyCode::Right), _) => inspector.set_fold(subject, true),
            (Some(KeyCode::Left), _) => inspector.set_fold(subject, false),
            (_, Some(is_folded)) if toggles => inspector.set_fold(subject, is_folded),
            _ => {}
        }
    }
}
