//! Runs a program on the machine's own loop and as native code, and requires the same of both.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| typesty::compare_engines(bytes));
