//! What the tests share. The fuzzer has no development dependencies, so it builds only a part.

pub mod engines;
pub mod exercise;
pub mod generator;
#[cfg(test)]
mod programs;
#[cfg(test)]
mod property;

#[cfg(test)]
pub use programs::*;
#[cfg(test)]
pub use property::seeded;
