//! The names of variables and rows, one to a line in the `.col` and `.row` files beside a `.nl` file.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::NlHeader;
use crate::read::diagnostic::{Diagnostic, one_line};
use crate::read::{decode, load};

/// Either list is empty if its file is absent or of no use.
#[derive(Default)]
pub struct Names {
    variables: Vec<String>,
    rows: Vec<String>,
}

impl Names {
    pub fn beside(model: &Path, header: &NlHeader, warnings: &mut Vec<Diagnostic>) -> Self {
        let rows = header.rows + header.logical_rows;
        let mut list = |extension, counts: [usize; 2]| {
            let path = model.with_extension(extension);
            let names = if path.is_file() { read_list(&path, counts) } else { Ok(Vec::new()) };
            names.unwrap_or_else(|cause| {
                let message = format!("these names are not used: {cause}");
                warnings.push(Diagnostic::unplaced_warning(&path.to_string_lossy(), message));
                Vec::new()
            })
        };
        Self { variables: list("col", [header.variables; 2]), rows: list("row", [rows, rows + header.objectives]) }
    }

    pub fn variable(&self, index: usize) -> String {
        self.variables.get(index).cloned().unwrap_or_else(|| format!("x({})", index + 1))
    }

    pub fn row(&self, index: usize) -> String {
        let name = self.rows.get(index).map(|name| format!(": {name}")).unwrap_or_default();
        format!("constraint {}{name}", index + 1)
    }
}

/// The names in a file that should have one of two numbers of them.
fn read_list(path: &Path, [least, most]: [usize; 2]) -> Result<Vec<String>, String> {
    let bytes = load(path).map_err(|error| error.message().to_owned())?;
    let text = decode(&bytes);
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let count = lines().count();
    if count != least && count != most {
        return Err(format!("there are {count}, and the model needs {most}"));
    }
    let names: Vec<_> = lines().map(one_line).collect();
    let mut seen = FxHashSet::default();
    match names.iter().find(|&name| !seen.insert(name)) {
        Some(name) => Err(format!("`{name}` is there twice")),
        None => Ok(names),
    }
}
