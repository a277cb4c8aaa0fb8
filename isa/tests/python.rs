//! The Python package's functions of one argument are those that the operator table gives.

use std::fs;

macro_rules! names_and_docs {
    ($(#[doc = $doc:literal] $variant:ident $name:ident $facts:tt)*) => { [$((stringify!($name), $doc)),*] };
}

/// Python has `**` and `abs` for the first two, and the next two are there only for Minibex. Its `lambertw` takes a branch.
const LEFT_OUT: [&str; 6] = ["sqr", "abs", "atanhc", "atanhccc", "lambertw", "lambertwm1"];

fn module() -> String {
    let (mut names, mut functions) = (String::new(), String::new());
    for (mnemonic, doc) in boxwood_isa::for_each_unary!(names_and_docs) {
        if LEFT_OUT.contains(&mnemonic) {
            continue;
        }
        let (name, doc) = (if mnemonic == "ln" { "log" } else { mnemonic }, doc.trim());
        names += &format!("    {name:?},\n");
        functions += &format!("\n\ndef {name}(x: Operand) -> Expr:\n");
        functions += &format!("    \"\"\"{doc}\"\"\"\n    return apply({mnemonic:?}, x)\n");
    }
    let title = format!("The functions of one argument, written from the operator table by `{COMMAND}`.");
    format!("\"\"\"{title}\"\"\"\n\nfrom ._expr import Expr, Operand, apply\n\n__all__ = [\n{names}]\n{functions}")
}

const COMMAND: &str = "UPDATE_PYTHON=1 cargo test -p boxwood-isa";

#[test]
fn the_python_functions_are_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../python/boxwood/_unary.py");
    if std::env::var_os("UPDATE_PYTHON").is_some() {
        fs::write(path, module()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap().lines().eq(module().lines()), "run `{COMMAND}`");
}
