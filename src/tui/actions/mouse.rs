//! Clicks, drags and the wheel.

use std::time::{Duration, Instant};

use ratatui::layout::Position;

use crate::editor::Selection;
use crate::tui::app::App;
use crate::tui::key::{Input, Pointer};
use crate::tui::layout::{Arrangement, Pane, arrangement};
use crate::tui::view::{Button, console_row_after, gutter_width};

const DOUBLE_CLICK: Duration = Duration::from_millis(450);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dragging {
    Code,
    Console,
    Divider,
}

#[derive(Default)]
pub struct MouseState {
    /// When and where the last press was, and how many in a row it made.
    last_press: Option<(Instant, Position, usize)>,
    dragging: Option<Dragging>,
}

impl App {
    pub(super) fn button_at(&self, position: Position) -> Option<Button> {
        self.buttons.iter().rev().find(|(area, _)| area.contains(position)).map(|&(_, button)| button)
    }

    pub(super) fn press_button(&mut self, button: Button) {
        self.completion = None;
        match button {
            Button::Key(key) => self.handle_input(Input::Key(key)),
            Button::Command(command) => self.execute(command),
            Button::Tab(index) => self.activate(index),
        }
    }

    pub(super) fn handle_mouse(&mut self, pointer: Pointer, position: Position) {
        let pane = self.layout.pane_at(position);
        match (pointer, pane) {
            (Pointer::Press { shift }, _) => self.press(position, shift),
            (Pointer::Drag, _) => self.drag(position),
            (Pointer::Release, _) => self.release(position),
            (Pointer::MiddlePress, _) => {
                if let Some(Button::Tab(index)) = self.button_at(position) {
                    self.activate(index);
                    self.close_tab();
                }
            }
            (Pointer::Wheel(rows), Some(Pane::Code)) => self.scroll_code(rows),
            (Pointer::Wheel(rows), Some(Pane::Console)) => {
                let first = self.console.shown.first().copied().unwrap_or_default();
                self.console.top = Some(console_row_after(self, first, rows));
            }
            (Pointer::Wheel(_), Some(pane)) => self.inspector_pane_input(pane, &Input::Mouse(pointer, position)),
            (Pointer::Wheel(rows), None) if self.layout.tabs.contains(position) => {
                self.activate(self.active.saturating_add_signed(rows.signum()));
            }
            (Pointer::Wheel(_), None) => {}
        }
    }

    fn press(&mut self, position: Position, extends: bool) {
        let is_repeat =
            |&(time, place, _): &(Instant, Position, usize)| place == position && time.elapsed() < DOUBLE_CLICK;
        let clicks = self.mouse.last_press.filter(is_repeat).map_or(1, |(.., clicks)| clicks % 3 + 1);
        self.mouse = MouseState { last_press: Some((Instant::now(), position, clicks)), dragging: None };
        let is_on_title = position.y == self.layout.console.y && arrangement(self.layout.screen) == Arrangement::Below;
        match self.layout.pane_at(position) {
            Some(Pane::Code) if position.x == self.layout.code.x => self.toggle_breakpoint(self.line_at(position)),
            Some(Pane::Code) => {
                let offset = self.offset_at(position);
                self.mouse.dragging = Some(Dragging::Code);
                self.edit(|document| {
                    document.select(Selection {
                        anchor: if extends { document.selection().anchor } else { offset },
                        cursor: offset,
                    });
                    match clicks {
                        2 => document.select_word(),
                        3 => document.select(Selection::of(document.whole_lines(document.selection()))),
                        _ => {}
                    }
                });
            }
            Some(Pane::Console) if is_on_title => self.mouse.dragging = Some(Dragging::Divider),
            Some(Pane::Console) => {
                self.set_focus(Pane::Console);
                self.mouse.dragging = Some(Dragging::Console);
                self.console.selection = self.console.selection.filter(|_| extends);
                if extends || clicks > 1 {
                    self.console_line_at(position).into_iter().for_each(|line| self.console.choose(line, extends));
                }
            }
            Some(pane) => {
                self.set_focus(pane);
                self.inspector_pane_input(pane, &Input::Mouse(Pointer::Press { shift: false }, position));
            }
            None => self.mouse.dragging = self.layout.divider.contains(position).then_some(Dragging::Divider),
        }
    }

    fn drag(&mut self, position: Position) {
        match self.mouse.dragging {
            Some(Dragging::Code) => {
                let cursor = self.offset_at(position);
                self.edit(|document| document.select(Selection { cursor, ..document.selection() }));
            }
            Some(Dragging::Console) => {
                let start =
                    self.mouse.last_press.map(|(_, place, _)| place).filter(|_| self.console.selection.is_none());
                for place in start.into_iter().chain([position]) {
                    let last = self.console.shown.last().map(|&(line, _)| line);
                    self.console_line_at(place).or(last).into_iter().for_each(|line| self.console.choose(line, true));
                }
            }
            Some(Dragging::Divider) if self.layout.divider.is_empty() => {
                self.grow_console(self.layout.console.y as i16 - position.y as i16)
            }
            Some(Dragging::Divider) => self.grow_console(self.layout.divider.x as i16 - position.x as i16),
            None => {}
        }
    }

    /// A click in the console that selected nothing follows the line's link.
    fn release(&mut self, position: Position) {
        if self.mouse.dragging.take() == Some(Dragging::Console) && self.console.selection.is_none() {
            self.console_line_at(position).into_iter().for_each(|line| self.follow_link(line));
        }
    }

    /// Above or below the pane, it is a line out of view, which makes a drag scroll.
    fn line_at(&self, position: Position) -> usize {
        let (tab, rows) = (self.tab(), position.y as isize - self.layout.code.y as isize);
        tab.view.top().line.saturating_add_signed(rows).min(tab.document.text().len_lines() - 1)
    }

    fn offset_at(&self, position: Position) -> usize {
        let tab = self.tab();
        let columns =
            position.x as isize - (self.layout.code.x + gutter_width(&tab.document, self.layout.code)) as isize;
        tab.document.offset_at(self.line_at(position), tab.view.left_column().saturating_add_signed(columns))
    }

    fn console_line_at(&self, position: Position) -> Option<usize> {
        let row = position.y.saturating_sub(self.layout.console.y + 1);
        self.console.shown.get(usize::from(row)).map(|&(line, _)| line)
    }
}
