//! What happens without the user asking: checking, parsing, drafts, and watching the disk.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::editor::{DiskChange, Version};
use crate::lang::Analysis;
use crate::locale::{Msg, phrase};
use crate::source::{Source, describe_io};
use crate::sys::files::is_read_only;
use crate::tui::app::App;
use crate::tui::overlay::Dialog;
use crate::tui::services::Event;
use crate::tui::tab::{Tab, TabId};

/// Another program's save is given this long to finish before the file is read.
const DISK_SETTLES: Duration = Duration::from_millis(120);
/// A network disk sends no events, so files are also looked at on a key, but no more often than this.
const DISK_POLL: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Timers {
    pub holds_input_until: Option<Instant>,
    /// When waiting output will be shown, and when it last was.
    pub output_due: Option<Instant>,
    pub output_shown: Option<Instant>,
    /// Until then, keys do not clear the notice.
    pub notice_stays_until: Option<Instant>,
    disk_due: Option<Instant>,
    disk_seen: Option<Instant>,
    /// The text is as it was right after a letter was typed, so a check of it may offer completions.
    pub completes_at: Option<(TabId, Version)>,
}

fn has_passed(timer: &mut Option<Instant>) -> bool {
    timer.take_if(|due| *due <= Instant::now()).is_some()
}

impl Tab {
    fn needs_analysis(&self) -> bool {
        let has_failed = self.unanalysable == Some(self.document.version());
        self.current_analysis().is_none() && !self.is_being_analysed && !has_failed
    }
}

impl App {
    pub fn handle_event(&mut self, event: Event) {
        match event {
            Event::Analysed(id, version, analysis) => {
                if let Some(tab) = self.index_of(id).map(|index| &mut self.tabs[index]) {
                    (tab.is_being_analysed, tab.unanalysable) = (false, analysis.is_none().then_some(version));
                }
                match analysis {
                    Some(analysis) => self.accept_analysis(id, version, analysis),
                    None => self.deferred = None,
                }
            }
            Event::Parsed(id, parsed) => {
                let index = self.index_of(id);
                self.services.parser.discard(index.map(|index| self.tabs[index].document.finish_parse(parsed)));
            }
            Event::Progress(run, progress) => self.handle_progress(run, progress),
            Event::DiskChanged => self.timers.disk_due = Some(Instant::now() + DISK_SETTLES),
            Event::DraftsFailed(error) => self.warn(phrase!(DraftsFailed, reason = describe_io(&error))),
            Event::TaskPanicked(report) => {
                self.timers.holds_input_until = None;
                self.warn(phrase!(InternalError, report = report));
            }
            Event::GivenToTmux(delivery, news) => self.report_copy(delivery, news),
            Event::Input(_) | Event::System(_) => {}
        }
    }

    pub(super) fn accept_analysis(&mut self, id: TabId, version: Version, analysis: Arc<Analysis>) {
        let Some(tab) = self.index_of(id).map(|index| &mut self.tabs[index]) else { return };
        if tab.analysis.as_ref().is_none_or(|(known, _)| *known < version) {
            self.services.checker.discard(tab.analysis.replace((version, analysis)));
        }
        if self.tab().id != id || self.tab().current_analysis().is_none() {
            return;
        }
        if let Some(action) = self.deferred.take() {
            (self.timers.holds_input_until, self.notice) = (None, None);
            action(self);
        } else if self.timers.completes_at.take() == Some((id, version)) && self.overlays.is_empty() {
            self.open_completion(false);
        }
    }

    /// Does something that needs the active tab's analysis: now if that is current, else as soon as it is.
    pub fn when_analysed(&mut self, action: impl FnOnce(&mut App) + 'static) {
        if self.tab().current_analysis().is_some() {
            return action(self);
        }
        self.tab_mut().unanalysable = None;
        self.deferred = Some(Box::new(action));
        self.inform(Msg::Checking);
        self.hold_input();
    }

    /// Passes changed texts on to the recovery files.
    pub fn note_changes(&mut self) {
        for tab in &mut self.tabs {
            let now = (tab.document.version(), tab.document.is_modified());
            let (version, was_modified) = std::mem::replace(&mut tab.noted, now);
            if version != now.0 {
                tab.unsettle();
            }
            if (version, was_modified) != now && (was_modified || now.1) {
                self.services.recovery.update(tab.id.0, now.1.then(|| tab.snapshot()));
                self.services.note_draft_change();
            }
        }
    }

