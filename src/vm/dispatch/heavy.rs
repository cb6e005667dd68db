//! The instructions that call a function, and the rarer cases of the others. They are kept out of the inner loop so
//! as not to slow it. The slow path and native code carry them out with the same [`perform`].

use super::{Exit, Observer, Runtime, jump};
use crate::ir::Type;
use crate::vm::Fault;
use crate::vm::bytecode::LibraryCall;
use crate::vm::instruction::Instruction::*;
use crate::vm::instruction::{Instruction, Register, Scalar, Target};
use crate::vm::library::number::float_remainder;
use crate::vm::slow_path::overflow;
use crate::vm::thread::Thread;

/// What is left to do of an instruction, once the heap and the output have had their part.
pub enum Effect {
    None,
    Set(Register, u64),
    Jump(Target),
    OutputReady,
}

pub enum Undone {
    /// It has no case here, or it may allocate and was told not to.
    Declined,
    Failed(Fault),
}

impl From<Fault> for Undone {
    fn from(fault: Fault) -> Undone {
        Undone::Failed(fault)
    }
}

/// Carries out the next instruction if it is one of these and does not fail, or gives the reason to leave the loop.
/// Unless it is watched, it goes on through those that tend to come in a row.
#[inline(never)]
pub fn execute<O: Observer>(thread: &mut Thread, runtime: &mut Runtime, observer: &mut O) -> Option<Exit> {
    let mut cpu = thread.cursor();
    let mut instruction = cpu.fetch();
    let exit = loop {
        let may_allocate = !runtime.heap.is_collection_due();
        match perform(instruction, |register| cpu.get(register), runtime, may_allocate) {
            Ok(Effect::None) => {}
            Ok(Effect::Set(to, value)) => cpu.set(to, value),
            Ok(Effect::Jump(target)) => return jump(&mut cpu, target, observer, runtime.interrupt),
            Ok(Effect::OutputReady) => return Some(Exit::OutputReady),
            Err(_) => break Some(Exit::Uncommon),
        }
        if O::WATCHES {
            return None;
        }
        instruction = cpu.fetch();
        if !matches!(instruction, Append { .. } | Write { .. } | Library { .. } | JumpSpells { .. }) {
            break None;
        }
    };
    cpu.give_up();
    exit
}

/// `read` gives a register's value. Whether an instruction may allocate decides when garbage is collected, so native
/// code does by itself only what needs no such leave here or in the inner loop.
#[inline(always)]
pub fn perform(
    instruction: &Instruction,
    read: impl Fn(Register) -> u64,
    runtime: &mut Runtime,
    may_allocate: bool,
) -> Result<Effect, Undone> {
    let Runtime { heap, printer, library, .. } = runtime;
    let float = |register: Register| f64::from_bits(read(register));
    let jump_if = |holds: bool, target: Target| if holds { Effect::Jump(target) } else { Effect::None };
    Ok(match *instruction {
        JumpSpells { sequence, text, when, target } => {
            let spells = heap.spells(read(sequence), read(text));
            jump_if(spells.ok_or_else(|| heap.null_or_freed_fault(read(sequence)))? == when, target)
        }
        JumpTextEqual { a, b, when, target } => jump_if(heap.texts_equal(read(a), read(b)) == when, target),
        Write { from, scalar, last } => match printer.write(heap, read(from), scalar, last) {
            true => Effect::OutputReady,
            false => Effect::None,
        },
        FloatRemainder { to, a, b } if float(b) != 0.0 => {
            Effect::Set(to, float_remainder(float(a), float(b)).to_bits())
        }
        GetWord { to, sequence, index, offset, wraps, .. } | GetByte { to, sequence, index, offset, wraps } => {
            Effect::Set(to, heap.element(read(sequence), offset_index(read(index), offset)?, wraps)?)
        }
        SetWord { sequence, index, from, offset, wraps, .. } | SetByte { sequence, index, from, offset, wraps } => {
            let index = heap.index(read(sequence), offset_index(read(index), offset)?, wraps)?;
            heap.object_mut(read(sequence)).set(index, read(from));
            Effect::None
        }
        GetNested { to, table, row, index, wraps } => {
            let sequence = heap.element(read(table), read(row.register()), wraps)?;
            Effect::Set(to, heap.element(sequence, read(index), wraps)?)
        }
        Pop { to, list, index } => Effect::Set(to, heap.pop(read(list), read(index))?),
        Push { list, from } if heap.push_within_capacity(read(list), read(from)).is_some() => Effect::None,
        TextLength { to, text } => Effect::Set(to, heap.text_length(read(text)) as u64),
        ElementReference { to, sequence, index, wraps, is_list } if may_allocate || !is_list => {
            Effect::Set(to, heap.element_reference(read(sequence), read(index), wraps, is_list)?)
        }
        Library { call } => {
            let call = &library.calls[call as usize];
            let [first, second, third] = call.arguments;
            return perform_routine(call, [read(first), read(second), read(third)], runtime, may_allocate);
        }

        // The rest may allocate.
        _ if !may_allocate => return Err(Undone::Declined),
        Push { list, from } => heap.push(read(list), read(from)).map(|()| Effect::None)?,
        SetCharacter { sequence, index, from, offset } => {
            heap.set_character(read(sequence), offset_index(read(index), offset)?, read(from))?;
            Effect::None
        }
        GetReferent { to, reference } => Effect::Set(to, heap.referent(read(reference))?),
        SetReferent { reference, from } => heap.set_referent(read(reference), read(from)).map(|()| Effect::None)?,
        CharacterAt { to, text, index } => Effect::Set(to, heap.character(read(text), read(index))?.into()),
        NewStruct { to, fields } => Effect::Set(to, heap.new_struct(fields).ok_or_else(|| heap.out_of_memory())?),
        Append { to, text, piece, scalar } => {
            let joined = match scalar {
                Scalar::Text => heap.append_text(read(text), read(piece)),
                _ => printer.append(heap, read(text), read(piece), scalar),
            };
            Effect::Set(to, joined.ok_or_else(|| heap.out_of_memory())?)
        }
        _ => return Err(Undone::Declined),
    })
}

#[inline(always)]
pub fn perform_routine(
    call: &LibraryCall,
    arguments: [u64; 3],
    runtime: &mut Runtime,
    may_allocate: bool,
) -> Result<Effect, Undone> {
    if !may_allocate && call.routine.may_allocate() {
        return Err(Undone::Declined);
    }
    Ok(Effect::Set(call.to, runtime.library.call(call, arguments, runtime.heap, runtime.printer)?))
}

#[inline(always)]
fn offset_index(index: u64, offset: i8) -> Result<u64, Fault> {
    (index as i64).checked_add(offset.into()).map(|index| index as u64).ok_or_else(|| overflow(Type::I64))
}
