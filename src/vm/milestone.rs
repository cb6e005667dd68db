//! What a traced machine tells at its pauses, and noticing that a value has changed.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::bytecode::Finding;
use super::inspect::Value;
use super::instruction::Scalar;
use super::machine::Machine;
use crate::source::Span;

/// A fingerprint covers a value's length, and this many of its parts or bytes.
const FINGERPRINTED: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub enum Milestone {
    /// It is about to run.
    Statement(Span),
    /// A simple statement, or the step of a `for`, has run, and its variables are still in scope.
    Done(Span),
    Condition(Span, bool),
    Returning(Value),
}

impl Machine {
    /// `None` at a pause for any other part of an expression.
    pub fn milestone(&self) -> Option<Milestone> {
        let probe = self.bytecode.probe_at(self.thread.at());
        match probe.map(|probe| (probe.finding, probe.span)) {
            Some((Finding::Done, span)) => Some(Milestone::Done(span)),
            Some((Finding::Condition(register), span)) => {
                Some(Milestone::Condition(span, self.thread.get(register) != 0))
            }
            Some((Finding::Returning(register, ty), _)) => {
                Some(Milestone::Returning(Value { bits: self.thread.get(register), ty, stale: false }))
            }
            _ => self.next_statement().map(Milestone::Statement),
        }
    }

    /// A number that changes when a value does, at a cost that does not grow with the value.
    pub fn fingerprint(&self, value: Value) -> u64 {
        let (mut hasher, mut room, mut pending) = (DefaultHasher::new(), FINGERPRINTED, vec![value]);
        // A cycle of pointers is followed once.
        let mut visited = rustc_hash::FxHashSet::default();
        while let Some(value) = pending.pop() {
            value.stale.hash(&mut hasher);
            match (Scalar::of(value.ty), self.opened(value)) {
                (Some(Scalar::Text), _) if !value.stale => {
                    let start = self.heap.text_start(value.bits, room.max(100));
                    (self.heap.text_length(value.bits), &start).hash(&mut hasher);
                    room = room.saturating_sub(start.len());
                }
                (_, Some((object, ty))) if visited.insert(value.bits) => {
                    let count = self.part_count(value);
                    (count, self.program.types.is_union(ty).then(|| object.active_field())).hash(&mut hasher);
                    let covered = 0..count.min(room);
                    room -= covered.len();
                    match self.program.types.element(ty).and_then(Scalar::of) {
                        Some(Scalar::Text) | None => {
                            pending.extend(covered.rev().filter_map(|index| Some(self.part(value, index)?.1)));
                        }
                        Some(_) => covered.for_each(|index| hasher.write_u64(object.get(index))),
                    }
                }
                _ => value.bits.hash(&mut hasher),
            }
        }
        hasher.finish()
    }
}
