//! What a sweep reports: how the solutions change as one constant of the model runs through a range.
//!
//! Its boxes and points have a coordinate for each variable, and then one for the swept constant.

use crate::{Interval, Stats, Status};

/// The result of [`sweep`](crate::sweep()).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sweep {
    /// Why the search ended. What is proved holds after an early stop too.
    pub status: Status,
    /// The name of the swept constant.
    pub over: String,
    /// The names of the variables.
    pub variables: Vec<String>,
    /// They cover the swept range in order, and each begins where the one before it ends.
    pub ranges: Vec<SweepRange>,
    /// The places where the number of solutions may change, in order. They hold every solution that is on no branch.
    pub events: Vec<Event>,
    /// The solutions, as functions of the swept constant.
    pub branches: Vec<Branch>,
    /// What the search cost.
    pub stats: Stats,
}

/// Some values of the swept constant. It has either `roots` or an `event`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SweepRange {
    /// The values.
    pub bounds: Interval,
    /// The proved number of solutions for each of those values, the ends included.
    pub roots: Option<usize>,
    /// What keeps that number from being proved. Of several events, it is the first in [`EventKind::ALL`].
    pub event: Option<EventKind>,
}

/// A box in which the solutions could not be counted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// What happens in it.
    pub kind: EventKind,
    /// An interval for each variable, and then one for the swept constant.
    pub bounds: Vec<Interval>,
}

/// What happens in an [`Event`]. It is a diagnosis, from the Jacobian there and the branches that end there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// The search stopped before it got here.
    Pending,
    /// The work allowed for it ran out, as it does where a root is multiple for a whole range of values.
    Effort,
    /// Three or more branches meet, as at a pitchfork or a transcritical point.
    Crossing,
    /// The curve of solutions turns back, so that two of them meet and vanish.
    Fold,
    /// A solution reaches a face of the domain or an inequality.
    Exit,
    /// A solution may run off to infinity, or a value is too large for doubles.
    Unbounded,
    /// A constraint may be undefined, as at a pole or at the edge of a function's domain.
    Undefined,
    /// A constraint may jump.
    Discontinuous,
    /// The Jacobian may be singular in some other way, as at a vertical tangent or an isolated point.
    Singular,
}

impl EventKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Pending,
        Self::Effort,
        Self::Crossing,
        Self::Fold,
        Self::Exit,
        Self::Unbounded,
        Self::Undefined,
        Self::Discontinuous,
        Self::Singular,
    ];

    /// The kind's name in results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Effort => "effort",
            Self::Crossing => "crossing",
            Self::Fold => "fold",
            Self::Exit => "exit",
            Self::Unbounded => "unbounded",
            Self::Undefined => "undefined",
            Self::Discontinuous => "discontinuous",
            Self::Singular => "singular",
        }
    }
}

/// One solution, followed for as long as it is proved to be a function of the swept constant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch {
    /// Each has an interval for each variable and then one for the swept constant, which begins where the one before
    /// it ends. For each value in that, the box holds exactly one solution, which is on no other branch.
    pub boxes: Vec<Vec<Interval>>,
    /// Approximate points in the same coordinates, close enough together to be drawn as a line.
    pub points: Vec<Vec<f64>>,
}

impl Branch {
    /// The values of the swept constant that it covers.
    pub fn range(&self) -> Interval {
        let ends = self.boxes.first().into_iter().chain(self.boxes.last());
        ends.filter_map(|bounds| bounds.last()).fold(Interval::EMPTY, |hull, &part| hull.hull(part))
    }
}

impl Sweep {
    /// The range that was swept.
    pub fn range(&self) -> Interval {
        self.ranges.iter().fold(Interval::EMPTY, |hull, range| hull.hull(range.bounds))
    }

    /// Why its parts do not fit together, as those of an edited one may not.
    pub(crate) fn fault(&self) -> Option<String> {
        let swept = self.variables.len();
        let is_box = |bounds: &Vec<Interval>| bounds.len() == swept + 1 && !bounds.iter().any(|part| part.is_empty());
        let is_chain = |parts: Vec<Interval>| {
            !parts.is_empty()
                && parts.iter().all(|part| part.is_bounded())
                && parts.is_sorted_by(|a, b| a.hi() == b.lo())
        };
        if !is_chain(self.ranges.iter().map(|range| range.bounds).collect()) {
            return Some("its ranges are not finite, each beginning where the one before it ends".into());
        }
        if let Some(index) = self.events.iter().position(|event| !is_box(&event.bounds)) {
            return Some(format!("event {} lacks an interval for each variable and the swept constant", index + 1));
        }
        (1..).zip(&self.branches).find_map(|(number, Branch { boxes, points })| {
            if !boxes.iter().all(is_box) || points.iter().any(|point| point.len() != swept + 1) {
                return Some(format!("branch {number} lacks a coordinate for each variable and the swept constant"));
            }
            let has_gap = !is_chain(boxes.iter().map(|bounds| bounds[swept]).collect());
            has_gap.then(|| format!("the boxes of branch {number} do not each begin where the one before it ends"))
        })
    }
}
