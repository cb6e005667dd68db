//! Looking inside a machine that is not running: its calls, variables and values.
//!
//! Frames are numbered from the innermost. Everything here costs what is asked for, not the size of the value.

use super::bytecode::Slot;
use super::format::{character, scalar_text};
use super::heap::Object;
use super::instruction::Scalar;
use super::machine::Machine;
use crate::ir::{Function, Type, TypeKind};
use crate::locale::{Locale, Msg};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Value {
    bits: u64,
    ty: Type,
    /// A reference that no longer leads anywhere.
    stale: bool,
}

/// A variable, by the place where its name is declared.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub name: Span,
    pub value: Value,
    pub is_parameter: bool,
}

impl Machine {
    /// The number of frames, the top level included.
    pub fn depth(&self) -> usize {
        self.thread.frames().len() + 1
    }

    /// The instruction that a frame is at, and its first register.
    pub(super) fn frame_position(&self, frame: usize) -> (u32, u32) {
        let frames = self.thread.frames();
        match frames.get(frames.len() - frame) {
            Some(caller) => (caller.resume - 1, caller.base),
            None => (self.thread.at(), self.thread.base()),
        }
    }

    fn function(&self, frame: usize) -> Option<&Function> {
        let body = self.bytecode.body_at(self.frame_position(frame).0);
        self.program.functions.get(body.checked_sub(1)?)
    }

    /// `None` for the top level.
    pub fn function_name(&self, frame: usize) -> Option<&str> {
        self.function(frame).map(|function| function.name.as_str())
    }

    /// The operation that a frame is carrying out.
    pub fn place(&self, frame: usize) -> Span {
        self.bytecode.spans[self.frame_position(frame).0 as usize]
    }

    /// The statement that the machine is about to run, if it is between two.
    pub fn next_statement(&self) -> Option<Span> {
        let marks = &self.bytecode.marks;
        marks.binary_search_by_key(&self.thread.at(), |mark| mark.at).ok().map(|index| marks[index].span)
    }

    /// The variables in scope in a frame, parameters first, without the globals.
    pub fn locals(&self, frame: usize) -> Vec<Binding> {
        self.bindings(frame, false)
    }

    /// The globals whose declarations have run.
    pub fn globals(&self) -> Vec<Binding> {
        self.bindings(self.depth() - 1, true)
    }

    fn bindings(&self, frame: usize, globals: bool) -> Vec<Binding> {
        let (at, base) = self.frame_position(frame);
        let body = &self.bytecode.bodies[self.bytecode.body_at(at)];
        let parameters = self.function(frame).map_or(&[][..], |function| &function.parameters);
        let bind = |slot: &Slot| {
            let variable = self.program.variable(slot.variable);
            let name = variable.name.filter(|_| variable.global_default.is_some() == globals)?;
            let mut bits = Some(self.thread.live_registers()[(base + slot.register.0) as usize]);
            if variable.by_reference || variable.referenced {
                bits = bits.and_then(|reference| self.heap.peek_referent(reference));
            }
            let value = Value { bits: bits.unwrap_or(0), ty: variable.ty, stale: bits.is_none() };
            Some(Binding { name, value, is_parameter: parameters.contains(&slot.variable) })
        };
        self.bytecode.slots[body.slots.clone()].iter().filter(|slot| slot.live.contains(&at)).filter_map(bind).collect()
    }

    pub fn type_of(&self, value: Value) -> String {
        self.program.type_name(value.ty)
    }

    /// The object whose parts a value shows, and its type. A pointer shows those of the container it leads to.
    fn opened(&self, value: Value) -> Option<(&Object, Type)> {
        let types = &self.program.types;
        let ty = types.pointee(value.ty).filter(|&pointee| types.is_container(pointee)).unwrap_or(value.ty);
        let has_parts = types.kind(ty) != TypeKind::Primitive && !value.stale;
        Some((has_parts.then(|| self.heap.alive(value.bits).ok())??, ty))
    }

    pub fn part_count(&self, value: Value) -> usize {
        match self.opened(value) {
            Some((object, ty)) if self.program.types.is_union(ty) => object.active_field().iter().count(),
            Some((object, _)) => object.len(),
            None => 0,
        }
    }

    /// An element, a field or what a pointer leads to, with its label.
    pub fn part(&self, value: Value, index: usize) -> Option<(String, Value)> {
        let types = &self.program.types;
        let (object, ty) = self.opened(value).filter(|_| index < self.part_count(value))?;
        let (label, ty) = match (types.kind(ty), types.record(ty)) {
            (TypeKind::Sequence(element, _), _) => (format!("[{index}]"), element),
            (TypeKind::Pointer(pointee), _) => ("→".to_owned(), pointee),
            (_, record) => {
                let record = record?;
                let field = &record.fields[if record.is_union { object.active_field()? as usize } else { index }];
                (field.name.clone(), field.ty)
            }
        };
        Some((label, Value { bits: object.get(index), ty, stale: false }))
    }

    /// A value on one line, cut off soon after `room` bytes.
    pub fn preview(&self, value: Value, room: usize, locale: Locale) -> String {
        let mut text = String::new();
        self.write_preview(&mut text, value, room, locale);
        text
    }

    fn write_preview(&self, out: &mut String, value: Value, room: usize, locale: Locale) {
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
            (None, Some((_, opened))) => self.write_parts(out, value, opened, room, locale),
        }
    }

    fn write_parts(&self, out: &mut String, value: Value, opened: Type, room: usize, locale: Locale) {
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
            self.write_preview(out, part, room, locale);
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
