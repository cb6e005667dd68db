//! Where native code finds the parts of an object.

use std::mem::offset_of;

use super::buffer::Buffer;
use super::{Heap, Object};

pub const SIZE_SHIFT: u32 = size_of::<Object>().ilog2();
const _: () = assert!(size_of::<Object>().is_power_of_two());

pub const TAG: i32 = offset_of!(Object, tag) as i32;
pub const LAYOUT: i32 = offset_of!(Object, layout) as i32;
pub const FROZEN: i32 = offset_of!(Object, frozen) as i32;
pub const HELD: i32 = offset_of!(Object, held) as i32;
pub const WORDS: Items = Items::of::<u64>(offset_of!(Object, words));
pub const BYTES: Items = Items::of::<u8>(offset_of!(Object, bytes));

/// One of an object's two buffers.
#[derive(Clone, Copy)]
pub struct Items {
    pub first: i32,
    pub length: i32,
    /// Of 32 bits.
    pub capacity: i32,
    pub size_shift: u32,
}

impl Items {
    const fn of<T: Copy>(buffer: usize) -> Items {
        let [first, length, capacity] = Buffer::<T>::OFFSETS;
        Items {
            first: (buffer + first) as i32,
            length: (buffer + length) as i32,
            capacity: (buffer + capacity) as i32,
            size_shift: size_of::<T>().ilog2(),
        }
    }
}

impl Heap {
    /// The first object, and how many there are. Any allocation may move them.
    #[inline(always)]
    pub fn table(&mut self) -> (*mut Object, usize) {
        (self.objects.as_mut_ptr(), self.objects.len())
    }
}
