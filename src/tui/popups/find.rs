//! The bar for finding and replacing, in the code or in the console.

use ratatui::layout::Rect;

use super::{CASE, ENTER, ESCAPE, Popup, REGEX, Reply, Scene, TAB};
use crate::editor::{Query, Search, Selection, Text, Version};
use crate::locale::{Msg, phrase};
use crate::tui::command::Command;
use crate::tui::effect::{CodeEffect, Effect, Effects, LastSearch, RunEffect};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::Pane;
use crate::tui::widgets::{Canvas, LineInput};

const ALL: Key = Key::alt('a');
const MAX_SEEDED: usize = 200;

pub struct FindBar {
    pane: Pane,
    last: LastSearch,
    pattern: LineInput,
    replacement: Option<LineInput>,
    is_on_replacement: bool,
    /// With the version of the code that was searched.
    search: Option<(Version, Search)>,
    /// Typing more of the pattern looks from here.
    origin: usize,
    current: Option<usize>,
    /// A match is being replaced, and the next is so far past the cursor.
    resumes_after: Option<usize>,
}

impl FindBar {
    pub fn new(pane: Pane, replaces: bool, last: LastSearch, scene: Scene, effects: &mut Effects) -> FindBar {
        let selection = scene.tab.view.selection().range();
        let is_seeded = pane == Pane::Code && (1..MAX_SEEDED).contains(&selection.len()) && !last.query.is_regex;
        let seed = is_seeded.then(|| scene.tab.document.text().piece(selection.clone()));
        let seed = seed.filter(|seed| !seed.contains(['\n', '\r']));
        let mut bar = FindBar {
            pane,
            pattern: LineInput::new(seed.as_deref().unwrap_or(&last.query.pattern)),
            replacement: replaces.then(|| LineInput::new(&last.replacement)),
            last,
            is_on_replacement: false,
            search: None,
            origin: if pane == Pane::Code { selection.start } else { 0 },
            current: None,
            resumes_after: None,
        };
        effects.push(Effect::Focus(pane));
        bar.search(scene, effects);
        bar
    }

    fn search(&mut self, scene: Scene, effects: &mut Effects) {
        self.last.query.pattern = self.pattern.text();
        effects.push(Effect::RememberSearch(self.last.clone()));
        let document = &scene.tab.document;
        let text =
            if self.pane == Pane::Code { document.text().to_string() } else { scene.transcript.searchable_text() };
        self.search = Search::new(&self.last.query, text).map(|search| (document.version(), search));
        self.current = self.search.as_ref().and_then(|(_, search)| search.first_from(self.origin));
        self.show_match(scene, effects);
    }

    fn show_match(&self, scene: Scene, effects: &mut Effects) {
        let found = self.search.as_ref().map(|(_, search)| search).zip(self.current);
        if self.pane == Pane::Code {
            let selection = found.map(|(search, index)| Selection::of(search.matches[index].clone()));
            effects.push(CodeEffect::Select(selection.unwrap_or(Selection::at(self.origin))));
        } else {
            let line = found.map(|(search, index)| scene.transcript.dropped + search.line_of(index));
            effects.push(RunEffect::ChooseConsoleLine(line));
        }
    }

    fn step(&mut self, forward: bool, scene: Scene, effects: &mut Effects) {
        let Some(((_, search), current)) = self.search.as_ref().zip(self.current) else { return };
        let count = search.matches.len();
        let next = (current + if forward { 1 } else { count - 1 }) % count;
        (self.origin, self.current) = (search.matches[next].start, Some(next));
        self.show_match(scene, effects);
    }

    fn replace(&mut self, all: bool, effects: &mut Effects) -> Reply {
        let Some((current, replacement)) = self.current.zip(self.replacement.as_ref()) else { return Reply::Stay };
        let Some((_, search)) = self.search.take() else { return Reply::Stay };
        self.last.replacement = replacement.text();
        // An empty match would be found again where it was.
        self.resumes_after = Some(usize::from(search.matches[current].is_empty()));
        let (index, template) = ((!all).then_some(current), replacement.text());
        effects.push(CodeEffect::Replace { search: Box::new(search), index, template });
        effects.push(Effect::RememberSearch(self.last.clone()));
        if all { Reply::Done } else { Reply::Stay }
    }

    fn type_into_field(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        let field = self.replacement.as_mut().filter(|_| self.is_on_replacement).unwrap_or(&mut self.pattern);
        if !field.handle(input, scene.context) {
            let is_meant_beneath = input.press().is_some() || scene.context.command_of(input).is_some();
            return if is_meant_beneath { Reply::DismissAndPass } else { Reply::Pass };
        }
        if !self.is_on_replacement {
            self.search(scene, effects);
        }
        Reply::Stay
    }
}

