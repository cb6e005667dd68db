//! What a terminal can tell a program, whichever bytes it uses for that.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyCode {
    Char(char),
    F(u8),
    Enter,
    Tab,
    Esc,
    Backspace,
    Delete,
    Insert,
    Home,
    End,
    PageUp,
    PageDown,
    Up,
    Down,
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    pub ctrl: bool,
    pub alt: bool,
    pub shift: bool,
}

impl Key {
    pub const fn plain(code: KeyCode) -> Key {
        Key { code, ctrl: false, alt: false, shift: false }
    }

    pub const fn shift(code: KeyCode) -> Key {
        Key { shift: true, ..Key::plain(code) }
    }

    pub const fn ctrl(letter: char) -> Key {
        Key { ctrl: true, ..Key::plain(KeyCode::Char(letter)) }
    }

    pub const fn alt(letter: char) -> Key {
        Key { alt: true, ..Key::plain(KeyCode::Char(letter)) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseAction {
    Press { shift: bool },
    MiddlePress,
    Drag,
    Release,
    WheelUp,
    WheelDown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Report {
    Key(Key),
    Paste(String),
    /// The column and row count from 0.
    Mouse {
        action: MouseAction,
        column: u16,
        row: u16,
    },
}
