//! The true range, by best-first branch and bound towards each of its ends.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use boxwood_frontend::Domain;

use crate::Interval;
use crate::base::cut::split_point;
use crate::base::outer;
use crate::contract::extension::Forms;
use crate::vm::grouping::Side;

/// The search for one end gives up after this much work, or after making boxes with this many intervals in all.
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

pub(crate) fn true_range(forms: &mut Forms, domains: &[Domain], tolerance: f64) -> TrueRange {
    let domains = forms.restrict(domains);
    let [below, above] = [Side::Min, Side::Max].map(|side| {
        let mut search = Search { forms, domains: &domains, side, reached: f64::NEG_INFINITY, boxes: 0 };
        let limit = search.run(tolerance);
        (limit, search.reached)
    });
    TrueRange {
        outer: Interval::new(-below.0, above.0),
        inner: Interval::new(-below.1, above.1),
        converged: [below, above].iter().all(|&(limit, reached)| is_close(limit, reached, tolerance)),
    }
}

fn is_close(limit: f64, reached: f64, tolerance: f64) -> bool {
    limit == reached || limit - reached <= tolerance
}

/// A box, and a bound on the height in it. Of two with the same bound, the newer is the greater.
#[derive(PartialEq)]
struct Candidate {
    limit: f64,
    serial: usize,
    bounds: Vec<Interval>,
}

impl Eq for Candidate {}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.limit.total_cmp(&other.limit).then(self.serial.cmp(&other.serial))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A search for the greatest *height*: the expression's value on the upper side, and its negation on the lower.
struct Search<'a, 'b> {
    forms: &'a mut Forms<'b>,
    domains: &'a [Domain],
    side: Side,
    /// The height is at least this at some point of the domain.
    reached: f64,
    boxes: usize,
}

impl Search<'_, '_> {
    /// Returns a bound on the height.
    fn run(&mut self, tolerance: f64) -> f64 {
        let last_work = self.forms.machine.work + MAX_WORK;
        let whole = self.domains.iter().map(|&domain| outer(domain)).collect();
        let mut candidates = BinaryHeap::from([self.assess(whole, f64::INFINITY)]);
        while let Some(Candidate { limit, bounds, .. }) = candidates.pop() {
            let is_spent = self.forms.machine.work > last_work || self.boxes * (bounds.len() + 2) > MAX_INTERVALS;
            let goes_on = !is_spent && !is_close(limit, self.reached, tolerance);
            let Some(index) = self.widest(&bounds).filter(|_| goes_on) else { return limit };
            let (whole, cut) = (bounds[index], split_point(bounds[index]));
            for half in [Interval::new(whole.lo(), cut), Interval::new(cut, whole.hi())] {
                let mut part = bounds.clone();
                part[index] = half;
                candidates.extend(Some(self.assess(part, limit)).filter(|part| part.limit > self.reached));
            }
        }
        self.reached
    }

    fn height(&self, value: Interval) -> Interval {
        if self.side == Side::Max { value } else { -value }
    }

    /// Bounds the height on a box, and samples it.
    fn assess(&mut self, bounds: Vec<Interval>, known_limit: f64) -> Candidate {
        self.boxes += 1;
        let bounds = self.forms.face(bounds, 1, self.side);
        let point: Vec<_> = bounds.iter().zip(self.domains).map(|(x, &domain)| nearest_in(domain, x.mid())).collect();
        let sample = self.forms.evaluate(&point);
        if sample.defined {
            self.reached = self.reached.max(self.height(sample.value).lo());
        }
        let values = [self.forms.grouped(&bounds, self.side), self.forms.taylor(&bounds)];
        let limit = values.into_iter().map(|value| self.height(value).hi()).fold(known_limit, f64::min);
        Candidate { limit, serial: self.boxes, bounds }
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
