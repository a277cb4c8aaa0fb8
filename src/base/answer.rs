//! What a search reports. Every solution lies in some box of an [`Answer`], also after an early stop.

use crate::Interval;

/// What is proved about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// It holds exactly one solution for each value of the parameters, which no other proved box holds.
    Unique,
    /// The equations have exactly one root in it, but that may lie just outside a domain or an inequality.
    Boundary,
    /// Every point of it is a solution.
    Inner,
    /// For each value of its [`free`](Region::free) variables, it holds exactly one solution.
    Manifold,
    /// Nothing: it could be neither excluded nor proved at the precision asked for.
    Unknown,
    /// Nothing: the search stopped before it got here.
    Pending,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Unique, Self::Boundary, Self::Inner, Self::Manifold, Self::Unknown, Self::Pending];

    /// The kind's name in results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unique => "unique",
            Self::Boundary => "boundary",
            Self::Inner => "inner",
            Self::Manifold => "manifold",
            Self::Unknown => "unknown",
            Self::Pending => "pending",
        }
    }
}

/// A box of the answer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// What is proved about it.
    pub kind: Kind,
    /// One interval for each variable, in order of declaration.
    pub bounds: Vec<Interval>,
    /// For a proved root, a box around `bounds` in which the equations have no other root.
    pub proof: Option<Vec<Interval>>,
    /// For a piece of a manifold, the indices of the variables that parametrise it.
    pub free: Vec<usize>,
}

impl Region {
    /// A box with no proof box and no free variables.
    pub fn new(kind: Kind, bounds: Vec<Interval>) -> Self {
        Self { kind, bounds, proof: None, free: Vec::new() }
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The whole domain was searched.
    Complete,
    /// Its time ran out.
    Timeout,
    /// It was cancelled.
    Interrupted,
    /// It reached a limit on boxes or on work.
    Limit,
}

impl Status {
    /// The status's name in results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Timeout => "timeout",
            Self::Interrupted => "interrupted",
            Self::Limit => "limit",
        }
    }
}

/// What a search cost.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The cells of the search tree that were visited.
    pub nodes: u64,
    /// The time on the clock.
    pub seconds: f64,
    /// What each contractor that ran has cost and gained.
    pub contractors: Vec<ContractorStats>,
}

impl Stats {
    /// Adds the cost of another search, as when one is resumed.
    pub fn absorb(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.seconds += other.seconds;
        other.contractors.iter().for_each(|&tally| self.add_contractor(tally));
    }

    pub(crate) fn add_contractor(&mut self, tally: ContractorStats) {
        match self.contractors.iter_mut().find(|known| known.name == tally.name) {
            Some(known) => known.absorb(&tally),
            None => self.contractors.push(tally),
        }
    }
}

/// What one contractor cost and gained.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ContractorStats {
    /// Such as `hc4` or `mohc`.
    pub name: &'static str,
    /// How often it ran. One call may work on eight boxes.
    pub calls: u64,
    /// Its cost, in units of roughly a nanosecond. Unlike time, it is repeatable.
    pub work: u64,
    /// The boxes, or slices of boxes, that it proved to hold no solution.
    pub refuted: u64,
    /// In the other boxes, the sum of the shares of their widths that variables lost. HC4's comes from a sample.
    pub gain: f64,
}

impl ContractorStats {
    pub(crate) const fn new(name: &'static str) -> Self {
        Self { name, calls: 0, work: 0, refuted: 0, gain: 0.0 }
    }

    /// Books one call on one box.
    pub(crate) fn record(&mut self, outcome: Result<f64, crate::base::Refuted>, work: u64) {
        self.absorb(&Self { calls: 1, work, refuted: outcome.is_err().into(), gain: outcome.unwrap_or(0.0), ..*self });
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        self.calls += other.calls;
        self.work += other.work;
        self.refuted += other.refuted;
        self.gain += other.gain;
    }
}

/// The result of a search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// Why the search ended.
    pub status: Status,
    /// The names of the variables.
    pub variables: Vec<String>,
    /// Boxes that together hold every solution.
    pub boxes: Vec<Region>,
    /// What the search cost.
    pub stats: Stats,
}
