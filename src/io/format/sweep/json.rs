//! The result of a sweep for programs. Every bound reads back as the same double.

use std::io::{self, Write};

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use crate::io::format::json::read::Bound;
use crate::io::format::json::{VERSION, push_box, push_interval};
use crate::{Branch, Error, Event, EventKind, Interval, Stats, Status, Sweep, SweepRange};

pub(super) fn write(out: &mut dyn Write, sweep: &Sweep) -> io::Result<()> {
    writeln!(out, "{{\n  \"format\": {VERSION},\n  \"status\": \"{}\",", sweep.status.name())?;
    writeln!(out, "  \"over\": {},\n  \"variables\": {},", json!(sweep.over), json!(sweep.variables))?;
    write_list(out, "ranges", &sweep.ranges, |line, range| {
        line.extend_from_slice(b"\"bounds\": ");
        push_interval(line, range.bounds);
        write!(line, ", \"roots\": {}", json!(range.roots))?;
        range.event.map_or(Ok(()), |event| write!(line, ", \"event\": \"{}\"", event.name()))
    })?;
    write_list(out, "events", &sweep.events, |line, event| {
        write!(line, "\"kind\": \"{}\", \"bounds\": ", event.kind.name())?;
        push_box(line, &event.bounds);
        Ok(())
    })?;
    write_list(out, "branches", &sweep.branches, |line, branch| {
        line.extend_from_slice(b"\"boxes\": [");
        for (index, bounds) in branch.boxes.iter().enumerate() {
            line.extend_from_slice(if index == 0 { b"" } else { b", " });
            push_box(line, bounds);
        }
        line.extend_from_slice(b"], \"points\": ");
        Ok(serde_json::to_writer(line, &branch.points)?)
    })?;
    writeln!(out, "  \"stats\": {{\"nodes\": {}, \"seconds\": {}}}\n}}", sweep.stats.nodes, json!(sweep.stats.seconds))
}

/// Writes a field whose value is a list of objects, one on each line.
fn write_list<T>(
    out: &mut dyn Write,
    name: &str,
    items: &[T],
    fields: impl Fn(&mut Vec<u8>, &T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "  \"{name}\": [")?;
    for (index, item) in items.iter().enumerate() {
        let mut line = Vec::from(if index == 0 { "\n    {" } else { ",\n    {" });
        fields(&mut line, item)?;
        line.push(b'}');
        out.write_all(&line)?;
    }
    writeln!(out, "{}],", if items.is_empty() { "" } else { "\n  " })
}

#[derive(Deserialize)]
struct Outline {
    format: f64,
    over: Option<IgnoredAny>,
}

/// Whether a file is the result of a sweep in JSON, so that [`read_sweep`] is the reader for it.
pub fn is_sweep(bytes: &[u8]) -> bool {
    let text = boxwood_frontend::decode(bytes);
    text.contains("\"over\"") && serde_json::from_str(&text).is_ok_and(|Outline { over, .. }| over.is_some())
}

/// Reads the result of a sweep in JSON. What it says are only claims, which [`verify`](crate::verify) can check.
pub fn read_sweep(bytes: &[u8]) -> Result<Sweep, Error> {
    let text = boxwood_frontend::decode(bytes);
    let malformed = |fault: String| Error::invalid(format!("this is not a valid result of a sweep: {fault}"));
    let Outline { format, .. } = serde_json::from_str(&text).map_err(|error| malformed(error.to_string()))?;
    if format != VERSION as f64 {
        return Err(Error::invalid(format!("the result has format {format}, and this Boxwood reads format {VERSION}")));
    }
    let document: Document = serde_json::from_str(&text).map_err(|error| malformed(error.to_string()))?;
    let sweep = document.into_sweep().map_err(malformed)?;
    sweep.fault().map_or(Ok(sweep), |fault| Err(malformed(fault)))
}

type Pairs = Vec<[Bound; 2]>;

#[derive(Deserialize)]
struct Document {
    status: String,
    over: String,
    variables: Vec<String>,
    ranges: Vec<RangeEntry>,
    events: Vec<EventEntry>,
    branches: Vec<BranchEntry>,
    stats: Cost,
}

#[derive(Deserialize)]
struct RangeEntry {
    bounds: [Bound; 2],
    roots: Option<usize>,
    event: Option<String>,
}

#[derive(Deserialize)]
struct EventEntry {
    kind: String,
    bounds: Pairs,
}

#[derive(Deserialize)]
struct BranchEntry {
    boxes: Vec<Pairs>,
    points: Vec<Vec<f64>>,
}

#[derive(Deserialize)]
struct Cost {
    nodes: f64,
    seconds: f64,
}

impl Document {
    fn into_sweep(self) -> Result<Sweep, String> {
        let statuses = [Status::Complete, Status::Timeout, Status::Interrupted, Status::Limit];
        let status = statuses.into_iter().find(|status| status.name() == self.status);
        // A kind claims nothing, so one that only a later release knows can stand as the most general.
        let kind = |name: String| {
            EventKind::ALL.iter().find(|kind| kind.name() == name).map_or(EventKind::Singular, |&kind| kind)
        };
        let interval = |[lo, hi]: [Bound; 2]| Interval::new(lo.0, hi.0);
        let intervals = |pairs: Pairs| pairs.into_iter().map(interval).collect();
        let range = |RangeEntry { bounds, roots, event }| SweepRange {
            bounds: interval(bounds),
            roots,
            event: event.map(kind),
        };
        let event = |entry: EventEntry| Event { kind: kind(entry.kind), bounds: intervals(entry.bounds) };
        let branch =
            |BranchEntry { boxes, points }| Branch { boxes: boxes.into_iter().map(intervals).collect(), points };
        Ok(Sweep {
            status: status.ok_or_else(|| format!("the status {:?} is unknown", self.status))?,
            over: self.over,
            variables: self.variables,
            ranges: self.ranges.into_iter().map(range).collect(),
            events: self.events.into_iter().map(event).collect(),
            branches: self.branches.into_iter().map(branch).collect(),
            stats: Stats { nodes: self.stats.nodes as u64, seconds: self.stats.seconds, ..Stats::default() },
        })
    }
}
