//! The result for people.

use std::io::{self, Write};

use super::decimal::inward;
use super::tally::{Tally, adjective};
use super::{Encoder, Header, Outward, Subject};
use crate::base::counted;
use crate::{Extent, Interval, Kind, Pieces, Region, Stats, Status};

/// How many boxes of each kind a summary shows. It shows every root.
const SHOWN: usize = 10;

pub struct Text {
    lists_all: bool,
    tally: Tally,
    extent: Extent,
    /// The first boxes of each kind, until it is known whether they are worth showing.
    samples: Vec<Region>,
}

impl Text {
    pub fn summary() -> Self {
        Self { lists_all: false, tally: Tally::default(), extent: Extent::default(), samples: Vec::new() }
    }

    pub fn listing() -> Self {
        Self { lists_all: true, ..Self::summary() }
    }

    fn lists(&self, kind: Kind) -> bool {
        self.lists_all || matches!(kind, Kind::Unique | Kind::Boundary)
    }

    fn summarise(&self, out: &mut dyn Write, header: &Header, kind: Kind) -> io::Result<()> {
        let group = self.tally.of(kind);
        let is_set = [Kind::Inner, Kind::Manifold].iter().any(|&kind| self.tally.of(kind).count > 0);
        if group.count <= SHOWN || !is_set {
            for (index, region) in self.samples.iter().filter(|region| region.kind == kind).enumerate() {
                write_region(out, header, region, index + 1)?;
            }
        }
        if group.count > SHOWN {
            writeln!(out, "All {} lie within", self.tally.boxes(kind))?;
            write_bounds(out, header, &group.hull, outward)?;
        }
        Ok(())
    }

    fn describe_extent(&self, out: &mut dyn Write, header: &Header) -> io::Result<()> {
        let pieces = self.extent.pieces();
        if pieces.is_some_and(|pieces| pieces.all == 0) {
            return Ok(());
        }
        if header.equations == 0 || self.tally.of(Kind::Inner).count > 0 {
            let measure = ["length", "area"].get(header.variables.len() - 1).unwrap_or(&"volume");
            let [lo, hi] = Outward(self.extent.volume()).bounds();
            writeln!(out, "The {measure} of the set is between {lo} and {hi}.")?;
        }
        match pieces {
            Some(Pieces { all: 1, .. }) => writeln!(out, "The boxes form 1 piece."),
            Some(Pieces { all, with_solutions }) => {
                writeln!(out, "The boxes form {all} separate pieces, {with_solutions} of them with proved solutions.")
            }
            None => {
                writeln!(out, "Pieces are counted only up to {} boxes.", Extent::most_boxes(header.variables.len()))
            }
        }
    }
}

impl Encoder for Text {
    fn add(&mut self, out: &mut dyn Write, header: &Header, region: &Region) -> io::Result<()> {
        self.tally.add(region);
        if header.subject == Subject::Set {
            self.extent.add(region);
        }
        let number = self.tally.of(region.kind).count;
        if self.lists(region.kind) {
            write_region(out, header, region, number)?;
        } else if number <= SHOWN {
            self.samples.push(region.clone());
        }
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, header: &Header, status: Status, stats: &Stats) -> io::Result<()> {
        for &kind in Kind::ALL.iter().filter(|&&kind| !self.lists(kind)) {
            self.summarise(out, header, kind)?;
        }
        if header.subject == Subject::InnerBox {
            return writeln!(out, "{}", self.tally.verdict_on_inner_box(status));
        }
        self.describe_extent(out, header)?;
        writeln!(out, "Searched {} in {}.", counted(stats.nodes as usize, "node"), duration(stats.seconds))?;
        writeln!(out, "{}", self.tally.verdict(status, header))
    }
}

fn write_region(out: &mut dyn Write, header: &Header, region: &Region, number: usize) -> io::Result<()> {
    match region.kind {
        Kind::Unique => writeln!(out, "Solution {number}")?,
        Kind::Boundary => writeln!(out, "Boundary box {number}: one root, which may lie just outside the constraints")?,
        kind => {
            let (initial, rest) = adjective(kind).split_at(1);
            let free: Vec<_> = region.free.iter().map(|&index| header.variables[index].as_str()).collect();
            let note = if free.is_empty() { "" } else { ": one solution for each " };
            writeln!(out, "{}{rest} box {number}{note}{}", initial.to_uppercase(), free.join(", "))?;
        }
    }
    write_bounds(out, header, &region.bounds, if region.kind == Kind::Inner { inward } else { outward })
}

fn outward(interval: Interval) -> [String; 2] {
    Outward(interval).bounds()
}

fn write_bounds(
    out: &mut dyn Write,
    header: &Header,
    bounds: &[Interval],
    ends: fn(Interval) -> [String; 2],
) -> io::Result<()> {
    let width = header.variables.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(40);
    for (name, &interval) in header.variables.iter().zip(bounds) {
        match ends(interval) {
            [lo, hi] if lo == hi => writeln!(out, "  {name:width$} =  {lo}")?,
            [lo, hi] => writeln!(out, "  {name:width$} in [{lo}, {hi}]")?,
        }
    }
    writeln!(out)
}

fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}
