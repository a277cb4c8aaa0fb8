//! The `manifold` boxes of a paving: proving a piece of a curve or surface, and cutting it into slices that hug it.
//!
//! Parametric Newton proves a piece that is much wider than the set in it. Any part of the piece that still holds the
//! root for each value of its free variables is proved too, so a slice costs only some Newton steps.

use crate::base::{Refuted, meets, padded};
use crate::contract::ConstraintTester;
use crate::prove::ParametricNewton;
use crate::search::Fate;
use crate::system::System;
use crate::{Interval, Kind, Region};

// Tuning chose the constants of this file.

/// A curve is sliced until a cut takes less than this share of the piece's width off each variable. What is then left
/// to gain, and so the error of a line through the slices, is a third of that.
const LOOSENESS: f64 = 1.0 / 48.0;

/// The room around a slice, as a share of its width, so that another arithmetic can place the root inside too.
const ROOM: f64 = 0.01;

/// A piece that the greatest width would cut into more than about this many slices goes back to the search, whose
/// limits then hold.
const MAX_SLICES: f64 = 16.0;

/// No slice is cut below this share of its magnitude.
const ROUNDING: f64 = 1e-13;

pub(super) struct Manifolds<'a> {
    system: System<'a>,
    parametric: ParametricNewton,
    tester: ConstraintTester<'a>,
    max_width: f64,
    /// With interval parameters the set is a band, and no cut makes its pivots narrow.
    is_band: bool,
    /// Of the last piece.
    free: Vec<usize>,
}

impl<'a> Manifolds<'a> {
    pub(super) fn new(system: System<'a>, max_width: Option<f64>) -> Self {
        Self {
            system,
            parametric: ParametricNewton::new(system, system.equations().collect()),
            tester: ConstraintTester::new(system),
            max_width: max_width.unwrap_or(f64::INFINITY),
            is_band: system.equations().any(|equation| system.is_parametric(equation)),
            free: Vec::new(),
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.parametric.work() + self.tester.work()
    }

    /// If all solutions in a box are on one piece, reports slices that hold them, or else splits the box so that it will
    /// have fewer. The slices may reach out of the box.
    pub(super) fn settle(&mut self, bounds: &[Interval], mut report: impl FnMut(Region)) -> Option<Fate> {
        let mut piece = self.prove(&self.system.cell(bounds))?;
        self.narrow(&mut piece);
        if !meets(&piece, bounds) {
            return Some(Fate::Finished);
        }
        let is_curve = self.free.len() == 1;
        let is_long = self.excess(&piece, MAX_SLICES.powf(1.0 / self.free.len() as f64)) > 0.0;
        if is_long && let Some((variable, _)) = self.cut(&piece) {
            return Some(Fate::bisect(bounds, variable));
        }
        let n = self.system.variables;
        let tolerances: Vec<_> =
            piece.iter().map(|part| LOOSENESS * part.width() + ROUNDING * part.magnitude()).collect();
        let mut slices = vec![(piece, is_curve)];
        while let Some((slice, is_loose)) = slices.pop() {
            let is_coarse = is_loose || self.excess(&slice, 1.0) > 0.0;
            // A last cut keeps both halves, since a picture tells from their joint how the curve runs.
            if is_coarse && !meets(&slice, bounds) {
                continue;
            }
            match is_coarse.then(|| self.cut(&slice)).flatten() {
                Some((_, [lower, upper])) => {
                    let gain = |k: usize| slice[k].width() - lower[k].hull(upper[k]).width();
                    let is_loose = is_curve && (0..n).any(|k| gain(k) > tolerances[k] + f64::MIN_POSITIVE.sqrt());
                    slices.extend([(upper, is_loose), (lower, is_loose)]);
                }
                None => report(Region { free: self.free.clone(), ..Region::new(Kind::Manifold, slice[..n].to_vec()) }),
            }
        }
        Some(Fate::Finished)
    }

    /// Narrows a box that is about to be left undecided, since one beside a curve would count as a piece of its own.
    pub(super) fn trim(&mut self, bounds: &mut [Interval]) -> Result<(), Refuted> {
        let (n, mut cell) = (self.system.variables, self.system.cell(bounds));
        self.parametric.contract(&mut cell, |input| input < n)?;
        self.tester.contract(self.system.constraints(), &mut cell)?;
        bounds.copy_from_slice(&cell[..n]);
        Ok(())
    }

    /// A piece that holds every solution in a cell, and only solutions among its roots.
    fn prove(&mut self, cell: &[Interval]) -> Option<Vec<Interval>> {
        let (system, n, parametric) = (self.system, self.system.variables, &mut self.parametric);
        let sticks_out = |parametric: &ParametricNewton| {
            (0..n).find(|&k| parametric.is_pivot(k) && !system.inner(k).encloses(parametric.bounds[k]))
        };
        parametric.exists(cell, |input| input < n).then_some(())?;
        // Where the set crosses a face of the domain, the variable of that face has to be free.
        if let Some(face) = sticks_out(parametric) {
            (parametric.exists(cell, |input| input < n && input != face) && sticks_out(parametric).is_none())
                .then_some(())?;
        }
        let mut inequalities = system.problem.inequalities().iter();
        (parametric.is_alone_in(cell) && inequalities.all(|&k| self.tester.entails(k, &parametric.bounds)))
            .then_some(())?;
        self.free = (0..n).filter(|&variable| !parametric.is_pivot(variable)).collect();
        Some(parametric.bounds.clone())
    }

    /// Narrows the pivots of a part of the piece to its roots, with a little room.
    fn narrow(&mut self, slice: &mut [Interval]) {
        let (mut roots, free) = (slice.to_vec(), &self.free);
        let is_pivot = |input| input < self.system.variables && !free.contains(&input);
        if self.parametric.contract(&mut roots, is_pivot).is_ok() {
            slice.iter_mut().zip(padded(&roots, ROOM, 0.0)).for_each(|(part, roomy)| *part = part.intersection(roomy));
        }
    }

    /// By how much the intervals of a slice together exceed a multiple of the greatest width.
    fn excess(&self, slice: &[Interval], multiple: f64) -> f64 {
        let bounded = (0..self.system.variables).filter(|variable| !self.is_band || self.free.contains(variable));
        let allowed = |k: usize| (multiple * self.max_width).max(1e3 * ROUNDING * slice[k].magnitude());
        bounded.map(|k| (slice[k].width() - allowed(k)).max(0.0)).sum()
    }

    /// The free variable whose cut leaves the least excess, and the two halves.
    fn cut(&mut self, slice: &[Interval]) -> Option<(usize, [Vec<Interval>; 2])> {
        let mut best = None::<(f64, _)>;
        for variable in self.free.clone() {
            let part = slice[variable];
            if !part.is_bounded() || part.width() <= ROUNDING * part.magnitude() + f64::MIN_POSITIVE {
                continue;
            }
            let halves = [Interval::new(part.lo(), part.mid()), Interval::new(part.mid(), part.hi())].map(|half| {
                let mut copy = slice.to_vec();
                copy[variable] = half;
                self.narrow(&mut copy);
                copy
            });
            let excess = self.excess(&halves[0], 1.0) + self.excess(&halves[1], 1.0);
            if best.as_ref().is_none_or(|best| excess < best.0) {
                best = Some((excess, (variable, halves)));
            }
        }
        best.map(|best| best.1)
    }
}
