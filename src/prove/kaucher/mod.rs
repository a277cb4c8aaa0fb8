//! Kaucher's generalized intervals, whose bounds may come in either order.
//!
//! Here such an interval says how parameters can steer an expression, whatever values its variables have:
//!
//! - a *proper* one, with lo ≤ hi: some choice gives a value in it;
//! - an *improper* one: each value from hi to lo is given by some choice.
//!
//! One interval is included in another if its `lo` is no less and its `hi` no greater, and it then says more. Results
//! round outward in that order: a proper one grows, and the values that an improper one promises shrink. The operands
//! of an operation must be steered by different parameters.

use std::f64::consts::FRAC_PI_2;
use std::ops::{Add, Neg};

use boxwood_isa::{Binary, Unary};

use crate::vm::scalar;
use crate::{Evaluation, Interval};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Kaucher {
    pub lo: f64,
    pub hi: f64,
}

impl Kaucher {
    pub(super) const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    pub(super) const fn dual(self) -> Self {
        Self::new(self.hi, self.lo)
    }

    pub(super) fn is_proper(self) -> bool {
        self.lo <= self.hi
    }

    pub(super) fn is_within(self, other: Self) -> bool {
        other.lo <= self.lo && self.hi <= other.hi
    }

    /// The least interval that includes both.
    pub(super) fn join(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    /// The greatest interval that both include.
    pub(super) fn meet(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
    }

    /// The result, unless the operator may be undefined whatever is chosen.
    pub(super) fn unary(self, operator: Unary) -> Option<Self> {
        let [lo, hi] = operator.domain().extreme_doubles();
        let x = self.avoiding_outside(Self::new(lo, hi))?;
        // The extremes of a wave are among the first four multiples of π/2.
        let first = (x.hi / FRAC_PI_2).ceil();
        let is_wave = matches!(operator, Unary::Sin | Unary::Cos);
        let crests = (0..4).filter(|_| is_wave).map(|k| (first + f64::from(k)) * FRAC_PI_2);
        let images = x.choices(crests).map(|x| scalar::unary(operator, x));
        steer(x.is_proper(), scalar::unary(operator, x.span()), images)
    }

    pub(super) fn power(self, exponent: i32) -> Option<Self> {
        steer(
            self.is_proper(),
            scalar::power(self.span(), exponent),
            self.choices([]).map(|x| scalar::power(x, exponent)),
        )
    }

    pub(super) fn binary(self, operator: Binary, other: Self) -> Option<Self> {
        let images = self.choices([]).flat_map(|a| other.choices([]).map(move |b| scalar::binary(operator, a, b)));
        steer(self.is_proper() && other.is_proper(), scalar::binary(operator, self.span(), other.span()), images)
    }

    /// The numbers between the bounds.
    fn span(self) -> Interval {
        Interval::new(self.lo.min(self.hi), self.lo.max(self.hi))
    }

    /// Intervals that the value can be steered into: itself, or else its ends, zero and some `turns`, if it has them.
    fn choices(self, turns: impl IntoIterator<Item = f64>) -> impl Iterator<Item = Interval> {
        let points = [self.lo, self.hi, 0.0].into_iter().chain(turns);
        let points = points
            .filter(move |&x| x.is_finite() && self.hi < self.lo && self.hi <= x && x <= self.lo)
            .map(Interval::point);
        self.is_proper().then(|| self.span()).into_iter().chain(points)
    }

    /// Gives up the values of an improper interval that lie outside a domain.
    fn avoiding_outside(self, domain: Self) -> Option<Self> {
        let left = self.dual().meet(domain);
        if self.is_proper() { Some(self) } else { left.is_proper().then_some(left.dual()) }
    }
}

/// The result of an operator from its image on the `whole` spans of the arguments, and on each of their choices.
///
/// A continuous operator takes every value between those of two choices.
fn steer(all_proper: bool, whole: Evaluation, choices: impl Iterator<Item = Evaluation>) -> Option<Kaucher> {
    let certain = |image: Evaluation| image.defined.then(|| Kaucher::new(image.value.lo(), image.value.hi()));
    match (all_proper, whole.continuous) {
        (true, _) => certain(whole),
        (false, true) => choices.filter_map(certain).reduce(Kaucher::meet),
        (false, false) => choices.filter_map(certain).next(),
    }
}

impl Neg for Kaucher {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Add for Kaucher {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(-scalar::sum_up(-self.lo, -other.lo), scalar::sum_up(self.hi, other.hi))
    }
}

#[cfg(test)]
mod tests;
