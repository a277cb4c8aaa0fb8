//! The true range, by best-first branch and bound towards each of its ends.

use boxwood_frontend::Domain;

use crate::base::{Stop, outer};
use crate::contract::extension::Forms;
use crate::search::{Fate, Goal, Node, Order, Subsearch};
use crate::vm::grouping::Side;
use crate::{Interval, Region};

/// The search for one end gives up after this much work, or after making boxes with this many intervals in all. Tuning
/// chose both.
const MAX_WORK: u64 = 2_000_000_000;
const MAX_INTERVALS: usize = 4_000_000;

/// The range of an expression, from both sides.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrueRange {
    /// Holds every value that the expression takes.
    pub outer: Interval,
    /// The expression takes a value at or below its lower bound, and one at or above its upper bound. It is empty if
    /// no such values were found.
    pub inner: Interval,
    /// Both ends of `outer` are within the tolerance of values that the expression takes.
    pub converged: bool,
}

pub(crate) fn true_range(forms: &mut Forms, domains: &[Domain], tolerance: f64, stop: &Stop) -> TrueRange {
    let domains = forms.restrict(domains);
    let [below, above] = [Side::Min, Side::Max].map(|side| {
        Minimum { forms, domains: &domains, side, tolerance, reached: f64::INFINITY, unsplit: f64::INFINITY }.find(stop)
    });
    TrueRange {
        outer: Interval::new(below[0], -above[0]),
        inner: Interval::new(below[1], -above[1]),
        converged: [below, above].iter().all(|&[bound, reached]| is_close(bound, reached, tolerance)),
    }
}

fn is_close(bound: f64, reached: f64, tolerance: f64) -> bool {
    bound == reached || reached - bound <= tolerance
}

/// The mark of a node whose bound is its own, and not just its parent's.
const BOUNDED: u64 = 1;

/// A search for the least *cost*: the expression's value on the lower side, and its negation on the upper.
struct Minimum<'a, 'b> {
    forms: &'a mut Forms<'b>,
    domains: &'a [Domain],
    side: Side,
    tolerance: f64,
    /// The cost is at most this at some point of the domain.
    reached: f64,
    /// The least bound of a cell that was not worth splitting. The first such cell ends the search.
    unsplit: f64,
}

impl Goal for Minimum<'_, '_> {
    const ORDER: Order = Order::BestFirst;

    fn examine(&mut self, nodes: &mut [Node], _: &mut Vec<Region>) {
        for node in nodes {
            node.marks ^= BOUNDED;
            node.fate = if node.marks == BOUNDED { self.assess(node) } else { self.split(node) };
        }
    }

    fn work(&self) -> u64 {
        self.forms.machine.work
    }
}

impl Minimum<'_, '_> {
    /// Returns a lower bound on the cost, and a cost that is reached.
    fn find(mut self, stop: &Stop) -> [f64; 2] {
        let whole: Vec<_> = self.domains.iter().map(|&domain| outer(domain)).collect();
        // Of three nodes, one is a split and two are its parts.
        let (last_work, last_node) = (self.work() + MAX_WORK, (3 * MAX_INTERVALS / (2 * whole.len() + 4)) as u64);
        let search = Subsearch::run(&mut self, [whole], stop, |goal, search| {
            goal.unsplit == f64::INFINITY && goal.work() <= last_work && search.nodes <= last_node
        });
        [search.open.iter().map(|open| open.bound).fold(self.unsplit.min(self.reached), f64::min), self.reached]
    }

    fn cost(&self, value: Interval) -> Interval {
        if self.side == Side::Min { value } else { -value }
    }

    /// Bounds the cost on a cell, and samples it.
    fn assess(&mut self, node: &mut Node) -> Fate {
        let face = self.forms.face(node.cell.to_vec(), 1, self.side);
        let point: Vec<_> = face.iter().zip(self.domains).map(|(x, &domain)| nearest_in(domain, x.mid())).collect();
        let sample = self.forms.evaluate(&point);
        if sample.defined {
            self.reached = self.reached.min(self.cost(sample.value).hi());
        }
        let values = [self.forms.grouped(&face, self.side), self.forms.taylor(&face)];
        node.bound = values.into_iter().map(|value| self.cost(value).lo()).fold(node.bound, f64::max);
        node.cell.copy_from_slice(&face);
        if node.bound < self.reached { Fate::Again } else { Fate::Finished }
    }

    fn split(&mut self, node: &Node) -> Fate {
        if !is_close(node.bound, self.reached, self.tolerance)
            && let Some(input) = self.widest(node.cell)
        {
            return Fate::bisect(node.cell, input);
        }
        self.unsplit = node.bound;
        Fate::Finished
    }

    /// Of the intervals that can be split, the one across which the value can change most.
    fn widest(&mut self, bounds: &[Interval]) -> Option<usize> {
        let slopes = self.forms.gradient(bounds).filter(|slopes| slopes.iter().all(|slope| slope.is_bounded()));
        let spread = |index: usize| {
            let steepness = slopes.as_ref().map_or(1.0, |slopes| slopes[index].magnitude());
            steepness * bounds[index].width().min(f64::MAX)
        };
        let splittable = (0..bounds.len()).filter(|&index| bounds[index].lo().next_up() < bounds[index].hi());
        splittable.max_by(|&a, &b| spread(a).total_cmp(&spread(b)))
    }
}

/// An interval that certainly holds a point of the domain: a double near `x`, if the domain has one.
fn nearest_in(domain: Domain, x: f64) -> Interval {
    let [lo, hi] = domain.inner();
    let inside = Interval::new(lo, hi);
    if inside.is_empty() { outer(domain) } else { Interval::point(x.clamp(lo, hi)) }
}
