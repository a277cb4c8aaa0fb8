//! Parametric Newton: solving m equations for m *pivot* inputs, for all values of the other inputs at once.

use crate::Interval;
use crate::base::Refuted;
use crate::contract::Newton;
use crate::system::System;

pub(crate) struct ParametricNewton {
    newton: Newton,
    pub equations: Vec<usize>,
    is_pivot: Vec<bool>,
    /// After a proof, it holds a root for each value of its other inputs.
    pub bounds: Vec<Interval>,
    trial: Vec<Interval>,
}

impl ParametricNewton {
    pub(crate) fn new(system: System, equations: Vec<usize>) -> Self {
        let newton = Newton::new(system);
        Self { newton, equations, is_pivot: vec![false; system.domains.len()], bounds: Vec::new(), trial: Vec::new() }
    }

    pub(crate) fn work(&self) -> u64 {
        self.newton.work()
    }

    /// Lets a large system make the whole inverse of its Jacobian, whatever that costs.
    pub(crate) fn thorough(mut self) -> Self {
        self.newton.spare_no_work();
        self
    }

    pub(crate) fn is_pivot(&self, input: usize) -> bool {
        self.is_pivot[input]
    }

    /// Chooses pivots among the `usable` inputs, and seeks a box near `start` that holds its own Newton image.
    pub(crate) fn exists(&mut self, start: &[Interval], usable: impl Fn(usize) -> bool) -> bool {
        start.clone_into(&mut self.trial);
        start.clone_into(&mut self.bounds);
        if !self.linearise(usable) {
            return false;
        }
        self.is_pivot.fill(false);
        self.newton.pivots().for_each(|pivot| self.is_pivot[pivot] = true);
        let mut last_growth = f64::INFINITY;
        for _ in 0..8 {
            let (mut inside, mut growth) = (true, 0.0f64);
            for (pivot, image) in self.newton.image() {
                inside &= self.trial[pivot].lo() < image.lo() && image.hi() < self.trial[pivot].hi();
                growth = growth.max(image.width() / self.trial[pivot].width());
                self.bounds[pivot] = image;
                self.trial[pivot] =
                    Interval::around(image.mid(), 0.55 * image.width() + 1e-14 * image.magnitude() + 1e-100);
            }
            if inside {
                return true;
            }
            // An image that grows faster each time will never fit.
            if growth > last_growth.max(1.5) || !self.linearise_at_pivots() {
                return false;
            }
            last_growth = growth;
        }
        false
    }

    /// After a proof, whether the hull of `bounds` and a cell holds no second root, for each value of the other inputs.
    pub(crate) fn is_alone_in(&mut self, cell: &[Interval]) -> bool {
        self.trial.clone_from(&self.bounds);
        crate::base::include(&mut self.trial, cell);
        self.linearise_at_pivots() && self.newton.is_regular()
    }

    /// Whether a cell holds no other root than that of `known`, a box from an earlier proof with the same pivots.
    pub(crate) fn adds_no_root(&mut self, known: &[Interval], cell: &[Interval]) -> bool {
        known.clone_into(&mut self.bounds);
        self.is_alone_in(cell)
    }

    /// Whether the Jacobian has full rank throughout a cell, in the columns of the `usable` inputs.
    pub(crate) fn is_regular(&mut self, cell: &[Interval], usable: impl Fn(usize) -> bool) -> bool {
        cell.clone_into(&mut self.trial);
        self.linearise(usable) && self.newton.is_regular()
    }

    /// Narrows the `usable` inputs of a cell by Newton steps, for as long as that gains much.
    pub(crate) fn contract(&mut self, cell: &mut [Interval], usable: impl Fn(usize) -> bool) -> Result<(), Refuted> {
        self.contract_until(cell, usable, |_| false)
    }

    /// As [`contract`](Self::contract), but no further than until the cell is narrow enough for the caller.
    pub(crate) fn contract_until(
        &mut self,
        cell: &mut [Interval],
        usable: impl Fn(usize) -> bool,
        is_enough: impl Fn(&[Interval]) -> bool,
    ) -> Result<(), Refuted> {
        for _ in 0..12 {
            cell.clone_into(&mut self.trial);
            if !self.linearise(&usable) || self.newton.contract(cell)? < 0.05 || is_enough(cell) {
                break;
            }
        }
        Ok(())
    }

    /// Moves the `usable` inputs of a point towards a root, by a few steps of Newton's method.
    pub(crate) fn approach(&mut self, point: &mut [Interval], usable: impl Fn(usize) -> bool) {
        for _ in 0..3 {
            point.clone_into(&mut self.trial);
            if !self.linearise(&usable) {
                return;
            }
            for (pivot, change) in self.newton.float_step() {
                let moved = point[pivot].mid() + change;
                point[pivot] = if moved.is_finite() { Interval::point(moved) } else { point[pivot] };
            }
        }
    }

    fn linearise(&mut self, usable: impl Fn(usize) -> bool) -> bool {
        self.newton.jacobian.evaluate(&self.equations, &self.trial);
        self.newton.precondition(usable) == self.equations.len()
    }

    fn linearise_at_pivots(&mut self) -> bool {
        let is_pivot = std::mem::take(&mut self.is_pivot);
        let ready = self.linearise(|input| is_pivot[input]);
        self.is_pivot = is_pivot;
        ready
    }
}
