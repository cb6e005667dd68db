//! The registers, the call stack and the instruction pointer: accessed without bounds checks.
//!
//! Bounds checks on registers and on fetching cost much of the loop's time (see `docs/performance.md`), so
//! they are made once instead. The invariant, which debug builds also assert at every access:
//!
//! 1. The code passed [`verify`]: every register operand is inside its function's frame, every global inside the
//!    first frame, every jump inside its function, every call to a function's start, and no function runs off its end.
//! 2. The whole frame of the running function, and of each suspended one, is inside `registers`. It holds at the
//!    start, [`Cursor::call`] checks it for each new frame, and `registers` never shrinks.
//! 3. A [`Cursor`] is given only operands of the instruction it has just fetched, or of its library call. Only
//!    `dispatch` and `handover` use one.
#![allow(unsafe_code)]

#[cfg(native)]
mod handover;

use std::marker::PhantomData;
use std::sync::Arc;

use super::bytecode::{Body, LibraryCall};
use super::copy_with_room;
use super::instruction::{Counter, Entry, Global, Instruction, Register, Target};
use super::verify::verify;

const FIRST_STACK_SIZE: usize = 1 << 10;

/// A call that has not yet returned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The caller's next instruction, its first register, and where it wants the result.
    pub resume: u32,
    pub base: u32,
    to: Register,
}

#[derive(Debug)]
pub struct Thread {
    code: Arc<[Instruction]>,
    registers: Vec<u64>,
    frames: Vec<Frame>,
    at: u32,
    base: u32,
    first_frame: usize,
    /// Where the top level's code ends.
    #[cfg(native)]
    first_function: u32,
    /// The size of the largest function's frame, which is the room every call asks for.
    largest_frame: usize,
    /// Calls nest freely up to this depth; then the stack has to grow.
    frame_room: usize,
}

impl Clone for Thread {
    fn clone(&self) -> Thread {
        let (registers, frames) = (self.registers.clone(), copy_with_room(&self.frames));
        Thread { code: Arc::clone(&self.code), registers, frames, ..*self }
    }
}

impl Thread {
    pub fn new(mut code: Vec<Instruction>, bodies: &[Body], library_calls: &[LibraryCall]) -> Thread {
        verify(&mut code, bodies, library_calls);
        let first_frame = bodies[0].frame_size as usize;
        let largest_frame = bodies[1..].iter().map(|body| body.frame_size as usize).max().unwrap_or(0);
        Thread {
            code: code.into(),
            registers: vec![0; first_frame + largest_frame + FIRST_STACK_SIZE],
            frames: Vec::new(),
            at: 0,
            base: 0,
            first_frame,
            #[cfg(native)]
            first_function: bodies[0].code.end,
            largest_frame,
            frame_room: 0,
        }
    }

    /// The index of the instruction that runs next.
    pub fn at(&self) -> u32 {
        self.at
    }

    /// Goes back to the first instruction of the top level, with the registers as they are.
    pub fn restart(&mut self) {
        self.frames.clear();
        (self.at, self.base) = (0, 0);
    }

    pub fn base(&self) -> u32 {
        self.base
    }

    pub fn code(&self) -> &[Instruction] {
        &self.code
    }

    pub fn code_length(&self) -> usize {
        self.code.len()
    }

    pub fn instruction(&self) -> Instruction {
        self.code[self.at as usize]
    }

    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// The registers of every frame in use.
    pub fn live_registers(&self) -> &[u64] {
        let size = if self.frames.is_empty() { self.first_frame } else { self.largest_frame };
        &self.registers[..self.base as usize + size]
    }

    pub fn get(&self, register: Register) -> u64 {
        self.registers[self.base as usize + register.0 as usize]
    }

    pub fn set(&mut self, register: Register, value: u64) {
        self.registers[self.base as usize + register.0 as usize] = value;
    }

    /// Moves past an instruction that was carried out without a cursor.
    pub fn advance(&mut self) {
        assert!(self.instruction().continues());
        self.at += 1;
    }

    pub fn bytes(&self) -> usize {
        self.registers.len() * size_of::<u64>() + self.frame_room * size_of::<Frame>()
    }

    /// Makes room for a call, taking at most `spare` more bytes. Says whether it could.
    pub fn grow(&mut self, arguments: Register, max_depth: usize, spare: usize) -> bool {
        let needed = self.base as usize + arguments.0 as usize + self.largest_frame;
        let size = if needed > self.registers.len() { needed + needed / 2 } else { self.registers.len() };
        let frame_room = self.frame_room.max((self.frames.len() * 2 + 64).min(max_depth));
        let bytes = size * size_of::<u64>() + frame_room * size_of::<Frame>();
        let fits = bytes - self.bytes() <= spare
            && u32::try_from(size).is_ok()
            && self.registers.try_reserve_exact(size - self.registers.len()).is_ok()
            && self.frames.try_reserve_exact(frame_room - self.frames.len()).is_ok();
        if fits {
            self.registers.resize(size, 0);
            self.frame_room = frame_room;
        }
        fits
    }

