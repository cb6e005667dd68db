//! Cuts the bytes from a terminal into keys, however a slow link has cut or joined them.
//!
//! The Esc key is also the first byte of other keys, so only silence tells them apart. The decoder has no clock: it
//! says how long a silence it would wait through, and is told when that has passed.

use std::time::Duration;

use super::profile::{Charset, Family, Profile};
use super::sequence::{control_sequence, key_of_character, single_shift};
use super::{Key, KeyCode, Report};

/// Longer than the 100 ms gaps that a key may arrive with, and short enough for Esc to act within 150 ms.
pub const KEY_PATIENCE: Duration = Duration::from_millis(125);
pub const PASTE_PATIENCE: Duration = Duration::from_secs(2);

const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// What goes on for longer than this is not a terminal's reply.
const MAX_STRING: usize = 1 << 20;

/// What some bytes start with.
enum Piece {
    /// That depends on bytes still to come.
    Unfinished,
    /// So many bytes, and what they report, if they are known.
    Whole(usize, Option<Report>),
    /// So many bytes of a sequence whose end never came.
    Broken(usize),
    PasteStart,
}

impl Piece {
    fn key(length: usize, key: Key) -> Piece {
        Piece::Whole(length, Some(Report::Key(key)))
    }
}

pub struct Decoder {
    family: Family,
    charset: Charset,
    /// The start of a key, or the text of a paste so far.
    pending: Vec<u8>,
    is_in_paste: bool,
    /// The paste has been silent for longer than a key may be.
    has_stalled: bool,
    /// A sequence that was given up on. If its end comes after all, it is still that key and not text.
    abandoned: Vec<u8>,
}

impl Decoder {
    pub fn new(profile: &Profile) -> Decoder {
        let (family, charset) = (profile.family, profile.charset);
        Decoder { family, charset, pending: Vec::new(), is_in_paste: false, has_stalled: false, abandoned: Vec::new() }
    }

