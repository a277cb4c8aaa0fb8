//! From the regions that searches find to the boxes of an answer.

use std::time::Instant;

use super::roots::{Novelty, Roots, meets};
use crate::cut::Precision;
use crate::lanes::check_float_environment;
use crate::sets::resolve_branches;
use crate::{Interval, Kind, Region, Solver};

/// Gathers the regions of one or more searches of one model: each root once, and touching undecided boxes as one.
pub struct Collector {
    streams: bool,
    precision: Precision,
    roots: Roots,
    held: Vec<Region>,
    /// The solver, if its roots move with interval parameters.
    parametric: Option<Solver>,
    start: Instant,
}

impl Collector {
    pub(crate) fn new(streams: bool, precision: Precision, parametric: Option<Solver>) -> Self {
        Self { streams, precision, roots: Roots::default(), held: Vec::new(), parametric, start: Instant::now() }
    }

    /// Takes a region. A piece of a curve or of a larger set is final as it is, and comes straight back.
    #[must_use = "a region that comes back is part of the answer"]
    pub fn add(&mut self, region: Region) -> Option<Region> {
        if self.streams {
            return Some(region);
        }
        match region.proof.as_ref().map_or(Novelty::New, |_| self.roots.admit(&region)) {
            Novelty::New => self.held.push(region),
            Novelty::Doubtful => self.held.push(Region::new(Kind::Unknown, region.bounds)),
            Novelty::Known => {}
        }
        None
    }

    /// The regions kept so far. Adding them to a new collector restores this one.
    pub fn held(&self) -> &[Region] {
        &self.held
    }

    /// The regions that were kept, sorted by kind and then by position.
    ///
    /// With interval parameters this also proves the branches of a square system, which can take about a second.
    /// That is cut short by cancelling, and by the solver's timeout, counted from when this collector was made.
    pub fn finish(self) -> Vec<Region> {
        let (undecided, mut regions): (Vec<_>, Vec<_>) =
            self.held.into_iter().partition(|region| region.kind == Kind::Unknown);
        let undecided =
            undecided.into_iter().map(|region| region.bounds).filter(|bounds| !self.roots.accounts_for(bounds));
        let clusters = cluster(undecided.collect(), self.precision);
        match self.parametric.filter(|_| check_float_environment().is_ok()) {
            Some(solver) => {
                let is_late = || solver.is_late(self.start);
                regions = resolve_branches(solver.system(), self.precision, regions, clusters, &is_late);
            }
            None => regions.extend(clusters.into_iter().map(|bounds| Region::new(Kind::Unknown, bounds))),
        }
        regions.sort_by_cached_key(|region| {
            (region.kind, region.bounds.iter().map(|&part| position(part)).collect::<Vec<_>>())
        });
        regions
    }
}

/// A key to sort by, coarse enough that rounding errors seldom decide the order of two equal coordinates.
fn position(interval: Interval) -> i64 {
    let size = ((interval.mid().abs() + 1e-7).to_bits() + (1 << 19)) >> 20;
    let size = size as i64 - ((1e-7f64.to_bits() + (1 << 19)) >> 20) as i64;
    if interval.contains(0.0) { 0 } else { size * interval.mid().signum() as i64 }
}

/// Replaces boxes that touch, or nearly, by their hull, until none do.
pub(crate) fn cluster(mut boxes: Vec<Vec<Interval>>, precision: Precision) -> Vec<Vec<Interval>> {
    // Contraction opens gaps between boxes that were neighbours, up to about their own size.
    let reach = |part: &Interval| {
        let gap = 2.0 * precision.absolute.max(precision.relative * part.magnitude().min(f64::MAX));
        *part + Interval::new(-gap, gap)
    };
    loop {
        let before = boxes.len();
        let axis = most_varied_axis(&boxes);
        boxes.sort_by(|a, b| a[axis].lo().total_cmp(&b[axis].lo()));
        let (mut passed, mut current) = (Vec::new(), Vec::<Vec<Interval>>::new());
        for bounds in boxes {
            let grown: Vec<_> = bounds.iter().map(reach).collect();
            passed.extend(current.extract_if(.., |cluster| cluster[axis].hi() < grown[axis].lo()));
            match current.iter_mut().find(|cluster| meets(cluster, &grown)) {
                Some(cluster) => cluster.iter_mut().zip(bounds).for_each(|(part, other)| *part = part.hull(other)),
                None => current.push(bounds),
            }
        }
        passed.append(&mut current);
        if passed.len() == before {
            return passed;
        }
        boxes = passed;
    }
}

/// The axis on which the boxes have the most different lower bounds, so that a sweep along it meets few at a time.
fn most_varied_axis(boxes: &[Vec<Interval>]) -> usize {
    let variety = |axis: &usize| {
        let sample = boxes.iter().step_by(boxes.len() / 256 + 1);
        sample.map(|bounds| position(bounds[*axis])).collect::<std::collections::BTreeSet<_>>().len()
    };
    (0..boxes.first().map_or(0, Vec::len)).max_by_key(variety).unwrap_or(0)
}
