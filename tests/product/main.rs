//! The real binary, as scripts and people use it.

mod command_line;
mod debugging;
mod disks;
mod editing;
mod files;
mod grading;
mod helping;
mod keeping_work;
mod mending;
mod remote;
mod running;
mod support;
mod terminals;
