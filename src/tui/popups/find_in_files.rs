//! Finding a text in all the files of a folder.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;
use ropey::Rope;

use super::find::draw_options;
use super::{CASE, ENTER, ESCAPE, Popup, REGEX, Reply, Scene, below, unused};
use crate::editor::{FileMatches, FileSearch, Query, Text, project_folder, short_name};
use crate::locale::{Msg, Phrase, phrase};
use crate::source::visible::{shorten, visible_code};
use crate::tui::effect::{Effects, FileEffect};
use crate::tui::key::{Input, Key};
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_top;
use crate::tui::widgets::{Canvas, Context, LineInput, List, ListEvent};

/// Keys that were typed ahead of the results wait this long for them.
const PATIENCE: Duration = Duration::from_secs(2);
const MAX_SEEDED: usize = 200;

pub struct FindInFiles {
    root: PathBuf,
    /// Tabs are searched as they stand, saved or not.
    open: Vec<(PathBuf, Rope)>,
    wake: Arc<dyn Fn() + Send + Sync>,
    typed: LineInput,
    query: Query,
    search: Option<FileSearch>,
    results: FileMatches,
    list: List,
    area: Rect,
}

impl FindInFiles {
    /// `wake` is called from another thread, when there are results to draw.
    pub fn new(tabs: &[Tab], active: &Tab, wake: impl Fn() + Send + Sync + 'static) -> FindInFiles {
        let selection = active.view.selection().range();
        let seed = (selection.len() < MAX_SEEDED).then(|| active.document.text().piece(selection));
        let text_of = |tab: &Tab| Some((tab.document.path()?.to_owned(), tab.document.text().clone()));
        let mut popup = FindInFiles {
            root: project_folder(active.document.path()),
            open: tabs.iter().filter_map(text_of).collect(),
            wake: Arc::new(wake),
            typed: LineInput::new(&seed.filter(|seed| !seed.contains(['\n', '\r'])).unwrap_or_default()),
            query: Query::default(),
            search: None,
            results: FileMatches::default(),
            list: List::default(),
            area: Rect::ZERO,
        };
        popup.start();
        popup
    }

    fn start(&mut self) {
        (self.query.pattern, self.list.chosen) = (self.typed.text(), 0);
        let (regex, wake) = (self.query.compile().filter(|_| !self.typed.is_empty()), Arc::clone(&self.wake));
        self.search = regex.map(|regex| FileSearch::start(self.root.clone(), self.open.clone(), regex, move || wake()));
        if self.search.is_none() {
            self.results = FileMatches::default();
        }
    }

    fn collect(&mut self, patience: Duration) {
        if let Some(results) = self.search.as_ref().and_then(|search| search.results(patience)) {
            (self.results, self.search) = (results, None);
        }
    }

    fn status(&self) -> Option<Phrase> {
        Some(match self.results.matches.len() {
            _ if self.typed.is_empty() => return None,
            _ if self.search.is_some() => Msg::Searching.into(),
            0 if self.query.compile().is_none() => Msg::BadRegex.into(),
            count if self.results.is_cut => phrase!(MatchesCut, count = count),
            count => phrase!(MatchingLines, count = count),
        })
    }
}

impl Popup for FindInFiles {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        let before = self.typed.text();
        if input.is(CASE) || input.is(REGEX) {
            self.query.matches_case ^= input.is(CASE);
            self.query.is_regex ^= input.is(REGEX);
            self.start();
            return Reply::Stay;
        }
        if self.typed.handle(input, scene.context) {
            if self.typed.text() != before {
                self.start();
            }
            return Reply::Stay;
        }
        self.collect(PATIENCE);
        let event = self.list.handle(input, self.results.matches.len(), false);
        let jumps = input.is(ENTER) || matches!(event, Some(ListEvent::Clicked | ListEvent::Activated));
        match self.results.matches.get(self.list.chosen).filter(|_| jumps && self.search.is_none()) {
            Some(found) => {
                effects.push(FileEffect::OpenAt(found.path.clone(), found.position));
                Reply::Done
            }
            None if event.is_some() => Reply::Stay,
            None => unused(input, self.area),
        }
    }

    fn arrange(&mut self, context: Context) {
        self.collect(Duration::ZERO);
        self.area = context.layout.centred(120, 40);
        self.list.arrange(below(self.area, 1), self.results.matches.len());
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let title = format!("{} · {}", Msg::CommandFindInFiles.get(context.locale), short_name(&self.root));
        let mut inside = canvas.popup(self.area, &title);
        let mut row = take_top(&mut inside, 1);
        draw_options(canvas, &mut row, &self.query);
        if let Some(status) = self.status() {
            canvas.write_right(&mut row, &format!(" {}  ", status.render(context.locale)), Slot::Faint);
        }
        canvas.write(&mut row, "> ", Slot::Accent);
        canvas.field(row, &self.typed, Msg::TypeToFind.get(context.locale), true);
        if self.results.matches.is_empty() {
            return;
        }
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let found = &self.results.matches[index];
            let place = format!("{}:{}  ", shorten(&found.label, usize::from(row.width / 2)), found.position.line);
            canvas.write(&mut row, &place, Slot::Accent);
            let (text, range) = (&found.excerpt, &found.found);
            for (piece, slot) in [
                (&text[..range.start], Slot::Popup),
                (&text[range.clone()], Slot::Match),
                (&text[range.end..], Slot::Popup),
            ] {
                canvas.write_verbatim(&mut row, &visible_code(piece), slot);
            }
        });
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![(ENTER, Msg::BarGoToCode), (CASE, Msg::BarCase), (REGEX, Msg::BarRegex), (ESCAPE, Msg::BarClose)]
    }
}