    pub fn start_background_work(&mut self) {
        let tab = &mut self.tabs[self.active];
        let (id, has_settled) = (tab.id, tab.settles_at <= Instant::now());
        if has_settled && tab.document.needs_parse() {
            let job = tab.document.start_parse();
            let failure = job.failure();
            self.services.parser.ask(move || job.run(), move |parsed| Event::Parsed(id, parsed.unwrap_or(failure)));
        }
        if (has_settled || self.deferred.is_some()) && tab.needs_analysis() {
            tab.is_being_analysed = true;
            let (name, document) = (tab.name(), &tab.document);
            let (text, version, language) = (document.text().clone(), document.version(), document.language());
            let stray = document.first_stray();
            let analyse = move || {
                #[cfg(debug_assertions)]
                assert!(text != "panic in the checker", "this text tests what a panic there leaves behind");
                Arc::new(Analysis::new(Source::new(name, String::from(&text)).with_stray(stray), language))
            };
            self.services.checker.ask(analyse, move |analysis| Event::Analysed(id, version, analysis));
        }
    }

    /// With `None`, the editor sleeps until something happens.
    pub fn next_deadline(&self) -> Option<Instant> {
        let tab = self.tab();
        let settles = (tab.needs_analysis() || tab.document.needs_parse()).then_some(tab.settles_at);
        [settles, self.timers.holds_input_until, self.timers.output_due, self.timers.disk_due]
            .into_iter()
            .flatten()
            .min()
    }

    pub fn tick(&mut self) {
        has_passed(&mut self.timers.holds_input_until);
        if has_passed(&mut self.timers.output_due) {
            self.show_output();
        }
        if has_passed(&mut self.timers.disk_due) {
            self.renew_watches();
            self.look_at_disk();
        }
        if self.overlays.is_empty() && std::mem::take(&mut self.tab_mut().has_conflict) {
            self.ask_about_conflict();
        }
        self.note_changes();
    }

    pub(super) fn look_at_disk_if_due(&mut self) {
        if self.timers.disk_due.is_none() && self.timers.disk_seen.is_none_or(|seen| seen.elapsed() > DISK_POLL) {
            self.look_at_disk();
        }
    }

    fn renew_watches(&mut self) {
        self.services.watcher.renew(self.tabs.iter().filter_map(|tab| tab.document.path()));
    }

    pub fn look_at_disk(&mut self) {
        self.timers.disk_seen = Some(Instant::now());
        for index in 0..self.tabs.len() {
            let name = self.tabs[index].name();
            let tab = &mut self.tabs[index];
            tab.is_read_only = tab.document.path().is_some_and(is_read_only);
            let change = tab.edit_in_place().check_disk();
            if change.is_some() {
                self.renew_watches();
            }
            match change {
                Some(DiskChange::Reloaded) => self.inform(phrase!(Reloaded, name = name)),
                Some(DiskChange::Lost) => self.warn(phrase!(FileLost, name = name)),
                Some(DiskChange::Conflict) => self.tabs[index].has_conflict = true,
                None => {}
            }
        }
    }

    /// It appears in the middle of typing, so no letter answers it, and Enter loses nothing.
    fn ask_about_conflict(&mut self) {
        let dialog = Dialog::new(Msg::TitleChangedOnDisk, phrase!(AskReload, name = self.tab().name()))
            .choice(Msg::ChoiceKeepMine, |_| {})
            .choice(Msg::ChoiceReload, App::reload)
            .without_letters();
        self.show(dialog);
    }

    pub(super) fn reload(&mut self) {
        let (name, path) = (self.tab().name(), self.tab().document.path().map(ToOwned::to_owned).unwrap_or_default());
        // Undo brings the text back only while the tab stays open.
        self.keep_discarded(self.tab().unsaved_text());
        match self.tab_mut().edit_in_place().reload() {
            Ok(()) => self.inform(phrase!(Reloaded, name = name)),
            Err(error) => self.warn(error.describe(&path)),
        }
    }
}
