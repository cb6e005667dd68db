//! Getting an expression's value into a register.

use super::Compiler;
use super::hoist::Invariant;
use super::place::Place;
use crate::ir::{Expr, ExprId, ExprKind, ExprList, Intrinsic, Traits, Type, deeper};
use crate::vm::instruction::Instruction::*;
use crate::vm::instruction::{Register, Target};
use crate::vm::library::Routine;

impl Compiler<'_> {
    /// The bits of a literal.
    pub(super) fn constant(&self, id: ExprId) -> Option<u64> {
        match self.expr(id).kind {
            ExprKind::Integer(value) => Some(value as u64),
            ExprKind::Float(value) => Some(value.to_bits()),
            ExprKind::Text(index) => Some(self.texts[index as usize]),
            _ => None,
        }
    }

    /// An integer literal that fits in an instruction, also when negated or increased by one.
    pub(super) fn immediate(&self, id: ExprId) -> Option<i32> {
        match self.expr(id).kind {
            ExprKind::Integer(value) if self.optimise && value.unsigned_abs() < i32::MAX as u64 => Some(value as i32),
            _ => None,
        }
    }

    /// A register that holds the value, and still will after `later` has been evaluated.
    pub(super) fn operand(&mut self, id: ExprId, later: Traits) -> Register {
        self.probed_register(id, later).unwrap_or_else(|| {
            let to = self.temporary();
            self.value_into(id, to);
            to
        })
    }

    /// Like `operand`, but may use the destination if no variable lives there. A chain then needs one register.
    pub(super) fn first_operand(&mut self, id: ExprId, later: Traits, to: Register) -> Register {
        if to.0 < self.frame.first_temporary {
            return self.operand(id, later);
        }
        self.probed_register(id, later).unwrap_or_else(|| {
            self.value_into(id, to);
            to
        })
    }

    fn probed_register(&mut self, id: ExprId, later: Traits) -> Option<Register> {
        let register = self.existing_register(id, later)?;
        self.probed(self.without_free_conversions(id), register, |_| {});
        Some(register)
    }

    /// A register that needs no evaluation: a loop's limit, a constant, or a variable that `later` cannot change.
    fn existing_register(&mut self, id: ExprId, later: Traits) -> Option<Register> {
        if let Some(&(_, register)) = self.frame.loop_limits.last().filter(|(limit, _)| *limit == id) {
            return Some(register);
        }
        let id = self.without_free_conversions(id);
        let expr = self.expr(id);
        if let Some(value) = self.constant(id) {
            return Some(self.invariant(Invariant::Constant(value), expr.span));
        }
        let ExprKind::Variable(variable) = expr.kind else { return None };
        let is_global = self.program.variable(variable).global_default.is_some();
        let is_fixed = !self.facts.is_reassigned(variable);
        if let Some(register) = self.register_of(id) {
            return (is_fixed || !(later.writes || later.calls && is_global)).then_some(register);
        }
        if !is_fixed || self.program.variable(variable).referenced {
            return None;
        }
        match self.variable_place(variable, expr.span) {
            Place::Global(global) => Some(self.invariant(Invariant::Global(global), expr.span)),
            _ => None,
        }
    }

    /// Evaluates several expressions in order, each into a register that the later ones leave alone.
    pub(super) fn operands(&mut self, ids: &[ExprId]) -> Vec<Register> {
        let mut later = vec![Traits::default(); ids.len()];
        for index in (1..ids.len()).rev() {
            later[index - 1] = later[index].merge(self.expr(ids[index]).traits);
        }
        ids.iter().zip(later).map(|(&id, later)| self.operand(id, later)).collect()
    }

    /// Evaluates an expression only for what it does.
    pub(super) fn effect(&mut self, id: ExprId) {
        let expr = self.expr(id);
        self.with_temporaries(|this| match expr.kind {
            ExprKind::Assign { target, value, .. } => this.assign(target, value, false, None),
            ExprKind::Then(first, second) => {
                this.effect(first);
                this.effect(second);
            }
            _ => {
                let unused = this.temporary();
                this.value_into(id, unused);
            }
        });
    }

    /// If a variable lives in `to`, it is written last, because the expression may read it.
    pub(super) fn value_into(&mut self, id: ExprId, to: Register) {
        deeper(|| self.with_temporaries(|this| this.probed(id, to, |this| this.evaluate(id, to))));
    }

    fn evaluate(&mut self, id: ExprId, to: Register) {
        let expr = self.expr(id);
        let span = expr.span;
        if self.fuse_nested_element(id, to)
            || self.fuse_test(id, to)
            || self.fuse_list_extension(id, to)
            || self.fuse_string_extension(id, to)
        {
            return;
        }
        match expr.kind {
            ExprKind::Invalid => unreachable!("the checker drops statements with errors"),
            ExprKind::Integer(_) | ExprKind::Float(_) | ExprKind::Text(_) => {
                self.emit(Load { to, value: self.constant(id).unwrap_or(0) }, span);
            }
            ExprKind::Pointee(pointer) if self.program.types.is_container(expr.ty) => {
                let pointer = self.operand(pointer, Traits::default());
                self.emit_library(Routine::RequireAlive, to, &[pointer], (expr.ty, expr.ty), span);
            }
            ExprKind::Variable(_) | ExprKind::Element { .. } | ExprKind::Field { .. } | ExprKind::Pointee(_) => {
                let place = self.place(id, Traits::default());
                self.load(place, to, span);
            }
            ExprKind::Previous => {
                self.load(self.frame.assignment_targets[self.frame.assignment_targets.len() - 1], to, span)
            }
            ExprKind::Activate { union, field, initial } => self.activate_into(union, field, initial, to, span),
            ExprKind::Reference(target) => self.reference_into(target, to, true),
            ExprKind::Assign { target, value, gives_old } => self.assign(target, value, gives_old, Some(to)),
            ExprKind::Negate(value) => self.negate_into(value, expr, to),
            ExprKind::Arithmetic(operator, left, right) => self.arithmetic_into(operator, (left, right), expr, to),
            ExprKind::Convert { value, exact } => self.convert_into(value, exact, expr, to),
            ExprKind::And(left, right) if self.observe => self.shortcut_into((left, right), false, to, span),
            ExprKind::Or(left, right) if self.observe => self.shortcut_into((left, right), true, to, span),
            ExprKind::Compare(..) | ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => {
                self.select(id, Self::branch_on_parts, |this, holds| this.emit(Load { to, value: holds.into() }, span));
            }
            ExprKind::Choose { condition, then, otherwise } => {
                self.select(condition, Self::branch, |this, holds| {
                    this.value_into(if holds { then } else { otherwise }, to)
                });
            }
            ExprKind::Then(first, second) => {
                self.effect(first);
                self.value_into(second, to);
            }
            ExprKind::Let { variable, value, body } => {
                let home = self.temporary();
                self.value_into(value, home);
                self.homes[variable.0 as usize] = home;
                self.value_into(body, to);
            }
            ExprKind::Construct(parts) => self.construct_into(parts, expr, to),
            ExprKind::Generate { length, item } => self.generate_into(length, item, expr, to),
            ExprKind::Defaults { .. } => unreachable!("it stands only among arguments"),
            ExprKind::Call(function, arguments) => self.call_into(function, arguments, to, span),
            ExprKind::Intrinsic(Intrinsic::RequireFinite, arguments) => {
                self.value_into(self.program.expressions[arguments][0], to);
                self.emit(RequireFinite { value: to }, span);
            }
            ExprKind::Intrinsic(intrinsic, arguments) => self.intrinsic_into(intrinsic, arguments, expr, to),
        }
    }

    /// Compiles `side` twice, for when the condition holds and for when it does not.
    fn select(
        &mut self,
        condition: ExprId,
        branch: fn(&mut Self, ExprId, bool, Target),
        side: impl Fn(&mut Self, bool),
    ) {
        let (otherwise, end) = (self.label(), self.label());
        branch(self, condition, false, otherwise);
        side(self, true);
        self.emit(Jump { target: end }, self.expr(condition).span);
        self.bind(otherwise);
        side(self, false);
        self.bind(end);
    }

    fn construct_into(&mut self, parts: ExprList, expr: &Expr, to: Register) {
        let parts = &self.program.expressions[parts];
        let is_record = self.program.types.record(expr.ty).is_some();
        // Not built in `to`, which the parts may still read.
        let (container, count) = (self.temporary(), parts.len() as u32);
        if is_record {
            self.emit(NewStruct { to: container, fields: count }, expr.span);
        } else {
            self.emit_library(Routine::NewSequence { capacity: count }, container, &[], (expr.ty, expr.ty), expr.span);
        }
        for (field, &part) in (0..).zip(parts) {
            // A new record's fields are zero already.
            if !is_record || self.constant(part) != Some(0) {
                self.with_temporaries(|this| {
                    let from = this.operand(part, Traits::default());
                    let store = if is_record {
                        SetField { record: container, field, from }
                    } else {
                        Push { list: container, from }
                    };
                    this.emit(store, expr.span);
                });
            }
        }
        self.emit_move(to, container, expr.span);
    }

    fn generate_into(&mut self, length: ExprId, item: ExprId, expr: &Expr, to: Register) {
        let ([sequence, count, index, from], span) = ([(); 4].map(|()| self.temporary()), expr.span);
        let (start, test) = (self.label(), self.label());
        self.value_into(length, count);
        // The index is also the null that each element holds until its turn.
        self.emit(Load { to: index, value: 0 }, span);
        self.emit_library(Routine::Intrinsic(Intrinsic::Fill), sequence, &[count, index], (Type::I32, expr.ty), span);
        self.emit(Jump { target: test }, span);
        self.bind(start);
        self.value_into(item, from);
        self.emit(SetWord { sequence, index, from, offset: 0, wraps: false, is_row: self.holds_rows(expr.ty) }, span);
        self.emit(AddK { to: index, a: index, k: 1 }, span);
        self.bind(test);
        self.emit(JumpLess { a: index, b: count, target: start }, span);
        self.emit_move(to, sequence, span);
    }

    /// How many fields a struct has, if none of them is a container.
    fn flat_struct_fields(&self, ty: Type) -> Option<u32> {
        let (types, record) = (&self.program.types, self.program.types.record(ty)?);
        (!record.is_union && !record.fields.iter().any(|field| types.is_container(field.ty)))
            .then_some(record.fields.len() as u32)
    }

    fn intrinsic_into(&mut self, intrinsic: Intrinsic, arguments: ExprList, expr: &Expr, to: Register) {
        let arguments = &self.program.expressions[arguments];
        let subject = arguments.first().map_or(expr.ty, |&first| self.expr(first).ty);
        let registers = self.operands(arguments);
        let instruction = match (intrinsic, registers.as_slice()) {
            (Intrinsic::Length, &[text]) if subject.is_scalar() => TextLength { to, text },
            (Intrinsic::Length, &[sequence]) => Length { to, sequence },
            (Intrinsic::CharacterAt, &[text, index]) => CharacterAt { to, text, index },
            (Intrinsic::Push, &[list, from]) => Push { list, from },
            (Intrinsic::ReadLine, &[prompt]) => ReadLine { to, prompt },
            (Intrinsic::Pop, &[list, index]) => Pop { to, list, index },
            (Intrinsic::Zero, _) if let Some(fields) = self.flat_struct_fields(subject) => NewStruct { to, fields },
            // A pointer to a container is the container.
            (Intrinsic::Allocate, &[from]) if self.program.types.is_container(subject) => Move { to, from },
            _ => {
                let routine =
                    if intrinsic == Intrinsic::Allocate { Routine::NewCell } else { Routine::Intrinsic(intrinsic) };
                return self.emit_library(routine, to, &registers, (subject, expr.ty), expr.span);
            }
        };
        self.emit(instruction, expr.span);
    }
}
