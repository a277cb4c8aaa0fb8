//! The ways to count one block, whatever the values of what else it reads, and what each is expected to cost.

use std::sync::Arc;

use super::bound::Bound;
use super::homotopy::Homotopy;
use super::polynomials::Polynomials;
use super::tracker::Tracker;
use crate::Interval;
use crate::base::mixed_cells::MixedCells;
use crate::system::System;
use crate::vm::lanes::LANES;

// Tuning chose the constants of this file.

/// The rounds that a path is expected to take, with its share of a proof, and how many times dearer a polyhedral one
/// is.
const ROUNDS_PER_PATH: u64 = 50;
const POLYHEDRAL_FACTOR: u64 = 3;
/// The work of setting a count up, for each term.
const WORK_PER_TERM: u64 = 1000;

/// The most coordinates of roots that a count may hold, which bounds its memory at about 200 MB.
const MAX_COORDINATES: u64 = 1 << 23;

/// The most work on mixed cells at one time, which does not look at the signal to stop, and in all.
const MAX_WORK_AT_ONCE: u64 = 10_000_000;
const MAX_WORK_ON_CELLS: u64 = 1_000_000_000;

pub(super) struct Plan {
    polynomials: Polynomials,
    /// In the order in which to try them. The mixed volume joins once it is known, if it is less than the others.
    pub bounds: Vec<Arc<Bound>>,
    /// The enumeration for it, while that is in progress.
    cells: Option<MixedCells>,
    /// The number of terms, and of the unknowns in all of them.
    size: [u64; 2],
}

impl Plan {
    pub(super) fn new(polynomials: Polynomials) -> Self {
        let fits = |bound: &Bound| bound.roots() <= MAX_COORDINATES / bound.coordinates() as u64;
        let bounds = Bound::candidates(&polynomials.supports).into_iter().filter(fits).map(Arc::new).collect();
        let terms = polynomials.supports.iter().flatten();
        let size = [terms.clone().count(), terms.flatten().filter(|&&exponent| exponent > 0).count()]
            .map(|count| count as u64);
        Self { cells: MixedCells::new(&polynomials.supports, 1), polynomials, bounds, size }
    }

    pub(super) fn may_gain_bound(&self) -> bool {
        self.cells.is_some()
    }

    /// Goes on with the mixed volume, until all the work on it comes to `limit`.
    pub(super) fn enumerate_cells(&mut self, limit: u64) {
        let (Some(mut cells), supports) = (self.cells.take(), &self.polynomials.supports) else { return };
        let too_many = self.bounds.first().map_or(MAX_COORDINATES / (supports.len() as u64 + 1), |least| least.roots());
        match cells.advance(limit.min(cells.work + MAX_WORK_AT_ONCE)).filter(|_| cells.volume() < too_many) {
            Some(true) if cells.volume() > 0 => self.bounds.extend(Bound::of_cells(supports, cells).map(Arc::new)),
            Some(false) if cells.work < MAX_WORK_ON_CELLS => self.cells = Some(cells),
            _ => {}
        }
    }

    pub(super) fn expected_work(&self, bound: &Bound) -> u64 {
        let ([terms, factors], size) = (self.size, bound.unknowns());
        let round = Tracker::round_cost(size, terms + factors + (size * size * bound.groups().len()) as u64);
        let rounds = ROUNDS_PER_PATH * if bound.cells.is_some() { POLYHEDRAL_FACTOR } else { 1 };
        WORK_PER_TERM * terms + bound.roots().div_ceil(LANES as u64) * rounds * round
    }

    /// The homotopy for one of the bounds, with the inputs outside the block in a box.
    pub(super) fn homotopy(&self, bound: usize, system: System, inputs: &[Interval]) -> Option<Homotopy> {
        Homotopy::new(&self.polynomials.supports, self.polynomials.coefficients(system, inputs)?, &self.bounds[bound])
    }
}
