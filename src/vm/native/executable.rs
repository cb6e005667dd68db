//! Executable memory, entering it, and the ways back into Rust. This is all of native code's `unsafe`.
//!
//! The invariants:
//!
//! 1. Only what `compiler` made is installed, and it lives as long as the [`Executable`] that it has addresses of.
//!    A page is writable while it is filled, and then executable: never both.
//! 2. A unit touches only [`Shared`], the trail, needed registers of verified code, and the heap's objects. It checks
//!    every index, and every call against its `room`. It trusts that a value which the bytecode uses as an object names
//!    one, which is the promise of the program's types; debug builds check that too.
//! 3. `Shared::objects` is read again after anything that may move or resize an object.
//! 4. While a unit runs, Rust code runs only inside [`call_back`], and no panic crosses a unit's frame.
#![allow(unsafe_code)]

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicBool;
use std::{io, mem};

use memmap2::{Mmap, MmapMut};

use crate::vm::dispatch::{self, Effect, Exit, Runtime, Undone};
use crate::vm::heap::{Heap, Object};
use crate::vm::instruction::{Instruction, Register};
use crate::vm::thread::Thread;

/// The most that units take of the processor's stack. Then they leave, and their calls become frames of the machine.
const MAX_STACK_BYTES: usize = 8 << 20;
/// For the Rust code that they call.
const SPARE_STACK_BYTES: usize = 192 << 10;

/// A `room` says in one number how many more calls fit, and above that how many more registers. So a call takes one
/// subtraction, and one test of the bits that a borrow would set.
pub mod room {
    pub const REGISTER_SHIFT: i64 = 19;
    pub const MAX_CALLS: usize = (1 << 18) - 1;
    pub const BORROWS: i64 = i64::MIN | 1 << 18;

    pub fn of(calls: usize, registers: usize) -> i64 {
        (registers as i64) << REGISTER_SHIFT | calls as i64
    }
}

/// What units and Rust both use.
pub struct Shared {
    objects: *mut Object,
    object_count: usize,
    is_collection_due: bool,
    interrupt: *const AtomicBool,
    globals: *mut u64,
    /// Where a frame would start whose `room` had no registers left.
    last_frame: *mut u64,
    /// Where the next unit that leaves notes the number of its exit.
    trail: *mut u32,
    /// Of [`perform`]: a value, or whether to jump or to hand over output.
    result: u64,
    is_done: bool,
    runtime: *mut Runtime<'static>,
    sites: Vec<Site>,
    stop: Option<Exit>,
    panic: Option<Box<dyn Any + Send>>,
}

pub mod offsets {
    use std::mem::offset_of;

    use super::Shared;

    pub const OBJECTS: i32 = offset_of!(Shared, objects) as i32;
    pub const OBJECT_COUNT: i32 = offset_of!(Shared, object_count) as i32;
    pub const IS_COLLECTION_DUE: i32 = offset_of!(Shared, is_collection_due) as i32;
    pub const INTERRUPT: i32 = offset_of!(Shared, interrupt) as i32;
    pub const GLOBALS: i32 = offset_of!(Shared, globals) as i32;
    pub const LAST_FRAME: i32 = offset_of!(Shared, last_frame) as i32;
    pub const TRAIL: i32 = offset_of!(Shared, trail) as i32;
    pub const RESULT: i32 = offset_of!(Shared, result) as i32;
    pub const IS_DONE: i32 = offset_of!(Shared, is_done) as i32;
}

impl Shared {
    #[inline(always)]
    fn look_at(&mut self, heap: &mut Heap) {
        self.is_collection_due = heap.is_collection_due();
        (self.objects, self.object_count) = heap.table();
    }
}

/// An instruction that a unit hands to [`perform`], with the registers whose values it passes along.
#[derive(Clone, Copy)]
pub struct Site {
    pub instruction: Instruction,
    pub reads: [Register; 3],
}

#[derive(Clone, Copy)]
pub struct Unit {
    pub door: usize,
    pub code: usize,
}

pub enum Ending {
    Returned(u64),
    /// The thread is where it left off. It may have a reason why the machine's loop should not go on from there.
    Left(Option<Exit>),
}

