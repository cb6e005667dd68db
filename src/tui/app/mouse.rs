//! Where a click, a drag or the wheel goes.

use ratatui::layout::Position;

use super::App;
use crate::tui::command::Command;
use crate::tui::effect::{Effects, FileEffect};
use crate::tui::key::{Input, Pointer};
use crate::tui::widgets::layout::{Arrangement, Pane, arrangement};
use crate::tui::widgets::{Button, Drawn, Press};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dragging {
    Code,
    Console,
    Divider,
}

impl App {
    pub(super) fn handle_mouse(&mut self, pointer: Pointer, position: Position, drawn: &Drawn, effects: &mut Effects) {
        match (pointer, self.desk.layout.pane_at(position)) {
            (Pointer::Press { shift }, _) => {
                let press = self.clicks.press(position, shift);
                self.dragging = self.press(press, effects);
            }
            (Pointer::Drag, _) => self.drag(position),
            (Pointer::Release, _) => {
                if self.dragging.take() == Some(Dragging::Console) {
                    self.runs.console.release(position, effects);
                }
            }
            (Pointer::MiddlePress, _) => {
                if let Some(Button::Tab(index)) = drawn.button_at(position) {
                    effects.push(FileEffect::Activate(index));
                    effects.push(Command::Close);
                }
            }
            (Pointer::Wheel(rows), _) if self.code.is_on_other_view(position) => {
                self.code.scroll_other_view(self.workspace.tabs(), rows)
            }
            (Pointer::Wheel(rows), Some(Pane::Code)) => self.code.scroll(self.workspace.tab_mut(), rows),
            (Pointer::Wheel(rows), Some(Pane::Console)) => self.runs.console.scroll(rows),
            (Pointer::Wheel(_), Some(Pane::Files)) => {
                _ = self.browser.handle(&Input::Mouse(pointer, position), effects)
            }
            (Pointer::Wheel(_), Some(pane)) => {
                self.runs.point_at_inspector(pane, &Input::Mouse(pointer, position), self.desk.locale(), effects)
            }
            (Pointer::Wheel(rows), None) if self.desk.layout.tabs.contains(position) => {
                effects.push(FileEffect::Activate(self.workspace.active().saturating_add_signed(rows.signum())));
            }
            (Pointer::Wheel(_), None) => {}
        }
    }

    /// Gives what a drag from there would move.
    fn press(&mut self, press: Press, effects: &mut Effects) -> Option<Dragging> {
        let layout = self.desk.layout;
        let Some(pane) = layout.pane_at(press.position) else {
            return layout.divider.contains(press.position).then_some(Dragging::Divider);
        };
        if self.code.is_on_other_view(press.position) {
            self.execute(Command::OtherView);
        }
        let is_on_title = press.position.y == layout.console.y && arrangement(layout.screen) == Arrangement::Below;
        let click = Input::Mouse(Pointer::Press { shift: false }, press.position);
        let dragging = match pane {
            Pane::Files => {
                self.browser.handle(&click, effects);
                None
            }
            Pane::Code if !self.code.is_on_text(press.position) => None,
            Pane::Code if !self.code.press(press, self.workspace.tab_mut(), effects) => return None,
            Pane::Code => Some(Dragging::Code),
            Pane::Console if is_on_title => return Some(Dragging::Divider),
            Pane::Console => {
                self.runs.console.press(press);
                Some(Dragging::Console)
            }
            Pane::Stack | Pane::Variables => {
                self.runs.point_at_inspector(pane, &click, self.desk.locale(), effects);
                None
            }
        };
        self.desk.set_focus(pane);
        dragging
    }

    fn drag(&mut self, position: Position) {
        let layout = self.desk.layout;
        match self.dragging {
            Some(Dragging::Code) => self.code.drag(position, self.workspace.tab_mut()),
            Some(Dragging::Console) => self.runs.console.drag(position),
            Some(Dragging::Divider) if layout.divider.is_empty() => {
                self.desk.grow_console(layout.console.y as i16 - position.y as i16)
            }
            Some(Dragging::Divider) => self.desk.grow_console(layout.divider.x as i16 - position.x as i16),
            None => {}
        }
    }
}
