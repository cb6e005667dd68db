//! The real binary, as scripts and people use it.
// What serves only the tests on a pty is left over there.
#![cfg_attr(windows, allow(dead_code, unused_imports))]

mod assignments;
mod command_line;
#[cfg(unix)]
mod debugging;
mod disks;
#[cfg(unix)]
mod editing;
mod engines;
#[cfg(unix)]
mod expressions;
mod files;
mod flowcharts;
#[cfg(unix)]
mod folders;
mod grading;
#[cfg(unix)]
mod helping;
#[cfg(unix)]
mod keeping_work;
mod language_server;
mod mending;
#[cfg(unix)]
mod remote;
mod repl;
#[cfg(unix)]
mod rewinding;
#[cfg(unix)]
mod running;
mod support;
#[cfg(unix)]
mod terminals;
mod tracing;
mod tree_page;
#[cfg(windows)]
mod windows;
#[cfg(unix)]
mod workbench;
