//! Upper bounds: finding good points in a cell, and proving that a feasible one lies next to each.

use super::local::{LocalSolver, NEARLY_FEASIBLE};
use super::{Part, SharedRecord};
use crate::Interval;
use crate::base::cut::Ruler;
use crate::base::scatter;
use crate::contract::budget::Account;
use crate::prove::{Coordinate, FeasibilityTest, Feasible, Guess};
use crate::system::System;
use crate::vm::lanes::{LANES, Row};

// Tuning chose the constants of this file.

/// The local solver is dense, so larger parts only get samples.
const MAX_VARIABLES: usize = 1000;

/// The share of the search's work that goes to the local solver, without a feasible point and with one.
const SHARES: [f64; 2] = [0.5, 0.07];

/// The shares of their sizes that are kept inside the inequalities and the bounds, in the order of trying.
const MARGINS: [[f64; 2]; 3] = [[1e-14, 0.0], [1e-13, 1e-13], [1e-10, 1e-10]];

/// A coordinate within this share of its unit from a bound or a simple number is taken to be there.
const SNAP: f64 = 1e-10;

pub(super) struct Heuristic<'a> {
    system: System<'a>,
    part: &'a Part,
    record: &'a SharedRecord<'a>,
    local: LocalSolver<'a>,
    test: FeasibilityTest<'a>,
    account: Account,
    /// How many cells have been sampled, and how many local searches have run.
    pub samples: usize,
    pub searches: usize,
    /// The least value at a nearly feasible point that could not be proved.
    pub unproved: f64,
}

impl<'a> Heuristic<'a> {
    pub(super) fn new(system: System<'a>, part: &'a Part, record: &'a SharedRecord<'a>) -> Self {
        let (local, test) = (LocalSolver::new(system, part), FeasibilityTest::new(system, part.objective));
        let account = Account::with_credit(0.0);
        Self { system, part, record, local, test, account, samples: 0, searches: 0, unproved: f64::INFINITY }
    }

    pub(super) fn work(&self) -> u64 {
        self.local.work() + self.test.work()
    }

    /// Samples a cell, and searches on from the best sample if that is promising or there is work to spare.
    ///
    /// `guess` is a point that a relaxation suggests. `search_work` is all other work so far.
    pub(super) fn seek(&mut self, cell: &[Interval], guess: Option<&[f64]>, search_work: u64) {
        let share = SHARES[usize::from(self.record.upper().is_finite())];
        let is_affordable = self.account.affords_from_share(share, search_work);
        self.attempt(cell, guess, is_affordable);
    }

    /// As [`seek`](Self::seek), whatever it costs.
    pub(super) fn insist(&mut self, cell: &[Interval]) {
        self.attempt(cell, None, true);
    }

    fn attempt(&mut self, cell: &[Interval], guess: Option<&[f64]>, is_affordable: bool) {
        let upper = self.record.upper();
        let [values, violations] = self.sample(cell, guess);
        let defined = || (0..LANES).filter(|&lane| (values.0[lane] + violations.0[lane]).is_finite());
        let wanted = self.improvement().min(self.unproved - self.record.gap.at(self.unproved));
        let feasible = defined().filter(|&lane| violations.0[lane] <= 1e-6);
        let best = feasible.min_by(|&a, &b| values.0[a].total_cmp(&values.0[b]));
        let lane = match best.filter(|&lane| values.0[lane] < wanted && (is_affordable || violations.0[lane] <= 1e-9)) {
            None if !is_affordable => return,
            None if guess.is_some() && self.searches % 4 != 3 => defined().next(),
            None => best.or_else(|| defined().nth(self.searches % 3)),
            promising => promising,
        };
        let (Some(lane), start) = (lane, self.work()) else { return };
        self.start_at(lane, cell);
        self.search();
        let has_gained = self.record.upper() < upper - self.record.gap.at(upper);
        self.account.spend(if has_gained { 0 } else { self.work() - start });
    }

    /// A value below this is worth a proof.
    fn improvement(&self) -> f64 {
        let upper = self.record.upper();
        upper - if self.record.keeps_all { 1e-6 } else { 0.01 } * self.record.gap.at(upper)
    }

