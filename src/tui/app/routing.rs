//! Where a key goes: to the top popup, the completion menu, the focused pane, or a command.

use super::App;
use crate::editor::Selection;
use crate::tui::command::Command;
use crate::tui::effect::{Effect, Effects, FileEffect};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::popups::{Popup, Reply, Scene};
use crate::tui::widgets::layout::Pane;
use crate::tui::widgets::{Button, Drawn, motion_of};

impl App {
    /// `drawn` is the frame that the pointer is on.
    pub(super) fn handle_input(&mut self, input: Input, drawn: &Drawn) {
        #[cfg(debug_assertions)]
        if input.is(Key::plain(KeyCode::F(20))) {
            panic!("F20 tests what a panic leaves behind");
        }
        if !matches!(input, Input::Mouse(..)) || input.press().is_some() {
            self.deferred = None;
            self.desk.clear_notice();
            self.workspace.look_at_disk_if_due(&mut self.desk);
        }
        match input.press().and_then(|position| drawn.button_at(position)) {
            Some(button) => self.press_button(button, drawn),
            None => self.route(&input, drawn),
        }
        self.workspace.note_changes();
    }

    fn press_button(&mut self, button: Button, drawn: &Drawn) {
        self.code.close_menu();
        match button {
            Button::Key(key) => self.route(&Input::Key(key), drawn),
            Button::Command(command) => self.apply(command.into()),
            Button::Tab(index) => self.apply(FileEffect::Activate(index).into()),
        }
    }

    fn route(&mut self, input: &Input, drawn: &Drawn) {
        let command = self.command_of(input);
        if command == Some(Command::Paste) {
            self.desk.clipboard.catch_up();
        }
        if self.offer_to_popups(input, command) || self.code.offer_to_menu(input, self.workspace.tab_mut()) {
            return;
        }
        let mut effects = Effects::default();
        if let Input::Mouse(pointer, position) = *input {
            self.handle_mouse(pointer, position, drawn, &mut effects);
        } else if !self.offer_to_side_pane(input, &mut effects) {
            self.handle_key(input, command, &mut effects);
        }
        self.apply_all(effects);
    }

    /// Alt+B moves by a word, unless there is a run to step back in.
    fn command_of(&self, input: &Input) -> Option<Command> {
        let command = self.desk.context().command_of(input)?;
        let is_motion = command == Command::StepBack
            && matches!(*input, Input::Key(key) if motion_of(key, 1).is_some())
            && !self.runs.expects_step_back(self.workspace.tab());
        (!is_motion).then_some(command)
    }

    /// Says whether a pane other than the code has the focus, and took the key.
    fn offer_to_side_pane(&mut self, input: &Input, effects: &mut Effects) -> bool {
        match self.desk.focus {
            Pane::Files => self.browser.handle(input, effects),
            _ => self.runs.handle(input, self.desk.context(), effects),
        }
    }

    /// A key that no popup or other pane has taken.
    fn handle_key(&mut self, input: &Input, command: Option<Command>, effects: &mut Effects) {
        let is_in_code = self.desk.focus == Pane::Code;
        match (command, input) {
            (Some(command), _) if command.changes_code() && !is_in_code => effects.push(Effect::RefuseEditing),
            (Some(command), _) => effects.push(command),
            (None, Input::Key(Key { code: KeyCode::Esc, .. })) => self.escape(),
            (None, &Input::Key(Key { code: KeyCode::Char(digit @ '1'..='9'), alt: true, .. })) => {
                effects.push(FileEffect::Activate(usize::from(digit as u8 - b'1')));
            }
            (None, _) if is_in_code => {
                let before = self.workspace.tab().stamp();
                self.code.handle(input, self.workspace.tab_mut(), effects);
                // In a small window, the console may be covering the code that is being typed into.
                if self.workspace.tab().stamp() != before {
                    self.desk.set_focus(Pane::Code);
                }
            }
            (None, _) => {}
        }
    }

    /// Backs out of one thing: another pane, the variables of a failed run, or the selection.
    fn escape(&mut self) {
        if self.desk.front == Pane::Code || self.desk.focus == Pane::Code {
            self.runs.close_failure();
        }
        self.edit(|editing| editing.select(Selection::at(editing.cursor())));
    }

    pub(super) fn scene(&self) -> Scene<'_> {
        Scene {
            context: self.desk.context(),
            tab: self.workspace.tab(),
            transcript: &self.runs.console.transcript,
            is_running: self.runs.is_alive(),
        }
    }

    /// Says whether that is the end of the input.
    fn offer_to_popups(&mut self, input: &Input, command: Option<Command>) -> bool {
        let Some(mut popup) = self.desk.popups.pop() else { return false };
        let mut effects = Effects::default();
        let reply = self.ask_popup(&mut *popup, input, command, &mut effects);
        match reply {
            Reply::Stay | Reply::Pass => self.desk.popups.push(popup),
            Reply::Dismiss | Reply::DismissAndPass => popup.dismiss(&mut effects),
            Reply::Done => {}
        }
        self.apply_all(effects);
        if let Some(mut popup) = self.desk.popups.pop() {
            let mut effects = Effects::default();
            popup.catch_up(self.scene(), &mut effects);
            self.desk.popups.push(popup);
            self.apply_all(effects);
        }
        reply != Reply::DismissAndPass || self.offer_to_popups(input, command)
    }

    fn ask_popup(
        &self,
        popup: &mut dyn Popup,
        input: &Input,
        command: Option<Command>,
        effects: &mut Effects,
    ) -> Reply {
        if input.code() == Some(KeyCode::Esc) {
            return Reply::Dismiss;
        }
        if command == Some(Command::Stop) || (command == Some(Command::Copy) && self.runs.is_alive()) {
            effects.push(Command::Stop);
            return Reply::Stay;
        }
        match popup.handle(input, self.scene(), effects) {
            Reply::Pass if !popup.is_modal() && command.is_some_and(Command::passes_popups) => Reply::DismissAndPass,
            reply => reply,
        }
    }
}
