//! What goes into a unit: a stretch of one body, and the small functions that are copied into it.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use super::compiler::Subject;
use crate::vm::instruction::Instruction::{self, *};

/// Compiling cannot be interrupted, and takes time in proportion to a unit's length times its needed registers.
const MAX_INSTRUCTIONS: usize = 2000;
pub const MAX_REGISTERS: usize = 128;
/// A register is reached by an offset of 32 bits, with room to spare for the frames of copies.
const MAX_FRAME: u32 = 1 << 20;
/// The longest function that is copied into a unit, into such a copy, and so on.
const INLINED_LENGTHS: [usize; 3] = [80, 40, 12];
const MAX_INLINED: usize = 300;

#[derive(Debug)]
pub struct Plan {
    pub body: usize,
    pub code: Range<u32>,
    /// It is a whole function, which takes arguments and returns. Otherwise it works on the frame that it finds.
    pub is_function: bool,
    /// Where jumps lead back to, each with the last that does. A function that calls itself last is a loop too.
    pub loops: FxHashMap<u32, u32>,
    /// By the places of their calls.
    pub inlined: FxHashMap<u32, Plan>,
}

impl Plan {
    /// The function, the top level or the loop that starts at an instruction, unless it is too large.
    pub fn starting_at(at: u32, subject: Subject) -> Option<Plan> {
        let index = subject.bytecode.body_at(at);
        let body = &subject.bytecode.bodies[index];
        let is_whole = at == body.code.start && body.code.len() <= MAX_INSTRUCTIONS;
        let end = if is_whole {
            body.code.end
        } else {
            let near = at..body.code.end.min(at + MAX_INSTRUCTIONS as u32);
            near.rev().find(|&jump| subject.code[jump as usize].target() == Some(at))? + 1
        };
        let mut plan = Plan::of(index, at..end, is_whole && index > 0, subject)?;
        let mut allowance = MAX_INLINED;
        for (depth, longest) in INLINED_LENGTHS.into_iter().enumerate() {
            plan.inline_calls(depth, longest, &mut allowance, subject);
        }
        Some(plan)
    }

    fn of(body: usize, code: Range<u32>, is_function: bool, subject: Subject) -> Option<Plan> {
        let whole = &subject.bytecode.bodies[body];
        let liveness = subject.bytecode.liveness(whole, subject.code);
        let is_modest = code.clone().all(|at| liveness.needed(at).count() <= MAX_REGISTERS);
        if whole.is_filler || whole.frame_size - subject.bytecode.globals_in(whole) > MAX_FRAME || !is_modest {
            return None;
        }
        let loop_start = |at: u32| match subject.code[at as usize] {
            TailCall { entry } if is_function && entry.0 == code.start => Some(entry.0),
            instruction => instruction.target().filter(|target| (code.start..=at).contains(target)),
        };
        let loops = code.clone().filter_map(|at| Some((loop_start(at)?, at))).collect();
        Some(Plan { body, code, is_function, loops, inlined: FxHashMap::default() })
    }

    /// Copies in the functions that are called so many copies down, while the allowance lasts.
    fn inline_calls(&mut self, depth: usize, longest: usize, allowance: &mut usize, subject: Subject) {
        for at in self.code.clone() {
            let Call { entry, .. } = subject.code[at as usize] else { continue };
            if depth > 0 {
                if let Some(copy) = self.inlined.get_mut(&at) {
                    copy.inline_calls(depth - 1, longest, allowance, subject);
                }
                continue;
            }
            let code = subject.bytecode.callee(entry).code.clone();
            let leaves_frame =
                |at: u32| matches!(subject.code[at as usize], TailCall { entry: other } if other != entry);
            if code.len() <= longest.min(*allowance)
                && !code.clone().any(leaves_frame)
                && let Some(copy) = Plan::of(subject.bytecode.body_at(entry.0), code, true, subject)
                && !copy.loops_around_calls(subject.code)
            {
                *allowance -= copy.code.len();
                self.inlined.insert(at, copy);
            }
        }
    }

    /// A copy of such a function saves little, and takes the processor's registers from the loop that it is in.
    fn loops_around_calls(&self, code: &[Instruction]) -> bool {
        let calls = |at: u32| matches!(code[at as usize], Call { .. });
        self.loops.iter().any(|(&start, &last)| (start..last).any(calls))
    }

    pub fn innermost_loop(&self, at: u32) -> Option<RangeInclusive<u32>> {
        let around = self.loops.iter().map(|(&start, &last)| start..=last).filter(|code| code.contains(&at));
        around.max_by_key(|code| *code.start())
    }

    /// Whether a jump goes from inside a loop to past its end.
    pub fn leaves_loop(&self, from: u32, to: u32) -> bool {
        self.innermost_loop(from).is_some_and(|code| to > *code.end())
    }

    pub fn length(&self) -> usize {
        self.code.len() + self.inlined.values().map(Plan::length).sum::<usize>()
    }

    /// Visits every instruction with its plan, its place, and where its frame starts within the unit's.
    pub fn walk(&self, code: &[Instruction], offset: u32, visit: &mut impl FnMut(&Plan, u32, u32)) {
        for at in self.code.clone() {
            visit(self, at, offset);
            if let (Call { arguments, .. }, Some(copy)) = (code[at as usize], self.inlined.get(&at)) {
                copy.walk(code, offset + arguments.0, visit);
            }
        }
    }
}
