//! Solution sets: regions, curves and surfaces. Each cell is trimmed, sheds its inner parts, and is proved, given up
//! on, or split.
//!
//! The [`ConstraintTester`] takes eight cells at a time. It trims from each what certainly fails a constraint, and
//! finds the hull of what may; all outside that hull is inner. Constraints with parameters are tested in Kaucher
//! arithmetic, or by [`coupled`] if a parameter occurs twice. Equations without them go to [`manifold`]. What
//! is left gets [`further`] contraction where that pays, and is split until it meets the [`Resolution`].

mod coupled;
mod further;
mod manifold;
mod resolution;
mod trial_run;

use super::exact_points::ExactPoints;
use super::tails::Tails;
use crate::base::Refuted;
use crate::contract::ConstraintTester;
use crate::prove::Quantifier;
use crate::search::{Fate, Goal, Node};
use crate::system::System;
use crate::vm::lanes::{LANES, LaneSet, first_lanes};
use crate::{ContractorStats, Interval, Kind, Reason, Region};
use boxwood_isa::Relation;
use coupled::{Coupled, LinkedConstraints};
use further::FurtherContraction;
use manifold::Manifolds;
pub(crate) use resolution::Resolution;
pub(crate) use trial_run::TrialRun;

// Tuning chose the constants of this file.

/// An inner slab is worth a box of its own if it has this share of its cell's width.
const THINNEST_SLAB: f64 = 0.1;

/// A slab stays this share of the width away from the undecided points, so that another arithmetic can prove it too.
const CLEARANCE: f64 = 1.0 / 1024.0;

/// The work of handling one interval of a cell outside the virtual machine.
const HANDLING: u64 = 40;

pub(crate) struct Paver<'a> {
    system: System<'a>,
    pub resolution: Resolution,
    tester: ConstraintTester<'a>,
    quantifier: Quantifier<'a>,
    coupled: Coupled<'a>,
    further: FurtherContraction<'a>,
    exact_points: ExactPoints<'a>,
    tails: Tails<'a>,
    /// For the equations, if they define curves or surfaces.
    manifolds: Option<Manifolds<'a>>,
    groups: Vec<LinkedConstraints>,
    is_parametric: Vec<bool>,
    seeks_inner: bool,
    /// Constraints without parameters, each with the lanes in which it may fail.
    undecided: Vec<(usize, LaneSet)>,
    /// For the cell at hand: the constraints that may fail in it, and the hull of the points where they may.
    open: Vec<usize>,
    undecided_hull: Vec<Interval>,
    before: Vec<Interval>,
    scratch: Vec<Interval>,
    handled: u64,
    reported: u64,
    /// Whether any box was proved to hold solutions. Until then the set may be no more than some points.
    has_proved: bool,
    /// Set whenever a point is proved to be no solution.
    pub has_excluded: bool,
}

/// A constraint's bit in [`Node::marks`], which is set once it is known to hold in the whole cell. Those
/// after the first 64 have none, and are tested in every cell.
fn bit(constraint: usize) -> u64 {
    if constraint < 64 { 1 << constraint } else { 0 }
}

impl Goal for Paver<'_> {
    const BATCH: usize = LANES;

    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        let (live, known) = (self.test_constraints(nodes), found.len());
        for (lane, node) in nodes.iter_mut().enumerate().rev() {
            self.handled += node.cell.len() as u64;
            let outcome = if live >> lane & 1 == 1 { self.conclude(lane, node, found) } else { Err(Refuted) };
            self.has_excluded |= outcome.is_err();
            node.fate = outcome.unwrap_or(Fate::Finished);
        }
        self.handled += ((found.len() - known) * self.system.variables) as u64;
        self.has_proved =
            self.has_proved || found[known..].iter().any(|region| matches!(region.kind, Kind::Inner | Kind::Manifold));
        self.reported += (found.len() - known) as u64;
    }

    fn work(&self) -> u64 {
        self.own_work() + self.further.work()
    }

    fn tallies(&self) -> Vec<ContractorStats> {
        self.further.tallies()
    }
}