    /// The lanes get the guess, the centre, the point nearest to zero, and scattered points.
    fn sample(&mut self, cell: &[Interval], guess: Option<&[f64]>) -> [Row; 2] {
        self.samples += 1;
        for (variable, row) in self.local.lanes().iter_mut().enumerate() {
            let (part, least) = (cell[variable], 0f64.clamp(cell[variable].lo(), cell[variable].hi()));
            let reach = 10.0 * (1.0 + least.abs());
            let near =
                if part.width() > 1e3 * reach { part.intersection(Interval::around(least, reach)) } else { part };
            *row = Row(std::array::from_fn(|lane| match (lane, guess) {
                (0, Some(guess)) => guess[variable].max(part.lo()).min(part.hi()),
                (1, _) => near.mid(),
                (2, _) => least,
                (3, _) => Ruler::new(part).at(0.5),
                _ => scatter(near, self.samples * LANES + lane, variable),
            }));
            if self.part.is_integer[variable] {
                row.0 = row.0.map(f64::round);
            }
        }
        self.local.evaluate()
    }

    /// The local solver may leave the cell, but keeps the integers.
    fn start_at(&mut self, lane: usize, cell: &[Interval]) {
        for (variable, part) in cell[..self.part.y()].iter().enumerate() {
            let (x, inner) = (self.local.lanes()[variable].0[lane], self.system.inner(variable));
            let bounds = if self.part.is_integer[variable] || inner.is_empty() { Interval::point(x) } else { inner };
            let size = x.abs().max(part.magnitude().min(10.0)).max(1e-2);
            self.local.point[variable] = x.max(bounds.lo()).min(bounds.hi());
            (self.local.bounds[variable], self.local.units[variable]) = (bounds, size.min(bounds.width()));
        }
    }

    fn search(&mut self) {
        let (gap, n) = (self.record.gap, self.part.y());
        self.searches += 1;
        let precision = if self.record.keeps_all { 1e-7 } else { 1e-3 };
        let may_move = n <= MAX_VARIABLES
            && self.system.problem.strategy.local_search
            && self.local.units.iter().any(|&unit| unit > 0.0);
        let start = self.local.point.clone();
        let has_descended = may_move && self.local.descend(30 + 4 * n.min(100), |value| precision * gap.at(value));
        if has_descended {
            self.prove(true);
        }
        // The local solver may leave a feasible start, on a model that is not smooth.
        self.local.point = start;
        if self.local.linearise() && self.local.violation() <= NEARLY_FEASIBLE {
            self.prove(may_move);
        }
    }

    /// Tries ever dearer proofs near the local solver's point, if its value is an improvement.
    fn prove(&mut self, may_move: bool) {
        let (value, start) = (self.local.value(), self.local.point.clone());
        if value >= self.improvement() {
            return;
        }
        let is_settled = |this: &Self, proved: Option<Feasible>| {
            proved.into_iter().for_each(|feasible| this.record.offer(feasible));
            this.record.upper() <= value + 0.1 * this.record.gap.at(value)
        };
        let proved = self.test.prove(&self.coordinates(SNAP, false));
        if is_settled(self, proved) {
            return;
        }
        for margins in MARGINS.into_iter().filter(|_| may_move) {
            self.local.point.clone_from(&start);
            let is_restored = self.local.restore(margins);
            let point = self.coordinates(if margins[1] > 0.0 { 0.0 } else { 1e-3 * SNAP }, false);
            let proved = is_restored.then(|| self.test.prove(&point)).flatten();
            if is_settled(self, proved) {
                return;
            }
        }
        self.local.point = start;
        let is_close = if may_move { self.local.restore([0.0; 2]) } else { self.local.linearise() };
        if is_close {
            for is_simple in [false, true] {
                let point = self.coordinates(if is_simple { 1e3 * SNAP } else { SNAP }, is_simple);
                let proved = self.test.prove_exactly(&point, &self.local.active());
                if is_settled(self, proved) {
                    return;
                }
            }
            if self.local.violation() <= 1e-12 {
                self.unproved = self.unproved.min(self.local.value());
            }
        }
    }

    /// The point, with what is within `snap` of a bound or of zero put there. With `is_simple`, fractions count too.
    fn coordinates(&self, snap: f64, is_simple: bool) -> Vec<Coordinate> {
        let coordinate = |variable: usize| {
            let (x, bounds, unit) =
                (self.local.point[variable], self.local.bounds[variable], self.local.units[variable]);
            let near = Interval::around(x, snap * unit);
            match Guess::within(self.system, variable, near) {
                _ if self.part.is_integer[variable] => Coordinate::Fixed(x),
                _ if self.system.inner(variable).is_empty() => Coordinate::Exact(Guess::End(0)),
                Some(end @ Guess::End(_)) => Coordinate::Exact(end),
                Some(guess) if is_simple && guess.is_likely(near) => Coordinate::Exact(guess),
                _ => {
                    let room = unit.min(1e4 * (x - bounds.lo()).min(bounds.hi() - x));
                    Coordinate::Free { value: if near.contains(0.0) { 0.0 } else { x }, room }
                }
            }
        };
        (0..self.part.y()).map(coordinate).collect()
    }
}
