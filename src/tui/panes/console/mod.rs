//! The console pane: a run's transcript, how it is scrolled and selected, and the answer being typed.

mod answering;
mod drawing;
mod history;
mod rows;

use std::ops::Range;

use answering::Answering;
use ratatui::layout::{Position, Rect};
use rows::{Row, Rows};

use crate::diagnostic::StyledLine;
use crate::runner::Transcript;
use crate::tui::command::Command;
use crate::tui::effect::{Effect, Effects, RunEffect};
use crate::tui::key::{Input, KeyCode};
use crate::tui::widgets::layout::{Pane, take_left, take_top};
use crate::tui::widgets::{Context, Press, deletion_of, motion_of, rows_moved};

#[derive(Default)]
pub struct ConsolePane {
    pub transcript: Transcript,
    area: Rect,
    /// The first row shown. With `None`, it follows the output.
    top: Option<Row>,
    /// The rows in view.
    shown: Vec<Row>,
    is_scrolled: bool,
    /// The lines at which a selection began and ends.
    selection: Option<(usize, usize)>,
    last_press: Position,
    answering: Answering,
    /// How the run ended, for when the pane is scrolled away from its last line.
    ending: Option<StyledLine>,
}

impl ConsolePane {
    /// Makes it as new, for another run.
    pub fn reset(&mut self) {
        let history = std::mem::take(&mut self.answering.history);
        *self = ConsolePane { area: self.area, ..ConsolePane::default() };
        self.answering.history = history;
    }

    pub fn clear(&mut self) {
        (self.transcript, self.top, self.selection) = (Transcript::default(), None, None);
        if self.answering.is_asking() {
            self.transcript.open_line();
        }
    }

    pub fn conclude(&mut self, ending: StyledLine) {
        self.transcript.say(&ending);
        self.ending = Some(ending);
    }

    /// Keeps the line that comes next at the top, however much follows it.
    pub fn hold_at_next_line(&mut self) {
        self.top = Some((self.transcript.numbers().end, 0));
    }

    pub fn follow_output(&mut self) {
        self.top = None;
    }

    pub fn selected(&self) -> Option<Range<usize>> {
        self.selection.map(|(anchor, end)| anchor.min(end)..anchor.max(end) + 1)
    }

    pub fn deselect(&mut self) {
        self.selection = None;
    }

    pub fn select_all(&mut self) {
        self.selection = self.transcript.numbers().next_back().map(|last| (self.transcript.dropped, last));
    }

    /// Chooses a line, or with `extends` stretches the selection to it, and scrolls so that it shows.
    pub fn choose(&mut self, number: usize, extends: bool) {
        let Some(last) = self.transcript.numbers().next_back() else { return };
        let number = number.clamp(self.transcript.dropped, last);
        self.selection = Some((self.selection.filter(|_| extends).map_or(number, |(anchor, _)| anchor), number));
        let first_shown = self.shown.first().copied().unwrap_or_default();
        self.top = Some(match self.shown.last() {
            _ if self.shown.contains(&(number, 0)) => first_shown,
            // The rows of one line make room for the next, unless it needs more.
            Some(&(last_shown, _)) if number == last_shown + 1 && first_shown.0 < last_shown => (first_shown.0 + 1, 0),
            _ => (number, 0),
        });
    }

    fn text_area(&self) -> Rect {
        let mut area = self.area;
        take_top(&mut area, 1);
        take_left(&mut area, 1);
        area
    }