pub struct Executable {
    /// Owned, but no `Box`, since units hold its address.
    shared: NonNull<Shared>,
    pages: Vec<Mmap>,
    /// The code of each body that has been compiled as a function, or zero.
    functions: Vec<Cell<usize>>,
    /// For each exit: the calls that were copied into its unit and lead to it, and then its own instruction.
    exits: Vec<Vec<u32>>,
    trail: Vec<u32>,
    largest_frame: usize,
    max_calls: usize,
}

// SAFETY: it owns `shared`, whose pointers are set anew by each `run` and used only until that returns.
unsafe impl Send for Executable {}

impl Drop for Executable {
    fn drop(&mut self) {
        // SAFETY: it came from a `Box`, and no unit is running.
        drop(unsafe { Box::from_raw(self.shared.as_ptr()) });
    }
}

impl Executable {
    pub fn new(bodies: usize) -> Executable {
        let shared = Box::new(Shared {
            objects: ptr::null_mut(),
            object_count: 0,
            is_collection_due: false,
            interrupt: ptr::null(),
            globals: ptr::null_mut(),
            last_frame: ptr::null_mut(),
            trail: ptr::null_mut(),
            result: 0,
            is_done: false,
            runtime: ptr::null_mut(),
            sites: Vec::new(),
            stop: None,
            panic: None,
        });
        Executable {
            shared: NonNull::from(Box::leak(shared)),
            pages: Vec::new(),
            functions: vec![Cell::new(0); bodies],
            exits: Vec::new(),
            // One exit for the unit that is entered, and one for each call.
            trail: vec![0; room::MAX_CALLS + 1],
            largest_frame: 0,
            max_calls: 0,
        }
    }

    fn shared(&mut self) -> &mut Shared {
        // SAFETY: it is ours, and no unit runs while `self` is borrowed for this.
        unsafe { self.shared.as_mut() }
    }

    pub fn shared_address(&self) -> usize {
        self.shared.as_ptr().expose_provenance()
    }

    /// Gives the code's address. `frame_bytes` is what one call of it takes of the stack.
    pub fn install(&mut self, code: &[u8], frame_bytes: usize) -> io::Result<usize> {
        let mut page = MmapMut::map_anon(code.len())?;
        page.copy_from_slice(code);
        let page = page.make_exec()?;
        let address = page.as_ptr().expose_provenance();
        self.pages.push(page);
        self.largest_frame = self.largest_frame.max(frame_bytes);
        self.measure_stack();
        Ok(address)
    }

    /// Before running from another thread, or from deeper in this one's stack.
    pub fn measure_stack(&mut self) {
        let bytes = stacker::remaining_stack().unwrap_or(0).saturating_sub(SPARE_STACK_BYTES).min(MAX_STACK_BYTES);
        self.max_calls = (bytes / self.largest_frame).min(room::MAX_CALLS);
    }

    /// Where a function's address is kept, and that address if it has one by now.
    pub fn function(&self, body: usize) -> (usize, Option<usize>) {
        let cell = &self.functions[body];
        (cell.as_ptr().expose_provenance(), Some(cell.get()).filter(|&code| code != 0))
    }

    pub fn set_function(&mut self, body: usize, code: usize) {
        self.functions[body].set(code);
    }

    /// Gives its number, as does [`Executable::add_exit`].
    pub fn add_site(&mut self, site: Site) -> usize {
        self.shared().sites.push(site);
        self.shared().sites.len() - 1
    }

    pub fn add_exit(&mut self, places: Vec<u32>) -> usize {
        self.exits.push(places);
        self.exits.len() - 1
    }

