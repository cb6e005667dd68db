//! What happens without the user asking: news from other threads, and the passing of time.

use std::sync::Arc;
use std::time::Instant;

use super::App;
use super::services::Event;
use crate::editor::Version;
use crate::lang::Analysis;
use crate::locale::phrase;
use crate::source::describe_io;
use crate::tui::effect::Effect;
use crate::tui::tab::TabId;
use crate::tui::widgets::layout::Pane;

impl App {
    pub(super) fn handle_event(&mut self, event: Event) {
        match event {
            Event::Analysed(id, version, analysis) => {
                self.workspace.end_check(id, analysis.is_none().then_some(version));
                match analysis {
                    Some(analysis) => self.accept_analysis(id, version, analysis),
                    None => self.deferred = None,
                }
            }
            Event::Parsed(id, parsed) => self.workspace.accept_parse(id, parsed),
            Event::Progress(number, progress) => {
                if let Some((id, version, analysis)) =
                    self.runs.accept(number, progress, &mut self.workspace, &mut self.desk)
                {
                    self.accept_analysis(id, version, analysis);
                }
            }
            Event::Repl(opened, signal) => self.runs.accept_from_repl(opened, signal, &mut self.desk),
            Event::DiskChanged => self.workspace.note_disk_change(),
            Event::FolderChanged => self.browser.note_change(),
            Event::DraftsFailed(error) => self.desk.warn(phrase!(DraftsFailed, reason = describe_io(&error))),
            Event::TaskPanicked(report) => {
                self.desk.release_input();
                self.desk.warn(phrase!(InternalError, report = report));
            }
            Event::GivenToTmux(delivery, news) => {
                let news = self.desk.clipboard.finish_copy(delivery, news);
                self.tell(news);
            }
            Event::Wake | Event::Input(_) | Event::System(_) => {}
        }
        self.apply(Effect::Nothing);
    }

    fn accept_analysis(&mut self, id: TabId, version: Version, analysis: Arc<Analysis>) {
        self.workspace.accept_analysis(id, version, analysis);
        let tab = self.workspace.tab();
        if tab.id != id || tab.current_analysis().is_none() {
            return;
        }
        if let Some(effect) = self.deferred.take() {
            self.desk.release_input();
            self.desk.clear_notice();
            self.apply(effect);
        } else if self.desk.popups.is_empty() && self.desk.focus == Pane::Code {
            self.code.suggest(tab, self.desk.locale());
        }
    }

    pub(super) fn start_background_work(&mut self) {
        self.workspace.start_checks(self.deferred.is_some());
        self.workspace.settle_in();
    }

    /// With `None`, the editor sleeps until something happens.
    pub(super) fn next_deadline(&self) -> Option<Instant> {
        let deadlines = [
            self.workspace.check_due(),
            self.workspace.disk_due(),
            self.desk.input_hold(),
            self.runs.output_due(),
            self.browser.refresh_due(),
        ];
        deadlines.into_iter().flatten().min()
    }

    pub(super) fn tick(&mut self) {
        let has_passed = |deadline: Option<Instant>| deadline.is_some_and(|due| due <= Instant::now());
        if has_passed(self.desk.input_hold()) {
            self.desk.release_input();
        }
        if has_passed(self.runs.output_due()) {
            self.runs.show_output();
        }
        if has_passed(self.workspace.disk_due()) {
            self.workspace.answer_disk_change(&mut self.desk);
        }
        if has_passed(self.browser.refresh_due()) {
            self.browser.refresh();
        }
        self.workspace.ask_about_conflict(&mut self.desk);
        self.workspace.note_changes();
    }
}
