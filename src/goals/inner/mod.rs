//! Growing a point into an inner box, one variable at a time.
//!
//! The [`Quantifier`] tests a box in Kaucher arithmetic, and projects to say how far one variable can grow. That is
//! exact if each parameter occurs once in the system and each variable once in a constraint. Elsewhere the box goes on
//! by slabs, each proved by a small paving.

pub(crate) mod start;

use boxwood_isa::Reg;

use crate::goals::paving::{Paver, Resolution};
use crate::prove::Quantifier;
use crate::search::{Goal, Subsearch};
use crate::system::System;
use crate::{Interval, Kind, Region};

// Tuning chose the constants of this file.

/// The work that all pavings together may take, and that the proof of one slab may.
pub(crate) const WORK: u64 = 3_000_000_000;
const WORK_PER_SLAB: u64 = 10_000_000;

/// A projected bound stays this share of its size short of the border, so that rounding cannot spoil its proof.
const CLEARANCE: f64 = 1e-10;

/// No slab is tried that is thinner than this share of the box.
const THINNEST: f64 = 1e-6;

pub(crate) struct Grower<'a> {
    pub system: System<'a>,
    quantifier: Quantifier<'a>,
    paver: Paver<'a>,
    pub nodes: u64,
    /// The work ran out, or the signal to stop came.
    pub gave_up: bool,
}

impl<'a> Grower<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        Self {
            system,
            quantifier: Quantifier::new(system),
            paver: Paver::new(system, Resolution::default()),
            nodes: 0,
            gave_up: false,
        }
    }

    pub(crate) fn grow_in_order(&mut self, start: &[Interval], order: &[usize]) -> Vec<Interval> {
        let mut bounds = start.to_vec();
        order.iter().for_each(|&variable| self.extend(&mut bounds, variable));
        bounds
    }

    /// All variables but the last grow halfway, the last as far as it can, and then so do the others.
    pub(crate) fn grow_balanced(&mut self, start: &[Interval]) -> Vec<Interval> {
        let (mut bounds, last) = (start.to_vec(), start.len().saturating_sub(1));
        for variable in 0..last {
            self.extend(&mut bounds, variable);
            let (from, full) = (start[variable].lo(), bounds[variable]);
            let halfway =
                |end: f64| if end.is_finite() { from.midpoint(end) } else { from + from.abs().max(1.0).copysign(end) };
            bounds[variable] = Interval::new(halfway(full.lo()), halfway(full.hi()));
        }
        self.grow_in_order(&bounds, &(last..start.len()).chain(0..last).collect::<Vec<_>>())
    }

    /// Whether a small paving shows that every point of a box is a solution.
    pub(crate) fn proves(&mut self, bounds: &[Interval]) -> bool {
        self.proves_part(bounds, bounds)
    }

    /// Paves a box for as long as the work lasts and `goes_on` says so. That is given the latest regions, and
    /// whether some point was no solution. Returns whether the paving was finished.
    pub(crate) fn pave(
        &mut self,
        bounds: &[Interval],
        resolution: &Resolution,
        work: u64,
        mut goes_on: impl FnMut(&[Region], bool) -> bool,
    ) -> bool {
        let limit = self.paver.work() + work;
        (self.paver.resolution, self.paver.has_excluded) = (resolution.clone(), false);
        let mut is_wanted = true;
        let mut take = |paver: &Paver, search: &mut Subsearch| {
            is_wanted = is_wanted && goes_on(&search.found, paver.has_excluded);
            search.found.clear();
            is_wanted
        };
        let mut search =
            Subsearch::run(&mut self.paver, [self.system.cell(bounds)], self.system.stop, |paver, search| {
                take(paver, search) && paver.work() <= limit.min(WORK)
            });
        self.nodes += search.nodes;
        self.gave_up |= !search.open.is_empty() && (self.paver.work() > WORK || self.system.stop.is_due());
        take(&self.paver, &mut search) && search.open.is_empty()
    }

    /// As [`proves`](Self::proves), with cells in the proportions of `whole`.
    fn proves_part(&mut self, part: &[Interval], whole: &[Interval]) -> bool {
        let mut resolution = Resolution::new(whole, f64::MAX, 0.0, 10.0);
        resolution.refine(whole, 1e-12);
        let all_inner = |found: &[Region], excluded: bool| !excluded && found.iter().all(|r| r.kind == Kind::Inner);
        self.pave(part, &resolution, WORK_PER_SLAB, all_inner)
    }

    fn extend(&mut self, bounds: &mut [Interval], variable: usize) {
        self.gave_up |= self.system.stop.is_due();
        if self.system.stop.is_due() {
            return;
        }
        if let Some(projected) = self.project(bounds, variable) {
            bounds[variable] = projected;
        }
        let domain = self.system.inner(variable);
        for end in [domain.lo(), domain.hi()] {
            bounds[variable] = self.add_slabs(bounds, variable, end);
        }
    }

    /// What generalized projection gives a variable, if every constraint that reads it confirms that.
    fn project(&mut self, bounds: &[Interval], variable: usize) -> Option<Interval> {
        let (mut cell, now) = (self.system.cell(bounds), bounds[variable]);
        let readers = self.system.code().readers(Reg(variable as u32)).iter().map(|&reader| reader as usize);
        let mut reach = Interval::ENTIRE;
        for constraint in readers.clone() {
            reach = reach.intersection(self.quantifier.project(constraint, &cell, variable)?);
        }
        let short_of = |end: f64, from: f64| {
            let clearance = if end.is_finite() { CLEARANCE * end.abs().max((end - from).abs()) } else { 0.0 };
            end + clearance.copysign(from - end)
        };
        let reach = Interval::new(short_of(reach.lo(), now.hi()), short_of(reach.hi(), now.lo()));
        cell[variable] = reach.intersection(self.system.inner(variable)).hull(now);
        readers.into_iter().all(|constraint| self.quantifier.holds(constraint, &cell)).then_some(cell[variable])
    }

    /// Extends a variable towards one end of its domain. The slabs grow until one fails, and shrink from then on.
    fn add_slabs(&mut self, bounds: &[Interval], variable: usize, end: f64) -> Interval {
        let (old, domain) = (bounds[variable], self.system.inner(variable));
        let (start, sign) = if end >= old.hi() { (old.hi(), 1.0) } else { (old.lo(), -1.0) };
        let up_to = |edge: f64| Interval::new(old.lo().min(edge), old.hi().max(edge));
        let thinnest = |edge: f64| {
            let width = if up_to(edge).is_bounded() { up_to(edge).width() } else { 0.0 };
            (THINNEST * width).max(10.0 * CLEARANCE * edge.abs()).max(1e-12 * domain.width().min(1.0))
        };
        let (mut slab, mut whole) = (bounds.to_vec(), bounds.to_vec());
        let mut reaches = |from: f64, to: f64| {
            (slab[variable], whole[variable]) = (Interval::new(from.min(to), from.max(to)), up_to(to));
            self.proves_part(&slab, &whole)
        };
        if start == end || reaches(start, end) {
            return up_to(end);
        }
        let (mut edge, mut step, mut factor) = (start, thinnest(start), 4.0);
        while step >= thinnest(edge) && step > 0.0 && step.is_finite() {
            let next = edge + sign * step;
            if sign * next < sign * end && reaches(edge, next) {
                edge = next;
            } else {
                factor = 0.5;
            }
            step *= factor;
        }
        // Stepping back leaves room for the proof in another arithmetic.
        up_to(edge - sign * (0.5 * thinnest(edge)).min((edge - start).abs()))
    }
}
