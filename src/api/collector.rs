//! From the regions that searches find to the boxes of an answer.

use crate::base::{Stop, check_float_environment, position};
use crate::goals::branches::resolve_branches;
use crate::goals::summary;
use crate::search::known_roots::KnownRoots;
use crate::system::System;
use crate::{Kind, Reason, Region, Solver};

/// The work on the branches of a system with interval parameters, for each node that its search is limited to.
const WORK_PER_NODE: u64 = 1_000_000;

/// Gathers the regions of one or more searches of one model: each root once, and touching undecided boxes as one.
pub struct Collector {
    solver: Solver,
    finds_set: bool,
    roots: KnownRoots,
    held: Vec<Region>,
    stop: Stop,
}

impl Collector {
    pub(crate) fn new(solver: Solver) -> Self {
        let (finds_set, stop) = (solver.finds_set(), solver.options().stop());
        Self { solver, finds_set, roots: KnownRoots::default(), held: Vec::new(), stop }
    }

    /// Takes a region. A piece of a curve or of a larger set is final as it is, and comes straight back.
    #[must_use = "a region that comes back is part of the answer"]
    pub fn add(&mut self, region: Region) -> Option<Region> {
        if self.finds_set && region.proof.is_none() && region.reason != Some(Reason::Singular) {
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
        let (options, periodic) = (self.solver.options(), self.solver.periodic().unwrap_or_default());
        let (system, precision) =
            (System { stop: &self.stop, periodic: &periodic, ..self.solver.system() }, self.solver.precision());
        let (mut undecided, mut regions): (Vec<_>, Vec<_>) =
            self.held.into_iter().partition(|region| region.kind == Kind::Unknown);
        undecided.retain(|region| !self.roots.accounts_for(&region.bounds));
        if self.finds_set {
            regions.extend(summary::cover_contacts(undecided));
        } else {
            let undecided = summary::merge_undecided(undecided, &regions, &precision);
            regions.extend(undecided);
        }
        if !self.finds_set && check_float_environment().is_ok() {
            if system.has_branches(options.pave) {
                let work = options.max_nodes.map_or(u64::MAX, |nodes| nodes.saturating_mul(WORK_PER_NODE));
                regions = resolve_branches(system, &precision, regions, work);
            }
            summary::prove_existence(system, &mut regions);
            summary::drop_periodic_repeats(system, &mut regions);
        }
        regions.sort_by_cached_key(|region| {
            (region.kind, region.bounds.iter().map(|&part| position(part)).collect::<Vec<_>>())
        });
        regions
    }
}
