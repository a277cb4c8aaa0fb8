//! Any text gives a program or an error. A program reads back, and passes every check against the reference.

#![no_main]

use boxwood::fuzz::{Fuzzer, Generator};
use boxwood::isa::Program;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(program) = String::from_utf8_lossy(bytes).parse::<Program>() else { return };
    let text = program.to_string();
    assert_eq!(text.parse::<Program>().map(|read| read.to_string()), Ok(text));
    if !program.inputs().is_empty()
        && let Some(failure) = Fuzzer::new(0).replay(&Generator::new(bytes.len() as u64).case_for(program))
    {
        panic!("\n{failure}");
    }
});
