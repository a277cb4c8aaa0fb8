//! The field `count`, which holds a [`RootCount`].

use std::io::{self, Write};

use serde::Deserialize;
use serde_json::json;

use super::push_box;
use super::read::Bound;
use crate::{Interval, RootCount};

pub(super) fn write(out: &mut dyn Write, count: &RootCount) -> io::Result<()> {
    write!(out, "  \"count\": ")?;
    write_object(out, count)?;
    writeln!(out, ",")
}

fn write_object(out: &mut dyn Write, count: &RootCount) -> io::Result<()> {
    write!(out, "{{\"variables\": {}, \"groups\": {}, ", json!(count.variables), json!(count.groups))?;
    write!(out, "\"mixed_volume\": {}, \"roots\": [", count.is_mixed_volume)?;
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
    for (index, other) in count.others.iter().enumerate() {
        out.write_all(if index == 0 { b"\n  ], \"others\": [" } else { b", " })?;
        write_object(out, other)?;
    }
    write!(out, "\n  ]}}")
}

#[derive(Deserialize)]
#[serde(expecting = "an object with groups and roots")]
pub(super) struct Count {
    variables: Option<Vec<usize>>,
    groups: Vec<usize>,
    #[serde(default)]
    mixed_volume: bool,
    roots: Vec<Vec<[[Bound; 2]; 2]>>,
    #[serde(default)]
    others: Vec<Self>,
}

impl From<Count> for RootCount {
    fn from(Count { variables, groups, mixed_volume, roots, others }: Count) -> Self {
        let coordinate = |parts: [[Bound; 2]; 2]| parts.map(|[lo, hi]| Interval::new(lo.0, hi.0));
        Self {
            variables: variables.unwrap_or_else(|| (0..groups.len()).collect()),
            groups,
            is_mixed_volume: mixed_volume,
            roots: roots.into_iter().map(|root| root.into_iter().map(coordinate).collect()).collect(),
            others: others.into_iter().map(Self::from).collect(),
        }
    }
}