impl<'a> Paver<'a> {
    pub(crate) fn new(system: System<'a>, resolution: Resolution) -> Self {
        let seeks_inner = system.thin_equations().count() == 0;
        Self {
            system,
            tester: ConstraintTester::new(system),
            quantifier: Quantifier::new(system),
            coupled: Coupled::new(system),
            further: FurtherContraction::new(system),
            exact_points: ExactPoints::new(system),
            tails: Tails::new(system),
            manifolds: (!seeks_inner && system.equations().count() < system.variables)
                .then(|| Manifolds::new(system, resolution.max_width)),
            resolution,
            groups: LinkedConstraints::all(system),
            is_parametric: system.constraints().map(|constraint| system.is_parametric(constraint)).collect(),
            seeks_inner,
            undecided: Vec::new(),
            open: Vec::new(),
            undecided_hull: vec![Interval::EMPTY; system.variables],
            before: Vec::new(),
            scratch: Vec::new(),
            handled: 0,
            reported: 0,
            has_proved: false,
            has_excluded: false,
        }
    }

    fn own_work(&self) -> u64 {
        let provers = self.quantifier.work + self.coupled.work() + self.manifolds.as_ref().map_or(0, Manifolds::work);
        self.tester.work() + provers + HANDLING * self.handled
    }

    /// Runs each constraint on the cells in which it is not settled. Returns the lanes that may hold solutions.
    fn test_constraints(&mut self, nodes: &[Node]) -> LaneSet {
        let mut settled = [u64::MAX; LANES];
        for (lane, node) in nodes.iter().enumerate() {
            self.tester.load(lane, node.cell);
            settled[lane] = node.marks;
        }
        let mut live = first_lanes(nodes.len());
        self.tester.clear_undecided_hull();
        self.undecided.clear();
        for constraint in self.system.constraints() {
            let is_open = |lane: usize| LaneSet::from(settled[lane] & bit(constraint) == 0) << lane;
            let asked = live & (0..LANES).fold(0, |set, lane| set | is_open(lane));
            if asked != 0 && self.is_parametric[constraint] {
                live = self.tester.trim(constraint, live);
            } else if asked != 0 {
                let tested = self.tester.test(constraint, live, asked, self.seeks_inner);
                self.undecided.push((constraint, tested.undecided));
                live = tested.live;
            }
        }
        live
    }

    fn conclude(&mut self, lane: usize, node: &mut Node, found: &mut Vec<Region>) -> Result<Fate, Refuted> {
        let n = self.system.variables;
        node.cell[..n].clone_into(&mut self.before);
        self.tester.unload(lane, node.cell);
        self.open.clear();
        self.open.extend(self.undecided.iter().filter(|(_, lanes)| lanes >> lane & 1 == 1).map(|&(k, _)| k));
        self.undecided_hull
            .iter_mut()
            .enumerate()
            .for_each(|(variable, part)| *part = self.tester.undecided_hull(lane, variable));
        if !self.groups.is_empty() {
            self.test_parametric(node)?;
        }
        self.has_excluded |= self.before != node.cell[..n];
        node.marks = self.open.iter().fold(u64::MAX, |settled, &constraint| settled & !bit(constraint));

        let bounds = &mut node.cell[..n];
        if self.undecided_hull.iter().zip(&*bounds).any(|(hull, part)| hull.intersection(*part).is_empty()) {
            report(self.system, Region::new(Kind::Inner, bounds.to_vec()), found);
            return Ok(Fate::Finished);
        }
        let (system, manifolds) = (self.system, self.manifolds.as_mut());
        if let Some(fate) = manifolds.and_then(|all| all.settle(bounds, |slice| report(system, slice, found))) {
            return Ok(fate);
        }
        self.report_inner_slabs(bounds, found);
        self.has_excluded |= self.further.offer(bounds, self.own_work(), self.reported)?;
        self.has_excluded |= self.tails.narrow(bounds, self.work())?;
        let fate = self.choose_split(bounds);
        if !self.has_proved && self.exact_points.settle(bounds, self.work(), fate == Fate::Finished, found) {
            return Err(Refuted);
        }
        if fate == Fate::Finished {
            self.manifolds.iter_mut().try_for_each(|manifolds| manifolds.trim(bounds))?;
            found.push(self.undecided(bounds));
        }
        Ok(fate)
    }

    fn undecided(&self, bounds: &[Interval]) -> Region {
        let is_remote = bounds.iter().enumerate().any(|(variable, &part)| self.resolution.is_remote(variable, part));
        let strict = self.open.iter().find(|&&constraint| self.system.relation(constraint) == Relation::Negative);
        match strict.filter(|_| self.resolution.is_for_claim && !is_remote) {
            Some(&claim) => Region {
                constraint: Some(self.system.source(claim)),
                ..Region::unknown(Reason::Singular, bounds.to_vec())
            },
            None => Region::unknown(if is_remote { Reason::Overflow } else { Reason::Precision }, bounds.to_vec()),
        }
    }

