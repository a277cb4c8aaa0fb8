//! Interval operators on all lanes at once: for each, its image, its reverse and its derivative, side by side.
//!
//! Results are rounded to nearest and then stepped outward, so the thread's rounding mode is never touched. A lane's
//! result depends on that lane alone. Arguments are never empty: the passes track empty lanes in [`Flags`].

mod algebraic;
mod approximate;
mod exponential;
mod intervals;
pub(crate) mod linear;
mod piecewise;
pub(crate) mod power;
mod rounding;
mod sinc;
mod special;
mod trigonometric;

use std::ops::{BitOr, BitOrAssign};

pub(crate) use algebraic::{Mul, Sqr};
use boxwood_isa::{Binary, Unary};
pub(crate) use intervals::{Intervals, Packed};

use crate::vm::lanes::{LaneSet, Lanes, Mask, vectorised};

/// What may go wrong in each lane's box, for an expression and all that it is computed from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flags(u32);

impl Flags {
    /// Defined and continuous in every lane.
    pub(crate) const CLEAR: Self = Self(0);

    /// Each set also counts as part of the ones after it.
    #[inline(always)]
    pub(crate) const fn new(empty: LaneSet, partial: LaneSet, broken: LaneSet) -> Self {
        Self(u32::from_le_bytes([empty, empty | partial, empty | partial | broken, 0]))
    }

    /// The lanes where it is defined nowhere. Their interval means nothing.
    #[inline(always)]
    pub(crate) const fn empty(self) -> LaneSet {
        self.0.to_le_bytes()[0]
    }

    /// The lanes where it may be undefined somewhere.
    #[inline(always)]
    pub(crate) const fn partial(self) -> LaneSet {
        self.0.to_le_bytes()[1]
    }

    /// The lanes where it may be undefined somewhere, or jump. Derivatives prove nothing there.
    #[inline(always)]
    pub(crate) const fn broken(self) -> LaneSet {
        self.0.to_le_bytes()[2]
    }
}

impl BitOr for Flags {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Flags {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// The result of an operator on the points of its arguments where it is defined.
#[derive(Clone, Copy)]
pub(crate) struct Image<L> {
    pub value: Intervals<L>,
    pub flags: Flags,
}

impl<L: Lanes> Image<L> {
    /// Of an operator that is defined and continuous everywhere.
    #[inline(always)]
    pub(crate) fn total(value: Intervals<L>) -> Self {
        Self { value, flags: Flags::CLEAR }
    }

    /// Of an operator that is defined everywhere, and may jump in some lanes.
    #[inline(always)]
    fn jumping(value: Intervals<L>, jumps: Mask<L>) -> Self {
        Self { value, flags: Flags::new(0, 0, jumps.to_set()) }
    }

    /// Of an operator that is undefined on some or all of an argument.
    ///
    /// An empty lane gets the whole line, which no projection can draw a conclusion from. That matters in a branch of
    /// `chi` that is not taken.
    #[inline(always)]
    fn partial(value: Intervals<L>, nowhere: Mask<L>, not_everywhere: Mask<L>) -> Self {
        Self { value: value.entire_where(nowhere), flags: Flags::new(nowhere.to_set(), not_everywhere.to_set(), 0) }
    }
}

/// The mathematics of z = f(x).
pub(crate) trait UnaryRule {
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L>;

    /// Bounds on the points of `x` that land in `z`, a part of the image. The caller intersects them with `x`.
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L>;

    /// Holds every difference quotient on `x`, where f is defined and continuous on it. `z` is the image.
    fn derivative<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L>;
}

/// The mathematics of z = f(a, b), as in [`UnaryRule`], with one result for each argument.
pub(crate) trait BinaryRule {
    fn forward<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Image<L>;
    fn reverse<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2];
    fn derivative<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2];
}

/// Defines a module whose `forward`, `reverse` and `derivative` pick an operator's rule at run time.
macro_rules! rule_table {
    ($table:ident: $operator:ident $arguments:tt -> $each:ty { $($variant:ident)* }) => {
        pub(crate) mod $table {
            use super::*;
            rule_table!(@pass forward [] $arguments -> Image<L>, $operator, $($variant)*);
            rule_table!(@pass reverse [z] $arguments -> $each, $operator, $($variant)*);
            rule_table!(@pass derivative [z] $arguments -> $each, $operator, $($variant)*);
        }
    };
    (@pass $pass:ident [$($z:ident)?] ($($x:ident),*) -> $result:ty, $operator:ident, $($rules:tt)*) => {
        #[inline]
        pub(crate) fn $pass<L: Lanes>(operator: $operator, $($z: Intervals<L>,)? $($x: Intervals<L>),*) -> $result {
            rule_table!(@match operator, $operator, $pass, ($($z,)? $($x),*), $($rules)*)
        }
    };
    (@match $value:ident, $operator:ident, $pass:ident, $arguments:tt, $($variant:ident)*) => {
        match $value {
            $($operator::$variant => vectorised!(L, rules::$variant::$pass $arguments),)*
            _ => unreachable!("a rule is missing"),
        }
    };
}

/// The rule of each operator, which is a type with the name of its variant.
mod rules {
    pub(super) use super::{algebraic::*, exponential::*, piecewise::*, sinc::*, special::*, trigonometric::*};
}

macro_rules! unary_rule_table {
    ($($(#[$doc:meta])* $variant:ident $name:ident $facts:tt)*) => {
        rule_table!(unary: Unary(x) -> Intervals<L> { $($variant)* });
    };
}

boxwood_isa::for_each_unary!(unary_rule_table);

rule_table!(binary: Binary(a, b) -> [Intervals<L>; 2] { Mul Div Min Max Atan2 Pow NthRoot Polygamma BesselJ BesselY BesselI BesselK });

/// The image of an operator, through its one compiled copy, for rules that build on other rules.
#[inline(always)]
fn apply<L: Lanes>(operator: Unary, x: Intervals<L>) -> Intervals<L> {
    unary::forward(operator, x).value
}