    fn rows(&self) -> Rows<'_> {
        Rows { transcript: &self.transcript, width: self.text_area().width, is_asking: self.answering.is_asking() }
    }

    pub fn arrange(&mut self, context: Context) {
        self.area = context.layout.console;
        if context.focus != Pane::Console {
            self.deselect();
        }
        if self.area.is_empty() {
            return;
        }
        let (rows, height) = (self.rows(), usize::from(self.text_area().height));
        let last_page = rows.before((self.transcript.numbers().end, 0), height);
        let top = self.top.filter(|&top| top < last_page);
        self.shown = rows.from(top.unwrap_or(last_page)).take(height).map(|(row, _)| row).collect();
        self.is_scrolled = top.is_some();
        // Scrolled back to the end, it follows the output again.
        if self.selection.is_none() {
            self.top = top;
        }
    }

    /// The program has asked for a line.
    pub fn ask(&mut self, context: Context, effects: &mut Effects) {
        self.transcript.open_line();
        (self.top, self.selection, self.answering.is_entry) = (None, None, false);
        self.answering.ask(context, effects);
    }

    /// The REPL waits for a line.
    pub fn prompt(&mut self, prompt: &str, context: Context, effects: &mut Effects) {
        self.transcript.close_line();
        self.transcript.print(prompt.as_bytes(), None);
        (self.top, self.selection, self.answering.is_entry) = (None, None, true);
        self.answering.history.rewind();
        self.answering.ask(context, effects);
    }

    /// Says whether the program had asked anything since the last call.
    pub fn stop_answering(&mut self) -> bool {
        self.answering.stop()
    }

    /// Says whether the input was for it.
    pub fn handle(&mut self, input: &Input, context: Context, effects: &mut Effects) -> bool {
        if self.answering.handle(input, context, effects) {
            (self.top, self.selection) = (None, None);
            return true;
        }
        let command = context.command_of(input);
        match (input, rows_moved(input, self.text_area().height.into(), true)) {
            (Input::Key(key), Some(rows)) => self.move_choice(rows, key.shift),
            _ if input.code() == Some(KeyCode::Enter) => {
                let first_link = || self.transcript.numbers().find(|&line| self.link_of(line).is_some());
                let line = self.selection.map(|(_, end)| end).or_else(first_link);
                effects.push(line.and_then(|line| self.link_of(line)).unwrap_or(Effect::Nothing));
            }
            _ if command == Some(Command::DeleteLine) => self.clear(),
            (&Input::Key(key), _)
                if command.is_none() && (deletion_of(key).is_some() || motion_of(key, 1).is_some()) => {}
            _ => return false,
        }
        true
    }

    fn move_choice(&mut self, rows: isize, extends: bool) {
        self.answering.leave();
        let last_shown = self.shown.last().map_or(0, |&(line, _)| line);
        let from = self.selection.map_or(if rows == -1 { last_shown + 1 } else { last_shown }, |(_, end)| end);
        self.choose(from.saturating_add_signed(rows), extends);
        if rows == isize::MAX && !extends {
            (self.top, self.selection) = (None, None);
        }
    }

    fn link_of(&self, line: usize) -> Option<Effect> {
        Some(RunEffect::FollowLink(self.transcript.line(line)?.link?).into())
    }

    pub fn scroll(&mut self, rows: isize) {
        let first = self.shown.first().copied().unwrap_or_default();
        self.top = Some(self.rows().after(first, rows));
    }

    pub fn press(&mut self, press: Press) {
        (self.last_press, self.selection) = (press.position, self.selection.filter(|_| press.extends));
        if let Some(line) = self.line_at(press.position).filter(|_| press.extends || press.clicks > 1) {
            self.choose(line, press.extends);
        }
    }

    pub fn drag(&mut self, position: Position) {
        let start = self.selection.is_none().then_some(self.last_press);
        for place in start.into_iter().chain([position]) {
            if let Some(line) = self.line_at(place).or(self.shown.last().map(|&(line, _)| line)) {
                self.choose(line, true);
            }
        }
    }

    /// A click that selected nothing follows the line's link.
    pub fn release(&self, position: Position, effects: &mut Effects) {
        if let Some(link) =
            self.line_at(position).filter(|_| self.selection.is_none()).and_then(|line| self.link_of(line))
        {
            effects.push(link);
        }
    }

    fn line_at(&self, position: Position) -> Option<usize> {
        self.shown.get(usize::from(position.y.saturating_sub(self.area.y + 1))).map(|&(line, _)| line)
    }
}
