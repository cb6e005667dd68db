//! What every part of the screen may read.

use super::layout::{Layout, Pane};
use crate::locale::Locale;
use crate::tui::command::Command;
use crate::tui::key::Input;
use crate::tui::keymap::Keymap;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub locale: Locale,
    pub keymap: &'a Keymap,
    pub layout: &'a Layout,
    pub focus: Pane,
    /// Long lines of code go on in the next row.
    pub wraps: bool,
    /// The last copy.
    pub clipboard: &'a str,
}

impl Context<'_> {
    pub fn command_of(self, input: &Input) -> Option<Command> {
        match input {
            Input::Key(key) => self.keymap.command(*key),
            _ => None,
        }
    }

    /// Empty if the command has no key.
    pub fn key_label(self, command: Command) -> String {
        self.keymap.label(command, self.locale)
    }

    /// The key to tell of for a command, which may have had its own taken away.
    pub fn key_or_palette(self, command: Command) -> String {
        let own = self.key_label(command);
        if own.is_empty() { self.key_label(Command::Palette) } else { own }
    }
}
