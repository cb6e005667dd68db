//! Showing what a run reports.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{FRAME, Runs};
use crate::diagnostic::{self, Diagnostic, Role, StyledLine};
use crate::editor::Version;
use crate::lang::Analysis;
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::report::RunFacts;
use crate::runner::{Globals, News, Progress};
use crate::tui::app::desk::Desk;
use crate::tui::app::workspace::Workspace;
use crate::tui::command::Command;
use crate::tui::effect::Effects;
use crate::tui::tab::TabId;
use crate::tui::widgets::layout::Pane;

impl Runs {
    /// Gives the run's check of its tab, when that is the news, so that the tab need not be checked again.
    pub fn accept(
        &mut self,
        number: u64,
        progress: Progress,
        workspace: &mut Workspace,
        desk: &mut Desk,
    ) -> Option<(TabId, Version, Arc<Analysis>)> {
        let execution = self.execution.as_mut().filter(|execution| execution.number == number)?;
        let (tab, version, locale) = (execution.tab, execution.version, desk.locale());
        match execution.session.accept(progress, locale)? {
            News::Checked { analysis, runs } => {
                if !runs || !(execution.awaits_pause || analysis.may_ask_input()) {
                    desk.release_input();
                }
                self.show_check(&analysis, runs, desk);
                return Some((tab, version, analysis));
            }
            News::Output => self.output_due = Some(self.output_shown.map_or_else(Instant::now, |shown| shown + FRAME)),
            News::Asking => {
                self.halt(desk);
                desk.set_focus(Pane::Console);
                let mut effects = Effects::default();
                self.console.ask(desk.context(), &mut effects);
                desk.effects.append(effects);
            }
            News::Paused => {
                self.halt(desk);
                self.enter_pause(workspace, desk);
            }
            News::Finished { result, globals } => {
                self.end(None, globals, workspace, desk);
                self.show_finish(result, locale);
            }
            News::Failed { error, globals } => {
                self.end(Some(error.clone()), globals, workspace, desk);
                self.show_failure(&error, locale);
                self.begin_inspection(workspace.tab_mut(), locale);
            }
            News::Replaying(statements) => self.show_replay(statements, desk),
            News::WentBack(arrival) => self.arrive(arrival, workspace, desk),
            News::Stranded => {
                desk.release_input();
                desk.inform(Msg::NoWayBack);
            }
            News::Crashed => {
                self.console.stop_answering();
                self.conclude(Role::Error, phrase!(Failed, time = self.time()), locale);
            }
        }
        None
    }

    pub(super) fn halt(&mut self, desk: &mut Desk) {
        self.end_replay(desk);
        desk.release_input();
        self.show_output();
    }

    /// Gives the tab what its reports show of the run. The focus stays where it is, because the next keys may be one
    /// answer too many.
    fn end(&mut self, error: Option<Diagnostic>, values: Globals, workspace: &mut Workspace, desk: &mut Desk) {
        self.halt(desk);
        self.console.stop_answering();
        if let Some(execution) = &self.execution
            && let Some(tab) = workspace.tab_of_mut(execution.tab)
        {
            tab.run = Some((execution.version, RunFacts { error, values }));
        }
    }

    pub(super) fn analysis(&self) -> Option<Arc<Analysis>> {
        self.execution.as_ref()?.session.analysis().cloned()
    }

    pub(super) fn time(&self) -> String {
        let time = self.execution.as_ref().map(|execution| execution.session.elapsed()).unwrap_or_default();
        if time < Duration::from_secs(1) {
            format!("{} ms", time.as_micros().div_ceil(1000))
        } else {
            format!("{:.2} s", time.as_secs_f64())
        }
    }

    fn say(&mut self, role: Role, message: Phrase, locale: Locale) {
        self.console.transcript.say(&StyledLine::new(role, message.render(locale)));
    }

    pub(super) fn conclude(&mut self, role: Role, message: Phrase, locale: Locale) {
        self.console.conclude(StyledLine::new(role, message.render(locale)));
    }

    pub(super) fn show_check(&mut self, analysis: &Analysis, runs: bool, desk: &Desk) {
        let locale = desk.locale();
        if !runs {
            self.console.hold_at_next_line();
            self.say(Role::Error, phrase!(NotRun, summary = diagnostic::summary(&analysis.diagnostics)), locale);
            if analysis.is_worth_running_anyway() {
                self.say(
                    Role::Note,
                    phrase!(TryRunAnyway, key = desk.context().key_or_palette(Command::RunAnyway)),
                    locale,
                );
            } else if self.execution.as_ref().is_some_and(|execution| execution.launch.keep_going) {
                self.say(Role::Note, Msg::CannotSkip.into(), locale);
            }
        }
        for line in diagnostic::render_all(&analysis.diagnostics, &analysis.source, locale) {
            self.console.transcript.say(&line);
        }
    }

    fn show_finish(&mut self, result: i64, locale: Locale) {
        if result != 0 {
            self.say(Role::Note, phrase!(MainReturned, result = result), locale);
        }
        if self.analysis().is_some_and(|analysis| analysis.has_errors()) {
            self.conclude(Role::Warning, phrase!(FinishedSkipping, time = self.time()), locale);
        } else {
            self.conclude(Role::Success, phrase!(Finished, time = self.time()), locale);
        }
    }

    fn show_failure(&mut self, error: &Diagnostic, locale: Locale) {
        let Some(analysis) = self.analysis() else { return };
        // If it does not all fit, the start of the error is what matters.
        self.console.hold_at_next_line();
        for line in diagnostic::render(error, &analysis.source, locale) {
            self.console.transcript.say(&line);
        }
        self.conclude(Role::Error, phrase!(Failed, time = self.time()), locale);
    }
}
