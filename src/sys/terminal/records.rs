//! The input records of a Windows console, as the bytes that xterm would have sent for them.
//!
//! A console that is asked for VT input does most of this itself, and its sequences come as one key record for each
//! character. Others report real keys and clicks, and older ones do so for some. Both kinds end up in the one decoder.

use std::io::Write;

/// The bits of a record's control key state.
const RIGHT_ALT: u32 = 1;
const LEFT_ALT: u32 = 2;
const RIGHT_CTRL: u32 = 4;
const LEFT_CTRL: u32 = 8;
const SHIFT: u32 = 16;

/// Virtual key codes.
const BACKSPACE: u16 = 0x08;
const TAB: u16 = 0x09;
const ALT: u16 = 0x12;
const SPACE: u16 = 0x20;
const TWO: u16 = 0x32;
const F1: u16 = 0x70;

const LEFT_BUTTON: u32 = 1;
const MIDDLE_BUTTON: u32 = 4;
const MOVED: u32 = 1;
const WHEELED: u32 = 4;

#[derive(Clone, Copy, Debug)]
pub struct KeyRecord {
    pub is_down: bool,
    pub repeats: u16,
    /// The virtual key code, or 0 for a character that no key made.
    pub key: u16,
    /// Of UTF-16, or 0 for a key that types nothing.
    pub unit: u16,
    pub state: u32,
}

/// The column and row count from 0.
#[derive(Clone, Copy, Debug)]
pub struct MouseRecord {
    pub column: i16,
    pub row: i16,
    /// Those that are down. For the wheel, the upper half is how far it turned.
    pub buttons: u32,
    pub flags: u32,
    pub state: u32,
}

#[derive(Default)]
pub struct Translator {
    /// The first half of a character that takes two records.
    high_surrogate: Option<u16>,
    buttons: u32,
}

impl Translator {
    pub fn key(&mut self, record: KeyRecord) -> Vec<u8> {
        let KeyRecord { is_down, repeats, key, unit, state } = record;
        // Alt with digits of the keypad, as Alt+164 for ñ, gives its character when Alt is let go.
        let is_composed = !is_down && key == ALT && unit != 0;
        if !is_down && !is_composed {
            return Vec::new();
        }
        let has_alt = state & (LEFT_ALT | RIGHT_ALT) != 0 && !is_composed;
        let (has_ctrl, has_shift) = (state & (LEFT_CTRL | RIGHT_CTRL) != 0, state & SHIFT != 0);
        let text = match (key, unit) {
            (BACKSPACE, _) if has_ctrl => "\x08".to_owned(),
            (BACKSPACE, _) => "\x7f".to_owned(),
            (TAB, _) if has_shift => "\x1b[Z".to_owned(),
            (SPACE, _) | (TWO, 0) if has_ctrl && !has_alt => "\0".to_owned(),
            (_, 0) => {
                let modifiers = 1 + u8::from(has_shift) + 2 * u8::from(has_alt) + 4 * u8::from(has_ctrl);
                return sequence_of(key, modifiers).unwrap_or_default().repeat(repeats.max(1).into()).into_bytes();
            }
            _ => self.character(unit).map(String::from).unwrap_or_default(),
        };
        // AltGr is reported as Ctrl with Alt, and what it types is plain text.
        let prefix = if has_alt && !has_ctrl && !text.is_empty() { "\x1b" } else { "" };
        [prefix, &text].concat().repeat(repeats.max(1).into()).into_bytes()
    }

    fn character(&mut self, unit: u16) -> Option<char> {
        let earlier = self.high_surrogate.take();
        match unit {
            0xD800..=0xDBFF => {
                self.high_surrogate = Some(unit);
                None
            }
            0xDC00..=0xDFFF => char::decode_utf16([earlier?, unit]).next()?.ok(),
            _ => char::from_u32(unit.into()),
        }
    }

    pub fn mouse(&mut self, MouseRecord { column, row, buttons, flags, state }: MouseRecord) -> Vec<u8> {
        let mut bytes = Vec::new();
        let shift = if state & SHIFT == 0 { 0 } else { 4 };
        let [column, row] = [column, row].map(|place| i32::from(place.max(0)) + 1);
        let mut report = |code: u32, end: char| _ = write!(bytes, "\x1b[<{};{column};{row}{end}", code + shift);
        if flags & WHEELED != 0 {
            report(if buttons.cast_signed() > 0 { 64 } else { 65 }, 'M');
            return bytes;
        }
        let before = std::mem::replace(&mut self.buttons, buttons);
        for (button, code) in [(LEFT_BUTTON, 0), (MIDDLE_BUTTON, 1)] {
            match (before & button != 0, buttons & button != 0) {
                (false, true) => report(code, 'M'),
                (true, false) => report(code, 'm'),
                (true, true) if flags & MOVED != 0 => report(code + 32, 'M'),
                _ => {}
            }
        }
        bytes
    }
}

