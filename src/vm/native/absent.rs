//! What stands for native code in a build that has none.

use super::bytecode::Bytecode;
use super::dispatch::{self, Exit, Runtime};
use super::engine::Engine;
use super::thread::Thread;

#[derive(Clone, Debug)]
pub struct Native;

impl Native {
    pub fn new(_: Engine) -> Native {
        Native
    }

    #[cfg(any(test, fuzzing))]
    pub fn units(&self) -> usize {
        0
    }

    pub fn run(&mut self, thread: &mut Thread, runtime: &mut Runtime, _: &Bytecode) -> Exit {
        dispatch::run(thread, runtime, &mut dispatch::Unobserved)
    }
}

pub fn check() -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}
