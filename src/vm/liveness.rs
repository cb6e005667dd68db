//! Which registers matter at an instruction: those that may still be read, and the variables that the debugger shows.
//!
//! The rest may hold anything, and native code does not write them back. So only these keep objects from the collector
//! or tell two machines apart, and a run collects at the same moments and reaches the same limits on every engine.

use super::bytecode::{Body, Bytecode};
use super::instruction::Instruction::{self, *};
use super::instruction::{Entry, Operand, Register};
use super::machine::Machine;

/// Beyond one word for each instruction, which is enough for 64 registers.
const MAX_EXTRA_WORDS: usize = 4 << 20;

/// For each instruction of a body, a bit for each register that is needed before it. Globals always are, and have none.
#[derive(Debug)]
pub struct Liveness {
    start: u32,
    first_register: u32,
    words: usize,
    bits: Box<[u64]>,
}

impl Liveness {
    /// The tables grow with a body's length times its registers, so a program with a vast one goes without.
    pub fn is_affordable(bytecode: &Bytecode) -> bool {
        let extra = |body: &Body| (Liveness::words(bytecode, body) - 1) * body.code.len();
        bytecode.bodies.iter().map(extra).sum::<usize>() <= MAX_EXTRA_WORDS
    }

    fn words(bytecode: &Bytecode, body: &Body) -> usize {
        ((body.frame_size - bytecode.globals_in(body)) as usize).div_ceil(64).max(1)
    }

    fn new(bytecode: &Bytecode, body: &Body, code: &[Instruction]) -> Liveness {
        let words = Liveness::words(bytecode, body);
        let bits = vec![0; (body.code.len() + 1) * words].into();
        let mut table = Liveness { start: body.code.start, first_register: bytecode.globals_in(body), words, bits };
        table.add_variables(bytecode, body);
        table.add_later_reads(bytecode, body, code);
        table
    }

    /// Marks where each scope starts and ends, and then fills in between.
    fn add_variables(&mut self, bytecode: &Bytecode, body: &Body) {
        for slot in &bytecode.slots[body.slots.clone()] {
            let Some((word, bit)) = self.bit(slot.register) else { continue };
            for at in [slot.live.start, slot.live.end] {
                self.row_mut(at)[word] ^= bit;
            }
        }
        for index in self.words..self.bits.len() {
            self.bits[index] ^= self.bits[index - self.words];
        }
    }

    /// From the last instruction to the first, going over a loop again for as long as its start needs more.
    fn add_later_reads(&mut self, bytecode: &Bytecode, body: &Body, code: &[Instruction]) {
        let mut needed = vec![0; self.words];
        // The start and the last jump of each loop around this instruction.
        let mut loops: Vec<(u32, u32)> = Vec::new();
        let mut next = body.code.end;
        while next > body.code.start {
            let at = next - 1;
            let instruction = code[at as usize];
            let target = instruction.target();
            needed.fill(0);
            for successor in target.into_iter().chain(instruction.continues().then_some(next)) {
                merge(&mut needed, self.row(successor));
            }
            for (word, bit) in bytecode.written_by(instruction).filter_map(|register| self.bit(register)) {
                needed[word] &= !bit;
            }
            bytecode.for_each_read(instruction, body, |register| {
                if let Some((word, bit)) = self.bit(register) {
                    needed[word] |= bit;
                }
            });
            let has_grown = merge(self.row_mut(at), &needed);
            if let Some(start) = target.filter(|&start| start <= at && loops.iter().all(|known| known.0 != start)) {
                loops.push((start, at));
            }
            let ended = loops.iter().position(|known| known.0 == at).map(|index| loops.swap_remove(index));
            next = match ended {
                Some((_, last)) if has_grown => last + 1,
                _ => at,
            };
        }
    }

    fn bit(&self, register: Register) -> Option<(usize, u64)> {
        register.0.checked_sub(self.first_register).map(|index| (index as usize / 64, 1 << (index % 64)))
    }

    fn row(&self, at: u32) -> &[u64] {
        &self.bits[(at - self.start) as usize * self.words..][..self.words]
    }

    fn row_mut(&mut self, at: u32) -> &mut [u64] {
        &mut self.bits[(at - self.start) as usize * self.words..][..self.words]
    }

