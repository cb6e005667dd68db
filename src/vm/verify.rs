//! The checks, made once before a run, that let `thread` go without its own.

use super::bytecode::{Body, LibraryCall};
use super::instruction::{Instruction, Operand};

/// Panics, as on any bug in the compiler, if the code breaks the first part of the invariant in `thread`.
pub fn verify(code: &mut [Instruction], bodies: &[Body], library_calls: &[LibraryCall]) {
    let mut next = 0;
    for body in bodies {
        assert!(body.code.start == next && body.code.end > next, "bodies must tile the code");
        next = body.code.end;
        assert!(!code[next as usize - 1].continues(), "a body runs off its end");
        for instruction in &mut code[body.code.start as usize..next as usize] {
            let keeps_frame = matches!(instruction, Instruction::TailCall { .. });
            assert!(!keeps_frame || body.code.start > 0, "the top level has no frame to hand over");
            if let Instruction::Library { call } = *instruction {
                let LibraryCall { to, arguments, .. } = library_calls[call as usize];
                assert!(arguments.iter().chain([&to]).all(|register| register.0 < body.frame_size), "a stray argument");
            }
            instruction.for_each_operand(|operand| {
                let in_range = match operand {
                    Operand::Registers { first, count } => {
                        first.checked_add(count).is_some_and(|end| end <= body.frame_size)
                    }
                    Operand::Global(global) => global.0 < bodies[0].frame_size,
                    Operand::Target(target) => body.code.contains(&target.0),
                    Operand::Entry(entry) => bodies[1..].binary_search_by_key(&entry.0, |body| body.code.start).is_ok(),
                    Operand::Plain => true,
                };
                assert!(in_range, "an operand is out of range");
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::Type;
    use crate::vm::instruction::{Counter, Entry, Global, Register, Target};
    use crate::vm::library::Routine;
    use crate::vm::thread::Thread;

    fn is_accepted(code: Vec<Instruction>) -> bool {
        let bodies = [Body { code: 0..code.len() as u32, frame_size: 2, ..Body::default() }];
        let (routine, arguments) = (Routine::NewCell, [0, 1, 2].map(Register));
        let call = LibraryCall { routine, to: Register(0), arguments, given: 3, subject: Type::I64, result: Type::I64 };
        std::panic::catch_unwind(|| Thread::new(code, &bodies, &[call])).is_ok()
    }

    #[test]
    fn the_verifier_refuses_each_kind_of_stray_operand() {
        let end = Instruction::Return { from: Register(1) };
        assert!(is_accepted(vec![end]));
        for stray in [
            Instruction::Move { to: Register(2), from: Register(0) },
            Instruction::GetGlobal { to: Register(0), global: Global(2) },
            Instruction::Library { call: 0 },
            Instruction::Jump { target: Target(2) },
            Instruction::CountNext { counter: Counter(0), variable: Register(0), target: Target(0) },
            Instruction::Call { entry: Entry(0), arguments: Register(0), to: Register(0) },
        ] {
            assert!(!is_accepted(vec![stray, end]), "{stray:?}");
        }
        assert!(!is_accepted(vec![Instruction::Load { to: Register(0), value: 0 }]));
    }
}
