//! The chosen row of a list, and how the list is scrolled.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::tui::key::{Input, KeyCode, Pointer};

#[derive(Clone, Copy, Debug, Default)]
pub struct List {
    pub chosen: usize,
    top: usize,
    area: Rect,
    length: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListEvent {
    Moved,
    /// A click on the row that was chosen already, as the second of a double click is.
    Activated,
    Clicked,
}

/// The rows that a key or the wheel moves by. With `whole_keys`, plain Home and End count too.
pub fn rows_moved(input: &Input, page: usize, whole_keys: bool) -> Option<isize> {
    let page = page.max(2) as isize - 1;
    match *input {
        Input::Mouse(Pointer::Wheel(rows), _) => Some(rows),
        Input::Key(key) if !key.alt => match key.code {
            KeyCode::Up => Some(-1),
            KeyCode::Down => Some(1),
            KeyCode::PageUp if !key.ctrl => Some(-page),
            KeyCode::PageDown if !key.ctrl => Some(page),
            KeyCode::Home if whole_keys || key.ctrl => Some(isize::MIN),
            KeyCode::End if whole_keys || key.ctrl => Some(isize::MAX),
            _ => None,
        },
        _ => None,
    }
}

impl List {
    pub fn handle(&mut self, input: &Input, length: usize, whole_keys: bool) -> Option<ListEvent> {
        if let Some(position) = input.press().filter(|&position| self.area.contains(position)) {
            let row = Some(self.top + usize::from(position.y - self.area.y)).filter(|&row| row < length)?;
            return Some(if std::mem::replace(&mut self.chosen, row) == row {
                ListEvent::Activated
            } else {
                ListEvent::Clicked
            });
        }
        let rows = rows_moved(input, self.area.height.into(), whole_keys)?;
        self.chosen = self.chosen.saturating_add_signed(rows).min(length.saturating_sub(1));
        Some(ListEvent::Moved)
    }

    /// Gives it its place on the screen, and scrolls the chosen row into view.
    pub fn arrange(&mut self, area: Rect, length: usize) {
        let height = usize::from(area.height);
        self.chosen = self.chosen.min(length.saturating_sub(1));
        if self.area.is_empty() {
            self.top = self.chosen.saturating_sub(height / 2);
        }
        self.top =
            self.top.min(self.chosen).max((self.chosen + 1).saturating_sub(height)).min(length.saturating_sub(height));
        (self.area, self.length) = (area, length);
    }

    pub(super) fn area(&self) -> Rect {
        self.area
    }

    pub(super) fn length(&self) -> usize {
        self.length
    }

    pub(super) fn visible(&self) -> Range<usize> {
        self.top..(self.top + usize::from(self.area.height)).min(self.length)
    }
}
