//! The result for people.

use std::io::{self, Write};

use super::decimal::inward;
use super::reasons::{Reasons, explain};
use super::rows::{Row, write_rows};
use super::tally::{Tally, adjective};
use super::{Encoder, Header, Outward, Subject};
use crate::base::counted;
use crate::{Extent, Kind, Pieces, Reason, Region, Stats, Status, Value};

/// How many boxes of each kind a summary shows.
const SHOWN: usize = 10;
/// How many variables of a box a brief text shows.
const BRIEF_VARIABLES: usize = 20;

/// Which boxes are listed one by one. The others are summed up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Brief,
    Roots,
    All,
}

pub struct Text {
    detail: Detail,
    tally: Tally,
    reasons: Reasons,
    extent: Extent,
    /// The first boxes of each kind, until it is known whether they are worth showing.
    samples: Vec<Region>,
    /// For each kind, the hull of each derived value over its boxes.
    values: [Vec<Value>; Kind::ALL.len()],
}

impl Text {
    pub fn new(detail: Detail) -> Self {
        Self {
            detail,
            tally: Tally::default(),
            reasons: Reasons::default(),
            extent: Extent::default(),
            samples: Vec::new(),
            values: Default::default(),
        }
    }

    fn lists(&self, kind: Kind) -> bool {
        match self.detail {
            Detail::Brief => false,
            Detail::Roots => matches!(kind, Kind::Unique | Kind::Boundary),
            Detail::All => true,
        }
    }

    fn most_variables(&self) -> usize {
        if self.detail == Detail::Brief { BRIEF_VARIABLES } else { usize::MAX }
    }

    fn summarise(&self, out: &mut dyn Write, header: &Header, kind: Kind) -> io::Result<()> {
        let tally = self.tally.of(kind);
        let is_set = [Kind::Inner, Kind::Manifold].iter().any(|&kind| self.tally.of(kind).count > 0);
        if tally.count <= SHOWN || !is_set {
            for (index, region) in self.samples.iter().filter(|region| region.kind == kind).enumerate() {
                self.write_region(out, header, region, index + 1)?;
            }
        }
        if tally.count > SHOWN {
            writeln!(out, "All {} lie within", self.tally.boxes(kind))?;
            let values = self.values[kind as usize].clone();
            self.write_bounds(out, header, &Region { values, ..Region::new(Kind::Unknown, tally.hull.clone()) })?;
            if kind == Kind::Unknown {
                self.list_reasons(out, header)?;
            }
        }
        Ok(())
    }

    fn list_reasons(&self, out: &mut dyn Write, header: &Header) -> io::Result<()> {
        let mut reasons = self.reasons.by_count();
        // Every paving has a border at the limit of its precision.
        reasons.retain(|&(reason, ..)| header.subject != Subject::Set || reason != Reason::Precision);
        for (_, count, explanation) in &reasons {
            writeln!(out, "{count} of them: {explanation}")?;
        }
        if reasons.is_empty() { Ok(()) } else { writeln!(out) }
    }

    fn write_region(&self, out: &mut dyn Write, header: &Header, region: &Region, number: usize) -> io::Result<()> {
        let (initial, rest) = adjective(region.kind).split_at(1);
        let title = format!("{}{rest} box {number}", initial.to_uppercase());
        match region.kind {
            Kind::Unique => writeln!(out, "Solution {number}")?,
            Kind::Boundary => writeln!(out, "{title}: one root, which may lie just outside the constraints")?,
            // The other variables are rounded outward, and the wider box is not proved to hold only one solution.
            Kind::Manifold if !region.free.is_empty() => {
                let names = region.free.iter().map(|&index| header.variables[index].as_str());
                let mut free: Vec<_> = names.take(self.most_variables()).collect();
                free.extend((free.len() < region.free.len()).then_some("..."));
                writeln!(out, "{title}: a solution for each {}", free.join(", "))?;
            }
            _ => {
                let claim = if region.exists { " holds at least one solution" } else { "" };
                let why = region.reason.map(|reason| format!(": {}", explain(reason, region.constraint.as_deref())));
                writeln!(out, "{title}{claim}{}", why.unwrap_or_default())?;
            }
        }
        self.write_bounds(out, header, region)
    }

    fn write_bounds(&self, out: &mut dyn Write, header: &Header, region: &Region) -> io::Result<()> {
        let (names, omitted) = header.variables.split_at(header.variables.len().min(self.most_variables()));
        let variables = names.iter().zip(&region.bounds).enumerate().map(|(k, (name, &interval))| {
            if region.kind == Kind::Inner || region.free.contains(&k) {
                Row::new(name, inward(interval))
            } else {
                Row::outward(name, interval, region.digits.as_ref().map(|digits| &digits[k]))
            }
        });
        let values = region.values.iter().take(self.most_variables()).map(Row::of_value);
        write_rows(
            out,
            &Vec::from_iter(variables.chain(values)),
            matches!(region.kind, Kind::Unique | Kind::Boundary),
        )?;
        if !omitted.is_empty() {
            writeln!(out, "  and {}", counted(omitted.len(), "more variable"))?;
        }
        writeln!(out)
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
        self.reasons.add(region);
        let hulls = &mut self.values[region.kind as usize];
        for (hull, value) in hulls.iter_mut().zip(&region.values) {
            (hull.bounds, hull.defined) = (hull.bounds.hull(value.bounds), hull.defined && value.defined);
        }
        hulls.extend(region.values.iter().skip(hulls.len()).map(|value| Value { digits: None, ..value.clone() }));
        if header.subject == Subject::Set {
            self.extent.add(region);
        }
        let number = self.tally.of(region.kind).count;
        if self.lists(region.kind) {
            self.write_region(out, header, region, number)?;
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

fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}
