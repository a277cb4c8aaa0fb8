//! Bessel's functions J and Y, each written C.
//!
//! Both come from the orders 0 and 1 by Cₖ₊₁ = (2k/x)·Cₖ − Cₖ₋₁. Interval arithmetic alone would lose a digit in every
//! few steps of that, so the errors are bounded apart while k < x, and ratios of neighbouring orders take over after.

use boxwood_isa::{Binary, Unary};

use super::{Family, HUGE, NON_NEGATIVE, ONE, ScalarRule, UNIT};
use super::{alternating, apply, by_parity, falling, narrow, number, padded, quotient, rising, trusted};
use crate::Interval;

pub(crate) type BesselJ = Bessel<false>;
pub(crate) type BesselY = Bessel<true>;

#[derive(Clone, Copy)]
pub(crate) struct Bessel<const IS_Y: bool>(i32);

/// Beyond max(n, 1), the phase of (C, C′) turns by at most 1.5 for each unit of x, so turning points are over 2 apart.
/// Rigour needs a piece to be no wider than that, after rounding.
const PIECE: f64 = 1.9;
/// The rest of a wider interval is bounded by the amplitude. Tuning chose this to cover one wave.
const PIECES: usize = 4;

/// The product of the ratios Jₖ/Jₖ₋₁ for k from `from` + 1 to n, and the ratio after them; with `sign` 1, those of I.
///
/// Their continued fraction starts from [0, 1], which holds every ratio of I, and those of J for k > x.
pub(super) fn ratios(x: f64, from: i32, n: i32, sign: f64) -> [Interval; 2] {
    let (depth, signed) = (n + 12 + (6.0 * x.sqrt()) as i32, number(sign * x));
    let step = |ratio, k: i32| quotient(number(x), number(2 * k) + signed * ratio);
    let after = (n + 1..=depth).rev().fold(UNIT, step);
    let (mut ratio, mut product) = (after, ONE);
    for k in (from + 1..=n).rev() {
        ratio = step(ratio, k);
        product = product * ratio;
    }
    [product, after]
}

/// C, C′ and the amplitude √(C² + C′²/(1 − n²/x²)) at one x > n. The amplitude falls, so it bounds |C| from there on.
#[derive(Clone, Copy)]
struct Sample {
    place: f64,
    value: Interval,
    slope: Interval,
    amplitude: f64,
}

impl<const IS_Y: bool> Bessel<IS_Y> {
    /// C₀ and C₁ at a finite x > 0. Beside a zero, `pxfm`'s error is small only in absolute terms.
    fn first_orders(x: f64) -> [Interval; 2] {
        let slack = Interval::new(-1.0, 1.0) * number(if x > 0.5 { 1e-20 / x.sqrt() } else { 0.0 });
        let values = if IS_Y { [pxfm::f_y0(x), pxfm::f_y1(x)] } else { [pxfm::f_j0(x), pxfm::f_j1(x)] };
        values.map(|value| trusted(value) + slack)
    }

    /// Cₖ₋₁ and Cₖ, for k = 1 or k ≤ x − 1.
    ///
    /// An error in Cᵢ moves Cₖ by πx/2·|JᵢYₖ − YᵢJₖ| times as much. The modulus √(J² + Y²) rises with the order, and
    /// its square is below 2/(π√(x² − k²)), so that factor is below 1/√(1 − k²/x²).
    fn oscillating(x: f64, k: i32) -> [Interval; 2] {
        let first = Self::first_orders(x);
        if k == 1 {
            return first;
        }
        let mut errors = Interval::ZERO;
        let mut round = |value: Interval| {
            errors = errors + (value - number(value.mid()));
            number(value.mid())
        };
        let mut pair = first.map(&mut round);
        for i in 1..k {
            pair = [pair[1], round(quotient(number(2 * i), number(x)) * pair[1] - pair[0])];
        }
        // Each error's interval holds 0, so the width of their sum is at least the sum of their sizes.
        let error = quotient(Interval::around(0.0, errors.width().next_up()), apply(Unary::Sqrt, stiffness(k, x)));
        pair.map(|value| value + error)
    }

    /// Cₙ and Cₙ₊₁ at a finite x > 0.
    fn pair(n: i32, x: f64) -> [Interval; 2] {
        let start = ((x - 1.0) as i32).clamp(1, n + 1);
        let mut pair = Self::oscillating(x, start);
        if start > n {
            return pair;
        }
        if !IS_Y {
            let [product, after] = ratios(x, start, n, -1.0);
            return [pair[1] * product, pair[1] * product * after].map(padded);
        }
        // From the order x on, Y is negative and grows in size.
        let mut ratio = None;
        for k in start..=n {
            let factor = quotient(number(2 * k), number(x));
            let last = (f64::from(k - 1) >= x).then(|| ratio.unwrap_or_else(|| quotient(pair[1], pair[0])));
            ratio = last.map(|last| factor - quotient(ONE, last.intersection(Interval::new(1.0, f64::INFINITY))));
            pair = [pair[1], ratio.map_or_else(|| factor * pair[1] - pair[0], |ratio| ratio * pair[1])];
        }
        pair
    }

