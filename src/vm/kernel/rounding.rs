//! Turning a result rounded to nearest into an upper bound. A lower bound is the upper bound of the negation.
//!
//! Throughout the kernels u = 2⁻⁵³ is the relative error of one rounding, and ε = 2u.

use crate::vm::lanes::{Lanes, Reals, inlined_if_vectorised};

/// r + |r|·STEP, rounded once, is the double after any normal r.
const STEP: f64 = (f64::EPSILON / 2.0).next_up();

/// The smallest positive double, which bounds the error of a result that underflowed.
const TINY: f64 = f64::from_bits(1);

impl<L: Lanes> Reals<L> {
    /// Bounds a sum of two doubles. A sum cannot underflow, so a zero stays a zero.
    #[inline(always)]
    pub(crate) fn sum_up(self) -> Self {
        inlined_if_vectorised!(L, {
            // A sum that overflowed to −∞ is finite in truth.
            let finite = self.max(f64::MIN);
            finite.abs().mul_add(STEP, finite)
        })
    }

    /// Bounds any correctly rounded result.
    #[inline(always)]
    pub(crate) fn up(self) -> Self {
        self.sum_up() + TINY
    }

    /// As `up`, for a result that is not −∞.
    #[inline(always)]
    pub(super) fn finite_up(self) -> Self {
        self.abs().mul_add(STEP, self) + TINY
    }

    /// Bounds a result whose error, with one more rounding, is below `epsilons`·ε, or as many `TINY`s if it underflows.
    #[inline(always)]
    pub(super) fn up_by(self, epsilons: f64) -> Self {
        // The product epsilons·TINY, without the slow multiplication of a subnormal.
        self.relative_up_by(epsilons) + f64::from_bits(epsilons as u64)
    }

    /// As `up_by`, for a result that cannot underflow.
    #[inline(always)]
    pub(super) fn relative_up_by(self, epsilons: f64) -> Self {
        inlined_if_vectorised!(L, {
            let finite = self.max(f64::MIN);
            finite.abs().mul_add(epsilons * f64::EPSILON, finite)
        })
    }

    /// Lowers an upper bound to zero where the true value has the sign of `witness`, and that is not positive.
    #[inline(always)]
    pub(super) fn capped_by_sign_of(self, witness: Self) -> Self {
        self.min(witness.gt(0.0).keep(f64::INFINITY))
    }
}
