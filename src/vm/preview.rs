//! A value as the debugger shows it.

use super::format::{character, scalar_text};
use super::inspect::Value;
use super::instruction::Scalar;
use super::machine::Machine;
use crate::ir::{Type, TypeKind};
use crate::locale::{Locale, Msg};

impl Machine {
    /// A value on one line, cut off soon after `room` bytes.
    pub fn preview(&self, value: Value, room: usize, locale: Locale) -> String {
        let mut text = String::new();
        self.write_preview(&mut text, value, room, &mut Vec::new(), locale);
        text
    }

    /// `around` holds the containers that it is being written inside of.
    fn write_preview(&self, out: &mut String, value: Value, room: usize, around: &mut Vec<u64>, locale: Locale) {
        let Value { bits, ty, stale } = value;
        let notation = self.program.notation;
        match (Scalar::of(ty), self.opened(value)) {
            _ if stale => out.push_str(Msg::ValueStale.get(locale)),
            (Some(Scalar::Text), _) => quote(out, '"', self.heap.text_start(bits, room + 2).chars(), room),
            (Some(Scalar::Character), _) => quote(out, '\'', [character(bits)].into_iter(), room),
            (Some(scalar), _) => out.push_str(&scalar_text(bits, scalar, notation)),
            (None, None) if bits == 0 => out.push_str("null"),
            (None, None) => out.push_str(Msg::ValueFreed.get(locale)),
            (None, Some((object, ty))) if self.program.is_string(ty) => {
                quote(out, '"', object.words().iter().map(|&word| character(word)), room);
            }
            (None, Some(_)) if around.contains(&bits) => out.push('↺'),
            (None, Some((_, opened))) => {
                around.push(bits);
                self.write_parts(out, (value, opened), room, around, locale);
                around.pop();
            }
        }
    }

    fn write_parts(
        &self,
        out: &mut String,
        (value, opened): (Value, Type),
        room: usize,
        around: &mut Vec<u64>,
        locale: Locale,
    ) {
        let types = &self.program.types;
        let (open, close) = match types.kind(opened) {
            TypeKind::Sequence(..) => ("[", "]"),
            TypeKind::Record(_) => ("{", "}"),
            _ => ("", ""),
        };
        out.push_str(if types.pointee(value.ty).is_some() { "→ " } else { "" });
        out.push_str(open);
        for (index, (label, part)) in (0..).map_while(|index| self.part(value, index)).enumerate() {
            out.push_str(if index > 0 { ", " } else { "" });
            if out.len() >= room {
                out.push('…');
                break;
            }
            if open == "{" {
                out.push_str(&format!("{label}: "));
            }
            self.write_preview(out, part, room, around, locale);
        }
        out.push_str(close);
    }
}

fn quote(out: &mut String, mark: char, characters: impl Iterator<Item = char>, room: usize) {
    out.push(mark);
    for (count, character) in characters.enumerate() {
        match character {
            _ if count > room => {
                out.push('…');
                break;
            }
            '\0' | '\n' | '\r' | '\t' | '\\' => out.extend(character.escape_debug()),
            _ if character == mark => out.extend(['\\', mark]),
            _ => out.push(character),
        }
    }
    out.push(mark);
}
