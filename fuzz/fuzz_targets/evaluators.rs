//! The bytes steer the generator of programs, models and boxes, and each case passes every check on every back end.

#![no_main]

use boxwood::fuzz::{Fuzzer, Generator};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(failure) = Fuzzer::new(0).replay(&Generator::from_bytes(bytes).case()) {
        panic!("\n{failure}");
    }
});
