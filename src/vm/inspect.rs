//! Looking inside a machine that is not running: its calls, variables and values.
//!
//! Frames are numbered from the innermost. Everything here costs what is asked for, not the size of the value.

use super::bytecode::Slot;
use super::heap::Object;
use super::machine::Machine;
use crate::ir::{Function, FunctionId, Type, TypeKind};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub(super) bits: u64,
    pub(super) ty: Type,
    /// A reference that no longer leads anywhere.
    pub(super) stale: bool,
}

/// A variable, by the place where its name is declared.
#[derive(Clone, Copy, Debug)]
pub struct NamedValue {
    pub name: Span,
    pub value: Value,
    pub is_parameter: bool,
    /// A parameter that is a copy of a container, even if the machine has spared itself making it.
    pub is_copy: bool,
    /// Its place, if it is passed by reference or is a parameter that was.
    pub(super) reference: Option<u64>,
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
    pub fn locals(&self, frame: usize) -> Vec<NamedValue> {
        self.named_values(frame, false)
    }

    /// The globals whose declarations have run.
    pub fn globals(&self) -> Vec<NamedValue> {
        self.named_values(self.depth() - 1, true)
    }

    fn named_values(&self, frame: usize, globals: bool) -> Vec<NamedValue> {
        let (at, base) = self.frame_position(frame);
        let function = FunctionId(self.bytecode.body_at(at).saturating_sub(1) as u32);
        let parameters = self.function(frame).map_or(&[][..], |function| &function.parameters);
        let read = |slot: &Slot| {
            let variable = self.program.variable(slot.variable);
            let name = variable.name.filter(|_| variable.global_default.is_some() == globals)?;
            let register = self.thread.live_registers()[(base + slot.register.0) as usize];
            let reference = (variable.by_reference || variable.referenced).then_some(register);
            let bits = reference.map_or(Some(register), |reference| self.heap.peek_referent(reference));
            let value = Value { bits: bits.unwrap_or(0), ty: variable.ty, stale: bits.is_none() };
            let position = parameters.iter().position(|&parameter| parameter == slot.variable);
            let is_copy = self.program.types.is_container(variable.ty)
                && position.is_some_and(|position| self.is_given_copy(function, position));
            Some(NamedValue { name, value, is_parameter: position.is_some(), is_copy, reference })
        };
        self.bytecode.slots_at(at).filter_map(read).collect()
    }

    pub fn type_of(&self, value: Value) -> String {
        self.program.type_name(value.ty)
    }

    /// The object whose parts a value shows, and its type. A pointer shows those of the container it leads to.
    pub(super) fn opened(&self, value: Value) -> Option<(&Object, Type)> {
        let types = &self.program.types;
        let ty = types.pointee(value.ty).filter(|&pointee| types.is_container(pointee)).unwrap_or(value.ty);
        let has_parts = types.kind(ty) != TypeKind::Primitive && !value.stale;
        if !has_parts {
            return None;
        }
        Some((self.heap.alive(value.bits).ok()?, ty))
    }

    pub fn part_count(&self, value: Value) -> usize {
        match self.opened(value) {
            Some((object, ty)) if self.program.types.is_union(ty) => usize::from(object.active_field().is_some()),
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
}
