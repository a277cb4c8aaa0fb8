//! Bessel's functions by their power series. `sign` is −1 for J and Y, whose terms alternate, and 1 for I and K.

use boxwood_isa::Binary;

use super::BigInterval;
use super::elementary::one;
use crate::enclosure::Enclosure;

/// The greatest order of magnitude of an argument. It bounds the length of a series.
const MAX_SIZE_ORDER: i64 = 10;

impl BigInterval {
    /// The terms cancel by up to e²ˣ, so they are summed at the middle, with more bits. The neighbouring orders bound
    /// the slope from there.
    pub(super) fn bessel(&self, op: Binary, order: i32) -> Option<Self> {
        let middle = self.middle().guarded();
        let x = middle.with_bits(middle.bits() + (3 << self.limited_order(MAX_SIZE_ORDER)?));
        let (n, sign) = (order.abs(), if matches!(op, Binary::BesselJ | Binary::BesselY) { -1 } else { 1 });
        let value = match op {
            Binary::BesselJ | Binary::BesselI => x.bessel_sums(n, sign)?[0].clone(),
            _ => x.second_kind(n, sign)?,
        };
        let neighbours = [n - 1, n + 1].map(|k| Enclosure::point(k.into()).binary(op, self.enclosure()).value);
        let steepest = neighbours.iter().map(|each| each.hi().max(-each.lo())).fold(0.0, f64::max);
        let value = &value + &(&Self::between(-steepest, steepest, self.bits())? * &(self - &middle));
        Some(if sign < 0 && order % 2 == -1 { -&value } else { value })
    }

    /// The series Σ tₖ of Jₙ or Iₙ, and Σ tₖ·(Hₖ + Hₙ₊ₖ), where the H are the harmonic numbers.
    fn bessel_sums(&self, n: i32, sign: i64) -> Option<[Self; 2]> {
        let (n, half) = (i64::from(n), self.shifted(-1));
        let inverse = |k: i64| one().with_bits(self.bits()).divide(&Self::integer(k));
        let (mut term, mut weight) = (inverse(1)?, Self::integer(0));
        for k in 1..=n {
            (term, weight) = (&(&term * &half) * &inverse(k)?, &weight + &inverse(k)?);
        }
        let (square, mut sums) = (half.sqr(), [term.clone(), &term * &weight]);
        for k in 1.. {
            let factor = square.divide(&Self::integer(sign * k * (n + k)))?;
            (term, weight) = (&term * &factor, &weight + &(&inverse(k)? + &inverse(n + k)?));
            sums = [&sums[0] + &term, &sums[1] + &(&term * &weight)];
            // A weight is at least 1, and at most doubles, so from here on the rest is less than the last term.
            if factor.order() < Some(-1) && term.order() <= sums[0].order().map(|order| order - self.bits()) {
                break;
            }
        }
        Some(sums.map(|sum| &sum + &(&term * &weight).either_sign()))
    }

    /// Yₙ or Kₙ, from a finite sum that has the pole, and a series with a logarithm.
    fn second_kind(&self, n: i32, sign: i64) -> Option<Self> {
        let (half, [first_kind, weighted]) = (self.shifted(-1), self.bessel_sums(n, sign)?);
        let series = &weighted - &(&(&half.ln()? + &Self::euler(self.bits())?) * &first_kind).shifted(1);
        let (size, mut pole) = (i64::from(n), Self::integer(0));
        let mut term = (1..size).fold(half.power(-n)?, |term, k| &term * &Self::integer(k));
        for k in 1..=size {
            pole = &pole + &term;
            term = (&term * &half.sqr()).divide(&Self::integer(-sign * k * (size - k).max(1)))?;
        }
        match (sign, n % 2) {
            (-1, _) => (-&(&pole + &series)).divide(&Self::pi(self.bits())),
            (_, 0) => Some((&pole + &series).shifted(-1)),
            _ => Some((&pole - &series).shifted(-1)),
        }
    }

    /// Euler's constant, by Brent and McMillan's use of the series of K₀(2N), whose share of I₀(2N) is below πe⁻⁴ᴺ.
    fn euler(bits: i64) -> Option<Self> {
        let count = bits / 5 + 2;
        let n = Self::integer(count).with_bits(bits);
        let [plain, weighted] = n.shifted(1).bessel_sums(0, 1)?;
        Some(&(&weighted.divide(&plain)?.shifted(-1) - &n.ln()?) + &one().shifted(2 - 5 * count).either_sign())
    }
}
