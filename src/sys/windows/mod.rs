//! Windows 10 and later.

mod api;
pub mod device;
pub mod files;
pub mod maths;
pub mod process;
pub mod signals;
pub mod stream;
pub mod user;
