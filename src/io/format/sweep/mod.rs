//! The result of a sweep as text, JSON or CSV.

mod json;
#[cfg(feature = "cli")]
pub(crate) mod table;
mod text;

use std::io::{self, BufWriter, Write};

pub use json::{is_sweep, read_sweep};

use super::csv::cell;
use super::{Format, push_bound};
use crate::Sweep;

/// Writes the result of a sweep. CSV has one row for each range, and there is no COV.
pub fn write_sweep(out: impl Write, format: Format, sweep: &Sweep) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    match format {
        Format::Text | Format::Listing | Format::Brief => text::write(&mut out, sweep, format),
        Format::Json => json::write(&mut out, sweep),
        Format::Csv => write_csv(&mut out, sweep),
        Format::Cov => Err(io::Error::new(io::ErrorKind::InvalidInput, "COV cannot hold a sweep")),
    }?;
    out.flush()
}

fn write_csv(out: &mut dyn Write, sweep: &Sweep) -> io::Result<()> {
    writeln!(out, "{},{},roots,event", cell(format!("{}_lo", sweep.over)), cell(format!("{}_hi", sweep.over)))?;
    for range in &sweep.ranges {
        let mut line = Vec::new();
        for bound in [range.bounds.lo(), range.bounds.hi()] {
            push_bound(&mut line, bound, "");
            line.push(b',');
        }
        let roots = range.roots.map(|roots| roots.to_string()).unwrap_or_default();
        writeln!(line, "{roots},{}", range.event.map_or("", |event| event.name()))?;
        out.write_all(&line)?;
    }
    Ok(())
}
