//! The code pane: typing, moving, the mouse and the completion menu, on whichever tab it is given.

mod completion;
mod drawing;
mod rewrites;
mod split;
mod views;

use completion::CompletionMenu;
pub use drawing::Decorations;
use ratatui::layout::{Position, Rect};

use split::{Sides, Split};

use crate::editor::{Document, Row, Selection, Version, View};
use crate::ide::Completion;
use crate::lang::is_word_character;
use crate::locale::Locale;
use crate::tui::command::Command;
use crate::tui::effect::{Effects, RunEffect};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::tab::{Tab, TabId};
use crate::tui::widgets::{Canvas, Press, deletion_of, motion_of};

#[derive(Default)]
pub struct CodePane {
    /// Where the active tab's text is.
    area: Rect,
    split: Option<Split>,
    /// While there is a split, and room for it.
    sides: Option<Sides>,
    menu: Option<CompletionMenu>,
    /// The text is as it was right after a letter was typed, so a check of it may offer completions.
    completes_at: Option<(TabId, Version)>,
    /// How the tab stood after the last key that changed its text.
    typed_at: Option<(TabId, Version, Selection)>,
}

/// The pane without its gutter, which has a column for breakpoints, the number, a column for errors, and a space.
fn text_area(document: &Document, area: Rect) -> Rect {
    let gutter = if area.width < 16 { 0 } else { document.text().len_lines().ilog10().max(1) as u16 + 4 };
    Rect { x: area.x + gutter, width: area.width - gutter, ..area }
}

/// Where the cursor is on the screen, if it is in view.
fn cursor_position(document: &Document, view: &View, area: Rect) -> Option<Position> {
    position_of(view.cursor(), document, view, area)
}

fn position_of(offset: usize, document: &Document, view: &View, area: Rect) -> Option<Position> {
    let (map, area) = (view.rows(document), text_area(document, area));
    let own = map.row_of(offset);
    let y = map.from(view.top()).take(area.height.into()).position(|row| row == own)?;
    let x = map.column_of(offset).checked_sub(view.left_column()).filter(|&x| x < area.width.into())?;
    Some(Position::new(area.x + x as u16, area.y + y as u16))
}

impl CodePane {
    /// The menu lies over the other panes, so it is drawn after them.
    pub fn draw_menu(&self, canvas: &mut Canvas) {
        if let Some(menu) = &self.menu {
            menu.draw(canvas);
        }
    }

    /// An input that is no command.
    pub fn handle(&mut self, input: &Input, tab: &mut Tab, effects: &mut Effects) {
        let version = tab.document.version();
        match input {
            Input::Text(typed) => self.type_character(*typed, tab),
            Input::Paste(text) => tab.edit().paste(text),
            Input::Key(key) => self.handle_key(*key, tab, effects),
            Input::Mouse(..) => {}
        }
        self.note_typing(tab, version);
    }

    fn note_typing(&mut self, tab: &Tab, before: Version) {
        if tab.document.version() != before {
            self.typed_at = Some(tab.stamp());
        }
    }

    /// Whether the cursor is still where typing left it.
    pub fn is_typing(&self, tab: &Tab) -> bool {
        self.typed_at == Some(tab.stamp())
    }

    fn handle_key(&mut self, key: Key, tab: &mut Tab, effects: &mut Effects) {
        let page = usize::from(self.area.height.max(2) - 1);
        match (key.code, motion_of(key, page), deletion_of(key)) {
            // Some terminals send AltGr as Alt.
            (KeyCode::Char(typed), ..) if key.alt && !key.ctrl && !typed.is_ascii_alphanumeric() => {
                self.type_character(typed, tab)
            }
            (KeyCode::Enter, ..) => tab.edit().new_line(),
            (KeyCode::Insert, ..) if key.shift => effects.push(Command::Paste),
            (KeyCode::Up, ..) if key.ctrl && !key.shift => self.scroll(tab, -1),
            (KeyCode::Down, ..) if key.ctrl && !key.shift => self.scroll(tab, 1),
            (code, Some(motion), _) => {
                if matches!(code, KeyCode::PageUp | KeyCode::PageDown) {
                    self.scroll(tab, if code == KeyCode::PageUp { -(page as isize) } else { page as isize });
                }
                tab.edit().move_cursor(motion, key.shift);
            }
            (_, _, Some(motion)) => tab.edit().delete(motion),
            _ => {}
        }
    }

