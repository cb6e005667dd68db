//! Running a machine: its output, its input, its limits, and stopping it.

mod aliases;
mod background;
mod batch;
mod breakpoints;
mod history;
mod questions;
mod reduction;
pub mod repl;
mod session;
mod trace;
mod trace_recorder;
mod transcript;
mod variables;

pub use background::{Job, JobCase, Progress};
pub use batch::{Budget, Outcome, run_on_lines, run_to_end};
pub use breakpoints::Breakpoint;
pub use history::Destination;
pub use questions::trouble_with_condition;
pub use reduction::{Reductions, Rewrite};
#[cfg(test)]
pub use session::tests::Followed;
pub use session::{Arrival, Globals, News, Session, State};
pub use trace::{Answer, DEFAULT_TRACE_STEPS, Trace, TraceEnding, TraceStep, TracedVariable, Tracer};
pub use transcript::{Line, Transcript};
pub use variables::{Standstill, VariableRow, Variables};
