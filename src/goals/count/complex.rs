//! Finishing a search for complex unknowns by a count.
//!
//! Split into real parts, the equations have twice the variables and far more complex roots, so the count is taken on
//! the [`ComplexForm`](boxwood_frontend::ComplexForm). Every root of that is then a candidate, and not only the real ones.

use std::ops::ControlFlow::{self, Break, Continue};

use boxwood_frontend::Domain;
use boxwood_isa::Binary;

use super::candidates::Candidates;
use super::paths::{Count, Outcome};
use super::schedule::{Advice, Counts};
use super::{Counting, View, WORK_PER_TURN};
use crate::base::{Refuted, Stop};
use crate::search::{Fate, Goal, Node};
use crate::system::{Problem, System};
use crate::vm::scalar;
use crate::{ContractorStats, Cse, Interval, Model, Region, Strategy};

// Tuning chose the constants of this file.

/// The work that the search is taken to have spent already. In these variables it is far slower than a count.
const HEAD_START: u64 = 20_000_000;
/// What an unbounded cell adds to that whenever the count would wait, since its search may never end.
const UNBOUNDED: u64 = 1 << 40;
/// A count that has taken this much work cuts so many whole lines in two, so that other threads have cells to join with.
const WORK_BEFORE_SHARING: u64 = 4 * WORK_PER_TURN;
const SHARING_CUTS: usize = 5;
/// Where they are cut: at no simple number, which a root might well have.
const CUT: f64 = 0.739_085_133_215;

/// A model's complex form, and the counts of it that all searches of one solver share.
pub(crate) struct ComplexCounts {
    problem: Problem,
    counts: Counts,
}

impl ComplexCounts {
    pub(crate) fn new(model: &Model, strategy: &Strategy, stop: &Stop) -> Option<Self> {
        let equations = model.complex_form.as_ref().filter(|_| strategy.counting)?.equations(model)?;
        let plain = Strategy { cse: Cse::Off, blocks: false, ..Strategy::default() };
        let mut counts = Counts::default();
        counts.head_start = HEAD_START;
        Some(Self { problem: Problem::as_written(equations.clone(), &plain, stop), counts })
    }
}

/// The search for roots, after or beside a count of the complex form if there is one.
pub(crate) struct ComplexCounting<'a> {
    search: Counting<'a>,
    counter: Option<Counter<'a>>,
}

/// One thread's part in the count.
struct Counter<'a> {
    shared: &'a ComplexCounts,
    /// The domains of the form's inputs.
    domains: Vec<Domain>,
    view: View<'a>,
    /// Once the count is complete: boxes over the real variables, which are listed.
    candidates: Option<(Candidates, Vec<usize>)>,
}

impl<'a> ComplexCounting<'a> {
    pub(crate) fn new(search: Counting<'a>, shared: Option<&'a ComplexCounts>) -> Self {
        let system = search.system;
        let counter = shared.map(|shared @ ComplexCounts { problem, .. }| {
            let domains = [&vec![Domain::ENTIRE; problem.variables], &system.domains[system.variables..]].concat();
            let view = View::new(system.with(problem, &domains), 0, &problem.whole.block, HEAD_START);
            Counter { shared, domains, view, candidates: None }
        });
        Self { search, counter }
    }
}

impl Goal for ComplexCounting<'_> {
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        let Some(counter) = &mut self.counter else { return self.search.examine(nodes, found) };
        for node in nodes {
            match counter.count(self.search.system, node.cell, &mut self.search.tally) {
                Break(fate) => node.fate = fate,
                Continue(()) => {
                    let start = self.search.work();
                    self.search.examine(std::slice::from_mut(node), found);
                    counter.view.searched += self.search.work() - start;
                }
            }
        }
    }

    fn work(&self) -> u64 {
        self.search.work()
    }

    fn tallies(&self) -> Vec<ContractorStats> {
        self.search.tallies()
    }
}

