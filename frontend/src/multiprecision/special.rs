//! The special functions that have a short series, or an inverse that is elementary.

use boxwood_isa::Unary;

use super::BigInterval;
use super::elementary::one;

/// The greatest orders of the arguments of erf and of Γ. They bound the length of a series.
const MAX_ERF_ORDER: i64 = 6;
const MAX_GAMMA_ORDER: i64 = 10;

impl BigInterval {
    /// Both signs of every size up to its greatest.
    pub(super) fn either_sign(&self) -> Self {
        self.hull(&-self)
    }

    /// A k ≥ 0 for which its numbers are below 2ᵏ in size, unless that is past a limit.
    pub(super) fn limited_order(&self, limit: i64) -> Option<i64> {
        Some(self.order().unwrap_or(0).max(0)).filter(|&order| order <= limit)
    }

    pub(super) fn odd_root(&self, degree: i32) -> Option<Self> {
        let degree = i64::from(degree);
        match self.order() {
            None => Some(self.clone()),
            Some(order) if self.holds_zero() => Some(one().shifted(order.div_euclid(degree) + 1).either_sign()),
            _ => Some(&self.sign() * &self.abs().guarded().ln()?.divide(&Self::integer(degree))?.exp()?),
        }
    }

    /// erf x = erf′(x)·Σ 2ᵏx²ᵏ⁺¹/(2k + 1)!!. It is summed at the middle, with the bits that 1 − erf x will cancel.
    pub(super) fn erf(&self) -> Option<Self> {
        let order = self.limited_order(MAX_ERF_ORDER)?;
        let slope = |x: &Self| (-&x.sqr()).exp()?.shifted(1).divide(&Self::pi(x.bits()).sqrt()?);
        let middle = self.middle().guarded();
        let middle = middle.with_bits(middle.bits() + (2 << (2 * order)));
        let value = &slope(&middle)? * &middle.series(&middle.sqr(), |k| [2, 2 * k + 1])?;
        Some(&value + &(&slope(self)? * &(self - &middle)))
    }

    /// Γ(x) = Nˣ·e⁻ᴺ·(Σ Nᵏ/(x(x + 1)…(x + k)) + r), where the upper incomplete part r is in [0, 2/N] for N ≥ 2x.
    pub(super) fn gamma(&self) -> Option<Self> {
        let (x, size) = (self.guarded(), 1 << self.limited_order(MAX_GAMMA_ORDER)?);
        let cut = x.bits() + 4 * size;
        let n = Self::integer(cut).with_bits(x.bits());
        let mut term = one().divide(&x)?;
        let mut sum = term.clone();
        for k in 1.. {
            term = (&term * &n).divide(&(&x + &Self::integer(k)))?;
            sum = &sum + &term;
            // From here on each term is less than half the last.
            if k > 2 * cut + size && term.order() <= sum.order().map(|order| order - x.bits()) {
                break;
            }
        }
        let rest = &term.either_sign() + &Self::integer(2).divide(&n)?.either_sign();
        Some(&(&(&x * &n.ln()?) - &n).exp()? * &(&sum + &rest))
    }

    /// Newton's steps on w·eʷ = x, from the bounds in doubles. Each about doubles the bits.
    pub(super) fn lambert(&self, branch: Unary) -> Option<Self> {
        let start = self.enclosure().unary(branch).value;
        let mut w = Self::between(start.lo(), start.hi(), self.guarded().bits())?;
        for _ in 0..=w.bits().ilog2() {
            let (middle, slope) = (w.middle(), &(&w + &one()) * &w.exp()?);
            w = w.intersection(&(&middle - &(&(&middle * &middle.exp()?) - self).divide(&slope)?))?;
        }
        Some(w)
    }
}