    /// In rising order, without the globals.
    pub fn needed(&self, at: u32) -> impl Iterator<Item = Register> {
        self.row(at).iter().zip((self.first_register..).step_by(64)).flat_map(|(&word, first)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| Register(first + rest.trailing_zeros()))
        })
    }
}

/// Says whether it added any bit.
fn merge(bits: &mut [u64], more: &[u64]) -> bool {
    let mut added = 0;
    for (word, more) in bits.iter_mut().zip(more) {
        added |= more & !*word;
        *word |= more;
    }
    added != 0
}

impl Bytecode {
    pub fn liveness<'a>(&self, body: &'a Body, code: &[Instruction]) -> &'a Liveness {
        body.liveness.get_or_init(|| Liveness::new(self, body, code))
    }

    /// How many of a body's first registers are globals.
    pub fn globals_in(&self, body: &Body) -> u32 {
        if body.code.start == 0 { self.globals } else { 0 }
    }

    pub fn callee(&self, entry: Entry) -> &Body {
        &self.bodies[self.body_at(entry.0)]
    }

    /// The registers that an instruction always overwrites.
    #[inline]
    pub fn written_by(&self, instruction: Instruction) -> impl Iterator<Item = Register> + use<> {
        let mut row = (0, 0);
        match instruction {
            Move { to, from } if to == from => {}
            MoveToStart { count, .. } => row = (0, count),
            Clear { from, count } => row = (from.0, count),
            Library { call } => row = (self.library_calls[call as usize].to.0, 1),
            _ => instruction.for_each_field(|operand, is_result| {
                if let (Operand::Registers { first, count }, true) = (operand, is_result) {
                    row = (first, count);
                }
            }),
        }
        (row.0..row.0 + row.1).map(Register)
    }

    /// Those, and the ones that the end of a loop both reads and changes.
    #[cfg(native)]
    pub fn changed_by(&self, instruction: Instruction) -> impl Iterator<Item = Register> + use<> {
        let counters = match instruction {
            StepLess { counter, .. } | StepLessEqual { counter, .. } => [Some(counter), None],
            CountNext { counter, variable, .. } => [Some(Register(counter.0)), Some(variable)],
            _ => [None; 2],
        };
        self.written_by(instruction).chain(counters.into_iter().flatten())
    }

    #[inline]
    pub fn for_each_read(&self, instruction: Instruction, body: &Body, mut visit: impl FnMut(Register)) {
        let mut visit_row = |first: u32, count: u32| {
            for register in first..first + count {
                visit(Register(register));
            }
        };
        match instruction {
            Move { to, from } if to == from => {}
            Return { .. } if !body.has_result => {}
            Clear { .. } => {}
            Call { entry, arguments, .. } => visit_row(arguments.0, self.callee(entry).parameters),
            TailCall { entry } => visit_row(0, self.callee(entry).parameters),
            MoveToStart { from, count } => visit_row(from.0, count),
            Library { call } => {
                let call = &self.library_calls[call as usize];
                for argument in &call.arguments[..call.given.into()] {
                    visit_row(argument.0, 1);
                }
            }
            _ => instruction.for_each_field(|operand, is_result| {
                if let (Operand::Registers { first, count }, false) = (operand, is_result) {
                    visit_row(first, count);
                }
            }),
        }
    }
}

impl Machine {
    /// The values of all the registers that matter, from the innermost frame out.
    pub(super) fn roots(&self) -> impl Iterator<Item = u64> {
        let (bytecode, registers) = (&*self.bytecode, self.thread.live_registers());
        let (frames, always) =
            if bytecode.has_liveness { (self.depth(), bytecode.globals as usize) } else { (0, registers.len()) };
        let mut callee_base = registers.len();
        let of_frame = move |frame: usize| {
            let (at, base) = self.frame_position(frame);
            // From its arguments up, a caller's registers are the callee's.
            let own = &registers[base as usize..std::mem::replace(&mut callee_base, base as usize)];
            let liveness = bytecode.liveness(&bytecode.bodies[bytecode.body_at(at)], self.thread.code());
            liveness.needed(at).map_while(move |register| own.get(register.0 as usize).copied())
        };
        (0..frames).flat_map(of_frame).chain(registers[..always].iter().rev().copied())
    }
}
