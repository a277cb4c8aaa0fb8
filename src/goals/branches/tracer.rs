//! Proving the branches in one area.
//!
//! The parameters are cut into pieces, until on each piece every root in the area is proved. The enclosures, or
//! *sheets*, are grouped where they touch. A group that has exactly one sheet over every piece holds exactly one root
//! for each value of the parameters.

use std::collections::VecDeque;

use super::Sensitivity;
use crate::base::cut::{Precision, split_point};
use crate::base::{Refuted, cluster_boxes, encloses, include, meets, padded};
use crate::contract::ConstraintTester;
use crate::prove::{ParametricNewton, SolutionTest};
use crate::system::System;
use crate::{Interval, Kind, Reason, Region};

// Tuning chose the constants of this file.

/// The least work for one area, in evaluations of the system.
const LEAST_EVALUATIONS: u64 = 1000;

/// A parameter is not cut finer than this share of its domain.
const FINEST: f64 = 1e-6;

/// A branch's box is narrowed until it exceeds the true spread by about this share, or after this many cuts for a
/// bound.
const EXCESS: f64 = 1e-3;
const CUTS: usize = 400;

/// A bound is left as it is after this many cuts that did not move it, as happens with many parameters.
const IDLE_CUTS: usize = 32;

/// One end of a variable's interval, while it is being narrowed.
struct Bound {
    variable: usize,
    /// 1 for the upper end, and −1 for the lower.
    sign: f64,
    cuts: usize,
    /// Where it last moved to, times the sign, and the cuts since then.
    reach: f64,
    idle_cuts: usize,
}

/// A box over the variables and a piece of the parameters.
#[derive(Clone)]
struct Sheet {
    cell: Vec<Interval>,
    /// The number of its piece, if it is proved to hold exactly one root for each value in that.
    proved_over: Option<usize>,
}

fn halves(cell: &[Interval], input: usize) -> [Vec<Interval>; 2] {
    let (part, at) = (cell[input], split_point(cell[input]));
    [Interval::new(part.lo(), at), Interval::new(at, part.hi())].map(|half| {
        let mut copy = cell.to_vec();
        copy[input] = half;
        copy
    })
}

