//! The tab bar, which scrolls to keep the active tab in view.

use std::ops::RangeInclusive;

use ratatui::layout::Rect;

use crate::editor::readable;
use crate::source::visible::shorten;
use crate::tui::command::Command;
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{take_left, take_right};
use crate::tui::widgets::{Button, Canvas, width_of};

const MAX_NAME: usize = 28;
/// Room at each end for the count of tabs out of view.
const OVERFLOW: u16 = 5;

#[derive(Default)]
pub struct TabBar {
    area: Rect,
    labels: Vec<String>,
    active: usize,
    first_shown: usize,
}

/// Two files of one name are told apart by their folders.
fn label(tab: &Tab, tabs: &[Tab]) -> String {
    let file_name = |tab: &'_ Tab| tab.document.path().and_then(|path| path.file_name()).map(ToOwned::to_owned);
    let has_twin = tabs.iter().any(|other| other.id != tab.id && file_name(other) == file_name(tab));
    let name = match tab.document.path().filter(|_| has_twin).and_then(|path| path.parent()?.file_name()) {
        Some(folder) => format!("{}/{}", shorten(&readable(folder), 12), tab.name()),
        None => tab.name(),
    };
    format!(" {}{} ", shorten(&name, MAX_NAME), if tab.document.is_modified() { " *" } else { "" })
}

impl TabBar {
    fn fits(&self, tabs: RangeInclusive<usize>, room: Rect) -> bool {
        // A space follows each, and the active one has its `× `.
        self.labels[tabs].iter().map(|label| width_of(label) + 1).sum::<usize>() + 2 <= usize::from(room.width)
    }

    /// The room for the count of earlier tabs, for the tabs, and for the count of later ones.
    fn split(&self) -> [Rect; 3] {
        let mut row = self.area;
        if self.labels.len() == 1 || self.fits(0..=self.labels.len() - 1, row) {
            return [Rect::ZERO, row, Rect::ZERO];
        }
        let (later, earlier) = (take_right(&mut row, OVERFLOW), take_left(&mut row, OVERFLOW));
        [earlier, row, later]
    }

    pub fn arrange(&mut self, tabs: &[Tab], active: usize, area: Rect) {
        (self.area, self.active) = (area, active);
        self.labels = tabs.iter().map(|tab| label(tab, tabs)).collect();
        let [_, row, _] = self.split();
        let earliest = (0..=active).find(|&first| self.fits(first..=active, row)).unwrap_or(active);
        self.first_shown = if row == area { 0 } else { self.first_shown.clamp(earliest, active) };
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        canvas.fill(self.area, Slot::Bar);
        let ([mut earlier, mut row, mut later], first) = (self.split(), self.first_shown);
        let fitting = (self.active..self.labels.len()).take_while(|&last| self.fits(first..=last, row));
        let last = fitting.last().unwrap_or(self.active);
        for index in first..=last {
            let is_active = index == self.active;
            let area = canvas.write(&mut row, &self.labels[index], if is_active { Slot::ActiveTab } else { Slot::Bar });
            canvas.button(area, Button::Tab(index));
            if is_active {
                let close = canvas.write(&mut row, "× ", Slot::ActiveTab);
                canvas.button(close, Button::Command(Command::Close));
            }
            canvas.write(&mut row, " ", Slot::Bar);
        }
        if first > 0 {
            let area = canvas.write(&mut earlier, &format!("‹{first}"), Slot::Key);
            canvas.button(area, Button::Tab(first - 1));
        }
        if last + 1 < self.labels.len() {
            let area = canvas.write_right(&mut later, &format!("{}›", self.labels.len() - last - 1), Slot::Key);
            canvas.button(area, Button::Tab(last + 1));
        }
    }
}
