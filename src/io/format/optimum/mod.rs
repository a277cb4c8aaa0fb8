//! An optimum as text, JSON or CSV.

mod json;
mod text;

use std::io::{self, Write};

pub use json::{is_optimum, read_optimum};
pub use text::optimum_verdict;

use super::csv::cell;
use super::{Format, push_bound};
use crate::{Interval, Optimum};

/// Writes an optimum. It has no form in COV.
pub fn write_optimum(mut out: impl Write, format: Format, optimum: &Optimum) -> io::Result<()> {
    match format {
        Format::Json => json::write(&mut out, optimum),
        Format::Csv => write_csv(&mut out, optimum),
        Format::Text | Format::Listing | Format::Brief => text::write(&mut out, format, optimum),
        Format::Cov => Err(io::Error::new(io::ErrorKind::InvalidInput, "an optimum has no form in COV")),
    }
}

/// The first row has the outcome, the feasible point and the values there, and each other one a box of optimisers.
fn write_csv(out: &mut dyn Write, optimum: &Optimum) -> io::Result<()> {
    write!(out, "kind,objective_lo,objective_hi")?;
    for name in optimum.variables.iter().map(String::as_str).chain(optimum.values.iter().map(|value| &*value.name)) {
        write!(out, ",{},{}", cell(format!("{name}_lo")), cell(format!("{name}_hi")))?;
    }
    let values = optimum.values.iter().map(|value| value.bounds);
    let first: Vec<_> = optimum.point.iter().flatten().copied().chain(values).collect();
    let boxes = optimum.boxes.iter().flatten().map(|bounds| ("unknown", bounds));
    for (kind, bounds) in [(optimum.outcome.name(), &first)].into_iter().chain(boxes) {
        let blanks = std::iter::repeat(&Interval::EMPTY);
        let columns = bounds.iter().chain(blanks).take(optimum.variables.len() + optimum.values.len());
        let mut line = format!("\n{kind}").into_bytes();
        for interval in [&optimum.objective].into_iter().chain(columns) {
            for bound in [interval.lo(), interval.hi()] {
                line.push(b',');
                if !interval.is_empty() {
                    push_bound(&mut line, bound, "");
                }
            }
        }
        out.write_all(&line)?;
    }
    writeln!(out)
}
