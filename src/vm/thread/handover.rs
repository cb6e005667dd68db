//! Lending the stack to native code, and catching up with what it has done.

use super::Thread;
use crate::vm::instruction::Instruction;

impl Thread {
    /// How many more calls fit before the stack has to grow, and how many registers up the last may start.
    pub fn room(&self) -> (usize, usize) {
        (self.frame_room - self.frames.len(), self.registers.len() - self.largest_frame - self.base as usize)
    }

    /// The first register.
    pub fn stack(&mut self) -> *mut u64 {
        self.registers.as_mut_ptr()
    }

    /// Makes the calls at all of these places but the last, and goes to that. Their registers are in place already.
    pub fn follow(&mut self, places: impl Iterator<Item = u32>) {
        let mut places = places.peekable();
        while let Some(at) = places.next() {
            // Any function's code fits any function's frame, but the top level's has a size of its own.
            assert!((at as usize) < self.code.len() && (at < self.first_function) == self.frames.is_empty());
            self.at = at;
            if places.peek().is_some() {
                let mut cursor = self.cursor();
                let Instruction::Call { entry, arguments, to } = *cursor.fetch() else { panic!("no call at {at}") };
                assert!(cursor.call(entry, arguments, to), "native code keeps within its room");
            }
        }
    }

    pub fn finish_call(&mut self, result: u64) {
        assert!(self.cursor().finish_call(result), "the top level does not return natively");
    }
}
