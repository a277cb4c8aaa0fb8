//! The field `count`, which holds a [`RootCount`].

use std::io::{self, Write};

use serde::Deserialize;
use serde_json::json;

use super::push_box;
use super::read::Bound;
use crate::{Interval, RootCount};

pub(super) fn write(out: &mut dyn Write, count: &RootCount) -> io::Result<()> {
    write!(out, "  \"count\": {{\"groups\": {}, \"roots\": [", json!(count.groups))?;
    let mut line = Vec::new();
    for (index, root) in count.roots.iter().enumerate() {
        line.extend_from_slice(if index == 0 { b"\n    [" } else { b",\n    [" });
        for (index, parts) in root.iter().enumerate() {
            line.extend_from_slice(if index == 0 { b"" } else { b", " });
            push_box(&mut line, parts);
        }
        line.push(b']');
        out.write_all(&line)?;
        line.clear();
    }
    writeln!(out, "\n  ]}},")
}

#[derive(Deserialize)]
#[serde(expecting = "an object with groups and roots")]
pub(super) struct Count {
    groups: Vec<usize>,
    roots: Vec<Vec<[[Bound; 2]; 2]>>,
}

impl From<Count> for RootCount {
    fn from(Count { groups, roots }: Count) -> Self {
        let coordinate = |parts: [[Bound; 2]; 2]| parts.map(|[lo, hi]| Interval::new(lo.0, hi.0));
        Self { groups, roots: roots.into_iter().map(|root| root.into_iter().map(coordinate).collect()).collect() }
    }
}
