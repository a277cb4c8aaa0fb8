//! What is left to try on a cell that is undecided at the precision.
//!
//! An exact point or a split into cases may settle it. Or a short search below the precision tells apart roots that
//! are closer than that, and refutes near misses. At a multiple root or along a curve none of these need succeed, so
//! each is strictly bounded, and they stop being tried once they have failed often.

use super::{RootSearch, cases};
use crate::base::cut::Precision;
use crate::base::{include, meets};
use crate::search::{Fate, Goal, Node, Subsearch};
use crate::system::System;
use crate::{Interval, Reason, Region};

// Tuning chose the constants of this file.

const MAX_FAILURES: usize = 64;

/// The search below the precision is this much finer. It gets this many nodes, and as many more for each root.
const FINER: f64 = 1e-4;
const NODES: u64 = 48;

/// A cell in which a variable is tiny is searched at that variable's own scale, with this many nodes.
const NODES_AT_OWN_SCALE: u64 = 600;

/// After this many undecided cells side by side, their neighbours are given up on at this share of their hull.
const STREAK: usize = 16;
const NEIGHBOUR: f64 = 0.125;

/// The hull of a streak stays below this multiple of the precision.
const WIDEST_STREAK: f64 = 2e5;

/// The cells that were given up on.
#[derive(Default)]
pub(super) struct Failures {
    count: usize,
    /// The hull of the latest ones that lie side by side, and their number.
    streak: Vec<Interval>,
    length: usize,
}

impl Failures {
    /// Whether a cell is a small neighbour of many undecided ones, as in the rounding noise around a multiple root.
    pub(super) fn absorbs(&self, system: System, cell: &[Interval], precision: &Precision) -> bool {
        let is_small =
            |k: usize| cell[k].width() <= NEIGHBOUR * self.streak[k].width() || precision.is_met_by(k, cell[k]);
        self.length >= STREAK && (0..system.variables).all(is_small) && self.extends_streak(system, cell, precision)
    }

    fn extends_streak(&self, system: System, cell: &[Interval], precision: &Precision) -> bool {
        self.length > 0
            && (0..system.variables).all(|k| {
                let (hull, fine) = (self.streak[k].hull(cell[k]), precision.width(k, cell[k]));
                let reach =
                    self.streak[k].width() + cell[k].width() + (NEIGHBOUR * self.streak[k].width()).max(4.0 * fine);
                hull.width() <= reach.min(WIDEST_STREAK * fine)
            })
    }

    fn record(&mut self, system: System, bounds: &[Interval], precision: &Precision) {
        if !self.extends_streak(system, bounds, precision) {
            (self.streak, self.length) = (bounds.to_vec(), 0);
        }
        include(&mut self.streak, bounds);
        self.length += 1;
    }
}

/// The search for roots at a finer precision, up to the first cell that is undecided there.
struct BelowPrecision<'s, 'a> {
    roots: &'s mut RootSearch<'a>,
    is_stuck: bool,
}

impl Goal for BelowPrecision<'_, '_> {
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        for node in nodes {
            let mut fate = self.roots.decide(node.cell, found).break_value();
            if fate.is_none() && self.roots.settle_exactly(node.cell, found).is_complete {
                fate = Some(Fate::Finished);
            }
            if fate.is_none()
                && let Some(finer) = at_own_scale(self.roots.pipeline.precision(), node.cell)
            {
                self.roots.pipeline.replace_precision(finer);
                fate = Some(Fate::Again);
            }
            self.is_stuck |= fate.is_none();
            node.fate = fate.unwrap_or(Fate::Again);
        }
    }

    fn work(&self) -> u64 {
        self.roots.work()
    }
}

