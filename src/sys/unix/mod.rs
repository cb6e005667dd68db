//! Linux, macOS and their like.

pub mod device;
pub mod files;
pub mod maths;
pub mod process;
pub mod signals;
pub mod stream;
pub mod user;
