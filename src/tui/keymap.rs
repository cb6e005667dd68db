//! Which key runs which command.

use super::command::{COMMANDS, Command};
use super::key::{Key, KeyCode};
use crate::locale::Locale;
use crate::sys::terminal::Family;

pub struct Keymap(Vec<(Key, Command)>);

impl Keymap {
    /// The default keys, with the user's first. A binding to `None` frees its key.
    pub fn new(own: &[(Key, Option<Command>)], family: Family) -> Keymap {
        // Whoever bound F13 to F20 meant the keys that their terminal sends as those.
        let alias = |&(key, command): &(Key, Option<Command>)| match key.code {
            KeyCode::F(number @ 13..=20) => {
                Some((Key { ctrl: key.ctrl, alt: key.alt, ..family.key_sent_as(number) }, command))
            }
            _ => None,
        };
        let own: Vec<(Key, Option<Command>)> = own.iter().copied().chain(own.iter().filter_map(alias)).collect();
        let defaults = COMMANDS
            .iter()
            .flat_map(|entry| entry.keys.iter().filter_map(|key| Some((Key::parse(key)?, entry.command))));
        let kept = defaults.filter(|(key, _)| own.iter().all(|(taken, _)| taken != key));
        Keymap(own.iter().filter_map(|&(key, command)| Some((key, command?))).chain(kept).collect())
    }

    pub fn command(&self, key: Key) -> Option<Command> {
        self.0.iter().find(|(bound, _)| *bound == key).map(|&(_, command)| command)
    }

    pub fn labels(&self, command: Command, locale: Locale) -> Vec<String> {
        self.0.iter().filter(|(_, bound)| *bound == command).map(|(key, _)| key.label(locale)).collect()
    }

    pub fn label(&self, command: Command, locale: Locale) -> String {
        self.labels(command, locale).into_iter().next().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_key_reaches_its_own_command() {
        let keymap = Keymap::new(&[], Family::Common);
        for entry in COMMANDS {
            for key in entry.keys {
                assert_eq!(keymap.command(Key::parse(key).unwrap()), Some(entry.command), "{key}");
            }
        }
    }

    #[test]
    fn a_binding_of_f13_still_gets_the_key_that_sends_its_code() {
        let keymap = Keymap::new(&[(Key::parse("f13").unwrap(), Some(Command::Quit))], Family::Common);
        assert_eq!(keymap.command(Family::Common.key_sent_as(13)), Some(Command::Quit));
    }

    #[test]
    fn the_manual_lists_every_command() {
        let manual = std::fs::read_to_string(crate::testing::project_path("docs/editor.md")).unwrap();
        let keymap = Keymap::new(&[], Family::Common);
        for entry in COMMANDS {
            let row = manual.lines().find(|line| line.ends_with(&format!("| `{}` |", entry.id))).expect(entry.id);
            assert!(keymap.labels(entry.command, Locale::English).iter().all(|key| row.contains(key)), "{row}");
        }
    }
}
