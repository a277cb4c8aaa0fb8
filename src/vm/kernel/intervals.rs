//! One interval for each lane, and the four operations that every kernel is built from.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::Interval;
use crate::vm::lanes::{LANES, LaneSet, Lanes, Mask, Reals, Row, inlined_if_vectorised, lanes_of};

/// One interval for each lane, in memory: the negated lower bounds, then the upper bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Packed(pub [Row; 2]);

impl Packed {
    /// The same interval in every lane.
    #[inline(always)]
    pub(crate) fn splat(interval: Interval) -> Self {
        Self([Row([-interval.lo(); LANES]), Row([interval.hi(); LANES])])
    }

    #[inline(always)]
    pub(crate) fn lane(&self, lane: usize) -> Interval {
        Interval::new(-self.0[0].0[lane], self.0[1].0[lane])
    }

    #[inline(always)]
    pub(crate) fn set_lane(&mut self, lane: usize, interval: Interval) {
        self.0[0].0[lane] = -interval.lo();
        self.0[1].0[lane] = interval.hi();
    }

    /// The hull of some lanes.
    #[inline(always)]
    pub(crate) fn hull(&self, lanes: LaneSet) -> Interval {
        let (mut neg_lo, mut hi) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        for lane in lanes_of(lanes) {
            let (below, above) = (self.0[0].0[lane], self.0[1].0[lane]);
            neg_lo = if below > neg_lo { below } else { neg_lo };
            hi = if above > hi { above } else { hi };
        }
        Interval::new(-neg_lo, hi)
    }

    #[inline(always)]
    pub(crate) fn load<L: Lanes>(&self) -> Intervals<L> {
        Intervals { neg_lo: Reals::load(&self.0[0]), hi: Reals::load(&self.0[1]) }
    }

    #[inline(always)]
    pub(crate) fn store<L: Lanes>(&mut self, value: Intervals<L>) {
        value.neg_lo.store(&mut self.0[0]);
        value.hi.store(&mut self.0[1]);
    }
}

/// One interval for each lane, in vector registers. The lower bound is negated, so that both bounds round upward.
///
/// A bound is never NaN or −∞. Bounds that cross mark an empty lane.
#[derive(Clone, Copy)]
pub(crate) struct Intervals<L> {
    pub neg_lo: Reals<L>,
    pub hi: Reals<L>,
}

impl<L: Lanes> Intervals<L> {
    #[inline(always)]
    pub(crate) fn new(lo: impl Into<Reals<L>>, hi: impl Into<Reals<L>>) -> Self {
        Self { neg_lo: -lo.into(), hi: hi.into() }
    }

    #[inline(always)]
    pub(crate) fn point(value: impl Into<Reals<L>>) -> Self {
        let value = value.into();
        Self::new(value, value)
    }

    /// The doubles on both sides of a constant that was rounded to nearest.
    #[inline(always)]
    pub(crate) fn around(nearest: f64) -> Self {
        Self::new(nearest.next_down(), nearest.next_up())
    }

    #[inline(always)]
    pub(crate) fn entire() -> Self {
        Self::new(f64::NEG_INFINITY, f64::INFINITY)
    }

    /// An empty interval that is neutral in a hull.
    #[inline(always)]
    pub(crate) fn empty() -> Self {
        Self::new(f64::MAX, f64::MIN)
    }

    #[inline(always)]
    pub(crate) fn lo(self) -> Reals<L> {
        -self.neg_lo
    }

    /// Rounded to nearest, and negative in an empty lane.
    #[inline(always)]
    pub(crate) fn width(self) -> Reals<L> {
        self.neg_lo + self.hi
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> Mask<L> {
        self.width().lt(0.0)
    }

    #[inline(always)]
    pub(crate) fn holds_zero(self) -> Mask<L> {
        self.neg_lo.min(self.hi).ge(0.0)
    }

    #[inline(always)]
    pub(crate) fn is_zero(self) -> Mask<L> {
        self.neg_lo.max(self.hi).eq(0.0)
    }

    #[inline(always)]
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { neg_lo: self.neg_lo.min(other.neg_lo), hi: self.hi.min(other.hi) }
    }