    fn type_character(&mut self, typed: char, tab: &mut Tab) {
        tab.edit().type_character(typed);
        let continues_word = is_word_character(typed);
        self.completes_at = (continues_word || typed == '.').then(|| (tab.id, tab.document.version()));
        self.menu = self.menu.take().filter(|_| continues_word).and_then(|menu| menu.narrowed(tab));
    }

    pub fn scroll(&self, tab: &mut Tab, rows: isize) {
        tab.view.scroll(&tab.document, rows, self.area.height.into());
    }

    /// Says whether the press starts a selection that a drag would stretch.
    pub fn press(&self, press: Press, tab: &mut Tab, effects: &mut Effects) -> bool {
        if press.position.x == self.area.x {
            effects.push(RunEffect::ToggleBreakpoint { line: self.row_at(tab, press.position).line });
            return false;
        }
        let cursor = self.offset_at(tab, press.position);
        let mut editing = tab.edit();
        editing.select(Selection { anchor: if press.extends { editing.selection().anchor } else { cursor }, cursor });
        match press.clicks {
            2 => editing.select_word(),
            3 => editing.select(Selection::of(editing.whole_lines(editing.selection()))),
            _ => {}
        }
        true
    }

    pub fn drag(&self, position: Position, tab: &mut Tab) {
        let selection = Selection { cursor: self.offset_at(tab, position), ..tab.view.selection() };
        tab.edit().select(selection);
    }

    /// Above or below the pane, it is a row out of view, which makes a drag scroll.
    fn row_at(&self, tab: &Tab, position: Position) -> Row {
        tab.view.rows(&tab.document).after(tab.view.top(), position.y as isize - self.area.y as isize)
    }

    fn offset_at(&self, tab: &Tab, position: Position) -> usize {
        let columns = position.x as isize - text_area(&tab.document, self.area).x as isize;
        let column = tab.view.left_column().saturating_add_signed(columns);
        tab.view.rows(&tab.document).offset_at(self.row_at(tab, position), column)
    }

    pub fn chosen_completion(&self) -> Option<&Completion> {
        self.menu.as_ref().and_then(CompletionMenu::chosen)
    }

    pub fn close_stale_menu(&mut self, tab: &Tab) {
        self.menu.take_if(|menu| menu.is_stale(tab));
    }

    pub fn close_menu(&mut self) {
        (self.menu, self.completes_at) = (None, None);
    }

    /// Says whether there is anything to complete. The tab's analysis must be current.
    pub fn open_menu(&mut self, tab: &Tab, is_asked: bool, locale: Locale) -> bool {
        let opened = CompletionMenu::open(tab, is_asked, locale);
        if opened.is_none() || self.menu.as_ref().is_none_or(|menu| !menu.is_engaged()) {
            self.menu = opened;
        }
        self.menu.is_some()
    }

    /// Offers completions unasked, if the analysis that has just come is of a word being typed.
    pub fn suggest(&mut self, tab: &Tab, locale: Locale) {
        if self.completes_at.take() == Some((tab.id, tab.document.version())) {
            self.open_menu(tab, false, locale);
        }
    }

    /// Says whether the menu took the input. Anything that it does not take, but a letter, closes it.
    pub fn offer_to_menu(&mut self, input: &Input, tab: &mut Tab) -> bool {
        self.completes_at = None;
        let Some(menu) = self.menu.take().filter(|menu| !menu.is_stale(tab)) else { return false };
        let version = tab.document.version();
        let (menu, is_taken) = menu.handle(input, tab);
        self.note_typing(tab, version);
        self.menu = menu;
        is_taken
    }
}
