//! Reading and writing variables, elements, fields and what pointers lead to.

use super::Compiler;
use super::hoist::Invariant;
use crate::ir::{ExprId, ExprKind, Traits, Type, VariableId};
use crate::source::Span;
use crate::vm::heap::Layout;
use crate::vm::instruction::Instruction::*;
use crate::vm::instruction::{Global, Register};
use crate::vm::library::Routine;

/// A place whose parts have been evaluated.
#[derive(Clone, Copy)]
pub enum Place {
    Register(Register),
    Global(Global),
    Referent(Register),
    Element { sequence: Register, index: Register, offset: i8, wraps: bool, ty: Type },
    Field { record: Register, field: u32, ty: Type },
}

impl Compiler<'_> {
    /// Whether the variable's register holds a reference to its value.
    fn is_indirect(&self, id: VariableId) -> bool {
        let variable = self.program.variable(id);
        variable.by_reference || variable.referenced
    }

    fn is_in_frame(&self, id: VariableId) -> bool {
        self.frame.is_top_level || self.program.variable(id).global_default.is_none()
    }

    /// The register of this frame that an expression is just a name for, if there is one.
    pub(super) fn register_of(&self, id: ExprId) -> Option<Register> {
        match self.expr(id).kind {
            ExprKind::Variable(variable) if self.is_in_frame(variable) && !self.is_indirect(variable) => {
                Some(self.home(variable))
            }
            _ => None,
        }
    }

    pub(super) fn variable_place(&mut self, id: VariableId, span: Span) -> Place {
        let global = Global(self.home(id).0);
        match (self.is_in_frame(id), self.is_indirect(id)) {
            (true, false) => Place::Register(self.home(id)),
            (true, true) => Place::Referent(self.home(id)),
            (false, false) => Place::Global(global),
            (false, true) => Place::Referent(self.invariant(Invariant::Global(global), span)),
        }
    }

    /// `later` is what is evaluated between this and the use of the place.
    pub(super) fn place(&mut self, id: ExprId, later: Traits) -> Place {
        let expr = self.expr(id);
        match expr.kind {
            ExprKind::Variable(variable) => self.variable_place(variable, expr.span),
            ExprKind::Element { sequence, index, wraps } => {
                let ty = self.expr(sequence).ty;
                let sequence = self.container(sequence, later.merge(self.expr(index).traits));
                let (index, offset) = self.split_index(index);
                Place::Element { sequence, index: self.operand(index, later), offset, wraps, ty }
            }
            ExprKind::Field { record, field } => {
                Place::Field { record: self.container(record, later), field, ty: self.expr(record).ty }
            }
            ExprKind::Pointee(pointer) => Place::Referent(self.unprobed_operand(pointer, later)),
            _ => unreachable!("the checker assigns only to places"),
        }
    }

    /// Reaching into a container notices a null or freed one anyway, so a pointer to it needs no check first.
    fn container(&mut self, id: ExprId, later: Traits) -> Register {
        match self.expr(id).kind {
            ExprKind::Pointee(pointer) => self.unprobed_operand(pointer, later),
            _ => self.unprobed_operand(id, later),
        }
    }

    pub(super) fn holds_bytes(&self, sequence: Type) -> bool {
        self.program.types.element(sequence).map(Layout::of_elements) == Some(Layout::Bytes)
    }

    pub(super) fn holds_rows(&self, sequence: Type) -> bool {
        let types = &self.program.types;
        types.element(sequence).and_then(|element| types.element(element)).is_some()
    }

    pub(super) fn load(&mut self, place: Place, to: Register, span: Span) {
        let instruction = match place {
            Place::Register(from) => return self.emit_move(to, from, span),
            Place::Global(global) => GetGlobal { to, global },
            Place::Referent(reference) => GetReferent { to, reference },
            Place::Element { sequence, index, offset, wraps, ty } if self.holds_bytes(ty) => {
                GetByte { to, sequence, index, offset, wraps }
            }
            Place::Element { sequence, index, offset, wraps, ty } => {
                GetWord { to, sequence, index, offset, wraps, is_row: self.holds_rows(ty) }
            }
            Place::Field { record, field, ty } if self.program.types.is_union(ty) => {
                return self.emit_library(Routine::GetVariant(field), to, &[record], (ty, ty), span);
            }
            Place::Field { record, field, .. } => GetField { to, record, field },
        };
        self.emit(instruction, span);
    }

    pub(super) fn store(&mut self, place: Place, from: Register, span: Span) {
        let instruction = match place {
            Place::Register(to) => return self.emit_move(to, from, span),
            Place::Global(global) => SetGlobal { global, from },
            Place::Referent(reference) => SetReferent { reference, from },
            Place::Element { sequence, index, offset, wraps, ty } if self.holds_bytes(ty) => {
                SetByte { sequence, index, from, offset, wraps }
            }
            Place::Element { sequence, index, offset, ty, .. } if self.program.is_string(ty) => {
                SetCharacter { sequence, index, from, offset }
            }
            Place::Element { sequence, index, offset, wraps, ty } => {
                SetWord { sequence, index, from, offset, wraps, is_row: self.holds_rows(ty) }
            }
            Place::Field { record, field, ty } if self.program.types.is_union(ty) => {
                let unused = self.temporary();
                return self.emit_library(Routine::SetVariant(field), unused, &[record, from], (ty, ty), span);
            }
            Place::Field { record, field, .. } => SetField { record, field, from },
        };
        self.emit(instruction, span);
    }

    /// Evaluates and stores a value, and gives a register that holds it.
    pub(super) fn store_value(&mut self, place: Place, value: ExprId, span: Span) -> Register {
        if let Place::Register(to) = place {
            self.value_into(value, to);
            return to;
        }
        let from = self.operand(value, Traits::default());
        self.store(place, from, span);
        from
    }

    /// `to` takes the assignment's own value, if that is wanted.
    pub(super) fn assign(&mut self, target: ExprId, value: ExprId, gives_old: bool, to: Option<Register>) {
        let span = self.expr(target).span;
        let place = self.place(target, self.expr(value).traits);
        let old = (gives_old && to.is_some()).then(|| self.temporary());
        if let Some(old) = old {
            self.load(place, old, span);
        }
        self.frame.assignment_targets.push(place);
        self.surroundings.targets.push(span);
        let stored = self.store_value(place, value, span);
        self.surroundings.targets.pop();
        self.frame.assignment_targets.pop();
        if let Some(to) = to {
            self.emit_move(to, old.unwrap_or(stored), span);
        }
    }

    /// With `may_go_stale`, a reference into a list takes an object, to notice when the list shrinks.
    pub(super) fn reference_into(&mut self, target: ExprId, to: Register, may_go_stale: bool) {
        let span = self.expr(target).span;
        match self.place(target, Traits::default()) {
            Place::Referent(reference) => self.emit_move(to, reference, span),
            Place::Element { sequence, index: base, offset, wraps, ty } => {
                let index = if offset == 0 { base } else { self.temporary() };
                if offset != 0 {
                    self.emit(AddK { to: index, a: base, k: offset.into() }, span);
                }
                let is_list = may_go_stale && self.program.types.is_growable(ty);
                self.emit(ElementReference { to, sequence, index, wraps, is_list }, span);
            }
            place @ Place::Field { record, field, ty } => {
                if self.program.types.is_union(ty) {
                    // Reading the field is what requires it to be the active one.
                    let unused = self.temporary();
                    self.load(place, unused, span);
                }
                self.emit(FieldReference { to, record, field }, span);
            }
            Place::Register(_) | Place::Global(_) => unreachable!("a referenced variable lives in the heap"),
        }
    }

    pub(super) fn activate_into(&mut self, union: ExprId, field: u32, initial: ExprId, to: Register, span: Span) {
        let (ty, ready) = (self.expr(union).ty, self.label());
        let record = self.operand(union, self.expr(initial).traits);
        let (place, is_active) = (Place::Field { record, field, ty }, self.temporary());
        self.emit_library(Routine::IsActive(field), is_active, &[record], (ty, Type::BOOL), span);
        self.emit(JumpNotEqualK { a: is_active, k: 0, target: ready }, span);
        self.store_value(place, initial, span);
        self.bind(ready);
        self.load(place, to, span);
    }
}
