//! Copies of a heap from different moments of one run: what one costs, and how two differ.

use super::edited::EditedText;
use super::{Heap, OBJECT_BYTES, Object, slot};

/// Which of two NaNs a sum gives depends on the order that a compiler put them in, and no program can tell.
pub fn without_nan_sign(bits: u64) -> u64 {
    if bits == (-f64::NAN.abs()).to_bits() { f64::NAN.abs().to_bits() } else { bits }
}

impl Heap {
    /// What a copy takes, with the constants and the buffers that vacant slots keep.
    pub fn copy_bytes(&self) -> usize {
        let objects: usize = self.objects.iter().map(|object| OBJECT_BYTES + object.allocated_bytes()).sum();
        objects + size_of_val(&self.vacant[..]) + self.edited.values().map(EditedText::allocated_bytes).sum::<usize>()
    }

    pub fn is_twin_of(&self, other: &Heap) -> bool {
        let are_alike = |(own, theirs): (&Object, &Object)| own.layout == theirs.layout && own.has_contents_of(theirs);
        (self.used, self.objects.len()) == (other.used, other.objects.len())
            && self.objects.iter().zip(&other.objects).all(are_alike)
    }

    /// The object that a value names in `later`, if this heap has made it already.
    pub fn earlier_self(&self, later: &Heap, value: u64) -> Option<&Object> {
        let (object, wanted) = (self.objects.get(slot(value))?, later.object(value));
        (object.generation == wanted.generation && object.layout == wanted.layout).then_some(object)
    }
}

impl Object {
    pub fn has_contents_of(&self, other: &Object) -> bool {
        let has_same_words = self.words[..] == other.words[..]
            || self.words.iter().copied().map(without_nan_sign).eq(other.words.iter().copied().map(without_nan_sign));
        has_same_words && self.bytes[..] == other.bytes[..] && self.has_variant_of(other)
    }

    /// False only for unions that hold different fields.
    pub fn has_variant_of(&self, other: &Object) -> bool {
        self.layout != super::Layout::Union || self.tag == other.tag
    }
}
