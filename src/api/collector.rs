//! From the regions that searches find to the boxes of an answer.

use crate::base::Stop;

use crate::base::check_float_environment;
use crate::base::cut::Precision;
use crate::base::{cluster, position};
use crate::goals::branches::resolve_branches;
use crate::search::known_roots::KnownRoots;
use crate::system::System;
use crate::{Kind, Region, Solver};

/// Gathers the regions of one or more searches of one model: each root once, and touching undecided boxes as one.
pub struct Collector {
    streams: bool,
    precision: Precision,
    roots: KnownRoots,
    held: Vec<Region>,
    /// The solver, if its roots move with interval parameters.
    parametric: Option<Solver>,
    stop: Stop,
}

impl Collector {
    pub(crate) fn new(streams: bool, precision: Precision, parametric: Option<Solver>, stop: Stop) -> Self {
        Self { streams, precision, roots: KnownRoots::default(), held: Vec::new(), parametric, stop }
    }

    /// Takes a region. A piece of a curve or of a larger set is final as it is, and comes straight back.
    #[must_use = "a region that comes back is part of the answer"]
    pub fn add(&mut self, region: Region) -> Option<Region> {
        if self.streams {
            return Some(region);
        }
        self.held.extend(if region.proof.is_some() { self.roots.admit(region) } else { Some(region) });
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
                regions =
                    resolve_branches(System { stop: &self.stop, ..solver.system() }, self.precision, regions, clusters);
            }
            None => regions.extend(clusters.into_iter().map(|bounds| Region::new(Kind::Unknown, bounds))),
        }
        regions.sort_by_cached_key(|region| {
            (region.kind, region.bounds.iter().map(|&part| position(part)).collect::<Vec<_>>())
        });
        regions
    }
}
