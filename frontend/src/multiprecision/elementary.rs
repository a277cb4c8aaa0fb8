//! The elementary functions. Each makes its argument small, sums a series there, and undoes the reduction.
//!
//! A function gives nothing if its argument is too wide or too large, or may be at a pole or on a jump.

use super::BigInterval;

/// Series are summed for arguments below 2 to this power. Rigour needs it to be −1 or less.
const SMALL: i64 = -10;
/// The bits that make up for the rounding inside a function. It is tuning.
const GUARD_BITS: i64 = 96;
/// The most steps of a reduction, and the greatest order of an argument of eˣ. They bound time and exponents.
const MAX_STEPS: i64 = 64;
const MAX_EXP_ORDER: i64 = 30;

pub(super) fn one() -> BigInterval {
    BigInterval::integer(1)
}

impl BigInterval {
    /// The sum of a series that starts with `self`, and in which term k is term k − 1 times x·p/q, for `[p, q]` =
    /// `ratio(k)`. Once such a factor is below ½ in size, all later ones must be.
    pub(super) fn series(&self, x: &Self, ratio: impl Fn(i64) -> [i64; 2]) -> Option<Self> {
        let (mut sum, mut term) = (self.clone(), self.clone());
        for k in 1.. {
            let [p, q] = ratio(k).map(Self::integer);
            let factor = (x * &p).divide(&q)?;
            if factor.order() < Some(0) && term.order() <= sum.order().map(|order| order - self.bits()) {
                break;
            }
            term = (&(&term * x) * &p).divide(&q)?;
            sum = &sum + &term;
        }
        Some(&sum + &term.hull(&-&term))
    }

    pub(super) fn guarded(&self) -> Self {
        self.with_bits(self.bits() + GUARD_BITS)
    }

    /// How often it has to be halved to be small.
    fn halvings(&self) -> i64 {
        self.order().map_or(0, |order| (order - SMALL).max(0))
    }

    /// Applies `step` until `size` is small, and returns that size and the number of steps.
    fn reduce(
        &self,
        step: impl Fn(&Self) -> Option<Self>,
        size: impl Fn(&Self) -> Option<Self>,
    ) -> Option<(Self, i64)> {
        let mut x = self.guarded();
        for steps in 0..MAX_STEPS {
            if let Some(small) = size(&x).filter(|size| size.halvings() == 0) {
                return Some((small, steps));
            }
            x = step(&x)?;
        }
        None
    }

    pub(super) fn pi(bits: i64) -> Self {
        one().with_bits(bits).atan().expect("1 is a narrow argument").shifted(2)
    }

    pub(super) fn exp(&self) -> Option<Self> {
        let halvings = (self.order() <= Some(MAX_EXP_ORDER)).then(|| self.halvings())?;
        let x = self.guarded().shifted(-halvings);
        let small = one().with_bits(x.bits()).series(&x, |k| [1, k])?;
        Some((0..halvings).fold(small, |power, _| power.sqr()).with_bits(self.bits()))
    }

    /// ln x = 2·ln √x = 2·atanh((x − 1)/(x + 1)).
    pub(super) fn ln(&self) -> Option<Self> {
        let quotient = |x: &Self| (x - &one()).divide(&(x + &one()));
        let (t, roots) = self.is_positive().then(|| self.reduce(Self::sqrt, quotient))??;
        Some(t.series(&t.sqr(), |k| [2 * k - 1, 2 * k + 1])?.shifted(roots + 1).with_bits(self.bits()))
    }

    /// atan x = 2·atan(x/(1 + √(1 + x²))).
    pub(super) fn atan(&self) -> Option<Self> {
        let halve = |x: &Self| x.divide(&(&one() + &(&one() + &x.sqr()).sqrt()?));
        let (t, halvings) = self.reduce(halve, |x| Some(x.clone()))?;
        Some(t.series(&t.sqr(), |k| [1 - 2 * k, 2 * k + 1])?.shifted(halvings).with_bits(self.bits()))
    }

    /// The angle of the point (x, self).
    pub(super) fn atan2(&self, x: &Self) -> Option<Self> {
        let pi = || Self::pi(self.bits().max(x.bits()));
        if x.is_positive() {
            self.divide(x)?.atan()
        } else if !self.holds_zero() {
            Some(&(&pi().shifted(-1) * &self.sign()) - &x.divide(self)?.atan()?)
        } else if (-self).is_at_most_zero() {
            Some(&pi() + &self.divide(x)?.atan()?)
        } else {
            None
        }
    }

    pub(super) fn sin_cos(&self) -> Option<[Self; 2]> {
        let mut x = self.guarded();
        if let Some(order) = self.order().filter(|&order| order > 3) {
            let turn = (order < self.bits()).then(|| Self::pi(x.bits() + order).shifted(1))?;
            // The count of turns has fewer bits than the precision, so it stays one whole number.
            x = &x - &(&x.divide(&turn)?.middle().floor() * &turn);
        }
        let halvings = Some(x.halvings()).filter(|&halvings| halvings <= 4 - SMALL)?;
        let x = x.shifted(-halvings);
        let sine = x.series(&x.sqr(), |k| [-1, 2 * k * (2 * k + 1)])?;
        let cosine = (&one() - &sine.sqr()).sqrt()?;
        let double = |[sine, cosine]: [Self; 2], _| [(&sine * &cosine).shifted(1), &one() - &sine.sqr().shifted(1)];
        Some((0..halvings).fold([sine, cosine], double).map(|value| value.with_bits(self.bits())))
    }

    pub(super) fn sinh_cosh(&self) -> Option<[Self; 2]> {
        let [up, down] = [self.exp()?, (-self).exp()?];
        Some([&up - &down, &up + &down].map(|twice| twice.shifted(-1)))
    }

    pub(super) fn asinh(&self) -> Option<Self> {
        if self.is_negative() {
            return Some(-&(-self).asinh()?);
        }
        (self + &(&self.sqr() + &one()).sqrt()?).ln()
    }

    pub(super) fn atanh(&self) -> Option<Self> {
        Some((&one() + self).divide(&(&one() - self))?.ln()?.shifted(-1))
    }
}