    #[inline(always)]
    pub(crate) fn clipped(self, lo: f64, hi: f64) -> Self {
        self.intersection(Self::new(lo, hi))
    }

    #[inline(always)]
    pub(crate) fn non_negative(self) -> Self {
        Self { neg_lo: self.neg_lo.min(0.0), hi: self.hi }
    }

    /// The hull of two intervals that are not empty.
    #[inline(always)]
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { neg_lo: self.neg_lo.max(other.neg_lo), hi: self.hi.max(other.hi) }
    }

    #[inline(always)]
    pub(crate) fn select(mask: Mask<L>, yes: Self, no: Self) -> Self {
        inlined_if_vectorised!(L, {
            Self { neg_lo: mask.select(yes.neg_lo, no.neg_lo), hi: mask.select(yes.hi, no.hi) }
        })
    }

    #[inline(always)]
    pub(crate) fn entire_where(self, mask: Mask<L>) -> Self {
        Self::select(mask, Self::entire(), self)
    }

    #[inline(always)]
    pub(crate) fn empty_where(self, mask: Mask<L>) -> Self {
        Self::select(mask, Self::empty(), self)
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        inlined_if_vectorised!(L, { Self { neg_lo: self.neg_lo.min(self.hi).min(0.0), hi: self.neg_lo.max(self.hi) } })
    }

    /// The hull of the points whose absolute value is in `magnitudes`.
    #[inline(always)]
    pub(crate) fn with_magnitude(self, magnitudes: Self) -> Self {
        inlined_if_vectorised!(L, {
            let too_small = -magnitudes.neg_lo;
            let reach = Self {
                neg_lo: self.neg_lo.lt(too_small).select(magnitudes.neg_lo, magnitudes.hi),
                hi: self.hi.lt(too_small).select(magnitudes.neg_lo, magnitudes.hi),
            };
            self.intersection(reach)
        })
    }

    #[inline(always)]
    pub(crate) fn sqr(self) -> Self {
        inlined_if_vectorised!(L, {
            let Self { neg_lo, hi } = self.abs();
            Self { neg_lo: (-(neg_lo * neg_lo)).up().min(0.0), hi: hi.gt(0.0).keep((hi * hi).up()) }
        })
    }

    /// The square roots of the part that is not negative.
    #[inline(always)]
    pub(crate) fn sqrt(self) -> Self {
        inlined_if_vectorised!(L, {
            Self { neg_lo: (-self.lo().max(0.0).sqrt()).sum_up(), hi: self.hi.max(0.0).sqrt().sum_up() }
        })
    }

    /// The product with a positive factor that lies between two finite doubles.
    #[inline(always)]
    pub(crate) fn scaled(self, small: f64, large: f64) -> Self {
        inlined_if_vectorised!(L, {
            let Self { neg_lo, hi } = self;
            Self {
                neg_lo: (neg_lo * neg_lo.select_by_sign(small, large)).up().capped_by_sign_of(neg_lo),
                hi: (hi * hi.select_by_sign(small, large)).up().capped_by_sign_of(hi),
            }
        })
    }

    /// Both intervals negated where the second has no positive point. That changes no quotient.
    #[inline(always)]
    fn facing_up(self, divisor: Self) -> (Self, Self) {
        let negative = divisor.hi.le(0.0);
        (Self::select(negative, -self, self), Self::select(negative, -divisor, divisor))
    }

    /// The quotient by the positive numbers from `near` to `far`. `near` may be +0, and `far` infinite.
    #[inline(always)]
    fn over_positive(self, near: Reals<L>, far: Reals<L>) -> Self {
        let Self { neg_lo, hi } = self;
        Self {
            neg_lo: quotient_up(neg_lo, neg_lo.gt(0.0).select(near, far)),
            hi: quotient_up(hi, hi.gt(0.0).select(near, far)),
        }
    }

    /// The hull of the points x of `self` for which x·y = z has a solution.
    ///
    /// | y          | z holds 0 | z > 0                        | z < 0                        |
    /// |------------|-----------|------------------------------|------------------------------|
    /// | 0          | all       | none                         | none                         |
    /// | from 0 up  | all       | z/y                          | z/y                          |
    /// | > 0        | z/y       | z/y                          | z/y                          |
    /// | around 0   | all       | ≤ z.lo/y.lo or ≥ z.lo/y.hi   | ≤ z.hi/y.hi or ≥ z.hi/y.lo   |
    #[inline(always)]
    pub(crate) fn as_factor(self, z: Self, y: Self) -> Self {
        inlined_if_vectorised!(L, {
            let (z, y) = z.facing_up(y);
            let (near, far) = (y.neg_lo.abs(), y.hi);
            let two_rays = y.neg_lo.gt(0.0);
            let (below, above) = (z.neg_lo.gt(0.0), z.hi.gt(0.0));
            // With two rays, the bound that would be infinite is put to use as the end of the other ray.
            let neg_lo = quotient_up((two_rays & below).select(z.hi, z.neg_lo), below.select(near, far));
            let hi = quotient_up((two_rays & above).select(z.neg_lo, z.hi), above.select(near, far));
            let anything = y.neg_lo.ge(0.0) & z.holds_zero();
            let keeps_lo = anything | (two_rays & self.lo().le(hi));
            let keeps_hi = anything | (two_rays & self.hi.ge(-neg_lo));
            Self {
                neg_lo: keeps_lo.select(self.neg_lo, neg_lo.min(self.neg_lo)),
                hi: keeps_hi.select(self.hi, hi.min(self.hi)),
            }
        })
    }
}

