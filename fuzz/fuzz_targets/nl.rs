//! Any bytes, as a `.nl` file, give an error or a model that is well formed and compiles.

#![no_main]

use boxwood_frontend::{Layout, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match read("model.nl", bytes, None) {
        Ok(parsed) => {
            assert_eq!(parsed.model.check(), Ok(()));
            assert_eq!(parsed.model.compile(Layout::Shared).constraints().len(), parsed.model.constraints.len());
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
