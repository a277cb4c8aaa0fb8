//! The committed header is the one that cbindgen writes.

use std::fs;

#[test]
fn the_header_is_current() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(root.join("src/lib.rs")).generate();
    let (mut generated, path) = (Vec::new(), root.join("include/boxwood.h"));
    bindings.unwrap().write(&mut generated);
    if std::env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    let (stored, generated) = (fs::read_to_string(path).unwrap(), String::from_utf8(generated).unwrap());
    assert!(stored.lines().eq(generated.lines()), "run `UPDATE_HEADER=1 cargo test -p boxwood-c`");
}
