//! Functions of two arguments, and integer powers. No argument is empty.

use boxwood_isa::Binary;

use super::rounding::{self, Bounds, around};
use super::{Enclosure, Image, special};

#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn apply(op: Binary, a: Enclosure, b: Enclosure) -> Image {
    match op {
        Binary::Mul => Image::total(Enclosure::spanning(a.corners(b).map(|(a, b)| rounding::product(a, b))), true),
        Binary::Div => Image::partial(over_positive(a, b).hull(over_positive(-a, -b)), !b.holds_zero()),
        Binary::Min => Image::total(Enclosure::new(a.lo.min(b.lo), a.hi.min(b.hi)), true),
        Binary::Max => Image::total(Enclosure::new(a.lo.max(b.lo), a.hi.max(b.hi)), true),
        Binary::Atan2 => atan2(a, b),
        Binary::Pow => Image::partial(pow(a, b), a.lo > 0.0 || (a.lo == 0.0 && b.lo > 0.0)),
        Binary::NthRoot | Binary::Polygamma | Binary::BesselJ | Binary::BesselY | Binary::BesselI | Binary::BesselK => {
            special::of_order(op, [a, b])
        }
        _ => unreachable!("a rule is missing"),
    }
}

/// The quotients by the positive part of `b`.
fn over_positive(a: Enclosure, b: Enclosure) -> Enclosure {
    if b.hi <= 0.0 {
        return Enclosure::EMPTY;
    }
    Enclosure::spanning(a.corners(b.intersection(Enclosure::NON_NEGATIVE)).map(|(a, b)| rounding::quotient(a, b)))
}

fn atan2(y: Enclosure, x: Enclosure) -> Image {
    let above = if y.hi >= 0.0 { upper_angles(y, x) } else { Enclosure::EMPTY };
    let below = if y.lo < 0.0 { -upper_angles(-y, x) } else { Enclosure::EMPTY };
    let defined = !(x.holds_zero() && y.holds_zero());
    let crosses_cut = x.lo < 0.0 && y.lo < 0.0 && y.hi >= 0.0;
    Image { value: above.hull(below), defined, continuous: defined && !crosses_cut }
}

/// The angles of the part of a box where y ≥ 0. The extremes are at its corners other than the origin.
fn upper_angles(y: Enclosure, x: Enclosure) -> Enclosure {
    let angle = |(y, x): (f64, f64)| if y == 0.0 && x > 0.0 { [0.0; 2] } else { around(pxfm::f_atan2(y, x)) };
    let corners = y.intersection(Enclosure::NON_NEGATIVE).corners(x).into_iter().filter(|&at| at != (0.0, 0.0));
    Enclosure::spanning(corners.map(angle)).intersection(Enclosure::new(0.0, Enclosure::PI.hi))
}

fn pow(base: Enclosure, exponent: Enclosure) -> Enclosure {
    if base.hi < 0.0 || (base.hi == 0.0 && exponent.hi <= 0.0) {
        return Enclosure::EMPTY;
    }
    if base.hi == 0.0 {
        return Enclosure::point(0.0);
    }
    Enclosure::spanning(base.intersection(Enclosure::NON_NEGATIVE).corners(exponent).map(|(x, y)| pow_at(x, y)))
}

pub(super) fn power(base: Enclosure, exponent: i32) -> Image {
    let of_non_negative = |x: Enclosure| match exponent {
        0 => Enclosure::point(1.0),
        _ if x.hi < 0.0 => Enclosure::EMPTY,
        _ => pow(x, Enclosure::point(exponent.into())),
    };
    let value = match exponent % 2 {
        0 => of_non_negative(base.abs()),
        _ => of_non_negative(base).hull(-of_non_negative(-base)),
    };
    Image::partial(value, exponent >= 0 || !base.holds_zero())
}

/// xʸ for x ≥ 0, or its limit.
fn pow_at(x: f64, y: f64) -> Bounds {
    if x == 1.0 || y == 0.0 {
        return [1.0; 2];
    }
    if x == 0.0 || x.is_infinite() || y.is_infinite() {
        return [if (x > 1.0) == (y > 0.0) { f64::INFINITY } else { 0.0 }; 2];
    }
    if y == 0.5 {
        return rounding::root(x);
    }
    let [lo, hi] = around(pxfm::f_pow(x, y));
    let multiplied = if y.fract() == 0.0 && y.abs() <= 1074.0 { by_squaring(x, y as i32) } else { Enclosure::ENTIRE };
    [lo.max(multiplied.lo).max(0.0), hi.min(multiplied.hi)]
}

/// xᵏ by multiplication, which is loose in general but keeps an exact power exact.
fn by_squaring(x: f64, exponent: i32) -> Enclosure {
    let one = Enclosure::point(1.0);
    let mut square = if exponent < 0 { one / Enclosure::point(x) } else { Enclosure::point(x) };
    let (mut result, mut bits) = (one, exponent.unsigned_abs());
    while bits > 0 {
        if bits & 1 == 1 {
            result = result * square;
        }
        square = square * square;
        bits >>= 1;
    }
    result
}
