//! Loading an earlier result.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::exit::Failure;
use crate::{Answer, format};

/// A result is held in memory, at several times its size.
const MAX_GIB: u64 = 2;

/// Reads JSON or COV from a file, or from standard input for `-`. Variables without names take the expected ones.
pub fn load(path: &Path, expected: Option<&[String]>) -> Result<Answer, Failure> {
    parse(path, &bytes(path)?, expected)
}

/// The contents of a result's file, or of standard input for `-`.
pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    read(path).map_err(|error| Failure::in_file(path, format_args!("cannot read the result: {error}")))
}

/// As [`load`], from the contents of the file.
pub fn parse(path: &Path, bytes: &[u8], expected: Option<&[String]>) -> Result<Answer, Failure> {
    let mut answer = format::read(bytes).map_err(|error| Failure::in_file(path, error))?;
    name_variables(&mut answer, expected);
    Ok(answer)
}

/// Gives the expected names to a result's variables, if it has none of its own.
pub fn name_variables(answer: &mut Answer, expected: Option<&[String]>) {
    let is_nameless = answer.variables.iter().all(|name| name.starts_with('#'));
    if let Some(names) = expected.filter(|names| is_nameless && names.len() == answer.variables.len()) {
        answer.variables = names.to_vec();
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let (limit, mut bytes) = (MAX_GIB << 30, Vec::new());
    let size = if path == Path::new("-") {
        io::stdin().take(limit).read_to_end(&mut bytes)? as u64
    } else {
        let file = File::open(path)?;
        match file.metadata()?.len() {
            size if size >= limit => size,
            _ => file.take(limit).read_to_end(&mut bytes)? as u64,
        }
    };
    if size < limit { Ok(bytes) } else { Err(io::Error::other(format!("it is over the limit of {MAX_GIB} GiB"))) }
}
