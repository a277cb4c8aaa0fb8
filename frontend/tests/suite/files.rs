//! Files as people save them.

use std::fs::{self, File};
use std::path::Path;

use boxwood_frontend::{Language, read, read_file};

use crate::support::{constraints, domains};

const CLEAN: &str = "// café\nvariables\n  x in [-1e-3, 0.5];\nconstraints\n  2*x^3 - ln(x) <= pi; // é\nend\n";

fn summary(name: &str, bytes: &[u8]) -> String {
    let model = read(name, bytes, None).unwrap_or_else(|error| panic!("{error}")).model;
    let line = model.constraints[0].source.split(':').next().unwrap();
    format!("{}; {}; {line}", domains(&model.variables), constraints(&model))
}

fn assert_clean(bytes: &[u8]) {
    assert_eq!(summary("m.bch", bytes), "x [-0.001, 0.5]; 2*x^3 - ln(x) - pi <= 0; line 5");
}

#[test]
fn every_encoding_gives_the_same_model() {
    for text in [CLEAN.into(), format!("\u{feff}{CLEAN}"), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r")] {
        assert_clean(text.as_bytes());
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_clean(&text.encode_utf16().flat_map(unit).collect::<Vec<_>>());
        }
        for unit in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_clean(&text.chars().map(u32::from).flat_map(unit).collect::<Vec<_>>());
        }
    }
    let latin1 = CLEAN.replace(' ', "\u{a0}").replace('*', "×");
    assert_clean(&latin1.chars().map(|character| character as u8).collect::<Vec<_>>());
}

#[test]
fn every_spelling_gives_the_same_model() {
    let spellings = [
        (" ", "\t"),
        (" ", "\u{202f}"),
        ("-", "−"),
        ("*", "×"),
        ("^", "**"),
        ("<=", "≤"),
        ("1e", "1E"),
        ("0.5", ".5"),
        ("ln", "log"),
        ("pi", "π"),
        ("pi", "PI"),
        (" in ", " IN "),
        ("variables", "vARIABLES"),
        ("end", "END;"),
    ];
    for (clean, other) in spellings {
        assert_clean(CLEAN.replace(clean, other).as_bytes());
    }
}

#[test]
fn the_language_comes_from_the_caller_then_the_extension_then_the_text() {
    let realpaver = "# it's the end\nVariables x in [0, 1];\nConstraints x <= 2^1^2;";
    assert_eq!(summary("stdin", realpaver.as_bytes()), "x [0.0, 1.0]; x - 2 <= 0; line 3");
    assert_eq!(summary("stdin", b"Variables x; Constraints x = 2; end"), "x [-inf, inf]; x - 2 = 0; line 1");
    assert!(read("m.MBX", realpaver.as_bytes(), None).is_err());
    assert!(read("m.mbx", realpaver.as_bytes(), Some(Language::RealPaver)).is_ok());
    let unfinished = read("stdin", b"variables x; constraints x = 2;", None).unwrap_err();
    assert_eq!(unfinished.message(), "expected `end`, found the end of the text");
}

#[test]
fn files_that_are_missing_empty_or_huge_are_refused() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("reader-{}.bch", std::process::id()));
    let message = || read_file(&path).unwrap_err().message().to_owned();
    assert!(message().starts_with("cannot read the file: "));
    fs::write(&path, CLEAN).unwrap();
    assert_eq!(read_file(&path).unwrap().model.constraints.len(), 1);
    let file = File::create(&path).unwrap();
    assert_eq!(message(), "there is nothing to read: the text is empty, or all comments");
    file.set_len((64 << 20) + 1).unwrap();
    assert_eq!(message(), "the model is over the limit of 64 MiB");
    fs::remove_file(&path).unwrap();
}
