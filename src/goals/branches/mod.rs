//! The branches of a square system: roots that move with interval parameters.
//!
//! The search leaves a cluster of boxes around each. Here the parameters are cut into pieces, until on each piece every
//! root near the cluster is proved. The enclosures, or *sheets*, are grouped where they touch. A group that has exactly
//! one sheet over every piece holds exactly one root for each value of the parameters.

mod sensitivity;

use std::collections::VecDeque;

use crate::base::Refuted;
use crate::base::cut::{Precision, split_point};
use crate::base::include;
use crate::base::{cluster, encloses, meets};
use crate::contract::ConstraintTester;
use crate::prove::ParametricNewton;
use crate::system::System;
use crate::{Interval, Kind, Region};
pub(crate) use sensitivity::Sensitivity;

/// The work for all clusters of an answer, and the least for one, in evaluations of the system.
const WORK: u64 = 1_000_000_000;
const LEAST_EVALUATIONS: u64 = 1000;

/// A parameter is not cut finer than this share of its domain.
const FINEST: f64 = 1e-6;

/// A branch's box is narrowed until it exceeds the true spread by about this share, or after this many cuts for a bound.
const EXCESS: f64 = 1e-3;
const CUTS: usize = 400;

const TOUCHING: Precision = Precision { absolute: 0.0, relative: 0.0 };

/// A box over the variables and a piece of the parameters.
#[derive(Clone)]
struct Sheet {
    cell: Vec<Interval>,
    /// The number of its piece, if it is proved to hold exactly one root for each value in that.
    proved_over: Option<usize>,
}

/// Replaces the `proved` roots and `undecided` clusters of a search by one box for each branch, where that succeeds.
///
/// Once the signal to stop is due, each cluster gets only the least work.
pub(crate) fn resolve_branches(
    system: System,
    precision: Precision,
    proved: Vec<Region>,
    undecided: Vec<Vec<Interval>>,
) -> Vec<Region> {
    let mut found = proved;
    found.extend(undecided.into_iter().map(|bounds| Region::new(Kind::Unknown, bounds)));
    let areas = cluster(found.iter().map(|region| padded(&region.bounds, 0.1, precision.absolute)).collect(), TOUCHING);
    let least = LEAST_EVALUATIONS * system.constraints().map(|constraint| system.code().cost(constraint)).sum::<u64>();
    let (mut tracer, mut regions) = (Tracer::new(system, precision), Vec::new());
    for area in &areas {
        tracer.assured = tracer.work() + least;
        let resolved = tracer.resolve(area, (WORK / areas.len().max(4) as u64).max(least));
        let is_proved = |region: &&Region| region.proof.is_some();
        let earlier = found.iter().filter(|region| encloses(area, &region.bounds));
        let proofs = resolved.iter().filter(is_proved).count();
        if proofs < resolved.len() && proofs < earlier.clone().filter(is_proved).count() {
            regions.extend(earlier.cloned());
        } else {
            regions.extend(resolved);
        }
    }
    regions
}

/// A box with room on each side: a share of its size, and a little more.
fn padded(bounds: &[Interval], share: f64, more: f64) -> Vec<Interval> {
    let pad = |part: &Interval| {
        let room = |end: f64| share * (part.width().min(end.abs().max(1.0)) + 1e-11 * end.abs()) + more;
        *part + Interval::new(-room(part.lo()), room(part.hi()))
    };
    bounds.iter().map(pad).collect()
}

fn halves(cell: &[Interval], input: usize) -> [Vec<Interval>; 2] {
    let (part, at) = (cell[input], split_point(cell[input]));
    [Interval::new(part.lo(), at), Interval::new(at, part.hi())].map(|half| {
        let mut copy = cell.to_vec();
        copy[input] = half;
        copy
    })
}

struct Tracer<'a> {
    system: System<'a>,
    precision: Precision,
    tester: ConstraintTester<'a>,
    parametric: ParametricNewton,
    spread: Sensitivity<'a>,
    /// The work at which the present stage ends.
    limit: u64,
    /// The work up to which it goes on however late it is.
    assured: u64,
}

impl<'a> Tracer<'a> {
    fn new(system: System<'a>, precision: Precision) -> Self {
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

    /// Boxes that hold every solution in an area.
    fn resolve(&mut self, area: &[Interval], budget: u64) -> Vec<Region> {
        let n = self.system.variables;
        self.limit = self.work() + budget / 2;
        let (mut sheets, pieces) = self.trace(area);
        let groups = cluster(sheets.iter().map(|sheet| sheet.cell[..n].to_vec()).collect(), TOUCHING);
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
                regions.push(Region::new(Kind::Unknown, solutions));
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
        if hull.iter().all(|&part| self.precision.is_met_by(part)) {
            return;
        }
        let influence = |parameter| {
            self.spread.estimate(&whole, |other| if other == parameter { whole[other].width() } else { 0.0 });
            self.spread.widths.clone()
        };
        let influence: Vec<_> = (n..whole.len()).map(influence).collect();
        // The bounds take turns, so that none is starved of work.
        let mut bounds: VecDeque<_> = (0..n).flat_map(|variable| [(variable, 1.0, 0), (variable, -1.0, 0)]).collect();
        while let Some((variable, sign, cuts)) = bounds.pop_front().filter(|_| self.has_work_left()) {
            let reach = |index: usize| (sign * cells[index][variable].lo()).max(sign * cells[index][variable].hi());
            let Some(index) = (0..cells.len()).max_by(|&a, &b| reach(a).total_cmp(&reach(b))) else { return };
            let (part, spread) = (cells[index][variable], hull[variable].width());
            let weight = |parameter: usize| influence[parameter - n][variable] + 0.01 * spread;
            let is_open = cuts < CUTS && part.width() > EXCESS * spread && !self.precision.is_met_by(part);
            if let Some(parameter) = self.parameter_to_cut(&cells[index], weight).filter(|_| is_open) {
                self.cut(cells, index, parameter);
                bounds.push_back((variable, sign, cuts + 1));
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
