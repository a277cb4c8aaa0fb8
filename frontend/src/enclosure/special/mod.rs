//! The special functions. Their methods differ from the virtual machine's where they can, so that each checks the other.

mod bessel;
mod gamma;
mod lambert;

use boxwood_isa::{Binary, Order, Unary};
pub(super) use gamma::{gamma, lgamma};
pub(super) use lambert::lambert;

use super::{Enclosure, Image};

const ZERO: Enclosure = Enclosure::point(0.0);
const ONE: Enclosure = Enclosure::point(1.0);
/// Stands for the limit +∞ at an end of an interval.
const HUGE: Enclosure = Enclosure::new(f64::MAX, f64::INFINITY);

/// A function of an order and an argument.
pub(super) fn of_order(op: Binary, operands: [Enclosure; 2]) -> Image {
    let [order, x] = op.order_first(operands);
    match (op.order_between(order.lo, order.hi), op) {
        (Order::Invalid, _) => Image::partial(Enclosure::EMPTY, false),
        (Order::Unknown, _) => Image::partial(Enclosure::ENTIRE, false),
        (Order::Known(n), Binary::NthRoot) => Image::total(odd_root(x, n), true),
        (Order::Known(n), Binary::Polygamma) => gamma::polygamma(n, x),
        (Order::Known(n), _) => bessel::apply(op, n, x),
    }
}

pub(super) fn erf(x: Enclosure) -> Enclosure {
    rising(x, |x| if x == 0.0 { ZERO } else { library(pxfm::f_erf(x)) }).intersection(Enclosure::UNIT)
}

pub(super) fn erfc(x: Enclosure) -> Enclosure {
    falling(x, |x| if x == 0.0 { ONE } else { library(pxfm::f_erfc(x)) }).intersection(Enclosure::new(0.0, 2.0))
}

pub(super) fn odd_root(x: Enclosure, n: i32) -> Enclosure {
    let of_size = |size: f64| {
        let bounds = match n {
            3 => library(pxfm::f_cbrt(size)),
            _ => number(size).binary(Binary::Pow, ONE / number(n)).value,
        };
        // A root that is a double with a short power has few digits, so it survives rounding to single precision.
        let short = number(bounds.lo as f32);
        if short.power(n).value == number(size) { short } else { bounds }
    };
    rising(x, |x| {
        let size = if x.is_infinite() { HUGE } else { of_size(x.abs()) };
        if x < 0.0 { -size } else { size }
    })
}

/// Bounds from one of `pxfm`'s special functions, which are not all correctly rounded. Rigour needs the error to be
/// below these three ulps.
fn library(value: f64) -> Enclosure {
    let bounds = Enclosure::new(value.next_down().next_down().next_down(), value.next_up().next_up().next_up());
    if value.is_nan() { Enclosure::ENTIRE } else { bounds }
}

/// As [`library`], for a function with zeros, beside which the error is small only in absolute terms.
fn library_near_zeros(value: f64, size: f64) -> Enclosure {
    library(value) + Enclosure::UNIT * number(1e-20 * size)
}

/// The image under a rising function, given bounds on its value or limit at a double.
fn rising(x: Enclosure, at: impl Fn(f64) -> Enclosure) -> Enclosure {
    if x.is_empty() {
        return x;
    }
    let first = at(x.lo);
    if x.lo == x.hi { first } else { Enclosure::new(first.lo, at(x.hi).hi) }
}

fn falling(x: Enclosure, at: impl Fn(f64) -> Enclosure) -> Enclosure {
    rising(-x, |x| at(0.0 - x))
}

/// (−1)ⁿ.
fn sign_of_power(n: i32) -> Enclosure {
    if n % 2 == 0 { ONE } else { -ONE }
}

fn number(value: impl Into<f64>) -> Enclosure {
    Enclosure::point(value.into())
}

fn exp(x: Enclosure) -> Enclosure {
    x.unary(Unary::Exp).value
}
