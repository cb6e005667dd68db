//! The inner loop: the common case of each instruction. Anything else, errors included, is left to `heavy`
//! and then to the slow path.

mod alignment;
mod heavy;

use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(native)]
pub use heavy::perform_routine;
pub use heavy::{Effect, Undone, perform};

use super::format::Printer;
use super::heap::Heap;
use super::instruction::Instruction::*;
use super::instruction::Target;
use super::library::number::{in_floats, shift_count, to_integer, to_single, truncate};
use super::thread::{Cursor, Thread};

pub enum Exit {
    /// The next instruction is not a common case.
    Uncommon,
    Interrupted,
    Paused,
    OutputReady,
    /// The next instruction starts a loop or a function that has been reached often.
    Hot,
}

/// What the loop asks as it goes. Each has its own copy of the loop, which pays only for the questions it answers.
pub trait Observer {
    const WATCHES: bool = false;
    const COUNTS: bool = false;

    /// If it `WATCHES`: before each instruction.
    fn pauses_at(&mut self, _at: usize, _depth: usize) -> bool {
        false
    }

    /// If it `COUNTS`: after each call and each jump back.
    fn is_hot(&mut self, _at: u32) -> bool {
        false
    }
}

pub struct Unobserved;

impl Observer for Unobserved {}

/// What the instructions work with, besides the registers.
pub struct Runtime<'a> {
    pub heap: &'a mut Heap,
    pub printer: &'a mut Printer,
    pub library: super::library::Library<'a>,
    pub interrupt: &'a AtomicBool,
}

#[inline(never)]
pub fn run<O: Observer>(thread: &mut Thread, runtime: &mut Runtime, observer: &mut O) -> Exit {
    alignment::pin();
    loop {
        let exit = match run_light(thread, runtime.heap, observer, runtime.interrupt) {
            Exit::Uncommon => heavy::execute(thread, runtime, observer),
            exit => Some(exit),
        };
        if let Some(exit) = exit {
            return exit;
        }
    }
}

/// This loop calls no function, so the compiler can keep its state in the processor's registers.
#[inline(always)]
fn run_light<O: Observer>(thread: &mut Thread, heap: &mut Heap, observer: &mut O, interrupt: &AtomicBool) -> Exit {
    let mut cpu = thread.cursor();
    macro_rules! next {
        () => {
            if O::WATCHES && observer.pauses_at(cpu.at(), cpu.depth()) {
                break Exit::Paused;
            }
            if let Some(exit) = execute(&mut cpu, heap, observer, interrupt) {
                break exit;
            }
        };
    }
    // With four copies of the dispatch, each has fewer targets for the processor to predict, and most handlers
    // jump straight to the next copy. Stable Rust has no computed goto to do better with.
    let exit = loop {
        next!();
        if !O::WATCHES {
            next!();
            next!();
            next!();
        }
    };
    if let Exit::Uncommon = exit {
        cpu.give_up();
    }
    exit
}

/// Every loop and every recursion passes through here, so stopping is always prompt.
#[inline(always)]
fn poll<O: Observer>(observer: &mut O, interrupt: &AtomicBool, start: Option<u32>) -> Option<Exit> {
    if interrupt.load(Ordering::Relaxed) {
        std::hint::cold_path();
        return Some(Exit::Interrupted);
    }
    if O::COUNTS && start.is_some_and(|start| observer.is_hot(start)) {
        std::hint::cold_path();
        return Some(Exit::Hot);
    }
    None
}

#[inline(always)]
fn jump<O: Observer>(cpu: &mut Cursor, target: Target, observer: &mut O, interrupt: &AtomicBool) -> Option<Exit> {
    let goes_back = O::COUNTS && cpu.has_passed(target);
    cpu.jump(target);
    poll(observer, interrupt, goes_back.then_some(target.0))
}

