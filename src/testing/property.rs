//! Settings for the property tests.

use proptest::test_runner::{Config, RngSeed};

/// Property tests give the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2021),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}
