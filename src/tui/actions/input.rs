//! Where a key goes: to the top popup, the completion menu, the focused pane, or a command.

use std::time::Instant;

use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::layout::Pane;
use crate::tui::line_input::{deletion_of, motion_of};
use crate::tui::overlay::Reply;
use crate::tui::scroll::rows_moved;

impl App {
    pub fn handle_input(&mut self, input: Input) {
        #[cfg(debug_assertions)]
        if input.is(Key::plain(KeyCode::F(20))) {
            panic!("F20 tests what a panic leaves behind");
        }
        if !matches!(input, Input::Mouse(..)) || input.press().is_some() {
            self.deferred = None;
            if self.timers.notice_stays_until.is_none_or(|until| until <= Instant::now()) {
                self.notice = None;
            }
            self.look_at_disk_if_due();
        }
        if let Some(button) = input.press().and_then(|position| self.button_at(position)) {
            return self.press_button(button);
        }
        let command = self.command_of(&input);
        if self.offer_to_overlay(&input, command) || self.offer_to_completion(&input) {
            return;
        }
        let is_taken = match (&input, self.focus) {
            (&Input::Mouse(pointer, position), _) => return self.handle_mouse(pointer, position),
            (_, Pane::Console) => self.console_input(&input, command),
            (_, Pane::Stack | Pane::Variables) => self.inspector_input(&input),
            (_, Pane::Code) => false,
        };
        match (input, command) {
            _ if is_taken => {}
            (_, Some(Command::DeleteLine)) if self.focus == Pane::Console => self.clear_console(),
            (_, Some(command)) if self.focus != Pane::Code && command.changes_code() => self.refuse_editing(),
            (_, Some(command)) => self.execute(command),
            (Input::Text(typed), _) => self.type_character(typed),
            (Input::Paste(text), _) => self.edit(|document| document.paste(&text)),
            (Input::Key(key), _) => self.code_key(key),
            (Input::Mouse(..), _) => {}
        }
    }

    /// Says whether that is the end of the input.
    fn offer_to_overlay(&mut self, input: &Input, command: Option<Command>) -> bool {
        let Some(mut overlay) = self.overlays.pop() else { return false };
        let place = self.overlays.len();
        let stops = command == Some(Command::Stop) || (command == Some(Command::Copy) && self.is_running());
        let reply = match input.code() {
            Some(KeyCode::Esc) => Reply::Dismiss,
            _ if stops => {
                self.stop();
                Reply::Stay
            }
            _ => overlay.handle(input, self),
        };
        let passes = reply == Reply::Pass && !overlay.is_modal() && command.is_some_and(Command::passes_popups);
        match reply {
            Reply::Done => return true,
            Reply::Dismiss | Reply::DismissAndPass => overlay.dismiss(self),
            _ if passes => overlay.dismiss(self),
            _ => {
                // Beneath anything that it has just opened.
                self.overlays.insert(place.min(self.overlays.len()), overlay);
                return true;
            }
        }
        reply == Reply::Dismiss || self.offer_to_overlay(input, command)
    }

    fn code_key(&mut self, key: Key) {
        let page = usize::from(self.layout.code.height.max(2) - 1);
        match (key.code, motion_of(key, page), deletion_of(key)) {
            (KeyCode::Esc, ..) => self.escape(),
            (KeyCode::Char(digit @ '1'..='9'), ..) if key.alt => self.activate(usize::from(digit as u8 - b'1')),
            _ if self.focus != Pane::Code => {}
            // Some terminals send AltGr as Alt.
            (KeyCode::Char(typed), ..) if key.alt && !key.ctrl && !typed.is_ascii_alphanumeric() => {
                self.type_character(typed)
            }
            (KeyCode::Enter, ..) => self.edit(|document| document.new_line()),
            (KeyCode::Insert, ..) if key.shift => self.paste(),
            (KeyCode::Up | KeyCode::Down, ..) if key.ctrl && !key.shift => {
                self.scroll_code(if key.code == KeyCode::Up { -1 } else { 1 })
            }
            (code, Some(motion), _) => {
                if matches!(code, KeyCode::PageUp | KeyCode::PageDown) {
                    self.scroll_code(if code == KeyCode::PageUp { -(page as isize) } else { page as isize });
                }
                self.edit(|document| document.move_cursor(motion, key.shift));
            }
            (_, _, Some(motion)) => self.edit(|document| document.delete(motion)),
            _ => {}
        }
    }

    /// Backs out of one thing: another pane, the variables of a failed run, or the selection.
    fn escape(&mut self) {
        if self.front == Pane::Code || self.focus == Pane::Code {
            self.close_failure();
        }
        self.edit(|document| document.select(crate::editor::Selection::at(document.cursor())));
    }

    pub(super) fn scroll_code(&mut self, rows: isize) {
        let height = usize::from(self.layout.code.height);
        let tab = self.tab_mut();
        tab.view.scroll(&tab.document, rows, height);
    }

    fn console_input(&mut self, input: &Input, command: Option<Command>) -> bool {
        if self.answer_input(input, command) {
            return true;
        }
        // The Enter of an answer that nobody asked for must not lead to the code, where the next would land.
        let is_text = matches!(input, Input::Text(_) | Input::Paste(_));
        self.console.is_being_answered |= is_text;
        if is_text || (self.console.is_being_answered && input.code() == Some(KeyCode::Enter)) {
            self.refuse_editing();
            return true;
        }
        let page = usize::from(self.layout.console.height.saturating_sub(1));
        let chosen = self.console.selection.map(|(_, end)| end);
        match (input, rows_moved(input, page, true)) {
            (Input::Key(key), Some(rows)) => {
                let last_shown = self.console.shown.last().map_or(0, |&(line, _)| line);
                let from = chosen.unwrap_or(if rows == -1 { last_shown + 1 } else { last_shown });
                self.console.is_being_answered = false;
                self.console.choose(from.saturating_add_signed(rows), key.shift);
                if rows == isize::MAX && !key.shift {
                    (self.console.top, self.console.selection) = (None, None);
                }
            }
            _ if input.code() == Some(KeyCode::Enter) => {
                let has_link = |number: &usize| self.console.line(*number).is_some_and(|line| line.link.is_some());
                chosen
                    .or_else(|| self.console.numbers().find(has_link))
                    .into_iter()
                    .for_each(|line| self.follow_link(line));
            }
            (Input::Key(key), _)
                if command.is_none() && (deletion_of(*key).is_some() || motion_of(*key, 1).is_some()) => {}
            _ => return false,
        }
        true
    }

    /// Keys pressed in another pane must not change code that the user is not looking at.
    fn refuse_editing(&mut self) {
        self.inform(crate::locale::phrase!(NotInTheCode, key = self.key_label(Command::SwitchPane)));
    }

    /// The key to tell of for a command, which may have had its own taken away.
    pub(super) fn key_or_palette(&self, command: Command) -> String {
        Some(self.key_label(command))
            .filter(|label| !label.is_empty())
            .unwrap_or_else(|| self.key_label(Command::Palette))
    }

    pub fn key_label(&self, command: Command) -> String {
        self.keymap.label(command, self.locale)
    }
}