    /// How long a silence should pass before [`Decoder::give_up`]. With `None`, nothing is waiting.
    pub fn patience(&self) -> Option<Duration> {
        match (self.is_in_paste, self.has_stalled) {
            (true, true) => Some(PASTE_PATIENCE - KEY_PATIENCE),
            (true, false) => Some(KEY_PATIENCE),
            (false, _) => (!self.pending.is_empty()).then_some(KEY_PATIENCE),
        }
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Report> {
        // Whoever waits for a paste that has lost its end is not silent: they press keys.
        if std::mem::take(&mut self.has_stalled) && self.is_command(bytes) {
            return [self.end_paste(), self.feed(bytes)].concat();
        }
        let abandoned = std::mem::take(&mut self.abandoned);
        // Its ESC alone is too little to tell a late key from typing.
        if abandoned.len() > 1 {
            let joined = [&abandoned, bytes].concat();
            let is_known = matches!(self.piece(&joined, false), Piece::Whole(_, Some(_)) | Piece::PasteStart);
            if is_known || joined.starts_with(PASTE_END) {
                self.pending = abandoned;
            }
        }
        // A long paste is not searched again from its start.
        let searched = if self.is_in_paste { self.pending.len().saturating_sub(PASTE_END.len()) } else { 0 };
        self.pending.extend_from_slice(bytes);
        self.drain(searched, false)
    }

    /// The silence that [`Decoder::patience`] spoke of has passed.
    pub fn give_up(&mut self) -> Vec<Report> {
        match (self.is_in_paste, self.has_stalled) {
            (true, true) => self.end_paste(),
            (true, false) => {
                self.has_stalled = true;
                Vec::new()
            }
            (false, _) => self.drain(0, true),
        }
    }

    /// Whether the bytes are exactly one key that no pasted text would hold.
    fn is_command(&self, bytes: &[u8]) -> bool {
        let Piece::Whole(length, Some(Report::Key(key))) = self.piece(bytes, false) else { return false };
        length == bytes.len() && bytes[0] < b' ' && bytes != b"\n" && !matches!(key.code, KeyCode::Enter | KeyCode::Tab)
    }

    fn end_paste(&mut self) -> Vec<Report> {
        (self.is_in_paste, self.has_stalled) = (false, false);
        let mut text = std::mem::take(&mut self.pending);
        let begun_end = (1..PASTE_END.len()).rfind(|&length| text.ends_with(&PASTE_END[..length]));
        self.abandoned = text.split_off(text.len() - begun_end.unwrap_or(0));
        vec![Report::Paste(self.charset.decode(&text))]
    }

    /// `searched` is how much of a paste is known not to hold its end.
    fn drain(&mut self, mut searched: usize, is_silent: bool) -> Vec<Report> {
        let (mut reports, mut start) = (Vec::new(), 0);
        while start < self.pending.len() {
            let rest = &self.pending[start..];
            if self.is_in_paste {
                let Some(found) = memchr::memmem::find(&rest[searched..], PASTE_END) else { break };
                reports.push(Report::Paste(self.charset.decode(&rest[..searched + found])));
                start += searched + found + PASTE_END.len();
                (self.is_in_paste, searched) = (false, 0);
                continue;
            }
            match self.piece(rest, is_silent) {
                Piece::Unfinished => break,
                Piece::Whole(length, report) => {
                    reports.extend(report);
                    start += length;
                }
                Piece::Broken(length) => {
                    if length == rest.len() {
                        self.abandoned = rest.to_vec();
                    }
                    start += length;
                }
                Piece::PasteStart => {
                    self.is_in_paste = true;
                    start += PASTE_START.len();
                }
            }
        }
        self.pending.drain(..start);
        reports
    }

    /// `is_silent` says that no more bytes are coming, so nothing is unfinished.
    fn piece(&self, bytes: &[u8], is_silent: bool) -> Piece {
        let escape_key = Piece::key(1, Key::plain(KeyCode::Esc));
        match bytes {
            [ESC] | [ESC, ESC] if !is_silent => Piece::Unfinished,
            [ESC] => escape_key,
            // PuTTY, rxvt and macOS Terminal send Alt as an ESC before the key's own sequence. A sequence with a `;`
            // has its modifiers in it, so there the first ESC was a key.
            [ESC, ESC, ..] => match self.sequence(&bytes[1..], is_silent) {
                Some(Piece::Unfinished) => Piece::Unfinished,
                Some(Piece::Whole(length, Some(Report::Key(key)))) if !bytes[..length].contains(&b';') => {
                    Piece::key(1 + length, Key { alt: true, ..key })
                }
                _ => escape_key,
            },
            [ESC, b'\t', ..] if self.family == Family::LinuxConsole => Piece::key(2, Key::shift(KeyCode::Tab)),
            // There they are Option with an arrow, which moves by words.
            [ESC, letter @ (b'b' | b'f'), ..] if self.family == Family::MacTerminal => Piece::key(
                2,
                Key { ctrl: true, ..Key::plain(if *letter == b'b' { KeyCode::Left } else { KeyCode::Right }) },
            ),
            [ESC, rest @ ..] => {
                self.sequence(bytes, is_silent).unwrap_or_else(|| match self.character(rest, is_silent) {
                    Some((length, key)) => Piece::key(1 + length, Key { alt: true, ..key }),
                    None => Piece::Unfinished,
                })
            }
            _ => self.character(bytes, is_silent).map_or(Piece::Unfinished, |(length, key)| Piece::key(length, key)),
        }
    }

    /// `None` while more of a UTF-8 character may come. A byte that is not part of one is a character by itself.
    fn character(&self, bytes: &[u8], is_silent: bool) -> Option<(usize, Key)> {
        let head = &bytes[..bytes.len().min(4)];
        let whole = head.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let is_cut = str::from_utf8(head).is_err_and(|error| error.error_len().is_none());
        let length = match whole {
            _ if matches!(self.charset, Charset::Legacy(_)) => 1,
            Some(character) => character.len_utf8(),
            None if is_cut && !is_silent => return None,
            None => 1,
        };
        let character = self.charset.decode(&bytes[..length]).chars().next()?;
        Some((length, key_of_character(character)))
    }

    /// `None` if the ESC starts no sequence, and so stands for Alt.
    fn sequence(&self, bytes: &[u8], is_silent: bool) -> Option<Piece> {
        let (introducer, body) = (*bytes.get(1)?, &bytes[2..]);
        let extent = match introducer {
            b'[' if bytes.starts_with(PASTE_START) => return Some(Piece::PasteStart),
            b'[' => control_extent(body),
            b'O' => extent_after(body, body.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b';')).count()),
            b']' | b'P' | b'X' | b'^' | b'_' => return string(body, is_silent),
            _ => return None,
        };
        match extent {
            Err(length) if length == body.len() && !is_silent => Some(Piece::Unfinished),
            Err(0) => None,
            Err(length) => Some(Piece::Broken(2 + length)),
            Ok(length) if introducer == b'O' => Some(Piece::Whole(2 + length, single_shift(&body[..length]))),
            Ok(length) => Some(Piece::Whole(2 + length, control_sequence(&body[..length], self.family))),
        }
    }
}

/// The length of what follows `ESC [`, or as an error the length of the part that is there.
fn control_extent(body: &[u8]) -> Result<usize, usize> {
    let digits = body.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match body {
        // The oldest mouse report has three more bytes of any value.
        [b'M', _, _, _, ..] => Ok(4),
        [b'M', ..] => Err(body.len()),
        // The Linux console's F1 to F5.
        [b'[', ..] => extent_after(body, 1),
        // To the standard a `$` is not an end, but to rxvt it is.
        _ if (1..=2).contains(&digits) && body.get(digits) == Some(&b'$') => Ok(digits + 1),
        _ => extent_after(body, body.iter().take_while(|byte| (b' '..=b'?').contains(byte)).count()),
    }
}

fn extent_after(body: &[u8], parameters: usize) -> Result<usize, usize> {
    if matches!(body.get(parameters), Some(b'@'..=b'~')) { Ok(parameters + 1) } else { Err(parameters) }
}

/// A terminal's reply, which runs up to a terminator. Without one it was Alt with a key, and then typing.
fn string(body: &[u8], is_silent: bool) -> Option<Piece> {
    let length = body.iter().take(MAX_STRING).take_while(|&&byte| byte >= b' ').count();
    match body[length..] {
        [BELL, ..] => Some(Piece::Whole(2 + length + 1, None)),
        [ESC, b'\\', ..] => Some(Piece::Whole(2 + length + 2, None)),
        [] | [ESC] if !is_silent => Some(Piece::Unfinished),
        _ => None,
    }
}

#[cfg(test)]
mod tests;
