//! One row for each box: its kind, the bounds of each variable, and its free variables.

use std::io::{self, Write};

use super::{Encoder, Header, push_bound};
use crate::Region;

#[derive(Default)]
pub struct Csv {
    line: Vec<u8>,
}

impl Encoder for Csv {
    fn begin(&mut self, out: &mut dyn Write, header: &Header) -> io::Result<()> {
        write!(out, "kind")?;
        for name in &header.variables {
            write!(out, ",{},{}", cell(format!("{name}_lo")), cell(format!("{name}_hi")))?;
        }
        writeln!(out, ",free")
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
        self.line.push(b'\n');
        out.write_all(&self.line)
    }
}

/// Quotes text as RFC 4180 asks, and keeps a spreadsheet from taking it for a formula.
pub(super) fn cell(mut text: String) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        text.insert(0, '\'');
    }
    if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
