//! A second view beside or beneath the first.
//!
//! The side with the focus always shows the active tab through that tab's own view, so no command needs to know
//! about sides. The other side's view is kept here, and the two are exchanged when the focus crosses.

use ratatui::layout::Rect;

use crate::editor::View;
use crate::tui::tab::{Tab, TabId};
use crate::tui::widgets::layout::{take_left, take_top};

/// A side smaller than this is no use.
const MIN_SIZE: (u16, u16) = (16, 2);

pub struct Split {
    pub tab: TabId,
    pub view: View,
    pub is_stacked: bool,
    /// The side without the focus is the left or upper one.
    is_first: bool,
}

/// Each side has its title in its first row.
#[derive(Clone, Copy, Default)]
pub struct Sides {
    pub focused: Rect,
    pub other: Rect,
    pub divider: Rect,
}

impl Split {
    pub fn of(tab: &Tab) -> Split {
        Split { tab: tab.id, view: tab.view.clone(), is_stacked: false, is_first: true }
    }

    /// `None` if there is no room for two.
    pub fn sides(&self, mut area: Rect) -> Option<Sides> {
        let (width, height) = (area.width / 2, area.height / 2);
        let (first, divider) = if self.is_stacked {
            (take_top(&mut area, height), Rect::ZERO)
        } else {
            (take_left(&mut area, width), take_left(&mut area, 1))
        };
        let (focused, other) = if self.is_first { (area, first) } else { (first, area) };
        let is_usable = |side: Rect| side.width >= MIN_SIZE.0 && side.height >= MIN_SIZE.1;
        (is_usable(focused) && is_usable(other)).then_some(Sides { focused, other, divider })
    }

    /// Gives the index of the tab that now has the focus.
    pub fn cross(&mut self, tabs: &mut [Tab], active: usize) -> Option<usize> {
        let index = tabs.iter().position(|tab| tab.id == self.tab)?;
        let left_behind = tabs[active].view.clone();
        let tab = &mut tabs[index];
        tab.view = std::mem::replace(&mut self.view, left_behind);
        tab.view.catch_up(&tab.document);
        (self.tab, self.is_first) = (tabs[active].id, !self.is_first);
        Some(index)
    }
}
