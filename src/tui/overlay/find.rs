//! The bar for finding and replacing, in the code or in the console.

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, Overlay, Reply, TAB};
use crate::editor::{Query, Search, Selection, Text, Version};
use crate::locale::{Msg, phrase};
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::layout::Pane;
use crate::tui::line_input::LineInput;
use crate::tui::theme::Slot;
use crate::tui::view::Canvas;

const CASE: Key = Key::alt('c');
const REGEX: Key = Key::alt('r');
const ALL: Key = Key::alt('a');
const MAX_SEEDED: usize = 200;

/// What is being looked for. The query is kept for the next search; the matches only while the bar is open.
#[derive(Default)]
pub struct Finding {
    query: Query,
    replacement: String,
    search: Option<(Pane, Version, Search)>,
}

impl Finding {
    /// The matches to show in a pane.
    pub fn search_in(&self, pane: Pane, version: Version) -> Option<&Search> {
        let fits = |(target, searched, _): &&(Pane, Version, Search)| {
            *target == pane && (pane == Pane::Console || *searched == version)
        };
        self.search.as_ref().filter(fits).map(|(.., search)| search)
    }
}

pub struct FindBar {
    pane: Pane,
    pattern: LineInput,
    replacement: Option<LineInput>,
    is_on_replacement: bool,
    /// Typing more of the pattern looks from here.
    origin: usize,
    current: Option<usize>,
}

impl FindBar {
    pub fn open(app: &mut App, pane: Pane, replaces: bool) {
        let document = &app.tab().document;
        let selection = app.tab().view.selection().range();
        let seed = (pane == Pane::Code && (1..MAX_SEEDED).contains(&selection.len()))
            .then(|| document.text().piece(selection.clone()));
        let seed = seed.filter(|seed| !seed.contains(['\n', '\r']) && !app.finding.query.is_regex);
        let mut bar = FindBar {
            pane,
            pattern: LineInput::new(seed.as_deref().unwrap_or(&app.finding.query.pattern)),
            replacement: replaces.then(|| LineInput::new(&app.finding.replacement)),
            is_on_replacement: false,
            origin: if pane == Pane::Code { selection.start } else { 0 },
            current: None,
        };
        app.set_focus(pane);
        bar.search(app);
        app.show(bar);
    }

    fn search(&mut self, app: &mut App) {
        app.finding.query.pattern = self.pattern.text();
        let document = &app.tab().document;
        let text = if self.pane == Pane::Code { document.text().to_string() } else { app.console.searchable_text() };
        app.finding.search =
            Search::new(&app.finding.query, text).map(|search| (self.pane, document.version(), search));
        self.show_match(app, app.finding.search.as_ref().and_then(|(.., search)| search.first_from(self.origin)));
    }

    fn show_match(&mut self, app: &mut App, index: Option<usize>) {
        self.current = index;
        let found = app
            .finding
            .search
            .as_ref()
            .zip(index)
            .map(|((.., search), index)| (search.matches[index].clone(), search.line_of(index)));
        match (self.pane, found) {
            (Pane::Code, found) => {
                app.tab_mut().jump_to(found.map_or(Selection::at(self.origin), |(range, _)| Selection::of(range)))
            }
            (_, Some((_, line))) => app.console.choose(app.console.dropped + line, false),
            (_, None) => app.console.selection = None,
        }
    }

    fn step(&mut self, app: &mut App, forward: bool) {
        let Some(((.., search), current)) = app.finding.search.as_ref().zip(self.current) else { return };
        let count = search.matches.len();
        let next = (current + if forward { 1 } else { count - 1 }) % count;
        self.origin = search.matches[next].start;
        self.show_match(app, Some(next));
    }

    fn replace(&mut self, app: &mut App, all: bool) -> Reply {
        let (Some((.., search)), Some(current), Some(replacement)) =
            (app.finding.search.take(), self.current, &self.replacement)
        else {
            return Reply::Stay;
        };
        let template = replacement.text();
        app.edit(|document| {
            if all {
                document.replace_matches(&search, &template)
            } else {
                document.replace_match(&search, current, &template)
            }
        });
        app.finding.replacement = template;
        if all {
            app.inform(phrase!(Replaced, count = search.matches.len()));
            return Reply::Done;
        }
        self.origin = app.tab().view.cursor() + usize::from(search.matches[current].is_empty());
        self.search(app);
        Reply::Stay
    }
}

impl Overlay for FindBar {
    fn handle(&mut self, input: &Input, app: &mut App) -> Reply {
        // The file may have been reloaded, or the program may have printed more.
        if app.finding.search_in(self.pane, app.tab().document.version()).is_none() || app.is_running() {
            self.search(app);
        }
        let (replaces, command) = (self.replacement.is_some(), app.command_of(input));
        match input.code() {
            Some(KeyCode::Tab) => self.is_on_replacement = replaces && !self.is_on_replacement,
            Some(KeyCode::Enter) if self.is_on_replacement => return self.replace(app, false),
            Some(KeyCode::Enter) if replaces => self.is_on_replacement = true,
            Some(KeyCode::Enter | KeyCode::Down) => self.step(app, true),
            Some(KeyCode::Up) => self.step(app, false),
            _ if command == Some(Command::Find) => self.step(app, true),
            _ if command == Some(Command::Replace) && self.pane == Pane::Code => {
                self.replacement.get_or_insert_with(|| LineInput::new(&app.finding.replacement));
            }
            _ if input.is(ALL) && replaces => return self.replace(app, true),
            _ if input.is(CASE) || input.is(REGEX) => {
                let query = &mut app.finding.query;
                *if input.is(CASE) { &mut query.matches_case } else { &mut query.is_regex } ^= true;
                self.search(app);
            }
            _ => {
                let field = self.replacement.as_mut().filter(|_| self.is_on_replacement).unwrap_or(&mut self.pattern);
                if !field.handle_in(input, app) {
                    return if input.press().is_some() || command.is_some() {
                        Reply::DismissAndPass
                    } else {
                        Reply::Pass
                    };
                }
                if !self.is_on_replacement {
                    self.search(app);
                }
            }
        }
        Reply::Stay
    }

    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let (bottom, locale, query) = (app.layout.message, app.locale, &app.finding.query);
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
        for (is_on, mark) in [(query.is_regex, ".*"), (query.matches_case, "Aa")] {
            canvas.write_right(
                &mut row,
                &if is_on { format!("[{mark}] ") } else { format!(" {mark}  ") },
                if is_on { Slot::Key } else { Slot::Faint },
            );
        }
        let (count, slot) = match (&app.finding.search, self.current) {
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

    fn dismiss(&mut self, app: &mut App) {
        app.finding.search = None;
    }
}
