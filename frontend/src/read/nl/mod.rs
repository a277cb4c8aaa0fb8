//! The `.nl` files that AMPL, Pyomo and JuMP write for a solver, as text or in binary.
//!
//! Ten lines of counts (`header`) come before segments in any order (`segments`), some of which hold an expression in
//! prefix form (`expression`). Both encodings have one grammar, and `cursor` hides the difference. A number is the
//! double that it denotes, since the writer has rounded it already.

mod assemble;
mod cursor;
mod expression;
mod header;
mod names;
mod operator;
mod segments;

use std::path::Path;

pub use header::NlHeader;

use super::diagnostic::{Diagnostic, ModelError, Source};
use super::{Parsed, limits, load};
use cursor::Cursor;
use names::Names;
use segments::Segments;

type Result<T> = std::result::Result<T, ModelError>;

pub fn has_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("nl"))
}

/// Reads a `.nl` file, and gives its header too, which an answer to it repeats.
pub fn read_nl(path: &Path) -> Result<(Parsed, NlHeader)> {
    read(&path.to_string_lossy(), &load(path)?, Some(path))
}

impl Parsed {
    /// Reads the contents of a `.nl` file, given those of its `.col` and `.row` files where it has them.
    #[doc(hidden)]
    pub fn from_nl(name: &str, bytes: &[u8], lists: [Option<Vec<u8>>; 2]) -> Result<Self> {
        Ok(read_with_names(name, bytes, lists.map(|list| list.map(Ok)))?.0)
    }
}

/// Reads the contents of a file that messages call `name`. Names are sought beside `path`.
pub fn read(name: &str, bytes: &[u8], path: Option<&Path>) -> Result<(Parsed, NlHeader)> {
    let beside = |extension| path.map(|path| path.with_extension(extension)).filter(|list| list.is_file());
    read_with_names(name, bytes, names::EXTENSIONS.map(|extension| beside(extension).map(|list| load(&list))))
}

fn read_with_names(name: &str, bytes: &[u8], lists: [names::List; 2]) -> Result<(Parsed, NlHeader)> {
    limits::check_file_size(name, bytes.len() as u64)?;
    let (text, binary) = header::split(bytes);
    let source = Source::decode(name, text)?;
    let mut cursor = Cursor::text(name, &source);
    let header = NlHeader::read(&mut cursor, bytes.len())?;
    if let Some(start) = binary {
        cursor = Cursor::binary(name, bytes, start, header.is_big_endian);
    }
    let segments = Segments::read(&mut cursor, &header)?;
    let mut warnings = Vec::new();
    let names = Names::new(name, lists, &header, &mut warnings);
    if header.objectives > 1 {
        warnings.push(Diagnostic::unplaced_warning(name, "only the first objective is kept".into()));
    }
    let model = segments.assemble(&header, &names);
    let warnings = model.revise_warnings(name, &warnings, &[]);
    Ok((Parsed { model, warnings, derived: Default::default() }, header))
}
