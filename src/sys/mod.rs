//! All that depends on the operating system. It holds no rule of the product.

pub mod clipboard;
pub mod files;
pub mod process;
pub mod signals;
pub mod stream;
pub mod terminal;
