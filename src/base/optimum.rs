//! What an optimisation reports. Its bounds hold the true optimum, also after an early stop.

use super::{Interval, Stats, Status, Value};

/// What is proved about a model's optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The bounds are within one of the gaps, and a feasible point has its value between them.
    Optimal,
    /// No point satisfies the constraints.
    Infeasible,
    /// The bounds hold, but are further apart than was asked for.
    Open,
}

impl Outcome {
    /// Every outcome.
    pub const ALL: &[Self] = &[Self::Optimal, Self::Infeasible, Self::Open];

    /// The outcome's name in results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Open => "open",
        }
    }
}

/// Why more time would not close the gap. It is a diagnosis, and no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Obstacle {
    /// The objective keeps improving as far out as doubles reach.
    Unbounded,
    /// The far part of an unbounded domain could not be ruled out. Domains for the variables help.
    Overflow,
    /// The best bound is at a pole, a jump or the edge of a function's domain, where the optimum may not be attained.
    Undefined,
    /// The best points meet the constraints to within rounding, but none is proved to meet them exactly.
    Unproved,
    /// Rounding errors are larger than the gap.
    Precision,
}

impl Obstacle {
    /// Every obstacle.
    pub const ALL: &[Self] = &[Self::Unbounded, Self::Overflow, Self::Undefined, Self::Unproved, Self::Precision];

    /// The obstacle's name in results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unbounded => "unbounded",
            Self::Overflow => "overflow",
            Self::Undefined => "undefined",
            Self::Unproved => "unproved",
            Self::Precision => "precision",
        }
    }
}

/// The result of an optimisation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// Why the search ended.
    pub status: Status,
    /// What is proved.
    pub outcome: Outcome,
    /// For an [`Open`](Outcome::Open) outcome, why the search gave up, if it did.
    pub obstacle: Option<Obstacle>,
    /// Whether the objective was maximised.
    pub maximizes: bool,
    /// The names of the variables, and then of the interval constants, which are optimised over too.
    pub variables: Vec<String>,
    /// Holds the infimum of the objective, or its supremum if it was maximised. It is empty for an infeasible model.
    pub objective: Interval,
    /// A box that holds a feasible point whose value lies in `objective`, if one was proved.
    pub point: Option<Vec<Interval>>,
    /// Derived values at that point, which the command adds for `--show`.
    pub values: Vec<Value>,
    /// If all optimisers were asked for, boxes that together hold every one.
    pub boxes: Option<Vec<Vec<Interval>>>,
    /// If the equations were relaxed, by how much. All claims are then about the relaxed model.
    pub eq_tol: Option<f64>,
    /// What the search cost.
    pub stats: Stats,
}
