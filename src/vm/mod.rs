//! Compiles the IR to typed register bytecode, and runs it.
//!
//! A [`Machine`] does no I/O: it runs until it has an [`Event`] for its caller, and can then be resumed,
//! inspected or sent to another thread.
//!
//! Read `instruction` first, for what the code means, and then `heap`, for what its values name. An instruction is
//! tried by `dispatch`, then by `dispatch::heavy`, and then by `slow_path`, which alone collects garbage and fails.
//! `native` compiles the common cases of hot code, and falls back on those same steps.

mod bytecode;
mod carry;
mod compile;
mod dispatch;
mod engine;
#[cfg(test)]
mod engine_tests;
mod format;
mod heap;
mod identity;
mod inquiry;
mod inspect;
mod instruction;
mod library;
mod liveness;
mod machine;
mod milestone;
mod moment;
#[cfg_attr(not(native), path = "native/absent.rs")]
mod native;
mod observe;
mod preview;
mod slow_path;
#[cfg(test)]
mod tests;
mod thread;
mod trace;
mod trail;
mod verify;
mod watch;

pub use carry::Memory;
pub use engine::Engine;
pub use identity::Identity;
pub use inquiry::{Answer, INQUIRY_STATEMENTS, Inquiry, Refusal};
pub use inspect::{NamedValue, Value};
pub use machine::{Event, Limits, Machine};
pub use milestone::Milestone;
pub use observe::Observation;
pub use trail::Trail;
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

/// A copy with the same capacity, for vectors whose capacity decides what the machine does next.
fn copy_with_room<T: Copy>(items: &Vec<T>) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.capacity());
    copy.extend_from_slice(items);
    copy
}
