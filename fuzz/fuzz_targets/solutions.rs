//! The bytes steer the generator of practical models. The solver loses no solution, and `verify` refutes no claim.

#![no_main]

use boxwood::fuzz::Generator;
use boxwood::{Model, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let practical = Generator::from_bytes(bytes).practical();
    let mut options = Options::default();
    (options.threads, options.max_nodes) = (Some(1), Some(300));
    let answer = boxwood::solve(&Model::parse(&practical.text).unwrap(), &options).unwrap();
    if let Err(complaint) = practical.check(&answer) {
        panic!("{complaint}\n{}", practical.text);
    }
});