/// An upper bound on a quotient whose divisor is not negative.
#[inline(always)]
fn quotient_up<L: Lanes>(dividend: Reals<L>, divisor: Reals<L>) -> Reals<L> {
    inlined_if_vectorised!(L, { (dividend / divisor).up().capped_by_sign_of(dividend) })
}

impl<L: Lanes> Neg for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { neg_lo: self.hi, hi: self.neg_lo }
    }
}

impl<L: Lanes> Add for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        inlined_if_vectorised!(L, {
            Self { neg_lo: (self.neg_lo + other.neg_lo).sum_up(), hi: (self.hi + other.hi).sum_up() }
        })
    }
}

impl<L: Lanes> Sub for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<L: Lanes> Mul for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { neg_lo: product_up(-self, other), hi: product_up(self, other) }
    }
}

/// The upper bound of a product.
#[inline(always)]
fn product_up<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Reals<L> {
    inlined_if_vectorised!(L, {
        // Each end of a, times the end of b that suits its sign. The NaN of 0·∞ is skipped: it stands for 0, which is
        // the bound only in the case that `sign` catches.
        let from_hi = a.hi * a.hi.select_by_sign(b.lo(), b.hi);
        let from_lo = a.neg_lo * a.neg_lo.select_by_sign(-b.hi, b.neg_lo);
        let nearest = from_hi.max(from_lo.max(f64::MIN));
        let sign = a.hi.min(b.hi).max(a.neg_lo.min(b.neg_lo));
        (!sign.eq(0.0)).keep(nearest.finite_up())
    })
}

impl<L: Lanes> Div for Intervals<L> {
    type Output = Self;
    /// The hull of the quotients by divisors other than zero; the whole line if there are none.
    #[inline(always)]
    fn div(self, divisor: Self) -> Self {
        inlined_if_vectorised!(L, {
            let (dividend, divisor) = self.facing_up(divisor);
            let unbounded = (divisor.neg_lo.gt(0.0) & !dividend.is_zero()) | divisor.hi.eq(0.0);
            dividend.over_positive(divisor.neg_lo.abs(), divisor.hi).entire_where(unbounded)
        })
    }
}
