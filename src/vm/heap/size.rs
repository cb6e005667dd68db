//! Checking the lengths of the arrays inside a value.
//!
//! Rows never change their length. So once those at some depth are found to have one length, a bit of the outer array's `tag`
//! says so, and passing a matrix to a function that states its sizes looks at one row only.

use super::Heap;
use crate::ir::{Type, TypeKind, Types};
use crate::vm::{Fault, fault};

impl Heap {
    /// Requires a length of every sequence that is `depth` elements or pointers down.
    pub fn require_length(
        &mut self,
        value: u64,
        ty: Type,
        depth: u32,
        wanted: i64,
        types: &Types,
    ) -> Result<(), Fault> {
        match types.kind(ty) {
            // A null or freed pointer is an error only when it is followed.
            TypeKind::Pointer(_) if self.live_length(value).is_none() => Ok(()),
            TypeKind::Pointer(pointee) => {
                let target = if types.is_container(pointee) { value } else { self.object(value).get(0) };
                self.require_length(target, pointee, depth - 1, wanted, types)
            }
            TypeKind::Sequence(element, _) if depth > 0 => {
                let (length, even_bit) = (self.alive(value)?.len(), 1_u32.checked_shl(depth).unwrap_or(0));
                let first = self.first_length(value, ty, depth, types);
                if self.object(value).tag & even_bit != 0 && first == Some(wanted) {
                    return Ok(());
                }
                for index in 0..length {
                    self.require_length(self.object(value).get(index), element, depth - 1, wanted, types)?;
                }
                self.object_mut(value).tag |= if first.is_some() { even_bit } else { 0 };
                Ok(())
            }
            _ => match self.alive(value)?.len() {
                found if found as i64 == wanted => Ok(()),
                found => Err(fault!(LengthMismatch, wanted = wanted, found = found)),
            },
        }
    }

    /// The length of the first sequence at a depth. `None` if there is none, or the way leads through a pointer.
    fn first_length(&self, mut value: u64, mut ty: Type, depth: u32, types: &Types) -> Option<i64> {
        for _ in 0..depth {
            (ty, value) = (types.element(ty)?, *self.object(value).words().first()?);
        }
        Some(self.object(value).len() as i64)
    }
}
