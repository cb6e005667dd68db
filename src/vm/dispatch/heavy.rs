//! The instructions that call a function, which are kept out of the inner loop so as not to slow the others.

use std::sync::atomic::Ordering;

use super::{Exit, Runtime};
use crate::vm::instruction::Instruction::*;
use crate::vm::instruction::{Instruction, Scalar, Target};
use crate::vm::library::number::float_remainder;
use crate::vm::thread::{Cursor, Thread};

/// Carries out the next instruction if it is a common case of these, or gives the reason to leave the loop.
/// Unless `WATCHED`, it goes on through those that tend to come in a row.
#[inline(never)]
pub fn execute<const WATCHED: bool>(thread: &mut Thread, runtime: &mut Runtime) -> Option<Exit> {
    let mut cpu = thread.cursor();
    let mut instruction = cpu.fetch();
    let exit = loop {
        match attempt(instruction, &mut cpu, runtime) {
            None => break Some(Exit::Uncommon),
            Some(None) if !WATCHED => instruction = cpu.fetch(),
            Some(exit) => return exit,
        }
        if !matches!(instruction, Append { .. } | Write { .. } | Library { .. } | JumpSpells { .. }) {
            break None;
        }
    };
    cpu.give_up();
    exit
}

/// `None` if the instruction is left undone. Otherwise it is done, and may give a reason to leave the loop.
#[inline(always)]
fn attempt(instruction: &Instruction, cpu: &mut Cursor, runtime: &mut Runtime) -> Option<Option<Exit>> {
    let Runtime { heap, printer, library, interrupt } = runtime;
    let jump_if = |cpu: &mut Cursor, holds: bool, target: Target| {
        if holds {
            cpu.jump(target);
        }
        Some(interrupt.load(Ordering::Relaxed).then_some(Exit::Interrupted))
    };
    let (to, value) = match *instruction {
        JumpSpells { sequence, text, when, target } => {
            return jump_if(cpu, heap.spells(cpu.get(sequence), cpu.get(text))? == when, target);
        }
        JumpTextEqual { a, b, when, target } => {
            return jump_if(cpu, heap.texts_equal(cpu.get(a), cpu.get(b)) == when, target);
        }
        Write { from, scalar, last } => {
            return Some(printer.write(heap, cpu.get(from), scalar, last).then_some(Exit::OutputReady));
        }
        FloatRemainder { to, a, b } if cpu.float(b) != 0.0 => {
            (to, float_remainder(cpu.float(a), cpu.float(b)).to_bits())
        }
        GetWord { to, sequence, index, offset, wraps } => {
            (to, heap.word_from_end(cpu.get(sequence), cpu.int(index).checked_add(offset.into())? as u64, wraps)?)
        }
        Pop { to, list, index } => (to, heap.pop(cpu.get(list), cpu.get(index))?),
        TextLength { to, text } => (to, heap.text_length(cpu.get(text)) as u64),

        // The rest allocate.
        _ if heap.is_collection_due() => return None,
        ElementReference { to, sequence, index, wraps, is_list } => {
            (to, heap.element_reference(cpu.get(sequence), cpu.get(index), wraps, is_list)?)
        }
        CharacterAt { to, text, index } => (to, heap.character(cpu.get(text), cpu.get(index)).ok()?.into()),
        NewStruct { to, fields } => (to, heap.new_struct(fields)?),
        Append { to, text, piece, scalar: Scalar::Text } => (to, heap.append_text(cpu.get(text), cpu.get(piece))?),
        Append { to, text, piece, scalar } => (to, printer.append(heap, cpu.get(text), cpu.get(piece), scalar)?),
        Library { call } => {
            let call = library.calls.get(call as usize)?;
            let [first, second, third] = call.arguments;
            let arguments = [*cpu.checked(first), *cpu.checked(second), *cpu.checked(third)];
            *cpu.checked(call.to) = library.call(call, arguments, heap, printer).ok()?;
            return Some(None);
        }
        _ => return None,
    };
    cpu.set(to, value);
    Some(None)
}