/// The default precision for a cell as if it were the domain, if that is much finer for some variable.
fn at_own_scale(precision: &Precision, cell: &[Interval]) -> Option<Precision> {
    let mut own = Precision::suited_to(&cell[..precision.absolute.len() - 1], precision.relative);
    let is_finer = |(k, &width): (usize, &f64)| {
        width < FINER * precision.absolute[k] && !own.is_met_by(k, cell[k]) && width > 1e-60
    };
    let is_worthwhile = precision.is_default && own.absolute.iter().enumerate().any(is_finer);
    own.absolute.iter_mut().zip(&precision.absolute).for_each(|(own, &old)| *own = own.min(old));
    is_worthwhile.then_some(own)
}

impl RootSearch<'_> {
    /// Reports the roots of a cell that can be proved, and one undecided box for whatever is left.
    pub(super) fn settle_undecided(&mut self, cell: &[Interval], found: &mut Vec<Region>) -> Fate {
        if self.sensitivity.is_some() && self.proofs.attempt_with_parameters(cell, self.work(), found).is_err() {
            return Fate::Finished;
        }
        let solutions = self.settle_exactly(cell, found);
        if solutions.is_complete {
            return Fate::Finished;
        }
        if self.failures.count >= MAX_FAILURES {
            return self.give_up(cell, found);
        }
        let Some(mut rest) = self.search_below_precision(cell, found) else { return Fate::Finished };
        self.failures.count += 1;
        let witness = solutions.roots.iter().find(|root| meets(&root.bounds, &rest));
        witness.inspect(|root| include(&mut rest, &root.bounds));
        let fate = self.give_up(&rest, found);
        if let Some(region) = found.last_mut() {
            region.exists = witness.is_some();
        }
        fate
    }

    /// Tries the exact methods. If they finish the cell, its roots have gone to `found`.
    fn settle_exactly(&mut self, cell: &[Interval], found: &mut Vec<Region>) -> cases::Solutions {
        if self.exact_points.settle(cell, self.work(), true, found) {
            return cases::Solutions { roots: Vec::new(), is_complete: true };
        }
        if !self.tries_cases || self.failures.count >= MAX_FAILURES || !self.system.code().has_alternatives() {
            return cases::Solutions::default();
        }
        let solutions = cases::solve(self.system, cell, self.pipeline.precision());
        if solutions.is_complete {
            found.extend(solutions.roots.iter().filter(|root| meets(&root.bounds, cell)).cloned());
        }
        solutions
    }

    /// Returns the hull of what is left, if anything is.
    fn search_below_precision(&mut self, cell: &[Interval], found: &mut Vec<Region>) -> Option<Vec<Interval>> {
        let (precision, stop) = (self.pipeline.precision(), self.system.stop);
        let (absolute, relative) =
            (precision.absolute.iter().map(|width| FINER * width).collect(), FINER * precision.relative);
        let nodes = if at_own_scale(precision, cell).is_some() { NODES_AT_OWN_SCALE } else { NODES };
        let precision = self.pipeline.replace_precision(Precision { absolute, relative, ..*precision });
        let goal = &mut BelowPrecision { roots: self, is_stuck: false };
        let mut search = Subsearch::run(goal, [cell.to_vec()], stop, |goal, search| {
            let roots = search.found.iter().filter(|region| region.proof.is_some()).count() as u64;
            !goal.is_stuck && search.nodes < nodes + NODES * roots
        });
        self.pipeline.replace_precision(precision);
        found.append(&mut search.found);
        let mut rest = search.open.pop()?.cell;
        search.open.iter().for_each(|open| include(&mut rest, &open.cell));
        Some(rest)
    }

    pub(super) fn give_up(&mut self, cell: &[Interval], found: &mut Vec<Region>) -> Fate {
        let problem = self.system.problem;
        let reason =
            if problem.equations().len() > problem.variables { Reason::Overdetermined } else { Reason::Singular };
        let region = self.proofs.test.undecided(cell, reason);
        self.failures.record(self.system, &region.bounds, self.pipeline.precision());
        found.push(region);
        Fate::Finished
    }
}
