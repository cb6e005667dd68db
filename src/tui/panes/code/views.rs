//! Placing and drawing the pane's one or two views.

use ratatui::layout::{Position, Rect};

use super::split::Split;
use super::{CodePane, Decorations, cursor_position, drawing, text_area};
use crate::editor::{Document, View};
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_top;
use crate::tui::widgets::{Canvas, Context};

fn beneath_title(mut side: Rect) -> Rect {
    take_top(&mut side, 1);
    side
}

fn settle(document: &mut Document, view: &mut View, area: Rect, context: Context) {
    document.parse_if_quick();
    view.settle(document, text_area(document, area).width.into(), area.height.into(), context.wraps);
}

impl CodePane {
    /// One view, then two side by side, then two stacked, then one again.
    pub fn cycle_split(&mut self, tab: &Tab) {
        match &mut self.split {
            None => self.split = Some(Split::of(tab)),
            Some(split) if !split.is_stacked => split.is_stacked = true,
            Some(_) => self.split = None,
        }
    }

    /// Moves the focus to the other view, and gives its tab's index.
    pub fn cross(&mut self, tabs: &mut [Tab], active: usize) -> Option<usize> {
        let index = self.split.as_mut()?.cross(tabs, active)?;
        if let Some(sides) = &mut self.sides {
            std::mem::swap(&mut sides.focused, &mut sides.other);
            self.area = beneath_title(sides.focused);
        }
        Some(index)
    }

    pub fn is_on_other_view(&self, position: Position) -> bool {
        self.sides.is_some_and(|sides| sides.other.contains(position))
    }

    pub fn is_on_text(&self, position: Position) -> bool {
        self.area.contains(position)
    }

    pub fn scroll_other_view(&mut self, tabs: &[Tab], rows: isize) {
        if let Some((split, sides)) = self.split.as_mut().zip(self.sides)
            && let Some(tab) = tabs.iter().find(|tab| tab.id == split.tab)
        {
            split.view.scroll(&tab.document, rows, beneath_title(sides.other).height.into());
        }
    }

    pub fn arrange(&mut self, tabs: &mut [Tab], active: usize, context: Context) {
        self.split.take_if(|split| tabs.iter().all(|tab| tab.id != split.tab));
        self.sides = self.split.as_ref().and_then(|split| split.sides(context.layout.code));
        self.area = self.sides.map_or(context.layout.code, |sides| beneath_title(sides.focused));
        if let Some((split, sides)) = self.split.as_mut().zip(self.sides)
            && let Some(tab) = tabs.iter_mut().find(|tab| tab.id == split.tab)
        {
            settle(&mut tab.document, &mut split.view, beneath_title(sides.other), context);
        }
        let tab = &mut tabs[active];
        if !self.area.is_empty() {
            settle(&mut tab.document, &mut tab.view, self.area, context);
        }
        if let Some(menu) = &mut self.menu {
            menu.arrange(tab, cursor_position(&tab.document, &tab.view, self.area), context.layout.body);
        }
    }

    pub fn draw<'a>(
        &self,
        canvas: &mut Canvas,
        tabs: &[Tab],
        active: usize,
        decorations_of: impl Fn(&Tab) -> Decorations<'a>,
    ) {
        let tab = &tabs[active];
        if let Some((split, sides)) = self.split.as_ref().zip(self.sides)
            && let Some(other) = tabs.iter().find(|tab| tab.id == split.tab)
        {
            canvas.rule(Rect { height: 1, ..sides.focused }, &tab.name(), Slot::ActiveTab);
            canvas.rule(Rect { height: 1, ..sides.other }, &other.name(), Slot::Faint);
            canvas.divider(sides.divider);
            let decorations = Decorations { paused: decorations_of(other).paused, ..Decorations::default() };
            drawing::draw(canvas, other, &split.view, &decorations, beneath_title(sides.other));
        }
        if !self.area.is_empty() {
            drawing::draw(canvas, tab, &tab.view, &decorations_of(tab), self.area);
        }
    }
}
