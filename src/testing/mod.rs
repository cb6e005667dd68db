//! What the tests share. The fuzzer builds only `exercise`, since it has no development dependencies.

pub mod exercise;
#[cfg(test)]
mod programs;
#[cfg(test)]
mod property;

#[cfg(test)]
pub use programs::*;
#[cfg(test)]
pub use property::seeded;