impl Counter<'_> {
    /// Takes a turn at the count, or narrows a cell by it. It continues if the cell is for the search.
    fn count(&mut self, system: System, cell: &mut [Interval], tally: &mut ContractorStats) -> ControlFlow<Fate> {
        if self.candidates.is_none() {
            let bounds = &cell[..system.variables];
            let is_bounded = bounds.iter().all(|part| part.is_bounded());
            let form = system.with(&self.shared.problem, &self.domains);
            let Some(count) = self.view.visit(form, &self.shared.counts, &[]) else {
                if is_bounded || matches!(self.view.advice, Advice::GiveUp) {
                    return Continue(());
                }
                self.view.searched += UNBOUNDED;
                return Break(Fate::Again);
            };
            if !matches!(count.outcome(), Some(Outcome::Complete(_))) {
                let work = count.advance(system.backend, WORK_PER_TURN);
                tally.record(Ok(0.0), work);
                let line = bounds.iter().take(SHARING_CUTS).position(|&part| part == Interval::ENTIRE);
                return match line.filter(|_| count.work() > WORK_BEFORE_SHARING) {
                    Some(input) => Break(Fate::Split { input, at: CUT, upper_first: false }),
                    None if work == 0 && is_bounded => Continue(()),
                    None => Break(Fate::Again),
                };
            }
            let candidates = Candidates::new(boxes(&count, system.variables / 2), system.variables);
            self.candidates = Some((candidates, (0..system.variables).collect()));
        }
        match self.candidates.as_ref().map_or(Ok(None), |(candidates, variables)| candidates.narrow(variables, cell)) {
            Err(Refuted) => Break(Fate::Finished),
            Ok(split) => split.map_or(Continue(()), Break),
        }
    }
}

/// Boxes over the parts of the unknowns that hold every finite root of a complete count.
fn boxes(count: &Count, unknowns: usize) -> Vec<Vec<Interval>> {
    let (bound, scales, mut boxes) = (&*count.homotopy.bound, &count.homotopy.scales, Vec::new());
    for root in count.roots() {
        let Some(point) = root.complex_box(bound, scales) else { return vec![vec![Interval::ENTIRE; 2 * unknowns]] };
        let home = |k: usize| point[bound.unknowns() + bound.group_of[k]];
        let values: Vec<_> = (0..bound.unknowns()).map(|k| quotient(point[k], home(k))).collect();
        // A root that may be at infinity is at least so far out along the coordinate that its chart fixes.
        let far =
            (0..unknowns).find(|&k| point[k] == [Interval::point(1.0), Interval::ZERO] && !values[k][0].is_bounded());
        for is_conjugated in [false, true] {
            let mut bounds: Vec<_> =
                values.iter().flat_map(|&[re, im]| [re, if is_conjugated { -im } else { im }]).collect();
            // A variable after the unknowns is the imaginary unit, or its negative.
            if bounds.split_off(2 * unknowns).get(1).is_some_and(|im| !im.contains(1.0)) {
                continue;
            }
            match far {
                Some(k) => boxes.extend(beyond(&bounds, k, home(k))),
                None => boxes.push(bounds),
            }
        }
    }
    boxes
}

/// It is the whole plane if the divisor may be zero.
fn quotient([a, b]: [Interval; 2], [c, d]: [Interval; 2]) -> [Interval; 2] {
    let norm = c * c + d * d;
    let part = |top| if norm.lo() > 0.0 { scalar::binary(Binary::Div, top, norm).value } else { Interval::ENTIRE };
    [a * c + b * d, b * c - a * d].map(part)
}

/// The four parts of a box in which unknown k can be 1/w. Its greater part is at least 1/(2·(|re w| + |im w|)) in size.
fn beyond(bounds: &[Interval], k: usize, [re, im]: [Interval; 2]) -> [Vec<Interval>; 4] {
    let size = Interval::point(re.magnitude()) + Interval::point(im.magnitude());
    let outside =
        Interval::new(scalar::binary(Binary::Div, Interval::point(0.5), size).value.lo().min(f64::MAX), f64::INFINITY);
    [(0, outside), (0, -outside), (1, outside), (1, -outside)].map(|(part, side)| {
        let mut bounds = bounds.to_vec();
        bounds[2 * k + part] = side;
        bounds
    })
}