    #[inline(always)]
    pub fn cursor(&mut self) -> Cursor<'_> {
        let code = self.code.as_ptr();
        let stack = self.registers.as_mut_ptr();
        Cursor {
            code,
            next: code.wrapping_add(self.at as usize),
            stack,
            window: stack.wrapping_add(self.base as usize),
            thread: self,
            borrows_code: PhantomData,
        }
    }
}

/// The thread's position as raw pointers, which stay in the processor's registers while the loop runs.
pub struct Cursor<'a> {
    code: *const Instruction,
    next: *const Instruction,
    stack: *mut u64,
    window: *mut u64,
    thread: &'a mut Thread,
    borrows_code: PhantomData<&'a Instruction>,
}

impl Drop for Cursor<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.thread.at = self.at() as u32;
        self.thread.base = self.base() as u32;
    }
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn at(&self) -> usize {
        (self.next.addr() - self.code.addr()) / size_of::<Instruction>()
    }

    #[inline(always)]
    fn base(&self) -> usize {
        (self.window.addr() - self.stack.addr()) / size_of::<u64>()
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.thread.frames.len()
    }

    #[inline(always)]
    pub fn fetch(&mut self) -> &'a Instruction {
        debug_assert!(self.at() < self.thread.code.len());
        // SAFETY: `next` is a body's start, a verified target, or follows an instruction that continues (1).
        let instruction = unsafe { &*self.next };
        self.next = self.next.wrapping_add(1);
        instruction
    }

    /// Steps back onto the instruction just fetched, and leaves it undone.
    #[inline(always)]
    pub fn give_up(mut self) {
        self.next = self.next.wrapping_sub(1);
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> u64 {
        debug_assert!(self.base() + (register.0 as usize) < self.thread.registers.len());
        // SAFETY: the operand is inside the frame (1, 3), and the frame inside the stack (2).
        unsafe { *self.window.add(register.0 as usize) }
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, value: u64) {
        debug_assert!(self.base() + (register.0 as usize) < self.thread.registers.len());
        // SAFETY: as in `get`.
        unsafe { *self.window.add(register.0 as usize) = value }
    }

    #[inline(always)]
    pub fn int(&self, register: Register) -> i64 {
        self.get(register) as i64
    }

    #[inline(always)]
    pub fn float(&self, register: Register) -> f64 {
        f64::from_bits(self.get(register))
    }

    /// Steps a counter and gives its new value, unless it is at its last one.
    #[inline(always)]
    pub fn count(&mut self, Counter(first): Counter) -> Option<u64> {
        let [value, last, step] = [0, 1, 2].map(|offset| self.get(Register(first + offset)));
        (value != last).then(|| value.wrapping_add(step)).inspect(|&next| self.set(Register(first), next))
    }

    #[inline(always)]
    pub fn global(&mut self, global: Global) -> &mut u64 {
        debug_assert!((global.0 as usize) < self.thread.first_frame);
        // SAFETY: the global is inside the first frame (1, 3), which starts the stack (2).
        unsafe { &mut *self.stack.add(global.0 as usize) }
    }

    #[inline(always)]
    pub fn has_passed(&self, target: Target) -> bool {
        self.code.wrapping_add(target.0 as usize) < self.next
    }

    #[inline(always)]
    pub fn jump(&mut self, target: Target) {
        self.next = self.code.wrapping_add(target.0 as usize);
    }

    /// Runs another function in the same frame, which has room for any function's (2).
    #[inline(always)]
    pub fn tail_call(&mut self, entry: Entry) {
        self.jump(Target(entry.0));
    }

    /// Enters a function, or gives `false` if the stack has to grow first.
    #[inline(always)]
    pub fn call(&mut self, entry: Entry, arguments: Register, to: Register) -> bool {
        let base = self.base();
        let frame = Frame { resume: self.at() as u32, base: base as u32, to };
        let thread = &mut *self.thread;
        let fits = base + arguments.0 as usize + thread.largest_frame <= thread.registers.len();
        // The last test never fails, but it spares `push` its own and the call behind it.
        if !fits || thread.frames.len() >= thread.frame_room || thread.frames.len() == thread.frames.capacity() {
            return false;
        }
        thread.frames.push(frame);
        self.window = self.window.wrapping_add(arguments.0 as usize);
        self.jump(Target(entry.0));
        true
    }

    /// Returns to the caller, or gives `false` at the top level.
    #[inline(always)]
    pub fn finish_call(&mut self, result: u64) -> bool {
        let Some(frame) = self.thread.frames.pop() else { return false };
        self.window = self.stack.wrapping_add(frame.base as usize);
        self.jump(Target(frame.resume));
        self.set(frame.to, result);
        true
    }
}
