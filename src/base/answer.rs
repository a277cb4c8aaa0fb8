//! What a search reports. Every solution lies in some box of an [`Answer`], also after an early stop.

use std::sync::Arc;

use crate::{Interval, RootCount, Value};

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

/// Why a box is undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// A value in it is too large or too small for doubles, as it is far out on a variable with no domain.
    Overflow,
    /// A constraint may be undefined in it, as at a pole or at the edge of a function's domain.
    Undefined,
    /// A constraint may jump in it.
    Discontinuous,
    /// There are more equations than variables, and no exact argument shows that the extra ones hold.
    Overdetermined,
    /// The Jacobian may be singular in it, as at a multiple root, along a curve of roots, or where a claim touches
    /// zero.
    Singular,
    /// It is as narrow as the precision asks, as on the border of a region.
    Precision,
    /// The work allowed for it ran out.
    Effort,
}

impl Reason {
    /// Every reason.
    pub const ALL: &[Self] = &[
        Self::Overflow,
        Self::Undefined,
        Self::Discontinuous,
        Self::Overdetermined,
        Self::Singular,
        Self::Precision,
        Self::Effort,
    ];

    /// The reason's name in results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Overflow => "overflow",
            Self::Undefined => "undefined",
            Self::Discontinuous => "discontinuous",
            Self::Overdetermined => "overdetermined",
            Self::Singular => "singular",
            Self::Precision => "precision",
            Self::Effort => "effort",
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
    /// For an [`Unknown`](Kind::Unknown) box, why it is undecided.
    pub reason: Option<Reason>,
    /// The constraint that the reason concerns, if it is one alone, such as `line 5: 1/x = y`.
    pub constraint: Option<Arc<str>>,
    /// The box is proved to hold at least one solution, though Newton's method could not show it.
    ///
    /// It is set on [`Unknown`](Kind::Unknown) boxes, and stays set on a multiple root that is proved to be alone.
    pub exists: bool,
    /// The derived values on it, once an [`Inspector`](crate::Inspector) has added them.
    pub values: Vec<Value>,
    /// For each variable, decimal bounds on the solution, once an [`Inspector`](crate::Inspector) has refined it.
    pub digits: Option<Vec<[String; 2]>>,
}

impl Region {
    /// A box with no proof box and no free variables.
    pub fn new(kind: Kind, bounds: Vec<Interval>) -> Self {
        Self {
            kind,
            bounds,
            proof: None,
            free: Vec::new(),
            reason: None,
            constraint: None,
            exists: false,
            values: Vec::new(),
            digits: None,
        }
    }

    /// Grows an undecided box to hold another. Of their reasons, the one that comes first in [`Reason::ALL`] stays.
    pub(crate) fn absorb(&mut self, other: Self) {
        super::include(&mut self.bounds, &other.bounds);
        self.exists |= other.exists;
        if other.reason.is_some_and(|reason| self.reason.is_none_or(|own| reason < own)) {
            (self.reason, self.constraint) = (other.reason, other.constraint);
        }
    }

    /// An undecided box.
    pub(crate) fn unknown(reason: Reason, bounds: Vec<Interval>) -> Self {
        Self { reason: Some(reason), ..Self::new(Kind::Unknown, bounds) }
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
    /// The complex roots, if counting them ended one search of the whole domain, and the system is one block.
    pub count: Option<Arc<RootCount>>,
}

impl Stats {
    /// Adds the cost of another search, as when one is resumed.
    pub fn absorb(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.seconds += other.seconds;
        for &tally in &other.contractors {
            self.add_contractor(tally);
        }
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