/// For a key that types nothing. `None` for one of no use alone, such as Shift or a dead accent.
fn sequence_of(key: u16, modifiers: u8) -> Option<String> {
    const FUNCTIONS: [u8; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    let (number, end) = match key {
        0x21 => (5, '~'),
        0x22 => (6, '~'),
        0x23 => (1, 'F'),
        0x24 => (1, 'H'),
        0x25 => (1, 'D'),
        0x26 => (1, 'A'),
        0x27 => (1, 'C'),
        0x28 => (1, 'B'),
        0x2D => (2, '~'),
        0x2E => (3, '~'),
        _ => (*FUNCTIONS.get(usize::from(key.checked_sub(F1)?))?, '~'),
    };
    Some(format!("\x1b[{number};{modifiers}{end}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sys::terminal::{Decoder, Key, KeyCode, MouseAction, Profile, Report};

    fn down(key: u16, unit: char, state: u32) -> KeyRecord {
        KeyRecord { is_down: true, repeats: 1, key, unit: unit as u16, state }
    }

    fn reports(records: impl IntoIterator<Item = KeyRecord>) -> Vec<Report> {
        let mut translator = Translator::default();
        let bytes: Vec<u8> = records.into_iter().flat_map(|record| translator.key(record)).collect();
        let mut decoder = Decoder::new(&Profile::default());
        [decoder.feed(&bytes), decoder.give_up()].concat()
    }

    fn typed(text: &str) -> Vec<Report> {
        text.chars().map(|character| Report::Key(Key::plain(KeyCode::Char(character)))).collect()
    }

    #[test]
    fn a_spanish_keyboard_types_with_altgr_dead_keys_and_the_keypad() {
        let alt_gr = RIGHT_ALT | LEFT_CTRL;
        let records = [
            down(0x11, '\0', LEFT_CTRL),
            down(ALT, '\0', alt_gr),
            down(0xDE, '{', alt_gr),
            KeyRecord { is_down: false, ..down(0xDE, '{', alt_gr) },
            down(TWO, '@', alt_gr),
            down(0x51, '\0', alt_gr),
            down(0xDE, '\0', 0),
            down(0x41, 'á', 0),
            down(ALT, '\0', LEFT_ALT),
            down(0x61, '\0', LEFT_ALT),
            KeyRecord { is_down: false, ..down(ALT, 'ñ', 0) },
            KeyRecord { repeats: 2, ..down(0x41, 'A', SHIFT) },
        ];
        assert_eq!(reports(records), typed("{@áñAA"));
    }

    #[test]
    fn real_keys_keep_their_modifiers() {
        for (record, key) in [
            (down(0x51, 'q', LEFT_ALT), Key::alt('q')),
            (down(0x53, '\x13', RIGHT_CTRL), Key::ctrl('s')),
            (down(SPACE, ' ', LEFT_CTRL), Key::ctrl(' ')),
            (down(BACKSPACE, '\x08', 0), Key::plain(KeyCode::Backspace)),
            (down(TAB, '\t', SHIFT), Key::shift(KeyCode::Tab)),
            (down(0x1B, '\x1b', 0), Key::plain(KeyCode::Esc)),
            (down(F1 + 4, '\0', SHIFT), Key::shift(KeyCode::F(5))),
            (down(F1 + 11, '\0', 0), Key::plain(KeyCode::F(12))),
            (down(0x2E, '\0', 0), Key::plain(KeyCode::Delete)),
            (down(0x25, '\0', SHIFT | LEFT_CTRL), Key { ctrl: true, ..Key::shift(KeyCode::Left) }),
        ] {
            assert_eq!(reports([record]), [Report::Key(key)], "{record:?}");
        }
    }

    #[test]
    fn sequences_and_surrogates_come_a_unit_at_a_time() {
        let units = "\x1b[200~año\r😀\x1b[201~".encode_utf16().chain([0xDC00, 0xD800, u16::from(b'x')]);
        let records = units.map(|unit| KeyRecord { unit, ..down(0, '\0', 0) });
        assert_eq!(reports(records), [vec![Report::Paste("año\r😀".to_owned())], typed("x")].concat());
    }

    #[test]
    fn the_mouse_clicks_drags_and_scrolls_but_is_silent_when_it_only_moves() {
        let mut translator = Translator::default();
        let moves = [(0, MOVED), (1, 0), (1, MOVED), (0, 0), (120 << 16, WHEELED), (0xFF88 << 16, WHEELED)];
        let bytes =
            moves.map(|(buttons, flags)| translator.mouse(MouseRecord { column: 7, row: 2, buttons, flags, state: 0 }));
        let actions = [
            MouseAction::Press { shift: false },
            MouseAction::Drag,
            MouseAction::Release,
            MouseAction::WheelUp,
            MouseAction::WheelDown,
        ];
        let expected = actions.map(|action| Report::Mouse { action, column: 7, row: 2 });
        assert_eq!(Decoder::new(&Profile::default()).feed(&bytes.concat()), expected);
    }
}
