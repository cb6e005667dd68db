//! Feeds any bytes to the language that `FUZZ_LANGUAGE` names.
#![no_main]

use std::sync::LazyLock;

static LANGUAGE: LazyLock<String> = LazyLock::new(|| std::env::var("FUZZ_LANGUAGE").expect("FUZZ_LANGUAGE is set"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| typesty::exercise(&LANGUAGE, bytes));