    /// Adds the constraints with parameters to `open` and `undecided_hull`.
    fn test_parametric(&mut self, node: &mut Node) -> Result<(), Refuted> {
        for group in self.groups.iter().filter(|group| node.marks & bit(group.constraints[0]) == 0) {
            let holds = match group.as_simple() {
                Some(constraint) => self.seeks_inner && self.quantifier.holds(constraint, node.cell),
                None => {
                    self.coupled.trim(group, node.cell)?;
                    self.seeks_inner && self.coupled.holds(group, node.cell, &mut self.quantifier)
                }
            };
            if holds {
                continue;
            }
            self.open.extend(&group.constraints);
            node.cell.clone_into(&mut self.scratch);
            let may_gain = self.undecided_hull.iter().zip(&self.scratch).any(|(hull, &part)| !hull.encloses(part));
            if let Some(constraint) = group.as_simple().filter(|_| may_gain && self.seeks_inner) {
                self.quantifier.peel(constraint, &mut self.scratch, CLEARANCE);
            }
            crate::base::include(&mut self.undecided_hull, &self.scratch);
        }
        Ok(())
    }

    /// Cuts off the slabs that lie outside the undecided hull.
    fn report_inner_slabs(&self, bounds: &mut [Interval], found: &mut Vec<Region>) {
        for (variable, hull) in self.undecided_hull.iter().enumerate() {
            let part = bounds[variable];
            if hull.encloses(part) {
                continue;
            }
            let scale = if part.is_bounded() { part.width() } else { hull.intersection(part).mid().abs().max(1.0) };
            // The closed slabs must miss that hull, as an inequality may be strict or jump at its edge.
            let (lo, hi) = ((hull.lo() - CLEARANCE * scale).next_down(), (hull.hi() + CLEARANCE * scale).next_up());
            let mut shed = |slab: Interval, rest: Interval| {
                if slab.width() > THINNEST_SLAB * scale {
                    bounds[variable] = slab;
                    report(self.system, Region::new(Kind::Inner, bounds.to_vec()), found);
                    bounds[variable] = rest;
                }
                bounds[variable]
            };
            let part = shed(Interval::new(part.lo(), lo), Interval::new(lo, part.hi()));
            shed(Interval::new(hi, part.hi()), Interval::new(part.lo(), hi));
        }
    }

    /// Splits the coarsest variable that an open constraint reads.
    fn choose_split(&self, bounds: &[Interval]) -> Fate {
        let resolution = &self.resolution;
        let variables = self.open.iter().flat_map(|&constraint| self.system.variables_of(constraint));
        let (mut variable, mut coarsest) = (0, 0.0);
        for candidate in variables.clone() {
            if resolution.is_remote(candidate, bounds[candidate]) {
                return Fate::Finished;
            }
            let coarseness = resolution.coarseness(candidate, bounds[candidate]);
            if coarseness > coarsest {
                (variable, coarsest) = (candidate, coarseness);
            }
        }
        if coarsest > 0.0 {
            return Fate::Split { input: variable, at: resolution.cut(variable, bounds[variable]), upper_first: false };
        }
        // A cell that became fine by contraction alone may well contract further.
        let collapsed = |k: usize| {
            self.before[k].width() > 4.0 * bounds[k].width() && resolution.coarseness(k, self.before[k]) > 2.0
        };
        if variables.into_iter().any(collapsed) { Fate::Again } else { Fate::Finished }
    }
}

/// Reports a proved box. Where a domain ends between two doubles, the sliver between them stays undecided.
fn report(system: System, mut region: Region, found: &mut Vec<Region>) {
    for variable in 0..region.bounds.len() {
        let (part, domain) = (region.bounds[variable], system.inner(variable));
        if domain.encloses(part) {
            continue;
        }
        let inside = part.intersection(domain);
        if inside.is_empty() {
            return found.push(Region::unknown(Reason::Precision, region.bounds));
        }
        for (lo, hi) in [(part.lo(), inside.lo()), (inside.hi(), part.hi())].into_iter().filter(|(lo, hi)| lo < hi) {
            region.bounds[variable] = Interval::new(lo, hi);
            found.push(Region::unknown(Reason::Precision, region.bounds.clone()));
        }
        region.bounds[variable] = inside;
    }
    found.push(region);
}
