//! Having the active tab checked and parsed on other threads, once typing pauses.

use std::sync::Arc;
use std::time::Instant;

use super::Workspace;
use crate::editor::{Parsed, Version};
use crate::lang::Analysis;
use crate::source::Source;
use crate::tui::app::services::Event;
use crate::tui::tab::{Tab, TabId};

fn needs_analysis(tab: &Tab) -> bool {
    let has_failed = tab.unanalysable == Some(tab.document.version());
    tab.current_analysis().is_none() && !tab.is_being_analysed && !has_failed
}

impl Workspace {
    pub fn check_due(&self) -> Option<Instant> {
        let tab = self.tab();
        (needs_analysis(tab) || tab.document.needs_parse()).then_some(tab.settles_at)
    }

    /// If someone `is_waiting` for the analysis, it does not wait for a pause.
    pub fn start_checks(&mut self, is_waiting: bool) {
        let tab = &mut self.tabs[self.active];
        let (id, has_settled) = (tab.id, tab.settles_at <= Instant::now());
        if has_settled && tab.document.needs_parse() {
            let job = tab.document.start_parse();
            let failure = job.failure();
            self.parser.ask(move || job.run(), move |parsed| Event::Parsed(id, parsed.unwrap_or(failure)));
        }
        if (has_settled || is_waiting) && needs_analysis(tab) {
            tab.is_being_analysed = true;
            let (name, document) = (tab.name(), &tab.document);
            let (text, version, language, stray) =
                (document.text().clone(), document.version(), document.language(), document.first_stray());
            let analyse = move || {
                #[cfg(debug_assertions)]
                assert!(text != "panic in the checker", "this text tests what a panic there leaves behind");
                Arc::new(Analysis::new(Source::new(name, String::from(&text)).with_stray(stray), language))
            };
            self.checker.ask(analyse, move |analysis| Event::Analysed(id, version, analysis));
        }
    }

    /// `failed` is the version that the checker panicked on, if it did.
    pub fn end_check(&mut self, id: TabId, failed: Option<Version>) {
        if let Some(tab) = self.tab_of_mut(id) {
            (tab.is_being_analysed, tab.unanalysable) = (false, failed);
        }
    }

    pub fn accept_analysis(&mut self, id: TabId, version: Version, analysis: Arc<Analysis>) {
        let is_behind = |tab: &&mut Tab| tab.analysis.as_ref().is_none_or(|(known, _)| *known < version);
        if let Some(tab) = self.tab_of_mut(id).filter(is_behind) {
            let outdated = tab.analysis.replace((version, analysis));
            self.checker.discard(outdated);
        }
    }

    pub fn accept_parse(&mut self, id: TabId, parsed: Parsed) {
        let outdated = self.tab_of_mut(id).map(|tab| tab.document.finish_parse(parsed));
        self.parser.discard(outdated);
    }
}
