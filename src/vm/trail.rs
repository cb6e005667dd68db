//! A value that is being followed back in time: where it is kept, and whether an earlier machine has it yet.
//!
//! A run is deterministic, so its objects have the same slots in every replay. An element or a field is therefore
//! followed as a place in the heap, whichever names it was changed through.

use rustc_hash::FxHashSet;

use super::bytecode::Slot;
use super::inspect::Value;
use super::machine::Machine;
use crate::ir::TypeKind;

enum Home {
    /// `height` counts frames from the top level, which is 1.
    Register {
        height: usize,
        slot: Slot,
    },
    /// What a parameter passed by reference leads to.
    Referent(u64),
    Part {
        owner: u64,
        index: usize,
    },
}

pub struct Trail {
    present: Box<Machine>,
    home: Home,
    bits: Option<u64>,
    /// Every object that the value shows, however deep.
    objects: Vec<u64>,
}

impl Trail {
    /// For the variable whose name is declared at offset `name`, in the frame at `height`, or for the part of it that
    /// `labels` lead to. Gives the machine back if there is no such thing.
    pub fn new(present: Box<Machine>, height: usize, name: u32, labels: &[String]) -> Result<Trail, Box<Machine>> {
        let Some((home, value, cell)) = present.find_home(height, name, labels) else { return Err(present) };
        let mut objects = present.objects_of(value);
        objects.extend(cell);
        let mut trail = Trail { present, home, bits: None, objects };
        trail.bits = trail.bits_in(&trail.present);
        Ok(trail)
    }

    /// About how many words [`Trail::is_settled_in`] compares.
    pub fn size(&self) -> usize {
        self.objects.iter().map(|&object| 8 + self.present.heap.object(object).len()).sum()
    }

    /// Whether the value is already there, and already as it is now.
    pub fn is_settled_in(&self, earlier: &Machine) -> bool {
        let heap = &self.present.heap;
        let is_same = |&object: &u64| {
            earlier.heap.earlier_self(heap, object).is_some_and(|before| before.has_contents_of(heap.object(object)))
        };
        self.bits_in(earlier) == self.bits && self.objects.iter().all(is_same)
    }

    fn bits_in(&self, machine: &Machine) -> Option<u64> {
        let earlier_self = |value: u64| machine.heap.earlier_self(&self.present.heap, value);
        match self.home {
            Home::Register { height, ref slot } => machine.register_of(height, slot),
            Home::Referent(reference) => earlier_self(reference).and_then(|_| machine.heap.peek_referent(reference)),
            Home::Part { owner, index } => earlier_self(owner)
                .filter(|object| index < object.len() && object.has_variant_of(self.present.heap.object(owner)))
                .map(|object| object.get(index)),
        }
    }
}

impl Machine {
    /// `None` unless the variable is in scope in that frame.
    fn register_of(&self, height: usize, slot: &Slot) -> Option<u64> {
        let (at, base) = self.frame_position(self.depth().checked_sub(height)?);
        slot.live.contains(&at).then(|| self.thread.live_registers()[(base + slot.register.0) as usize])
    }

    /// Also gives the value, and the cell that holds it if it is a variable that lives in the heap.
    fn find_home(&self, height: usize, name: u32, labels: &[String]) -> Option<(Home, Value, Option<u64>)> {
        let frame = self.depth().checked_sub(height)?;
        let mut named = self.locals(frame).into_iter().chain(self.globals());
        let mut value = named.find(|named| named.name.start == name)?.value;
        let mut part = None;
        for label in labels {
            let numbered = label.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')?.parse().ok());
            let has_label = |&index: &usize| self.part(value, index).is_some_and(|part| part.0 == *label);
            let index = numbered.or_else(|| (0..self.part_count(value)).find(has_label))?;
            part = Some(Home::Part { owner: value.bits, index });
            value = self.part(value, index)?.1;
        }
        if let Some(part) = part {
            return Some((part, value, None));
        }
        let is_named = |slot: &&Slot| self.program.variable(slot.variable).name.is_some_and(|own| own.start == name);
        let mut slots = self.bytecode.slots.iter().filter(is_named);
        let (slot, bits) = slots.find_map(|slot| Some((slot.clone(), self.register_of(height, slot)?)))?;
        let variable = self.program.variable(slot.variable);
        Some(if variable.by_reference {
            (Home::Referent(bits), value, None)
        } else {
            (Home::Register { height, slot }, value, variable.referenced.then_some(bits))
        })
    }

    fn objects_of(&self, value: Value) -> Vec<u64> {
        let types = &self.program.types;
        let (mut objects, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![value]);
        while let Some(value) = pending.pop() {
            // A freed object counts too, since being freed is its last change.
            if types.kind(value.ty) == TypeKind::Primitive || value.stale || !seen.insert(value.bits) {
                continue;
            }
            objects.push(value.bits);
            let element = self.opened(value).and_then(|(_, ty)| types.element(ty));
            if element.is_none_or(|element| types.kind(element) != TypeKind::Primitive) {
                pending.extend((0..).map_while(|index| self.part(value, index)).map(|(_, part)| part));
            }
        }
        objects
    }
}
