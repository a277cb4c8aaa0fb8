//! The names of variables and rows, one to a line in the `.col` and `.row` files beside a `.nl` file.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::NlHeader;
use crate::read::decode;
use crate::read::diagnostic::{Diagnostic, ModelError, one_line};

pub const EXTENSIONS: [&str; 2] = ["col", "row"];

/// The contents of a file of names, if there is one.
pub type List = Option<Result<Vec<u8>, ModelError>>;

/// Either list is empty if its file is absent or of no use.
pub struct Names {
    variables: Vec<String>,
    rows: Vec<String>,
}

impl Names {
    /// The names for the file that messages call `model`.
    pub fn new(model: &str, lists: [List; 2], header: &NlHeader, warnings: &mut Vec<Diagnostic>) -> Self {
        let rows = header.rows + header.logical_rows;
        let counts = [[header.variables; 2], [rows, rows + header.objectives]];
        let [variables, rows] = [0, 1].map(|side| {
            read_list(&lists[side], counts[side]).unwrap_or_else(|cause| {
                let file = Path::new(model).with_extension(EXTENSIONS[side]);
                let message = format!("these names are not used: {cause}");
                warnings.push(Diagnostic::unplaced_warning(&file.to_string_lossy(), message));
                Vec::new()
            })
        });
        Self { variables, rows }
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
fn read_list(list: &List, [least, most]: [usize; 2]) -> Result<Vec<String>, String> {
    let Some(contents) = list else { return Ok(Vec::new()) };
    let text = decode(contents.as_ref().map_err(ModelError::message)?);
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
