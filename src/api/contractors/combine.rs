//! Contractors made of other contractors.

use crate::contract::{Confined, Contract};
use crate::{Error, Interval};

/// Ends a loop that gains a little for ever.
const MAX_ROUNDS: usize = 10_000;

/// Runs contractors one after another, and so keeps what all of them keep.
pub fn sequence(parts: impl IntoIterator<Item = impl Contract>) -> Box<dyn Contract> {
    Combination::of(parts, Rule::Sequence)
}

/// Runs a contractor again, until no interval loses more than the share `ratio` of its width, or 10,000 times.
///
/// A ratio of 0.01 suits most uses. With 0 it goes on until nothing changes.
pub fn fixed_point(part: impl Contract, ratio: f64) -> Box<dyn Contract> {
    Combination::of([part], Rule::FixedPoint { ratio: ratio.max(0.0) })
}

/// Keeps what any of the contractors keeps: the hull of their boxes.
pub fn union(parts: impl IntoIterator<Item = impl Contract>) -> Box<dyn Contract> {
    q_intersection(1, parts)
}

/// Keeps what at least `q` of the contractors keep. With one for each measurement, the others may be outliers.
///
/// It counts along each axis by itself, which is quick, and may keep more than the exact hull.
///
/// ```
/// use boxwood::Interval;
/// use boxwood::contractors::{Contract, q_intersection};
///
/// let readings = [(9.5, 10.5), (9.75, 11.0), (42.0, 43.0), (9.0, 10.25)];
/// let parts = readings.map(|(lo, hi)| move |bounds: &mut [Interval]| bounds[0] = Interval::new(lo, hi));
/// let mut bounds = [Interval::ENTIRE];
/// q_intersection(3, parts).contract(&mut bounds);
/// assert_eq!(bounds, [Interval::new(9.75, 10.25)]);
/// ```
pub fn q_intersection(q: usize, parts: impl IntoIterator<Item = impl Contract>) -> Box<dyn Contract> {
    Combination::of(parts, Rule::AtLeast(q))
}

#[derive(Clone, Copy)]
enum Rule {
    Sequence,
    FixedPoint { ratio: f64 },
    AtLeast(usize),
}

#[derive(Clone)]
struct Combination {
    parts: Vec<Confined>,
    rule: Rule,
    /// The boxes that the parts have left, one after another.
    kept: Vec<Interval>,
    /// The lower and the upper bounds of those on one axis.
    ends: [Vec<f64>; 2],
}

impl Combination {
    fn of(parts: impl IntoIterator<Item = impl Contract>, rule: Rule) -> Box<dyn Contract> {
        Self { parts: parts.into_iter().map(Confined::new).collect(), rule, kept: Vec::new(), ends: Default::default() }
            .boxed()
    }

    fn repeat(&mut self, ratio: f64, bounds: &mut [Interval]) {
        let part = &mut self.parts[0];
        let gained = |(old, new): (&Interval, &Interval)| {
            old != new && (!old.is_bounded() || ratio == 0.0 || new.width() < (1.0 - ratio) * old.width())
        };
        for _ in 0..MAX_ROUNDS {
            if !part.narrow(bounds) || !part.before.iter().zip(&*bounds).any(gained) {
                break;
            }
        }
    }

    fn vote(&mut self, q: usize, bounds: &mut [Interval]) {
        self.kept.clear();
        for part in &mut self.parts {
            let start = self.kept.len();
            self.kept.extend_from_slice(bounds);
            if !part.narrow(&mut self.kept[start..]) {
                self.kept.truncate(start);
            }
        }
        let size = bounds.len();
        for (axis, interval) in bounds.iter_mut().enumerate() {
            let shadows = self.kept.iter().skip(axis).step_by(size).copied();
            let lo = first_covered(q, shadows.clone(), &mut self.ends);
            let hi = -first_covered(q, shadows.map(|shadow| -shadow), &mut self.ends);
            *interval = Interval::new(lo, hi);
        }
        if bounds.iter().any(|interval| interval.is_empty()) {
            bounds.fill(Interval::EMPTY);
        }
    }
}

/// The least number that is in `q` of the intervals, or +∞.
fn first_covered(q: usize, intervals: impl Iterator<Item = Interval>, ends: &mut [Vec<f64>; 2]) -> f64 {
    let [starts, stops] = ends;
    starts.clear();
    stops.clear();
    for interval in intervals {
        starts.push(interval.lo());
        stops.push(interval.hi());
    }
    starts.sort_unstable_by(f64::total_cmp);
    stops.sort_unstable_by(f64::total_cmp);
    // At the start of interval `q - 1 + k`, `q` are open unless more than `k` have stopped.
    let mut pairs = starts.iter().skip(q - 1).zip(&*stops);
    pairs.find(|(start, stop)| start <= stop).map_or(f64::INFINITY, |(&start, _)| start)
}

impl Contract for Combination {
    fn contract(&mut self, bounds: &mut [Interval]) {
        match self.rule {
            Rule::Sequence => _ = self.parts.iter_mut().all(|part| part.narrow(bounds)),
            Rule::FixedPoint { ratio } => self.repeat(ratio, bounds),
            Rule::AtLeast(0) => {}
            Rule::AtLeast(q) => self.vote(q, bounds),
        }
    }

    fn check(&self, variables: &[&str]) -> Result<(), Error> {
        self.parts.iter().try_for_each(|part| part.contractor.check(variables))
    }
}
