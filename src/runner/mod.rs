//! Running a machine: its output, its input, its limits, and stopping it.

mod background;
mod batch;

pub use background::{Halt, Job, Progress, Run};
pub use batch::{Budget, Outcome, run_on_lines, run_to_end};
