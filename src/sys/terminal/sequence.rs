//! What a whole escape sequence or control character means, in xterm, PuTTY, rxvt, macOS Terminal and the Linux console.

use super::profile::Family;
use super::{Key, KeyCode, MouseAction, Report};

/// The key of one character, which may be a control character.
pub fn key_of_character(character: char) -> Key {
    let with_ctrl = |offset: u8| Key::ctrl(char::from(character as u8 + offset));
    match character {
        '\r' => Key::plain(KeyCode::Enter),
        '\t' => Key::plain(KeyCode::Tab),
        '\x1b' => Key::plain(KeyCode::Esc),
        '\x7f' => Key::plain(KeyCode::Backspace),
        '\0' => Key::ctrl(' '),
        '\x01'..='\x1a' => with_ctrl(b'a' - 0x01),
        '\x1c'..='\x1f' => with_ctrl(b'4' - 0x1c),
        _ => Key::plain(KeyCode::Char(character)),
    }
}

/// xterm's modifier parameter is one more than a set of bits.
fn modified(key: Key, parameter: u32) -> Key {
    let bits = parameter.saturating_sub(1);
    Key {
        code: key.code,
        shift: key.shift || bits & 1 != 0,
        alt: key.alt || bits & 2 != 0,
        ctrl: key.ctrl || bits & 4 != 0,
    }
}

fn lettered_key(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        _ => return None,
    })
}

fn numbered_key(number: u32, family: Family) -> Option<Key> {
    /// The codes of F1 to F20, with the gaps that DEC left between groups of keys.
    const FUNCTIONS: [u32; 20] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
    Some(Key::plain(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => match FUNCTIONS.iter().position(|&code| code == number)? as u8 + 1 {
            function @ ..=12 => KeyCode::F(function),
            function => return Some(family.key_sent_as(function)),
        },
    }))
}

/// A key given as a code point, as in the kitty protocol, which has its own for keys with no character.
fn coded_key(code: u32) -> Option<Key> {
    const F13: u32 = 57376;
    const KEYPAD_0: u32 = 57399;
    const KEYPAD: &[u8] = b"0123456789./*-+\r=";
    match code {
        F13..=57387 => Some(Key::plain(KeyCode::F((code - F13) as u8 + 13))),
        KEYPAD_0..=57415 => Some(key_of_character(KEYPAD[(code - KEYPAD_0) as usize].into())),
        0xE000..=0xF8FF => None,
        _ => char::from_u32(code).map(key_of_character),
    }
}

/// The numbers of `1;5`. An empty one is 1. `None` if there is anything else, or if it reports a key's release.
fn numbers(parameters: &[u8]) -> Option<Vec<u32>> {
    let fields = str::from_utf8(parameters).ok()?.split_terminator(';').enumerate();
    let number = |(index, field): (usize, &str)| match field.split_once(':').unwrap_or((field, "")) {
        (_, "3") if index == 1 => None,
        ("", _) => Some(1),
        (digits, _) => digits.parse().ok(),
    };
    fields.map(number).collect()
}

/// The column and row count from 1.
fn mouse(button: u32, column: u32, row: u32, is_release: bool) -> Option<Report> {
    const SHIFT: u32 = 4;
    const MODIFIERS: u32 = SHIFT | 8 | 16;
    let action = match button & !MODIFIERS {
        0..=2 if is_release => MouseAction::Release,
        0 => MouseAction::Press { shift: button & SHIFT != 0 },
        1 => MouseAction::MiddlePress,
        3 => MouseAction::Release,
        32 => MouseAction::Drag,
        64 if !is_release => MouseAction::WheelUp,
        65 if !is_release => MouseAction::WheelDown,
        _ => return None,
    };
    let from_zero = |number: u32| u16::try_from(number.saturating_sub(1)).ok();
    Some(Report::Mouse { action, column: from_zero(column)?, row: from_zero(row)? })
}

/// What follows `ESC [`. `None` if it is not known, or of no use.
pub fn control_sequence(body: &[u8], family: Family) -> Option<Report> {
    // Before SGR, each number of a mouse report had 32 added, to make it printable.
    let printable = |byte: u8| u32::from(byte).checked_sub(32);
    match *body {
        [b'M', button, column, row] => mouse(printable(button)?, printable(column)?, printable(row)?, false),
        [b'<', ref parameters @ .., last @ (b'M' | b'm')] => match numbers(parameters)?[..] {
            [button, column, row] => mouse(button, column, row, last == b'm'),
            _ => None,
        },
        [b'[', letter @ b'A'..=b'E'] => Some(Report::Key(Key::plain(KeyCode::F(letter - b'A' + 1)))),
        [ref parameters @ .., last] => match (&numbers(parameters)?[..], last) {
            (&[button, column, row], b'M') => mouse(button.checked_sub(32)?, column, row, false),
            (numbers, _) => control_key(numbers, last, family).map(Report::Key),
        },
        [] => None,
    }
}

fn control_key(numbers: &[u32], last: u8, family: Family) -> Option<Key> {
    const SHIFT: u32 = 2;
    const CTRL: u32 = 5;
    const CTRL_SHIFT: u32 = 6;
    let (key, modifiers) = match (numbers, last) {
        (&[27, modifiers, code], b'~') | (&[code, modifiers, ..], b'u') => (coded_key(code)?, modifiers),
        (&[code], b'u') => (coded_key(code)?, 1),
        (&[number], b'~') => (numbered_key(number, family)?, 1),
        (&[number, modifiers], b'~') => (numbered_key(number, family)?, modifiers),
        // rxvt ends a sequence with another byte for each modifier.
        (&[number], b'$') => (numbered_key(number, family)?, SHIFT),
        (&[number], b'^') => (numbered_key(number, family)?, CTRL),
        (&[number], b'@') => (numbered_key(number, family)?, CTRL_SHIFT),
        ([], b'a'..=b'd') => (Key::plain(lettered_key(last.to_ascii_uppercase())?), SHIFT),
        ([], b'Z') => (Key::plain(KeyCode::Tab), SHIFT),
        (&[1, modifiers], b'Z') => (Key::shift(KeyCode::Tab), modifiers),
        ([], _) => (Key::plain(lettered_key(last)?), 1),
        (&[modifiers @ ..=16] | &[1, modifiers], _) => (Key::plain(lettered_key(last)?), modifiers),
        _ => return None,
    };
    Some(modified(key, modifiers))
}

/// What follows `ESC O`.
pub fn single_shift(body: &[u8]) -> Option<Report> {
    let (&last, parameters) = body.split_last()?;
    let key = match last {
        b'a'..=b'd' => Key { ctrl: true, ..Key::plain(lettered_key(last.to_ascii_uppercase())?) },
        // A keypad that another program left in application mode sends each of its characters 64 higher.
        b'M' | b'j'..=b'y' => key_of_character(char::from(last - 64)),
        _ => Key::plain(lettered_key(last)?),
    };
    Some(Report::Key(modified(key, numbers(parameters)?.last().copied().unwrap_or(1))))
}
