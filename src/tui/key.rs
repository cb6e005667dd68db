//! Keys as the editor thinks of them, however the terminal reports them.

use ratatui::layout::Position;

use crate::locale::{Locale, Msg};
pub use crate::sys::terminal::{Key, KeyCode};
use crate::sys::terminal::{MouseAction, Report};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pointer {
    Press {
        shift: bool,
    },
    Drag,
    Release,
    /// Rows down, or up if negative.
    Wheel(isize),
    MiddlePress,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Text(char),
    Key(Key),
    Paste(String),
    Mouse(Pointer, Position),
}

const WHEEL_ROWS: isize = 3;

const NAMES: [(&str, KeyCode, Msg); 15] = [
    ("enter", KeyCode::Enter, Msg::KeyEnter),
    ("tab", KeyCode::Tab, Msg::KeyTab),
    ("esc", KeyCode::Esc, Msg::KeyEscape),
    ("space", KeyCode::Char(' '), Msg::KeySpace),
    ("backspace", KeyCode::Backspace, Msg::KeyBackspace),
    ("delete", KeyCode::Delete, Msg::KeyDelete),
    ("insert", KeyCode::Insert, Msg::KeyInsert),
    ("home", KeyCode::Home, Msg::KeyHome),
    ("end", KeyCode::End, Msg::KeyEnd),
    ("pageup", KeyCode::PageUp, Msg::KeyPageUp),
    ("pagedown", KeyCode::PageDown, Msg::KeyPageDown),
    ("up", KeyCode::Up, Msg::KeyUp),
    ("down", KeyCode::Down, Msg::KeyDown),
    ("left", KeyCode::Left, Msg::KeyLeft),
    ("right", KeyCode::Right, Msg::KeyRight),
];

impl Key {
    /// Reads `ctrl+s`, `shift+f5` and the like. A key that would be typing is refused.
    pub fn parse(text: &str) -> Option<Key> {
        let lowered = text.to_lowercase();
        let (mut key, mut rest) = (Key::plain(KeyCode::Esc), lowered.as_str());
        while let Some((modifier, tail)) = rest.split_once('+').filter(|(_, tail)| !tail.is_empty()) {
            *match modifier {
                "ctrl" => &mut key.ctrl,
                "alt" => &mut key.alt,
                "shift" => &mut key.shift,
                _ => return None,
            } = true;
            rest = tail;
        }
        let named = NAMES.iter().find(|(name, ..)| *name == rest).map(|&(_, code, _)| code);
        let function =
            || rest.strip_prefix('f')?.parse().ok().filter(|number| (1..=24).contains(number)).map(KeyCode::F);
        key.code = named.or_else(function).or_else(|| rest.parse().ok().map(KeyCode::Char))?;
        (key.ctrl || key.alt || !matches!(key.code, KeyCode::Char(_))).then_some(key)
    }

    pub fn label(self, locale: Locale) -> String {
        let modifiers = [(self.ctrl, "Ctrl+"), (self.alt, "Alt+"), (self.shift, "Shift+")];
        let prefix: String = modifiers.into_iter().filter(|&(held, _)| held).map(|(_, name)| name).collect();
        match (NAMES.iter().find(|(_, code, _)| *code == self.code), self.code) {
            (Some((.., name)), _) => prefix + name.get(locale),
            (_, KeyCode::Char(c)) => format!("{prefix}{}", c.to_uppercase()),
            (_, KeyCode::F(number)) => format!("{prefix}F{number}"),
            (None, _) => prefix,
        }
    }
}

impl Input {
    pub fn from_report(report: Report) -> Input {
        match report {
            Report::Key(key) => Input::from_key(key),
            Report::Paste(text) => Input::Paste(text),
            Report::Mouse { action, column, row } => {
                let pointer = match action {
                    MouseAction::Press { shift } => Pointer::Press { shift },
                    MouseAction::MiddlePress => Pointer::MiddlePress,
                    MouseAction::Drag => Pointer::Drag,
                    MouseAction::Release => Pointer::Release,
                    MouseAction::WheelUp => Pointer::Wheel(-WHEEL_ROWS),
                    MouseAction::WheelDown => Pointer::Wheel(WHEEL_ROWS),
                };
                Input::Mouse(pointer, Position::new(column, row))
            }
        }
    }

    fn from_key(key: Key) -> Input {
        Input::Key(match key.code {
            KeyCode::Char(c) if !key.ctrl && !key.alt && !c.is_control() => return Input::Text(c),
            // Windows reports AltGr as Ctrl+Alt.
            KeyCode::Char(c) if key.ctrl && key.alt && !c.is_ascii_alphanumeric() && c != ' ' => return Input::Text(c),
            // Terminals send these as control characters.
            KeyCode::Char('h') if key.ctrl => Key { code: KeyCode::Backspace, ctrl: false, ..key },
            KeyCode::Char('j' | 'm') if key.ctrl => Key::plain(KeyCode::Enter),
            KeyCode::Char('7' | '_') if key.ctrl => Key::ctrl('/'),
            KeyCode::Char(c) => {
                Key { code: KeyCode::Char(c.to_ascii_lowercase()), shift: key.shift && key.ctrl, ..key }
            }
            _ => key,
        })
    }

    /// The code of a key pressed without Ctrl or Alt.
    pub fn code(&self) -> Option<KeyCode> {
        match self {
            Input::Key(key) if !key.ctrl && !key.alt => Some(key.code),
            _ => None,
        }
    }

    pub fn is(&self, key: Key) -> bool {
        *self == Input::Key(key)
    }

    pub fn press(&self) -> Option<Position> {
        match *self {
            Input::Mouse(Pointer::Press { .. }, position) => Some(position),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_read_and_written() {
        assert_eq!(Key::parse("Ctrl+Shift+F5").unwrap().label(Locale::English), "Ctrl+Shift+F5");
        assert_eq!(Key::parse("alt++"), Some(Key::alt('+')));
        assert_eq!(Key::parse("ctrl+pagedown").unwrap().label(Locale::Spanish), "Ctrl+AvPág");
        for refused in ["a", "hyper+a", "ctrl+", "f99", ""] {
            assert_eq!(Key::parse(refused), None, "{refused}");
        }
    }
}
