//! Compiles the IR to typed register bytecode, and runs it.
//!
//! A [`Machine`] does no I/O: it runs until it has an [`Event`] for its caller, and can then be resumed,
//! inspected or sent to another thread.

mod bytecode;
mod compile;
mod dispatch;
mod format;
mod heap;
mod inspect;
mod instruction;
mod library;
mod machine;
mod slow_path;
#[cfg(test)]
mod tests;
mod thread;
mod trace;
mod watch;

pub use inspect::{Binding, Value};
pub use machine::{Event, Limits, Machine};
pub use watch::Step;

use crate::diagnostic::Diagnostic;

/// A run-time error. The machine adds its place and call stack.
type Fault = Box<Diagnostic>;

macro_rules! fault {
    ($code:ident $(, $name:ident = $value:expr)* $(,)?) => {
        Box::new($crate::diagnostic::diagnostic!($code, $crate::source::Span::default() $(, $name = $value)*))
    };
}
use fault;
