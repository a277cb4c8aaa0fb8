//! Lambert's W, by bisection.

use boxwood_isa::Unary;

use super::{HUGE, ONE, ZERO, exp, falling, number, rising};
use crate::enclosure::{Enclosure, Image};

/// The branch with w ≥ −1, or the lower one.
pub fn lambert(x: Enclosure, is_lower: bool) -> Image {
    let [least, _] = Unary::LambertW.domain().extreme_doubles();
    if x.hi < least || (is_lower && x.lo >= 0.0) {
        return Image::partial(Enclosure::EMPTY, false);
    }
    let at = |x: f64| match x {
        _ if x < least => -ONE,
        0.0.. if is_lower => -HUGE,
        0.0 => ZERO,
        f64::INFINITY => HUGE,
        _ if is_lower => -size(x, 1.0, 760.0, true),
        ..0.0 => -size(x, -x, (-3.0 * x).min(1.0), false),
        _ => size(x, (x / 3.0).min(0.5).next_down().max(0.0), x.min(710.0), false),
    };
    let value = if is_lower { falling(x, at) } else { rising(x, at) };
    Image::partial(value, x.lo >= least && !(is_lower && x.hi >= 0.0))
}

/// |w| for w·eʷ = x, given bounds between which |w|·eʷ rises with |w|, or else `falls`.
fn size(x: f64, from: f64, to: f64, falls: bool) -> Enclosure {
    // This is negative below the solution and positive above it. The halves keep the exponential finite.
    let residual = |size: f64| {
        let half = exp(number(size) * number(-0.5 * x.signum()));
        let difference = number(size) - number(x.abs()) * half * half;
        if falls { -difference } else { difference }
    };
    // The ends of a bisection of the list of doubles, where a test holds at the first and fails at the second.
    let bisect = |holds: &dyn Fn(f64) -> bool| {
        let (mut yes, mut no) = (from.to_bits(), to.to_bits());
        while no > yes + 1 {
            let middle = yes.midpoint(no);
            *(if holds(f64::from_bits(middle)) { &mut yes } else { &mut no }) = middle;
        }
        [yes, no].map(f64::from_bits)
    };
    Enclosure::new(bisect(&|size| residual(size).hi <= 0.0)[0], bisect(&|size| residual(size).lo < 0.0)[1])
}
