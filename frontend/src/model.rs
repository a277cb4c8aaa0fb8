//! A model as its author wrote it, with vectors, loops and functions expanded to scalars.

use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};
use std::sync::Arc;

use crate::{ComplexForm, ExactNumber, Expr, Graph, Number};

/// A closed interval whose exact ends, such as 0.1 or 2π, need not be doubles.
///
/// A double converts into one, and so does a range such as `0.0..=1.0`, `0.0..` or `..`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Domain {
    /// Two doubles around the lower end. Both are −∞ if there is none.
    #[doc(hidden)]
    pub lower: [f64; 2],
    /// Two doubles around the upper end. Both are +∞ if there is none.
    #[doc(hidden)]
    pub upper: [f64; 2],
    /// The lower and the upper end, where it is known exactly and is no double.
    #[doc(hidden)]
    pub exact_ends: [Option<ExactNumber>; 2],
}

impl Domain {
    /// The whole real line.
    pub const ENTIRE: Self = Self::exact(f64::NEG_INFINITY, f64::INFINITY);

    /// The domain whose ends are exactly these doubles.
    pub const fn exact(lo: f64, hi: f64) -> Self {
        Self { lower: [lo; 2], upper: [hi; 2], exact_ends: [None; 2] }
    }

    /// The domain that holds just the value of a constant expression, if that is certain to be a real number.
    #[doc(hidden)]
    pub fn of_constant(graph: &Graph, expr: Expr) -> Option<Self> {
        let doubles = graph.constant(expr).map(|value| [value.lo(), value.hi()])?;
        let exact = ExactNumber::of(graph, expr).filter(|_| doubles[0] != doubles[1]);
        Some(Self { lower: doubles, upper: doubles, exact_ends: [exact; 2] })
    }

    /// The domain from the lower end of this one to the upper end of another.
    #[doc(hidden)]
    #[must_use]
    pub const fn up_to(self, other: Self) -> Self {
        Self { lower: self.lower, upper: other.upper, exact_ends: [self.exact_ends[0], other.exact_ends[1]] }
    }

    /// An expression for the lower end (side 0) or the upper end (side 1), if that is finite and known exactly.
    #[doc(hidden)]
    pub fn write_end(self, side: usize, graph: &mut Graph) -> Option<Expr> {
        let [below, above] = [self.lower, self.upper][side];
        if below == above {
            return Some(graph.number(Number::try_from(below).ok()?));
        }
        // The doubles may have been edited since the end was read.
        let end = self.exact_ends[side]?.write(graph);
        graph.constant(end).filter(|value| value.lo() <= above && below <= value.hi()).map(|_| end)
    }

    /// Bounds that hold every point of the domain.
    pub const fn outer(self) -> [f64; 2] {
        [self.lower[0], self.upper[1]]
    }

    /// Bounds between which every point is in the domain. They cross if it is as thin as `[0.1, 0.1]`.
    pub const fn inner(self) -> [f64; 2] {
        [self.lower[1], self.upper[0]]
    }
}

impl From<f64> for Domain {
    fn from(value: f64) -> Self {
        Self::exact(value, value)
    }
}

impl From<RangeInclusive<f64>> for Domain {
    fn from(range: RangeInclusive<f64>) -> Self {
        Self::exact(*range.start(), *range.end())
    }
}

impl From<RangeFrom<f64>> for Domain {
    fn from(range: RangeFrom<f64>) -> Self {
        Self::exact(range.start, f64::INFINITY)
    }
}

impl From<RangeToInclusive<f64>> for Domain {
    fn from(range: RangeToInclusive<f64>) -> Self {
        Self::exact(f64::NEG_INFINITY, range.end)
    }
}

impl From<RangeFull> for Domain {
    fn from(_: RangeFull) -> Self {
        Self::ENTIRE
    }
}

/// A scalar variable or parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    /// Its name, with indices from 1 for a component: `x`, `v(2)`, `A(1,3)`.
    pub name: Arc<str>,
    /// The values that it may take.
    pub domain: Domain,
}

/// How a constraint's expression compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `= 0`.
    Equal,
    /// `≤ 0`.
    AtMost,
    /// `< 0`.
    Below,
}

/// One scalar equation or inequality. A point where its expression is undefined does not satisfy it.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    /// The expression that is compared with zero.
    pub expr: Expr,
    /// The comparison.
    pub comparison: Comparison,
    /// Where it comes from, for people: one line of bounded length, such as `line 7: x^2 + y^2 = 1`.
    pub source: Arc<str>,
}

/// A system of equations and inequalities over a box.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// All expressions.
    #[doc(hidden)]
    pub graph: Graph,
    /// The unknowns, in order of declaration, vectors flattened and matrices row by row.
    pub variables: Vec<Quantity>,
    /// The interval constants. A point is a solution if some value of them makes it one.
    pub parameters: Vec<Quantity>,
    /// What a solution satisfies.
    #[doc(hidden)]
    pub constraints: Vec<Constraint>,
    /// The expression to optimise, as it was written. Solving ignores it.
    #[doc(hidden)]
    pub objective: Option<Expr>,
    /// Whether the objective's greatest value is sought, and not its least.
    #[doc(hidden)]
    pub maximizes: bool,
    /// The equations as they were before complex unknowns were split into their parts.
    #[doc(hidden)]
    pub complex_form: Option<Arc<ComplexForm>>,
}