/// Carries out one instruction, or gives the reason to leave the loop.
#[cfg_attr(not(debug_assertions), inline(always))]
fn execute<O: Observer>(cpu: &mut Cursor, heap: &mut Heap, observer: &mut O, interrupt: &AtomicBool) -> Option<Exit> {
    macro_rules! require {
        ($common:expr) => {
            match $common {
                Some(value) => value,
                None => {
                    std::hint::cold_path();
                    return Some(Exit::Uncommon);
                }
            }
        };
    }
    macro_rules! set {
        ($to:expr, $value:expr) => {{
            let value = require!($value) as u64;
            cpu.set($to, value);
        }};
    }
    macro_rules! set_32 {
        ($to:expr, $value:expr) => {
            set!($to, i32::try_from($value).ok())
        };
    }
    macro_rules! set_float {
        ($to:expr, $value:expr) => {{
            let value = f64::from($value);
            cpu.set($to, value.to_bits());
        }};
    }
    macro_rules! jump_if {
        ($condition:expr, $target:expr) => {
            if $condition {
                return jump(cpu, $target, observer, interrupt);
            }
        };
    }
    macro_rules! step {
        ($counter:expr, $k:expr, $is_32:expr, $comparison:tt $limit:expr, $target:expr) => {{
            let next = require!(cpu.int($counter).checked_add($k.into()));
            let goes_on = next $comparison cpu.int($limit);
            require!((goes_on || !$is_32 || i32::try_from(next).is_ok()).then_some(()));
            cpu.set($counter, next as u64);
            jump_if!(goes_on, $target);
        }};
    }
    let offset_index = |index: i64, offset: i8| index.checked_add(offset.into()).map(|index| index as u64);
    let nonzero = |divisor: f64| (divisor != 0.0).then_some(divisor);

    match *cpu.fetch() {
        Move { to, from } => cpu.set(to, cpu.get(from)),
        Load { to, value } => cpu.set(to, value),
        GetGlobal { to, global } => {
            let value = *cpu.global(global);
            cpu.set(to, value);
        }
        SetGlobal { global, from } => *cpu.global(global) = cpu.get(from),

        Add { to, a, b } => set!(to, cpu.int(a).checked_add(cpu.int(b))),
        Subtract { to, a, b } => set!(to, cpu.int(a).checked_sub(cpu.int(b))),
        Multiply { to, a, b } => set!(to, cpu.int(a).checked_mul(cpu.int(b))),
        Divide { to, a, b } => set!(to, cpu.int(a).checked_div(cpu.int(b))),
        Remainder { to, a, b } => set!(to, cpu.int(a).checked_rem(cpu.int(b))),
        AddK { to, a, k } => set!(to, cpu.int(a).checked_add(k.into())),
        MultiplyK { to, a, k } => set!(to, cpu.int(a).checked_mul(k.into())),
        Add32 { to, a, b } => set_32!(to, cpu.int(a).wrapping_add(cpu.int(b))),
        Subtract32 { to, a, b } => set_32!(to, cpu.int(a).wrapping_sub(cpu.int(b))),
        Multiply32 { to, a, b } => set_32!(to, cpu.int(a).wrapping_mul(cpu.int(b))),
        Add32K { to, a, k } => set_32!(to, cpu.int(a).wrapping_add(k.into())),
        Multiply32K { to, a, k } => set_32!(to, cpu.int(a).wrapping_mul(k.into())),
        DivideK { to, a, k } => set!(to, cpu.int(a).checked_div((k as u32).into())),
        RemainderK { to, a, k } => set!(to, cpu.int(a).checked_rem((k as u32).into())),
        BitAnd { to, a, b } => cpu.set(to, cpu.get(a) & cpu.get(b)),
        BitOr { to, a, b } => cpu.set(to, cpu.get(a) | cpu.get(b)),
        BitXor { to, a, b } => cpu.set(to, cpu.get(a) ^ cpu.get(b)),
        ShiftLeft { to, a, b } => set!(to, shift_count(cpu.int(b)).map(|count| cpu.int(a) << count)),
        ShiftRight { to, a, b } => set!(to, shift_count(cpu.int(b)).map(|count| cpu.int(a) >> count)),

        FloatAdd { to, a, b } => set_float!(to, cpu.float(a) + cpu.float(b)),
        FloatSubtract { to, a, b } => set_float!(to, cpu.float(a) - cpu.float(b)),
        FloatMultiply { to, a, b } => set_float!(to, cpu.float(a) * cpu.float(b)),
        FloatDivide { to, a, b } => set_float!(to, cpu.float(a) / require!(nonzero(cpu.float(b)))),
        FloatNegate { to, from } => set_float!(to, -cpu.float(from)),
        RequireFinite { value } => require!(cpu.float(value).is_finite().then_some(())),
        ProductAdd { to, a, b, c } => set_float!(to, cpu.float(a) * cpu.float(b) + cpu.float(c.register())),
        ProductSubtract { to, a, b, c } => set_float!(to, cpu.float(a) * cpu.float(b) - cpu.float(c.register())),
        SubtractProduct { to, a, b, c } => set_float!(to, cpu.float(c.register()) - cpu.float(a) * cpu.float(b)),
        SingleAdd { to, a, b } => set_float!(to, (cpu.float(a) + cpu.float(b)) as f32),
        SingleSubtract { to, a, b } => set_float!(to, (cpu.float(a) - cpu.float(b)) as f32),
        SingleMultiply { to, a, b } => set_float!(to, (cpu.float(a) * cpu.float(b)) as f32),
        SingleDivide { to, a, b } => set_float!(to, (cpu.float(a) / require!(nonzero(cpu.float(b)))) as f32),

        Fit { to, from, narrow } => set!(to, Some(cpu.int(from)).filter(|&value| narrow.holds(value))),
        IntegerToFloat { to, from } => set_float!(to, cpu.int(from) as f64),
        IntegerToSingle { to, from } => set_float!(to, cpu.int(from) as f32),
        FloatToSingle { to, from } => set_float!(to, require!(to_single(cpu.float(from)))),
        Truncate { to, from } => set!(to, truncate(cpu.float(from))),
        WholeToInteger { to, from } => set!(to, to_integer(cpu.float(from), true)),
        ThroughFloat { to, a, b, operator, exact } => {
            set!(to, to_integer(in_floats(cpu.int(a), cpu.int(b), operator), exact))
        }
        Test { to, a, b, outcomes } => cpu.set(to, u64::from(outcomes >> (cpu.int(a).cmp(&cpu.int(b)) as i8 + 1) & 1)),

        Jump { target } => jump_if!(true, target),
        JumpLess { a, b, target } => jump_if!(cpu.int(a) < cpu.int(b), target),
        JumpLessEqual { a, b, target } => jump_if!(cpu.int(a) <= cpu.int(b), target),
        JumpEqual { a, b, target } => jump_if!(cpu.int(a) == cpu.int(b), target),
        JumpNotEqual { a, b, target } => jump_if!(cpu.int(a) != cpu.int(b), target),
        JumpLessK { a, k, target } => jump_if!(cpu.int(a) < k.into(), target),
        JumpGreaterEqualK { a, k, target } => jump_if!(cpu.int(a) >= k.into(), target),
        JumpEqualK { a, k, target } => jump_if!(cpu.int(a) == i64::from(k), target),
        JumpNotEqualK { a, k, target } => jump_if!(cpu.int(a) != i64::from(k), target),
        JumpDivisible { a, k, when, target } => {
            let (value, k) = (cpu.int(a).unsigned_abs(), u64::from(k as u32));
            let remainder = if k & k.wrapping_sub(1) == 0 { value & k.wrapping_sub(1) } else { value % k };
            jump_if!((remainder == 0) == when, target);
        }
        JumpFlag { sequence, index, when, target } => {
            jump_if!((*require!(heap.byte(cpu.get(sequence), cpu.get(index))) != 0) == when, target);
        }
        JumpFloatLess { a, b, when, target } => jump_if!((cpu.float(a) < cpu.float(b)) == when, target),
        JumpFloatLessEqual { a, b, when, target } => jump_if!((cpu.float(a) <= cpu.float(b)) == when, target),
        JumpFloatEqual { a, b, when, target } => jump_if!((cpu.float(a) == cpu.float(b)) == when, target),
        StepLess { counter, k, is_32, limit, target } => step!(counter, k, is_32, < limit, target),
        StepLessEqual { counter, k, is_32, limit, target } => step!(counter, k, is_32, <= limit, target),
        CountNext { counter, variable, target } => {
            if let Some(value) = cpu.count(counter) {
                cpu.set(variable, value);
                jump_if!(true, target);
            }
        }

        Call { entry, arguments, to } => {
            require!(cpu.call(entry, arguments, to).then_some(()));
            return poll(observer, interrupt, Some(entry.0));
        }
        TailCall { entry } => {
            cpu.tail_call(entry);
            return poll(observer, interrupt, Some(entry.0));
        }
        Return { from } => require!(cpu.finish_call(cpu.get(from)).then_some(())),

        GetWord { to, sequence, index, offset, .. } => {
            set!(to, heap.word(cpu.get(sequence), require!(offset_index(cpu.int(index), offset))).copied());
        }
        SetWord { sequence, index, from, offset, .. } => {
            *require!(heap.word(cpu.get(sequence), require!(offset_index(cpu.int(index), offset)))) = cpu.get(from);
        }
        SetCharacter { sequence, index, from, offset } => {
            require!(heap.try_set_character(
                cpu.get(sequence),
                require!(offset_index(cpu.int(index), offset)),
                cpu.get(from)
            ));
        }
        GetByte { to, sequence, index, offset, .. } => {
            set!(to, heap.byte(cpu.get(sequence), require!(offset_index(cpu.int(index), offset))).copied());
        }
        SetByte { sequence, index, from, offset, .. } => {
            *require!(heap.byte(cpu.get(sequence), require!(offset_index(cpu.int(index), offset)))) =
                cpu.get(from) as u8;
        }
        GetNested { to, table, row, index, .. } => {
            let sequence = *require!(heap.word(cpu.get(table), cpu.get(row.register())));
            set!(to, heap.word(sequence, cpu.get(index)).copied());
        }
        GetField { to, record, field } => set!(to, heap.word(cpu.get(record), field.into()).copied()),
        SetField { record, field, from } => *require!(heap.word(cpu.get(record), field.into())) = cpu.get(from),
        GetReferent { to, reference } => set!(to, heap.plain_referent(cpu.get(reference)).copied()),
        SetReferent { reference, from } => *require!(heap.plain_referent(cpu.get(reference))) = cpu.get(from),
        FieldReference { to, record, field } => set!(to, heap.field_reference(cpu.get(record), field)),
        Length { to, sequence } => set!(to, heap.live_length(cpu.get(sequence))),
        Push { list, from } => require!(heap.push_within_capacity(cpu.get(list), cpu.get(from))),

        TextLength { to, text } => set!(to, heap.ascii_length(cpu.get(text))),
        CharacterAt { to, text, index } => set!(to, heap.ascii_character(cpu.get(text), cpu.get(index))),

        FloatRemainder { .. }
        | JumpSpells { .. }
        | JumpTextEqual { .. }
        | ElementReference { .. }
        | NewStruct { .. }
        | Pop { .. }
        | Append { .. }
        | Write { .. }
        | Library { .. }
        | MoveToStart { .. }
        | Clear { .. }
        | ReadLine { .. }
        | NoReturn {} => return Some(Exit::Uncommon),
    }
    None
}
