//! Reverse operators: the points of the arguments where an operator is defined and its result lies in `z`.
//!
//! Each branch is intersected with the argument first, and the hull is taken last.

use boxwood_isa::{Binary, Unary};

use super::{Image, Scalar, Set, derivative};

#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn unary<S: Scalar>(op: Unary, x: S, z: S) -> S {
    use Unary::*;
    let pi = S::pi();
    let half_pi = pi * S::exactly(0.5);
    let either_sign = |size: S| x.meet(size).join(x.meet(-size));
    let integers = S::between(z.lo().ceil(), z.hi().floor());
    let times_pi = |k: i64| S::exactly(k as f64) * pi;
    x.meet(match op {
        Sqr => either_sign(z.map(Sqrt)),
        Sqrt => z.at_least(0.0).map(Sqr),
        Exp => z.map(Ln),
        Ln => z.map(Exp),
        Abs => either_sign(z.at_least(0.0)),
        Sign => {
            let negative = x.at_most(0.0).when(z.holds(-1.0) && x.lo() < 0.0);
            let positive = x.at_least(0.0).when(z.holds(1.0) && x.hi() > 0.0);
            negative.join(positive).join(x.meet(S::exactly(0.0)).when(z.holds(0.0)))
        }
        Floor => integers + S::between(0.0, 1.0),
        Ceil => integers - S::between(0.0, 1.0),
        Saw => periodic(x, 1.0, |k| S::exactly(k as f64) + z.meet(S::between(-0.5, 0.5))),
        Sin => periodic(x, pi.lo(), |k| times_pi(k) + if k % 2 == 0 { z.map(Asin) } else { -z.map(Asin) }),
        Cos => periodic(x, pi.lo(), |k| times_pi(k + (k & 1)) + if k % 2 == 0 { z.map(Acos) } else { -z.map(Acos) }),
        Tan => periodic(x, pi.lo(), |k| times_pi(k) + z.map(Atan)),
        Asin => z.meet(half_pi.join(-half_pi)).map(Sin),
        Acos => z.meet(pi.join(S::exactly(0.0))).map(Cos),
        Atan => {
            // `pi.lo() / 2` is the last double below the pole.
            let inside = |angle: f64| angle.clamp(-half_pi.lo(), half_pi.lo());
            let lo = if z.lo() < -half_pi.lo() { f64::NEG_INFINITY } else { S::exactly(inside(z.lo())).map(Tan).lo() };
            let hi = if z.hi() > half_pi.lo() { f64::INFINITY } else { S::exactly(inside(z.hi())).map(Tan).hi() };
            S::between(lo, hi).when(z.lo() <= half_pi.lo() && z.hi() >= -half_pi.lo())
        }
        Sinh => z.map(Asinh),
        Cosh => either_sign(z.map(Acosh)),
        Tanh => z.map(Atanh),
        Asinh => z.map(Sinh),
        Acosh => z.at_least(0.0).map(Cosh),
        Atanh => z.map(Tanh),
        Sinc => either_sign(shave(x.map(Abs), |part| part.map(op).meets(z))),
        Atanhc | Atanhccc => either_sign(shave(x.map(Abs).at_most(1.0), |part| part.map(op).meets(z))),
        Cbrt => z.power(3).value,
        LambertW | LambertWm1 => z * z.map(Exp),
        Erf | Erfc | Gamma | Lgamma => newton(x, z, |x| x.unary(op), |x, z| derivative::unary(op, x, z)),
        _ => unreachable!("a rule is missing"),
    })
}

/// Newton's steps from the middle of `x`, while they halve it, for a function with no inverse at hand.
fn newton<S: Scalar>(mut x: S, z: S, function: impl Fn(S) -> Image<S>, slope: impl Fn(S, S) -> S) -> S {
    for _ in 0..8 {
        let (image, width) = (function(x), x.bounds().width());
        if !image.continuous || !image.value.meets(z) {
            return x.when(image.value.meets(z));
        }
        let middle = S::exactly(x.bounds().mid());
        x = x.meet(middle + factor(x - middle, slope(x, image.value), z - function(middle).value));
        if x.bounds().width() >= 0.5 * width {
            break;
        }
    }
    x
}

/// Beyond this, rounding could put an end several periods from where its quotient says. Rigour needs such a limit.
const FARTHEST_BRANCH: f64 = 1e14;

/// The hull of the points of `x` on any branch, where branch k lies within one period of k periods.
fn periodic<S: Scalar>(x: S, period: f64, branch: impl Fn(i64) -> S) -> S {
    // The hull of the branches near an end reaches past it on both sides, so no other branch can come nearer.
    let near = |end: f64, clip: &dyn Fn(S) -> S| {
        if end.abs() > FARTHEST_BRANCH {
            return x.when(!branch(0).is_empty());
        }
        let middle = (end / period) as i64;
        (middle - 3..=middle + 3).fold(S::nothing(), |hull, k| hull.join(clip(branch(k))))
    };
    S::between(near(x.lo(), &|part| part.at_least(x.lo())).lo(), near(x.hi(), &|part| part.at_most(x.hi())).hi())
}