    /// The thread must be at the unit's first instruction.
    #[inline]
    pub fn run(&mut self, unit: Unit, thread: &mut Thread, runtime: &mut Runtime) -> Ending {
        let (calls, registers) = thread.room();
        let room = room::of(calls.min(self.max_calls), registers);
        let (globals, trail) = (thread.stack(), self.trail.as_mut_ptr());
        let frame = globals.wrapping_add(thread.base() as usize);
        let shared = self.shared();
        shared.look_at(runtime.heap);
        (shared.globals, shared.last_frame, shared.trail) = (globals, frame.wrapping_add(registers), trail);
        (shared.interrupt, shared.runtime) = (runtime.interrupt, ptr::from_mut(runtime).cast());
        // SAFETY: a door has this signature (1), and everything that the unit touches has just been set (2).
        let has_left = unsafe {
            let door: extern "C" fn(usize, i64, *mut u64) -> u64 =
                mem::transmute(ptr::with_exposed_provenance::<u8>(unit.door));
            door(unit.code, room, frame)
        };
        if has_left == 0 {
            return Ending::Returned(self.shared().result);
        }
        if let Some(panic) = self.shared().panic.take() {
            resume_unwind(panic);
        }
        let exits = (self.shared().trail.addr() - trail.addr()) / size_of::<u32>();
        thread.follow(self.trail[..exits].iter().rev().flat_map(|&exit| &self.exits[exit as usize]).copied());
        Ending::Left(self.shared().stop.take())
    }
}

/// A way back into Rust. It takes the unit's `Shared`, a number, and the values of up to three registers.
pub type Callback = unsafe extern "C" fn(*mut Shared, usize, u64, u64, u64);
pub const CALLBACK_PARAMETERS: u32 = 5;

pub fn address_of(callback: Callback) -> usize {
    (callback as *const ()).expose_provenance()
}

/// Carries out the instruction of the site with this number. The other two are shortcuts for the most frequent.
pub unsafe extern "C" fn perform(shared: *mut Shared, site: usize, first: u64, second: u64, third: u64) {
    let work = |sites: &[Site], runtime: &mut Runtime, may_allocate: bool| {
        let Site { instruction, reads } = &sites[site];
        let read = |register: Register| match register {
            _ if register == reads[0] => first,
            _ if register == reads[1] => second,
            _ => third,
        };
        dispatch::perform(instruction, read, runtime, may_allocate)
    };
    // SAFETY: only a unit calls it, as it does the next two.
    unsafe { call_back(shared, work) }
}

pub unsafe extern "C" fn perform_routine(shared: *mut Shared, call: usize, first: u64, second: u64, third: u64) {
    let work = |_: &[Site], runtime: &mut Runtime, may_allocate: bool| {
        dispatch::perform_routine(&runtime.library.calls[call], [first, second, third], runtime, may_allocate)
    };
    // SAFETY: as in `perform`.
    unsafe { call_back(shared, work) }
}

pub unsafe extern "C" fn new_struct(shared: *mut Shared, fields: usize, _: u64, _: u64, _: u64) {
    let instruction = Instruction::NewStruct { to: Register(0), fields: fields as u32 };
    // SAFETY: as in `perform`.
    unsafe {
        call_back(shared, |_, runtime, may_allocate| dispatch::perform(&instruction, |_| 0, runtime, may_allocate))
    }
}

/// Does what the machine's loop would. If that leaves the instruction undone, the slow path is next.
#[inline(always)]
unsafe fn call_back(shared: *mut Shared, work: impl FnOnce(&[Site], &mut Runtime, bool) -> Result<Effect, Undone>) {
    // SAFETY: it is the running unit's own `Shared`, to which `run` lends the runtime (4).
    let (shared, runtime) = unsafe { (&mut *shared, &mut *(*shared).runtime) };
    let report = AssertUnwindSafe(|| {
        (shared.is_done, shared.result) = match work(&shared.sites, runtime, !shared.is_collection_due) {
            Ok(Effect::None) => (true, 0),
            Ok(Effect::Set(_, value)) => (true, value),
            Ok(Effect::Jump(_)) => (true, 1),
            Ok(Effect::OutputReady) => {
                shared.stop = Some(Exit::OutputReady);
                (true, 1)
            }
            Err(_) => {
                shared.stop = Some(Exit::Uncommon);
                (false, 0)
            }
        };
        shared.look_at(runtime.heap);
    });
    if let Err(panic) = catch_unwind(report) {
        (shared.is_done, shared.panic) = (false, Some(panic));
    }
}
