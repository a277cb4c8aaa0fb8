//! Bessel's functions of integer order.

use boxwood_isa::{Binary, Unary};

use super::{HUGE, ONE, ZERO, falling, library, library_near_zeros, number, rising, sign_of_power};
use crate::enclosure::{Enclosure, Image};

pub fn apply(op: Binary, order: i32, x: Enclosure) -> Image {
    let n = order.abs();
    let on_half_line = |x: Enclosure| match (op, x.intersection(Enclosure::NON_NEGATIVE)) {
        (Binary::BesselI, x) => rising(x, |x| bessel_i(n, x)),
        (Binary::BesselK, x) => falling(x, |x| bessel_k(n, x)),
        (Binary::BesselJ, x) => sign_of_power(order.min(0)) * waves(bessel_j, n, x).intersection(Enclosure::UNIT),
        (_, x) => sign_of_power(order.min(0)) * waves(bessel_y, n, x),
    };
    match op {
        Binary::BesselJ | Binary::BesselI => {
            Image::total(on_half_line(x).hull(sign_of_power(n) * on_half_line(-x)), true)
        }
        _ => Image::partial(if x.hi > 0.0 { on_half_line(x) } else { Enclosure::EMPTY }, x.lo > 0.0),
    }
}

/// The image under J or Y, which is monotonic up to max(n, 1).
///
/// After that it is within the modulus √(J² + Y²), which falls with x and rises with the order. Its second derivative
/// is a mean of the orders n − 2, n and n + 2, so their modulus bounds how far it leaves a chord.
fn waves(at: fn(i32, f64) -> Enclosure, n: i32, x: Enclosure) -> Enclosure {
    if x.is_empty() || x.lo == x.hi {
        return rising(x, |x| at(n, x));
    }
    let calm = f64::from(n.max(1));
    let (near, far) = (Enclosure::new(x.lo, x.hi.min(calm)), Enclosure::new(x.lo.max(calm), x.hi));
    let ends = |part: Enclosure| if part.is_empty() { part } else { at(n, part.lo).hull(at(n, part.hi)) };
    if far.is_empty() {
        return ends(near);
    }
    let modulus = |n| {
        let [j, y] = [bessel_j, bessel_y].map(|function| function(n, far.lo).unary(Unary::Sqr).value);
        (j + y).unary(Unary::Sqrt).value * Enclosure::UNIT
    };
    if far.hi - far.lo > 4.0 {
        return ends(near).hull(modulus(n));
    }
    let width = number(far.hi) - number(far.lo);
    ends(near).hull((ends(far) + modulus(n + 2) * width * width * number(0.125)).intersection(modulus(n)))
}

type Matrix = [[Enclosure; 2]; 2];

/// The matrix that takes (Cₖ₋₁, Cₖ) from k = `from` to k = `to`, by Cₖ₊₁ = (2k/x)·Cₖ − Cₖ₋₁. Multiplying by halves
/// makes the widths grow as a power of the order, where step by step they would grow exponentially.
fn recurrence(x: f64, from: i32, to: i32) -> Matrix {
    if to == from + 1 {
        return [[ZERO, ONE], [-ONE, number(2 * from) / number(x)]];
    }
    let middle = from.midpoint(to);
    let (first, second) = (recurrence(x, from, middle), recurrence(x, middle, to));
    second.map(|[a, b]| [0, 1].map(|column| a * first[0][column] + b * first[1][column]))
}

/// Cₙ from C₀ and C₁.
fn upward(first: [fn(f64) -> f64; 2], n: i32, x: f64) -> Enclosure {
    let seed = |order: usize| library_near_zeros(first[order](x), if x > 0.5 { 1.0 / x.sqrt() } else { 0.0 });
    if n <= 1 {
        return seed(n as usize);
    }
    let [_, [a, b]] = recurrence(x, 1, n);
    a * seed(0) + b * seed(1)
}

fn bessel_y(n: i32, x: f64) -> Enclosure {
    if x == 0.0 {
        return -HUGE;
    }
    let value = upward([pxfm::f_y0, pxfm::f_y1], n, x);
    // Before its first zero Y is negative and falls with the order, which still says something after an overflow.
    if n > 2 && x <= 2.0 { value.intersection(Enclosure::new(f64::NEG_INFINITY, bessel_y(2, x).hi)) } else { value }
}

fn bessel_j(n: i32, x: f64) -> Enclosure {
    if x == 0.0 {
        return number(u8::from(n == 0));
    }
    let last = n.min(x as i32);
    upward([pxfm::f_j0, pxfm::f_j1], last, x) * growth(x, last, n, -ONE)
}

fn bessel_i(n: i32, x: f64) -> Enclosure {
    // Every order that is evaluated has overflowed by here.
    if x > 1000.0 {
        return HUGE;
    }
    if x == 0.0 { number(u8::from(n == 0)) } else { library(pxfm::f_i0(x)) * growth(x, 0, n, ONE) }
}

/// How much I grows from one order to another, or J if `sign` is −1. The ratio of an order to the one below is between
/// 0 and 1, for J once the order is above x, and it gives the ratio before it.
fn growth(x: f64, from: i32, to: i32, sign: Enclosure) -> Enclosure {
    let (mut ratio, mut product) = (Enclosure::new(0.0, 1.0), ONE);
    let depth = if from < to { to + 15 + 7 * x.sqrt() as i32 } else { 0 };
    for k in (from + 1..=depth).rev() {
        ratio = number(x) / (number(2 * k) + sign * number(x) * ratio);
        product = if k <= to { product * ratio } else { product };
    }
    product
}

fn bessel_k(n: i32, x: f64) -> Enclosure {
    if x == 0.0 || x.is_infinite() {
        return if x == 0.0 { HUGE } else { ZERO };
    }
    let mut pair = [pxfm::f_k0(x), pxfm::f_k1(x)].map(|value| library(value).intersection(Enclosure::NON_NEGATIVE));
    for k in 1..=n {
        pair = [pair[1], pair[0] + pair[1] * number(2 * k) / number(x)];
    }
    pair[0]
}
