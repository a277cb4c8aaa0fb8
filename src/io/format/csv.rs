//! One row for each box: its kind, the bounds of each variable, its free variables, and any values and digits.

use std::io::{self, Write};

use super::{Encoder, Header, push_bound};
use crate::{Interval, Region, Value};

#[derive(Default)]
pub struct Csv {
    line: Vec<u8>,
}

impl Encoder for Csv {
    fn begin(&mut self, out: &mut dyn Write, header: &Header) -> io::Result<()> {
        write!(out, "kind")?;
        write_pairs(out, &header.variables, "")?;
        write!(out, ",free")?;
        if !header.values.is_empty() {
            write_pairs(out, &header.values, "")?;
            write!(out, ",undefined")?;
        }
        if header.has_digits {
            write_pairs(out, &header.variables, "_digits")?;
            write_pairs(out, &header.values, "_digits")?;
        }
        writeln!(out)
    }

    fn add(&mut self, out: &mut dyn Write, header: &Header, region: &Region) -> io::Result<()> {
        self.line.clear();
        self.line.extend_from_slice(region.kind.name().as_bytes());
        for bound in region.bounds.iter().flat_map(|interval| [interval.lo(), interval.hi()]) {
            self.line.push(b',');
            push_bound(&mut self.line, bound, "");
        }
        self.line.push(b',');
        if !region.free.is_empty() {
            let names: Vec<_> = region.free.iter().map(|&index| header.variables[index].as_str()).collect();
            self.line.extend_from_slice(cell(names.join(" ")).as_bytes());
        }
        if !header.values.is_empty() {
            self.push_values(header.values.len(), &region.values);
        }
        if header.has_digits {
            let variables = (0..header.variables.len()).map(|k| Some(&region.digits.as_ref()?[k]));
            for digits in variables.chain((0..header.values.len()).map(|k| region.values.get(k)?.digits.as_ref())) {
                let [lo, hi] = digits.map_or(["", ""], |[lo, hi]| [lo, hi]);
                write!(self.line, ",{lo},{hi}")?;
            }
        }
        self.line.push(b'\n');
        out.write_all(&self.line)
    }
}

impl Csv {
    /// The cells of a value are empty if the box has none, or it is nowhere defined.
    fn push_values(&mut self, count: usize, values: &[Value]) {
        for bounds in (0..count).map(|k| values.get(k).map_or(Interval::EMPTY, |value| value.bounds)) {
            for bound in [bounds.lo(), bounds.hi()] {
                self.line.push(b',');
                if !bounds.is_empty() {
                    push_bound(&mut self.line, bound, "");
                }
            }
        }
        let undefined: Vec<_> = values.iter().filter(|value| !value.defined).map(|value| &*value.name).collect();
        self.line.push(b',');
        self.line.extend_from_slice(cell(undefined.join(" ")).as_bytes());
    }
}

/// The titles of the two columns of each name.
fn write_pairs(out: &mut dyn Write, names: &[String], suffix: &str) -> io::Result<()> {
    let title = |name, end| cell(format!("{name}{suffix}_{end}"));
    names.iter().try_for_each(|name| write!(out, ",{},{}", title(name, "lo"), title(name, "hi")))
}

/// Quotes text as RFC 4180 asks, and keeps a spreadsheet from taking it for a formula.
pub(super) fn cell(mut text: String) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        text.insert(0, '\'');
    }
    if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
