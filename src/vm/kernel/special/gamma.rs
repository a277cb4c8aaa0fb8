//! Γ and ln |Γ|. Between two poles ln |Γ| is convex, so it is greatest at an end, and lies above each tangent.

use std::f64::consts::PI;

use boxwood_isa::Unary;

use super::polygamma::{Polygamma, holds_pole, over_branches};
use super::{HUGE, NON_NEGATIVE, ScalarRule, apply, narrow, number, trusted};
use crate::Interval;

pub(crate) type Gamma = GammaRule<false>;
pub(crate) type Lgamma = GammaRule<true>;

#[derive(Clone, Copy, Default)]
pub(crate) struct GammaRule<const IS_LOGARITHM: bool>;

const DIGAMMA: Polygamma = Polygamma(0);
/// Where Γ is least for x > 0, to the nearest double.
const TURN: f64 = 1.461_632_144_968_362_2;
/// `pxfm`'s ln Γ is NaN for some arguments beyond this.
const FAR: f64 = 1e300;

impl<const IS_LOGARITHM: bool> GammaRule<IS_LOGARITHM> {
    /// |Γ(x)|, or its logarithm.
    fn size(x: f64) -> Interval {
        match x {
            _ if x == f64::INFINITY || holds_pole(number(x)) => HUGE,
            _ if !IS_LOGARITHM => trusted(pxfm::f_tgamma(x).abs()).intersection(NON_NEGATIVE),
            _ if x > FAR => Interval::new(FAR, f64::INFINITY),
            _ => trusted(pxfm::f_lgamma(x)),
        }
    }

    /// The sizes on a part of one branch.
    fn sizes(x: Interval) -> Interval {
        if x.width() == 0.0 {
            return Self::size(x.lo());
        }
        let ends = Self::size(x.lo()).hull(Self::size(x.hi()));
        if x.lo() > TURN.next_up() || (x.lo() >= 0.0 && x.hi() < TURN.next_down()) {
            return ends;
        }
        // Hermite's estimate of the turning point. Any point within 1 of it gives a true bound.
        let floor = x.lo().floor();
        let turn = if floor >= 0.0 { TURN } else { floor + pxfm::f_atanpi(PI / pxfm::f_log(-floor)) };
        let touch = turn.clamp(x.lo(), x.hi());
        let run = (x - number(touch)).intersection(Interval::new(-1.0, 1.0));
        let drop = if holds_pole(number(touch)) { Interval::ENTIRE } else { DIGAMMA.image(number(touch)) * run };
        let least = if IS_LOGARITHM { Self::size(touch) + drop } else { Self::size(touch) * apply(Unary::Exp, drop) };
        Interval::new(if IS_LOGARITHM { least.lo() } else { least.lo().max(0.0) }, ends.hi())
    }
}

impl<const IS_LOGARITHM: bool> ScalarRule for GammaRule<IS_LOGARITHM> {
    fn is_defined(self, x: Interval) -> bool {
        !holds_pole(x)
    }

    fn image(self, x: Interval) -> Interval {
        over_branches(x, Interval::ENTIRE, |part| {
            let is_negative = !IS_LOGARITHM && part.lo() < 0.0 && part.lo().floor() % 2.0 != 0.0;
            if is_negative { -Self::sizes(part) } else { Self::sizes(part) }
        })
    }

    fn slope(self, z: Interval, x: Interval) -> Interval {
        if IS_LOGARITHM { DIGAMMA.image(x) } else { z * DIGAMMA.image(x) }
    }

    fn preimage(self, z: Interval, x: Interval) -> Interval {
        over_branches(x, x, |part| narrow(self, z, part))
    }
}
