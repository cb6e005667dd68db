//! All that depends on the operating system. It holds no rule of the product.
//!
//! `unix` and `windows` have the same modules with the same items, and the other modules hold what both share.

pub mod clipboard;
pub mod files;
pub mod process;
pub mod signals;
pub mod terminal;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use platform::{maths, stream, user};
#[cfg(unix)]
use unix as platform;
#[cfg(windows)]
use windows as platform;