/// Cuts from both ends of `x`, which is not negative, what `possible` rules out. It bisects the list of doubles.
fn shave<S: Scalar>(x: S, possible: impl Fn(S) -> bool) -> S {
    if x.is_empty() || !possible(x) {
        return S::nothing();
    }
    let advance = |from: f64, towards: f64| {
        let (mut cut, mut kept) = (from.abs().to_bits(), towards.abs().to_bits());
        while cut.abs_diff(kept) > 1 {
            let middle = f64::from_bits(cut.midpoint(kept));
            *(if possible(S::between(from.min(middle), from.max(middle))) { &mut kept } else { &mut cut }) =
                middle.to_bits();
        }
        f64::from_bits(cut)
    };
    let lo = advance(x.lo(), x.hi());
    S::between(lo, advance(x.hi(), lo))
}

#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn binary<S: Scalar>(op: Binary, a: S, b: S, z: S) -> [S; 2] {
    match op {
        Binary::Mul => {
            let a = factor(a, b, z);
            [a, factor(b, a, z)]
        }
        Binary::Div => {
            let a = a.meet(z * b);
            [a, factor(b, z, a)]
        }
        Binary::Min => binary(Binary::Max, -a, -b, -z).map(|operand| -operand),
        Binary::Max => {
            [(a, b), (b, a)].map(|(own, other)| if other.meets(z) { own.at_most(z.hi()) } else { own.meet(z) })
        }
        Binary::Atan2 => atan2(a, b, z),
        Binary::Pow => {
            let (ln_a, ln_z) = (a.map(Unary::Ln), z.map(Unary::Ln));
            let zero_base = a.holds(0.0) && z.holds(0.0) && b.hi() > 0.0;
            let base = a.meet(factor(ln_a, b, ln_z).map(Unary::Exp));
            [base.join(S::exactly(0.0).when(zero_base)), factor(b, ln_a, ln_z).join(b.at_least(0.0).when(zero_base))]
        }
        Binary::NthRoot if a.binary(op, b).defined => [a.meet(z.power(b.lo() as i32).value), b],
        Binary::NthRoot | Binary::Polygamma | Binary::BesselJ | Binary::BesselY | Binary::BesselI | Binary::BesselK => {
            let [order, x] = op.order_first([a, b]);
            let function = |x| {
                let [a, b] = op.order_first([order, x]);
                a.binary(op, b)
            };
            op.order_first([order, newton(x, z, function, |x, z| derivative::of_order(op, order, x, z))])
        }
        _ => unreachable!("a rule is missing"),
    }
}

/// The points of `x` whose product with some point of `other` is in `product`.
fn factor<S: Scalar>(x: S, other: S, product: S) -> S {
    if other.holds(0.0) && product.holds(0.0) {
        return x;
    }
    // A quotient by an unbounded interval ends at a zero that it never reaches.
    let branch = |divisor: S| {
        let part = x.meet(product / divisor);
        part.when(product.holds(0.0) || part.bounds().magnitude() > 0.0)
    };
    branch(other.at_least(0.0)).join(branch(other.at_most(0.0)))
}

/// Within each quadrant, y·cos z = x·sin z.
fn atan2<S: Scalar>(y: S, x: S, z: S) -> [S; 2] {
    let quadrants = [
        (y.at_least(0.0), x.at_least(0.0), S::between(0.0, 0.5)),
        (y.at_least(0.0), x.at_most(0.0), S::between(0.5, 1.0)),
        (y.at_most(0.0), x.at_least(0.0), S::between(-0.5, 0.0)),
        (y.at_most(0.0), x.at_most(0.0), S::between(-1.0, -0.5)),
    ];
    quadrants.into_iter().fold([S::nothing(); 2], |[ys, xs], (y, x, half_turns)| {
        let angle = z.meet(half_turns * S::pi());
        let (sine, cosine) = (angle.map(Unary::Sin), angle.map(Unary::Cos));
        let both = (y * cosine).meet(x * sine);
        [ys.join(factor(y, cosine, both)), xs.join(factor(x, sine, both))]
    })
}

pub(super) fn power<S: Scalar>(x: S, exponent: i32, z: S) -> S {
    let root = |z: S| z.binary(Binary::Pow, S::exactly(1.0) / S::exactly(exponent.into())).value;
    match exponent {
        0 => x.when(z.holds(1.0)),
        _ if exponent % 2 == 0 => x.meet(root(z)).join(x.meet(-root(z))),
        _ => x.meet(root(z)).join(x.meet(-root(-z))),
    }
}
