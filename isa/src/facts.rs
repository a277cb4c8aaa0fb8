//! What the operator table says about a function of one argument.

use crate::Unary;

/// Where a function is defined. Each bound is exactly its double.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NaturalDomain {
    /// On the whole line.
    Everywhere,
    /// For x ≥ a.
    AtLeast(f64),
    /// For x > a.
    Above(f64),
    /// For a ≤ x ≤ b.
    Closed(f64, f64),
    /// For a < x < b.
    Open(f64, f64),
    /// Except at its poles, which are the zeros of another function that is defined everywhere.
    AwayFromZerosOf(Unary),
    /// Except at 0, −1, −2, ….
    AwayFromWholeNonPositives,
    /// For x ≥ −1/e.
    FromMinusInverseOfE {
        /// Whether x must be negative too.
        below_zero: bool,
    },
}

impl NaturalDomain {
    /// The least and the greatest double at which the function is defined, leaving out subnormal numbers.
    pub fn extreme_doubles(self) -> [f64; 2] {
        let above = |bound: f64| bound.next_up().max(bound + f64::MIN_POSITIVE);
        match self {
            Self::Everywhere | Self::AwayFromZerosOf(_) | Self::AwayFromWholeNonPositives => {
                [f64::NEG_INFINITY, f64::INFINITY]
            }
            Self::AtLeast(lo) => [lo, f64::INFINITY],
            Self::Above(lo) => [above(lo), f64::INFINITY],
            Self::Closed(lo, hi) => [lo, hi],
            Self::Open(lo, hi) => [above(lo), -above(-hi)],
            Self::FromMinusInverseOfE { below_zero } => {
                [-0.367_879_441_171_442_3, if below_zero { -above(0.0) } else { f64::INFINITY }]
            }
        }
    }
}

/// Whether a function is continuous and strictly monotonic on its whole domain.
///
/// One that is may come with its inverse in floating point, which gives the nearer end of the domain for a number
/// outside the range. That only guides guesses, so it need not be accurate.
#[derive(Clone, Copy, Debug)]
pub enum Monotonicity {
    /// It rises.
    Increasing(Option<fn(f64) -> f64>),
    /// It falls.
    Decreasing(Option<fn(f64) -> f64>),
    /// It turns, jumps or has poles.
    Neither,
}

impl Monotonicity {
    /// Whether it rises or falls.
    pub fn is_monotonic(self) -> bool {
        !matches!(self, Self::Neither)
    }
}
