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

/// The first row has the outcome and the feasible point, and each other one a box of optimisers.
fn write_csv(out: &mut dyn Write, optimum: &Optimum) -> io::Result<()> {
    write!(out, "kind,objective_lo,objective_hi")?;
    for name in &optimum.variables {
        write!(out, ",{},{}", cell(format!("{name}_lo")), cell(format!("{name}_hi")))?;
    }
    let none = vec![Interval::EMPTY; optimum.variables.len()];
    let boxes = optimum.boxes.iter().flatten().map(|bounds| ("unknown", bounds));
    for (kind, bounds) in [(optimum.outcome.name(), optimum.point.as_ref().unwrap_or(&none))].into_iter().chain(boxes) {
        let mut line = format!("\n{kind}").into_bytes();
        for interval in [&optimum.objective].into_iter().chain(bounds) {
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