impl Popup for FindBar {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        // The file may have been reloaded, or the program may have printed more.
        if self.search_in(self.pane, scene.tab).is_none() || scene.is_running {
            self.search(scene, effects);
        }
        let (replaces, command) = (self.replacement.is_some(), scene.context.command_of(input));
        match input.code() {
            Some(KeyCode::Tab) => self.is_on_replacement = replaces && !self.is_on_replacement,
            Some(KeyCode::Enter) if self.is_on_replacement => return self.replace(false, effects),
            Some(KeyCode::Enter) if replaces => self.is_on_replacement = true,
            Some(KeyCode::Enter | KeyCode::Down) => self.step(true, scene, effects),
            Some(KeyCode::Up) => self.step(false, scene, effects),
            _ if command == Some(Command::Find) => self.step(true, scene, effects),
            _ if command == Some(Command::Replace) && self.pane == Pane::Code => {
                self.replacement.get_or_insert_with(|| LineInput::new(&self.last.replacement));
            }
            _ if input.is(ALL) && replaces => return self.replace(true, effects),
            _ if input.is(CASE) || input.is(REGEX) => {
                self.last.query.matches_case ^= input.is(CASE);
                self.last.query.is_regex ^= input.is(REGEX);
                self.search(scene, effects);
            }
            _ => return self.type_into_field(input, scene, effects),
        }
        Reply::Stay
    }

    fn catch_up(&mut self, scene: Scene, effects: &mut Effects) {
        if let Some(distance) = self.resumes_after.take() {
            self.origin = scene.tab.view.cursor() + distance;
            self.search(scene, effects);
        }
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let (bottom, locale, query) = (context.layout.message, context.locale, &self.last.query);
        let mut row = Rect { y: bottom.y.saturating_sub(u16::from(self.replacement.is_some())), ..bottom };
        canvas.fill(row.union(bottom), Slot::Popup);
        canvas.write(
            &mut row,
            &format!(
                " {} ",
                if self.pane == Pane::Code { Msg::FindLabel } else { Msg::FindInConsoleLabel }.get(locale)
            ),
            Slot::Accent,
        );
        draw_options(canvas, &mut row, query);
        let (count, slot) = match (&self.search, self.current) {
            (Some((.., search)), Some(index)) => {
                (phrase!(MatchCount, index = index + 1, count = search.matches.len()).render(locale), Slot::Popup)
            }
            (Some(_), None) => (Msg::NoMatches.get(locale).to_owned(), Slot::Error),
            (None, _) => {
                (if query.pattern.is_empty() { "" } else { Msg::BadRegex.get(locale) }.to_owned(), Slot::Error)
            }
        };
        canvas.write_right(&mut row, &format!(" {count}  "), slot);
        canvas.field(row, &self.pattern, "", !self.is_on_replacement);
        if let Some(replacement) = &self.replacement {
            let mut row = bottom;
            canvas.write(&mut row, &format!(" {} ", Msg::ReplaceLabel.get(locale)), Slot::Accent);
            canvas.field(row, replacement, "", self.is_on_replacement);
        }
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let own = match (&self.replacement, self.is_on_replacement) {
            (None, _) => [(ENTER, Msg::BarNext), (Key::plain(KeyCode::Up), Msg::BarPrevious)],
            (Some(_), false) => [(TAB, Msg::BarOtherField), (ALL, Msg::BarAll)],
            (Some(_), true) => [(ENTER, Msg::BarReplace), (ALL, Msg::BarAll)],
        };
        own.into_iter().chain([(CASE, Msg::BarCase), (REGEX, Msg::BarRegex), (ESCAPE, Msg::BarClose)]).collect()
    }

    fn search_in(&self, pane: Pane, tab: &Tab) -> Option<&Search> {
        let (version, search) = self.search.as_ref().filter(|_| pane == self.pane)?;
        (pane == Pane::Console || *version == tab.document.version()).then_some(search)
    }
}

/// Whether letter case matters, and whether the pattern is a regular expression.
pub(super) fn draw_options(canvas: &mut Canvas, row: &mut Rect, query: &Query) {
    for (is_on, mark) in [(query.is_regex, ".*"), (query.matches_case, "Aa")] {
        canvas.write_right(
            row,
            &if is_on { format!("[{mark}] ") } else { format!(" {mark}  ") },
            if is_on { Slot::Key } else { Slot::Faint },
        );
    }
}
