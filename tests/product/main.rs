//! The real binary, as scripts and people use it.

mod assignments;
mod command_line;
mod debugging;
mod disks;
mod editing;
mod engines;
mod expressions;
mod files;
mod flowcharts;
mod folders;
mod grading;
mod helping;
mod keeping_work;
mod language_server;
mod mending;
mod remote;
mod repl;
mod rewinding;
mod running;
mod support;
mod terminals;
mod tracing;
mod tree_page;
mod workbench;
