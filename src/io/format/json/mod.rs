//! The result for programs. The status follows the boxes, since it is known last.

mod count;
pub(super) mod read;
pub(super) mod values;

use std::io::{self, Write};

pub use read::read_json;
use serde_json::json;

use super::{Encoder, Header, Subject, push_bound};
use crate::{Extent, Interval, Pieces, Region, Stats, Status};

pub(super) const VERSION: u64 = 1;

#[derive(Default)]
pub struct Json {
    /// The last box's text, which is empty before the first.
    line: Vec<u8>,
    extent: Extent,
}

impl Encoder for Json {
    fn begin(&mut self, out: &mut dyn Write, header: &Header) -> io::Result<()> {
        writeln!(out, "{{\n  \"format\": {VERSION},")?;
        let fields = [
            ("model", header.model.as_ref().map(|name| json!(name))),
            ("input", header.input.as_ref().map(|name| json!(name))),
            ("backend", header.backend.map(|backend| json!(backend.name()))),
            ("variables", Some(json!(header.variables))),
            ("parameters", (!header.parameters.is_empty()).then(|| json!(header.parameters))),
            ("show", (!header.show.is_empty()).then(|| json!(header.show))),
        ];
        for (name, value) in fields {
            if let Some(value) = value {
                writeln!(out, "  \"{name}\": {value},")?;
            }
        }
        write!(out, "  \"boxes\": [")
    }

    fn add(&mut self, out: &mut dyn Write, header: &Header, region: &Region) -> io::Result<()> {
        if header.subject == Subject::Set {
            self.extent.add(region);
        }
        let line = &mut self.line;
        let separator = if line.is_empty() { "" } else { "," };
        line.clear();
        for part in [separator, "\n    {\"kind\": \"", region.kind.name(), "\", \"bounds\": "] {
            line.extend_from_slice(part.as_bytes());
        }
        push_box(line, &region.bounds);
        if let Some(proof) = &region.proof {
            line.extend_from_slice(b", \"proof\": ");
            push_box(line, proof);
        }
        if !region.free.is_empty() {
            let names: Vec<_> = region.free.iter().map(|&index| &header.variables[index]).collect();
            line.extend_from_slice(b", \"free\": ");
            serde_json::to_writer(&mut *line, &names)?;
        }
        if let Some(reason) = region.reason {
            for part in [", \"reason\": \"", reason.name(), "\""] {
                line.extend_from_slice(part.as_bytes());
            }
        }
        if let Some(constraint) = region.constraint.as_deref() {
            line.extend_from_slice(b", \"constraint\": ");
            serde_json::to_writer(&mut *line, constraint)?;
        }
        if region.exists {
            line.extend_from_slice(b", \"exists\": true");
        }
        values::push(line, region)?;
        line.push(b'}');
        out.write_all(line)
    }

    fn end(&mut self, out: &mut dyn Write, header: &Header, status: Status, stats: &Stats) -> io::Result<()> {
        writeln!(out, "{}],", if self.line.is_empty() { "" } else { "\n  " })?;
        if header.subject == Subject::Set {
            let mut volume = Vec::new();
            push_interval(&mut volume, self.extent.volume());
            write!(out, "  \"set\": {{\"volume\": {}", String::from_utf8_lossy(&volume))?;
            if let Some(Pieces { all, with_solutions }) = self.extent.pieces() {
                write!(out, ", \"pieces\": {all}, \"pieces_with_solutions\": {with_solutions}")?;
            }
            writeln!(out, "}},")?;
        }
        stats.count.iter().try_for_each(|roots| count::write(out, roots))?;
        writeln!(out, "  \"status\": \"{}\",", status.name())?;
        writeln!(out, "  \"stats\": {{\"nodes\": {}, \"seconds\": {}}}\n}}", stats.nodes, json!(stats.seconds))
    }
}

pub(super) fn push_box(line: &mut Vec<u8>, bounds: &[Interval]) {
    line.push(b'[');
    for (index, interval) in bounds.iter().enumerate() {
        line.extend_from_slice(if index == 0 { b"" } else { b", " });
        push_interval(line, *interval);
    }
    line.push(b']');
}

pub(super) fn push_interval(line: &mut Vec<u8>, interval: Interval) {
    line.push(b'[');
    push_bound(line, interval.lo(), "\"");
    line.extend_from_slice(b", ");
    push_bound(line, interval.hi(), "\"");
    line.push(b']');
}