pub(super) struct Tracer<'a> {
    system: System<'a>,
    precision: &'a Precision,
    tester: ConstraintTester<'a>,
    parametric: ParametricNewton,
    spread: Sensitivity<'a>,
    /// The work at which the present stage ends.
    limit: u64,
    /// The work up to which it goes on however late it is.
    assured: u64,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(system: System<'a>, precision: &'a Precision) -> Self {
        let parametric = ParametricNewton::new(system, system.equations().collect());
        let (tester, spread) = (ConstraintTester::new(system), Sensitivity::new(system));
        Self { system, precision, tester, parametric, spread, limit: 0, assured: 0 }
    }

    fn work(&self) -> u64 {
        self.tester.work() + self.parametric.work() + self.spread.work()
    }

    fn has_work_left(&self) -> bool {
        self.work() < self.limit && (self.work() < self.assured || !self.system.stop.is_due())
    }

    /// Starts on an area, and returns the work that it may take.
    fn begin(&mut self, budget: u64) -> u64 {
        let evaluation: u64 = self.system.constraints().map(|constraint| self.system.code().cost(constraint)).sum();
        self.assured = self.work() + LEAST_EVALUATIONS * evaluation;
        budget.max(LEAST_EVALUATIONS * evaluation)
    }

    /// Narrows the box of a branch that is already proved.
    pub(super) fn narrow_branch(&mut self, mut root: Region, budget: u64) -> Region {
        self.limit = self.work() + self.begin(budget) / 2;
        let mut cells = vec![self.system.cell(&root.bounds)];
        self.tighten(&mut cells);
        // With a little room around the root, another arithmetic can place it inside too.
        let tight = padded(&self.hull(&cells), 0.1 * EXCESS, 0.0);
        root.bounds.iter_mut().zip(tight).for_each(|(part, tight)| *part = part.intersection(tight));
        root
    }

    /// Boxes that hold every solution in an area.
    pub(super) fn resolve(&mut self, area: &[Interval], budget: u64) -> Vec<Region> {
        let n = self.system.variables;
        let budget = self.begin(budget);
        self.limit = self.work() + budget / 2;
        let (mut sheets, pieces) = self.trace(area);
        let groups = cluster_boxes(sheets.iter().map(|sheet| sheet.cell[..n].to_vec()));
        let mut regions = Vec::new();
        for group in &groups {
            self.limit = self.work() + budget / 2 / groups.len() as u64;
            let own: Vec<_> = sheets.extract_if(.., |sheet| encloses(group, &sheet.cell)).collect();
            let covers_once = own.iter().map(|sheet| sheet.proved_over).eq((0..pieces).map(Some));
            let mut cells: Vec<_> = own.into_iter().map(|sheet| sheet.cell).collect();
            self.tighten(&mut cells);
            let Some(solutions) = self.hull_of_solutions(&cells, area) else { continue };
            let hull = self.hull(&cells);
            if !(covers_once && encloses(area, &hull)) {
                regions.push(
                    SolutionTest::new(self.system).undecided(
                        &solutions,
                        if self.work() < self.limit { Reason::Singular } else { Reason::Effort },
                    ),
                );
                continue;
            }
            // With a little room around the root, another arithmetic can place it inside too.
            let mut bounds = padded(&hull, 0.1 * EXCESS, 0.0);
            if !encloses(area, &bounds) || groups.iter().any(|other| other != group && meets(other, &bounds)) {
                bounds.clone_from(&hull);
            }
            let is_solution = (0..n).all(|k| self.system.inner(k).encloses(hull[k])) && self.meets_inequalities(cells);
            if is_solution {
                (0..n).for_each(|k| bounds[k] = bounds[k].intersection(self.system.inner(k)));
            }
            let kind = if is_solution { Kind::Unique } else { Kind::Boundary };
            regions.push(Region { proof: Some(bounds.clone()), ..Region::new(kind, bounds) });
        }
        regions
    }

    /// Sheets that hold every root in an area, in the order of their pieces, and the number of pieces.
    fn trace(&mut self, area: &[Interval]) -> (Vec<Sheet>, usize) {
        let (n, whole) = (self.system.variables, self.system.cell(area));
        let (mut sheets, mut pieces) = (Vec::new(), 0);
        let mut queue = VecDeque::from([(whole.clone(), vec![whole])]);
        while let Some((piece, cells)) = queue.pop_front() {
            let (roots, stuck) = self.isolate(cells, area);
            match self.parameter_to_cut(&piece, |_| 1.0).filter(|_| !stuck.is_empty() && self.has_work_left()) {
                Some(parameter) => queue.extend(halves(&piece, parameter).map(|half| {
                    let over_half = |cell: &Vec<Interval>| [&cell[..n], &half[n..]].concat();
                    let cells = roots.iter().chain(&stuck).map(over_half).collect();
                    (half, cells)
                })),
                None => {
                    sheets.extend(roots.into_iter().map(|cell| Sheet { cell, proved_over: Some(pieces) }));
                    sheets.extend(stuck.into_iter().map(|cell| Sheet { cell, proved_over: None }));
                    pieces += 1;
                }
            }
        }
        (sheets, pieces)
    }

    /// Searches cells over one piece. Returns the proved roots, and the cells that only a smaller piece could decide.
    fn isolate(
        &mut self,
        mut cells: Vec<Vec<Interval>>,
        area: &[Interval],
    ) -> (Vec<Vec<Interval>>, Vec<Vec<Interval>>) {
        let n = self.system.variables;
        let (mut roots, mut stuck) = (Vec::<Vec<Interval>>::new(), Vec::new());
        while let Some(mut cell) = cells.pop() {
            if self.narrow(&mut cell).is_err() || roots.iter().any(|root| self.parametric.adds_no_root(root, &cell)) {
                continue;
            }
            if self.parametric.exists(&cell, |input| input < n) && self.parametric.is_alone_in(&cell) {
                let mut root = self.parametric.bounds.clone();
                if self.narrow(&mut root).is_ok() && !roots.iter().any(|known| meets(known, &root)) {
                    roots.extend(meets(&root, &cell).then_some(root));
                    continue;
                }
            }
            if !self.spread.estimate(&cell, |parameter| cell[parameter].width()) {
                // With nothing better to go by, the variables keep pace with the parameters.
                let share = self.parameter_to_cut(&cell, |_| 1.0).map_or(FINEST, |k| self.share(&cell, k));
                self.spread.widths.iter_mut().zip(area).for_each(|(width, part)| *width = share * part.width());
            }
            match self.spread.coarsest(&cell, self.precision).filter(|_| self.has_work_left()) {
                Some(variable) => cells.extend(halves(&cell, variable)),
                None => stuck.push(cell),
            }
        }
        (roots, stuck)
    }

    /// Narrows the variables of a cell by the equations. Its parameters stay whole.
    fn narrow(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let (n, mut copy) = (self.system.variables, cell.to_vec());
        self.tester.contract(self.system.equations(), &mut copy)?;
        self.parametric.contract(&mut copy, |input| input < n)?;
        cell[..n].copy_from_slice(&copy[..n]);
        Ok(())
    }

    fn share(&self, cell: &[Interval], parameter: usize) -> f64 {
        cell[parameter].width().min(f64::MAX) / self.system.outer(parameter).width().min(f64::MAX)
    }

    /// The parameter with the greatest share of its domain in a cell, after weighting.
    fn parameter_to_cut(&self, cell: &[Interval], weight: impl Fn(usize) -> f64) -> Option<usize> {
        let share = |k: usize| self.share(cell, k);
        let is_divisible = |&k: &usize| share(k) > FINEST && cell[k].lo().next_up() < cell[k].hi();
        let divisible = (self.system.variables..cell.len()).filter(is_divisible);
        divisible.max_by(|&a, &b| (share(a) * weight(a)).total_cmp(&(share(b) * weight(b))))
    }

    /// Replaces one of some cells by its narrowed halves.
    fn cut(&mut self, cells: &mut Vec<Vec<Interval>>, index: usize, parameter: usize) {
        for mut half in halves(&cells.swap_remove(index), parameter) {
            if self.narrow(&mut half).is_ok() {
                cells.push(half);
            }
        }
    }

    /// Narrows the hull of some cells. The cell that gives a bound is cut until it is thin, so the bound is nearly met.
    fn tighten(&mut self, cells: &mut Vec<Vec<Interval>>) {
        let (system, hull) = (self.system, self.hull(cells));
        let (n, whole) = (system.variables, system.cell(&hull));
        if hull.iter().enumerate().all(|(k, &part)| self.precision.is_met_by(k, part)) {
            return;
        }
        let influence = |parameter| {
            self.spread.estimate(&whole, |other| if other == parameter { whole[other].width() } else { 0.0 });
            self.spread.widths.clone()
        };
        let influence: Vec<_> = (n..whole.len()).map(influence).collect();
        // The bounds take turns, so that none is starved of work.
        let start = |(variable, sign)| Bound { variable, sign, cuts: 0, reach: f64::INFINITY, idle_cuts: 0 };
        let mut bounds: VecDeque<_> =
            (0..n).flat_map(|variable| [(variable, 1.0), (variable, -1.0)]).map(start).collect();
        while let Some(mut bound) = bounds.pop_front().filter(|_| self.has_work_left()) {
            let Bound { variable, sign, .. } = bound;
            let reach = |index: usize| (sign * cells[index][variable].lo()).max(sign * cells[index][variable].hi());
            let Some(index) = (0..cells.len()).max_by(|&a, &b| reach(a).total_cmp(&reach(b))) else { return };
            let (part, spread) = (cells[index][variable], hull[variable].width());
            let weight = |parameter: usize| influence[parameter - n][variable] + 0.01 * spread;
            if reach(index) < bound.reach - EXCESS * spread {
                (bound.reach, bound.idle_cuts) = (reach(index), 0);
            }
            let is_open = bound.cuts < CUTS
                && bound.idle_cuts < IDLE_CUTS
                && part.width() > EXCESS * spread
                && !self.precision.is_met_by(variable, part);
            if let Some(parameter) = self.parameter_to_cut(&cells[index], weight).filter(|_| is_open) {
                self.cut(cells, index, parameter);
                bounds.push_back(Bound { cuts: bound.cuts + 1, idle_cuts: bound.idle_cuts + 1, ..bound });
            }
        }
    }

    /// Whether the inequalities hold in all of some cells, or of their parts.
    fn meets_inequalities(&mut self, mut cells: Vec<Vec<Interval>>) -> bool {
        let (system, mut cuts) = (self.system, 0);
        while let Some(cell) = cells.last() {
            if system.constraints().all(|k| system.is_equation(k) || self.tester.entails(k, cell)) {
                cells.pop();
                continue;
            }
            let Some(parameter) = self.parameter_to_cut(cell, |_| 1.0).filter(|_| cuts < CUTS) else { return false };
            let last = cells.len() - 1;
            self.cut(&mut cells, last, parameter);
            cuts += 1;
        }
        true
    }

    fn hull(&self, cells: &[Vec<Interval>]) -> Vec<Interval> {
        let mut hull = vec![Interval::EMPTY; self.system.variables];
        cells.iter().for_each(|cell| include(&mut hull, cell));
        hull
    }

    /// Holds what some cells have of solutions in an area, unless they have none.
    fn hull_of_solutions(&mut self, cells: &[Vec<Interval>], area: &[Interval]) -> Option<Vec<Interval>> {
        let (system, mut left) = (self.system, cells.to_vec());
        left.retain_mut(|cell| {
            area.iter()
                .enumerate()
                .for_each(|(k, part)| cell[k] = cell[k].intersection(part.intersection(system.outer(k))));
            cell.iter().all(|part| !part.is_empty()) && self.tester.contract(system.constraints(), cell).is_ok()
        });
        (!left.is_empty()).then(|| self.hull(&left))
    }
}
