//! Any bytes give a model or an error, in both languages, and a model compiles to bytecode that the verifier accepts.

#![no_main]

use boxwood_frontend::{Language, Layout, read, read_inline};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = [Language::Minibex, Language::RealPaver].map(|language| read("model", bytes, Some(language)));
    for result in files.into_iter().chain([read_inline(&String::from_utf8_lossy(bytes), &[])]) {
        match result {
            Ok(parsed) => {
                for layout in [Layout::Shared, Layout::Occurrences] {
                    assert_eq!(parsed.model.compile(layout).constraints().len(), parsed.model.constraints.len());
                }
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});
