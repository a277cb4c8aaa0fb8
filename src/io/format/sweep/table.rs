//! The answers for some values of a parameter as CSV: one row for each box, or one of kind `none`.

use std::io::{self, Write};

use crate::Region;
use crate::io::format::csv::cell;
use crate::io::format::push_bound;

pub(crate) fn begin(out: &mut dyn Write, parameter: &str, variables: &[String]) -> io::Result<()> {
    write!(out, "{},kind", cell(parameter.into()))?;
    for name in variables {
        write!(out, ",{},{}", cell(format!("{name}_lo")), cell(format!("{name}_hi")))?;
    }
    writeln!(out)
}

pub(crate) fn add(rows: &mut Vec<u8>, value: f64, boxes: &[Region], variables: usize) {
    if boxes.is_empty() {
        push_bound(rows, value, "");
        rows.extend(b",none".iter().chain(&b",,".repeat(variables)).chain(b"\n"));
    }
    for region in boxes {
        push_bound(rows, value, "");
        rows.push(b',');
        rows.extend_from_slice(region.kind.name().as_bytes());
        for bound in region.bounds.iter().flat_map(|part| [part.lo(), part.hi()]) {
            rows.push(b',');
            push_bound(rows, bound, "");
        }
        rows.push(b'\n');
    }
}
