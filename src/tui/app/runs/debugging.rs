//! Stepping, and keeping a paused program and its edited tab in touch.

use std::ops::Range;

use super::{Launch, Runs, standstill};
use crate::editor::{Selection, Text, Version};
use crate::locale::{Locale, Msg, phrase};
use crate::runner::{Breakpoint, Reductions, Rewrite, State};
use crate::tui::app::desk::Desk;
use crate::tui::app::workspace::Workspace;
use crate::tui::command::Command;
use crate::tui::tab::Tab;
use crate::tui::widgets::layout::{Inspection, Pane};
use crate::vm::Step;

/// A tab's breakpoints, at the starts of their lines in the version that is running.
pub fn breakpoints_of(tab: &Tab, version: Version, goal: Option<usize>) -> Vec<Breakpoint> {
    let document = &tab.document;
    let lines = document.breakpoint_lines().into_iter().map(|line| (line, document.breakpoint_condition(line)));
    let place = |(line, condition): (usize, Option<&str>)| {
        let offset = document.offset_in(version, document.text().try_line_to_byte(line).ok()?)? as u32;
        Some(Breakpoint { offset, condition: condition.map(str::to_owned) })
    };
    lines.chain(goal.map(|line| (line, None))).filter_map(place).collect()
}

impl Runs {
    pub fn run_or_resume(&mut self, step: Step, workspace: &mut Workspace, desk: &mut Desk) {
        match self.state() {
            Some(State::Paused) => self.resume(step, workspace, desk),
            Some(State::Running | State::Asking) if step != Step::Continue => self.pause(desk),
            _ if step == Step::Out => desk.inform(Msg::NotRunning),
            _ => self.start(Launch::by(step), None, workspace, desk),
        }
    }

    fn resume(&mut self, step: Step, workspace: &Workspace, desk: &mut Desk) {
        self.close_repl();
        self.send_breakpoints(workspace);
        if let Some(execution) = &mut self.execution {
            if step == Step::Continue {
                execution.reductions = Reductions::default();
            }
            execution.session.resume(step);
            desk.hold_input();
        }
    }

    pub fn pause(&self, desk: &mut Desk) {
        match self.execution.as_ref().filter(|_| self.is_alive()) {
            Some(execution) => execution.session.pause(),
            None => desk.inform(Msg::NotRunning),
        }
    }

    pub fn run_to_cursor(&mut self, workspace: &mut Workspace, desk: &mut Desk) {
        let (line, id) = (workspace.tab().cursor_line(), workspace.tab().id);
        match &mut self.execution {
            Some(execution) if execution.tab == id && execution.session.state() == State::Paused => {
                execution.goal = Some(line);
                self.resume(Step::Continue, workspace, desk);
            }
            _ => self.start(Launch::by(Step::Continue), Some(line), workspace, desk),
        }
    }

    pub fn send_breakpoints(&self, workspace: &Workspace) {
        if let Some(execution) = &self.execution
            && let Some(tab) = workspace.tab_of(execution.tab)
        {
            execution.session.set_breakpoints(breakpoints_of(tab, execution.version, execution.goal));
        }
    }

    pub(super) fn enter_pause(&mut self, workspace: &mut Workspace, desk: &mut Desk) {
        self.close_repl();
        let Some(execution) = &mut self.execution else { return };
        execution.goal = None;
        let standstill = execution.session.standstill(desk.locale());
        if standstill.is_some_and(|standstill| !execution.reductions.follow(standstill)) {
            return self.resume(Step::Part, workspace, desk);
        }
        if let Some((condition, trouble)) = execution.session.take_trouble() {
            desk.warn(phrase!(ConditionFails, condition = condition, reason = trouble.message(desk.locale())));
        }
        let (id, focus) = (execution.tab, desk.focus);
        // A popup may be about another tab, so the tab is not changed from under one.
        if let Some(index) = workspace.index_of(id).filter(|_| desk.popups.is_empty()) {
            workspace.activate(index, desk);
        }
        // Right after a question, the next keys may be one answer too many.
        let has_just_asked = self.console.stop_answering();
        desk.set_focus(if focus == Pane::Console && !has_just_asked { Pane::Code } else { focus });
        self.begin_inspection(workspace.tab_mut(), desk.locale());
    }

    /// Those of the statement that the program is paused inside, while its own frame is the chosen one.
    pub fn rewrites(&self) -> Vec<&Rewrite> {
        let is_shown = self.state() == Some(State::Paused) && self.inspector.chosen_frame() == 0;
        self.execution
            .as_ref()
            .filter(|_| is_shown)
            .map(|execution| execution.reductions.rewrites())
            .unwrap_or_default()
    }

    /// Whether a tab is being debugged as it was before some edits.
    pub fn is_outdated(&self, tab: &Tab) -> bool {
        self.execution.as_ref().is_some_and(|execution| {
            execution.tab == tab.id
                && execution.session.is_being_debugged()
                && tab.document.is_edited_since(execution.version)
        })
    }

    /// Runs the tab as it now stands, in the way that the last run was started.
    pub fn restart(&mut self, workspace: &mut Workspace, desk: &mut Desk) {
        let last = self.execution.as_ref().filter(|execution| execution.tab == workspace.tab().id);
        self.start(last.map_or(Launch::by(Step::Continue), |last| last.launch.clone()), None, workspace, desk);
    }

    pub(super) fn begin_inspection(&mut self, tab: &mut Tab, locale: Locale) {
        if let Some(standstill) = standstill(&self.execution, locale) {
            self.inspector.begin_pause(standstill);
        }
        // Someone who went on editing while the program ran keeps their cursor when it fails.
        if self.is_alive() || tab.current_run().is_some() {
            self.reveal_frame(tab);
        }
    }

    pub(super) fn reveal_frame(&self, tab: &mut Tab) {
        if let Some(range) = self.paused_range(tab) {
            tab.jump_to(Selection::at(range.start));
        }
    }

    /// Where the chosen frame is in a tab. A statement that has been edited is no longer the one that will run.
    pub fn paused_range(&self, tab: &Tab) -> Option<Range<usize>> {
        let execution = self.execution.as_ref().filter(|execution| execution.tab == tab.id)?;
        let standstill = execution.session.standstill(Locale::default())?;
        let span = standstill.place(self.inspector.chosen_frame())?;
        let range = tab.document.follow_range(execution.version, span.range())?;
        (tab.document.text().piece(range.clone()) == standstill.source.slice(span)).then_some(range)
    }

    /// Goes round the variables, the stack and the code.
    pub fn focus_inspector(&self, desk: &mut Desk) {
        match desk.focus {
            _ if self.inspection() == Inspection::None => {
                desk.inform(phrase!(NothingToInspect, key = desk.context().key_label(Command::StepInto)))
            }
            Pane::Variables => desk.set_focus(Pane::Stack),
            Pane::Stack => desk.set_focus(Pane::Code),
            Pane::Code | Pane::Console | Pane::Files => desk.set_focus(Pane::Variables),
        }
    }
}
