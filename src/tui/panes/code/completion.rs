//! The completion menu, beside the word being typed.

use ratatui::layout::{Position, Rect};

use crate::editor::{Selection, Text, Version};
use crate::ide::{self, Completion};
use crate::locale::Locale;
use crate::tui::key::{Input, KeyCode};
use crate::tui::tab::{Tab, TabId};
use crate::tui::theme::Slot;
use crate::tui::widgets::{Canvas, List, ListEvent, width_of};

const MAX_ROWS: usize = 6;
const MAX_WIDTH: usize = 56;

pub struct CompletionMenu {
    /// Where the word being typed starts.
    start: usize,
    items: Vec<Completion>,
    list: List,
    area: Rect,
    /// The user has asked for it or moved in it, so Enter means "this one" and not a new line.
    is_engaged: bool,
    /// The text and the cursor that it is for.
    stamp: (TabId, Version, Selection),
}

impl CompletionMenu {
    pub fn open(tab: &Tab, is_asked: bool, locale: Locale) -> Option<CompletionMenu> {
        let cursor = tab.view.cursor();
        let (start, items) = ide::completions(tab.current_analysis()?, cursor, is_asked, locale)?;
        let menu = CompletionMenu {
            start,
            items,
            list: List::default(),
            area: Rect::ZERO,
            is_engaged: is_asked,
            stamp: tab.stamp(),
        };
        (is_asked || tab.document.is_in_code(cursor)).then_some(menu)
    }

    pub fn is_engaged(&self) -> bool {
        self.is_engaged
    }

    pub fn chosen(&self) -> Option<&Completion> {
        self.items.get(self.list.chosen)
    }

    /// A reload or a pause can change the text or move the cursor from under it.
    pub fn is_stale(&self, tab: &Tab) -> bool {
        self.stamp != tab.stamp()
    }

    /// After one more letter, without waiting for a check. `None` if nothing is left to complete.
    pub fn narrowed(mut self, tab: &Tab) -> Option<CompletionMenu> {
        let text = tab.document.text();
        let word = text.word_before(tab.view.cursor()).filter(|word| word.start == self.start)?;
        let prefix = text.piece(word);
        self.items.retain(|item| item.starts_with(&prefix));
        // With its word complete, Tab takes the template.
        self.items.sort_by_key(|item| item.word != prefix || item.template.is_none());
        (self.list.chosen, self.is_engaged, self.stamp) = (0, false, tab.stamp());
        self.items.iter().any(|item| item.word.len() > prefix.len() || item.template.is_some()).then_some(self)
    }

    /// Gives itself back if it stays open, and says whether it took the input.
    pub fn handle(mut self, input: &Input, tab: &mut Tab) -> (Option<CompletionMenu>, bool) {
        let is_plain = !matches!(input, Input::Key(key) if key.shift || key.ctrl || key.alt);
        let is_for_list = is_plain && matches!(input.code(), None | Some(KeyCode::Up | KeyCode::Down));
        let event = if is_for_list { self.list.handle(input, self.items.len(), false) } else { None };
        let accepts = match input.code() {
            Some(KeyCode::Esc) => return (None, true),
            Some(KeyCode::Tab) => is_plain,
            Some(KeyCode::Enter) => self.is_engaged,
            _ => matches!(event, Some(ListEvent::Clicked | ListEvent::Activated)),
        };
        if let Some(item) = self.chosen().filter(|_| accepts) {
            match item.template {
                Some(template) => tab.edit().insert_template(self.start, template),
                None => tab.edit().complete(self.start, &item.word),
            }
            return (None, true);
        }
        self.is_engaged |= event.is_some();
        let stays = event.is_some() || matches!(input, Input::Text(_));
        (stays.then_some(self), event.is_some())
    }

    fn word_width(&self) -> usize {
        self.items.iter().map(|item| width_of(&item.word)).max().unwrap_or(0)
    }

    /// Below the cursor if it fits there, else above, and always within `body`.
    pub fn arrange(&mut self, tab: &Tab, cursor: Option<Position>, body: Rect) {
        self.area = Rect::ZERO;
        let Some(cursor) = cursor else { return };
        let details = self.items.iter().map(|item| width_of(&item.detail)).max().unwrap_or(0);
        let width = ((self.word_width() + details + 4).min(MAX_WIDTH) as u16).min(body.width);
        let (below, above) = (body.bottom().saturating_sub(cursor.y + 1), cursor.y.saturating_sub(body.y));
        let height = (self.items.len().min(MAX_ROWS) as u16).min(below.max(above));
        let typed = width_of(&tab.document.text().piece(self.start..tab.view.cursor())) as u16;
        let x = cursor.x.saturating_sub(typed + 1).min(body.right() - width);
        self.area = Rect { x, y: if height <= below { cursor.y + 1 } else { cursor.y - height }, width, height };
        self.list.arrange(Rect { width: width.saturating_sub(1), ..self.area }, self.items.len());
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        if self.area.is_empty() {
            return;
        }
        let words = self.word_width();
        canvas.fill(self.area, Slot::Bar);
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let item = &self.items[index];
            canvas.write(&mut row, &format!(" {:words$}  ", item.word), Slot::Text);
            canvas.write(&mut row, &item.detail, Slot::Faint);
        });
    }
}
