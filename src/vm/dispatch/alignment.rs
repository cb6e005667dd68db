//! Pins the inner loop's place within a cache line.
//!
//! A function may start at any multiple of 16 bytes, so any change to the program, however unrelated, moves the loop.
//! Where its jumps then fall changes the machine's speed more than most optimisations do (see `docs/performance.md`).
#![allow(unsafe_code)]

/// Bytes past the start of a cache line. After a change to the loop, time 0, 16, 32 and 48 and keep the best.
#[cfg(target_arch = "x86_64")]
const OFFSET: usize = 0;

/// Runs once for each entry to the loop, not once for each instruction.
#[inline(always)]
pub fn pin() {
    // SAFETY: it only jumps over its own padding.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::asm!("jmp 2f", ".p2align 6", ".skip {}, 0x90", "2:", const OFFSET, options(nomem, nostack, preserves_flags));
    }
}