    fn at(n: i32, x: f64) -> Interval {
        match x {
            0.0 if IS_Y => -HUGE,
            0.0 => number(u8::from(n == 0)),
            _ if n <= 1 => Self::first_orders(x)[n as usize],
            _ => Self::pair(n, x)[0],
        }
    }

    fn sample(n: i32, x: f64) -> Sample {
        let [value, next] = Self::pair(n, x);
        let slope = quotient(number(n), number(x)) * value - next;
        let energy = value * value + quotient(slope * slope, stiffness(n, x));
        Sample { place: x, value, slope, amplitude: energy.hi().sqrt().next_up() }
    }

    /// A bound on |C| at a turning point between two samples. The amplitude is tighter the nearer it is taken.
    fn crest(n: i32, mut left: Sample, mut right: f64) -> f64 {
        for _ in 0..if right - left.place > 0.25 { 3 } else { 0 } {
            let middle = Self::sample(n, left.place.midpoint(right));
            if (middle.slope * left.slope).lo() > 0.0 { left = middle } else { right = middle.place }
        }
        left.amplitude
    }

    /// The image of an interval beyond n and 1, where C is positive at each maximum and negative at each minimum.
    fn waves(n: i32, x: Interval) -> Interval {
        let (mut left, mut image) = (Self::sample(n, x.lo()), Interval::EMPTY);
        for _ in 0..PIECES {
            let right = Self::sample(n, (left.place + PIECE).min(x.hi()));
            let ends = left.value.hull(right.value);
            image = image.hull(ends);
            if ends.hi() > 0.0 && left.slope.hi() >= 0.0 && right.slope.lo() <= 0.0 {
                image = image.hull(number(Self::crest(n, left, right.place)));
            }
            if ends.lo() < 0.0 && left.slope.lo() <= 0.0 && right.slope.hi() >= 0.0 {
                image = image.hull(number(-Self::crest(n, left, right.place)));
            }
            if right.place == x.hi() {
                return image;
            }
            left = right;
        }
        image.hull(Interval::new(-left.amplitude, left.amplitude))
    }

    /// The image of an interval that is not negative, for n ≥ 0.
    fn on_half_line(n: i32, x: Interval) -> Interval {
        if x.width() == 0.0 {
            return Self::at(n, x.lo());
        }
        // The first turning point is beyond √(n(n + 2)), and beyond 2 for n = 0.
        let calm = (f64::from(n) + 0.7).max(1.0);
        let (near, at) = (x.intersection(Interval::new(0.0, calm)), |x| Self::at(n, x));
        let monotonic = if n == 0 && !IS_Y { falling(near, at) } else { rising(near, at) };
        let waves =
            if x.hi() > calm { Self::waves(n, Interval::new(x.lo().max(calm), x.hi())) } else { Interval::EMPTY };
        if IS_Y { monotonic.hull(waves) } else { monotonic.intersection(UNIT).hull(waves) }
    }
}

/// 1 − n²/x².
fn stiffness(n: i32, x: f64) -> Interval {
    let share = quotient(number(n), number(x));
    (ONE - share) * (ONE + share)
}

impl<const IS_Y: bool> Family for Bessel<IS_Y> {
    const OPERATOR: Binary = if IS_Y { Binary::BesselY } else { Binary::BesselJ };

    fn of_order(order: i32) -> Self {
        Self(order)
    }
}

impl<const IS_Y: bool> ScalarRule for Bessel<IS_Y> {
    fn is_defined(self, x: Interval) -> bool {
        !IS_Y || x.lo() > 0.0
    }

    fn image(self, x: Interval) -> Interval {
        let n = self.0.abs();
        let value = match IS_Y {
            true if x.hi() <= 0.0 => Interval::EMPTY,
            true => Self::on_half_line(n, x.intersection(NON_NEGATIVE)),
            false => by_parity(n, x, |x| Self::on_half_line(n, x)).intersection(Interval::new(-1.0, 1.0)),
        };
        alternating(self.0.min(0), value)
    }

    fn slope(self, _: Interval, x: Interval) -> Interval {
        let above = Self(self.0 + 1).image(x);
        if self.0 == 0 { -above } else { (Self(self.0 - 1).image(x) - above) * number(0.5) }
    }

    fn preimage(self, z: Interval, x: Interval) -> Interval {
        narrow(self, z, if IS_Y { x.intersection(NON_NEGATIVE) } else { x })
    }
}
