//! Imports inside `src` point one way, and nothing that searches or proves leans on the checker's arithmetic.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Each may import only those before it.
const LAYERS: [&str; 15] = [
    "base", "check", "vm", "linear", "system", "contract", "prove", "search", "goals", "api", "io", "fuzz", "cli",
    "bench", "bin",
];
/// Those that may import `check`, and compute with the frontend's scalar intervals as it does.
const CHECKING: [&str; 3] = ["check", "fuzz", "cli"];
/// The number types of that arithmetic.
const CHECKER_ARITHMETIC: [&str; 2] = ["Enclosure", "Precise"];

/// The tokens of some code, without the items that only tests compile. Comments and strings hide no paths in them.
fn tokens(stream: TokenStream) -> Vec<TokenTree> {
    let (mut kept, mut skipping) = (Vec::new(), false);
    for token in stream {
        match &token {
            TokenTree::Group(group) if group.to_string().replace(' ', "") == "[cfg(test)]" => skipping = true,
            TokenTree::Group(group) if skipping => skipping = group.delimiter() != Delimiter::Brace,
            _ if skipping => skipping = token.to_string() != ";",
            _ => kept.push(token),
        }
    }
    kept
}

/// What the code names directly under the crate's root, and the checker's number types. It is `depth` modules deep.
fn names(stream: TokenStream, depth: usize, found: &mut Vec<String>) {
    let tokens = tokens(stream);
    let word =
        |at: usize| tokens.get(at).filter(|token| !matches!(token, TokenTree::Group(_))).map(ToString::to_string);
    let is = |at: usize, text: &str| word(at).is_some_and(|word| word == text);
    for (at, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            names(group.stream(), depth + usize::from(at >= 2 && is(at - 2, "mod")), found);
        }
        found.extend(word(at).filter(|word| CHECKER_ARITHMETIC.contains(&word.as_str())));
        // A segment takes three tokens: its name and two colons.
        let supers = (0..).take_while(|k| is(at + 3 * k, "super") && is(at + 3 * k + 1, ":")).count();
        let segments = if is(at, "crate") && is(at + 1, ":") { 1 } else { supers * usize::from(supers == depth) };
        match tokens.get(at + 3 * segments).filter(|_| segments > 0) {
            Some(TokenTree::Group(list)) => {
                let items: Vec<_> = list.stream().into_iter().map(|token| token.to_string()).collect();
                found.extend(items.split(|token| token == ",").filter_map(|item| item.first().cloned()));
            }
            Some(name) => found.push(name.to_string()),
            None => {}
        }
    }
}

/// For each name at the crate's root, the layer that it comes from. Those of other crates are left out.
fn layer_of_names(lib: &str) -> HashMap<String, usize> {
    let mut layers: HashMap<_, _> = LAYERS.iter().enumerate().map(|(k, name)| (name.to_string(), k)).collect();
    let code: Vec<_> = tokens(lib.parse().unwrap()).iter().map(ToString::to_string).collect();
    for statement in code.split(|token| token == ";") {
        let path = statement.iter().skip_while(|token| *token != "use").skip(1).cloned().collect::<Vec<_>>().join(" ");
        let mut words = path.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        if let Some(layer) = words.find(|word| *word != "crate").and_then(|first| layers.get(first).copied()) {
            for word in words {
                layers.entry(word.to_owned()).or_insert(layer);
            }
        }
    }
    layers
}

/// What a file imports against the rules. `path` starts below `src`.
fn faults(path: &Path, code: &str, layers: &HashMap<String, usize>) -> Vec<String> {
    let top = path.iter().next().and_then(|top| Path::new(top).file_stem()?.to_str()).unwrap();
    let Some(&own) = layers.get(top) else { return vec![format!("{} is in no layer", path.display())] };
    let mut found = Vec::new();
    names(code.parse().unwrap(), path.iter().count() - usize::from(path.ends_with("mod.rs")), &mut found);
    found.sort();
    found.dedup();
    let is_forbidden = |name: &String| {
        let layer = layers.get(name).copied();
        let checks = layer.is_some_and(|layer| LAYERS[layer] == "check") || CHECKER_ARITHMETIC.contains(&name.as_str());
        layer.is_some_and(|layer| layer > own) || (checks && !CHECKING.contains(&top))
    };
    found.into_iter().filter(is_forbidden).map(|name| format!("{} imports {name}", path.display())).collect()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = entries.filter(|path| path.file_stem().is_some_and(|stem| stem != "tests"));
    let files = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn imports_point_one_way() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let layers = layer_of_names(&fs::read_to_string(src.join("lib.rs")).unwrap());
    let mut found = Vec::new();
    for file in sources(&src).into_iter().filter(|file| *file != src.join("lib.rs")) {
        found.extend(faults(file.strip_prefix(&src).unwrap(), &fs::read_to_string(&file).unwrap(), &layers));
    }
    assert!(found.is_empty(), "the order is {LAYERS:?}, but\n{}", found.join("\n"));
}

#[test]
fn a_wrong_import_is_found_however_it_is_spelled() {
    let layers = layer_of_names("pub use api::{Solver, solve}; pub use base::Interval; pub use check::reference;");
    let count = |code| faults(Path::new("prove/root.rs"), code, &layers).len();
    for code in [
        "use crate::goals::roots;",
        "use crate::{Interval, Solver};",
        "fn f() { crate::solve(); }",
        "use super::super::search::Tree;",
        "use crate::reference::Function;",
        "use boxwood_frontend::enclosure::Enclosure;",
        "#[cfg(test)] mod tests; use crate::Solver;",
    ] {
        assert_eq!(count(code), 1, "{code}");
    }
    for code in [
        "use crate::{Interval, base::solve}; use super::search;",
        "/// See [`crate::Solver`].\npub(crate) fn solve() {} // crate::Solver",
        "#[cfg(test)] mod tests { use crate::Solver; }",
    ] {
        assert_eq!(count(code), 0, "{code}");
    }
}
