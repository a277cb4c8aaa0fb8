//! Functions of one argument, which is not empty.

use std::f64::consts::FRAC_PI_2;

use boxwood_isa::Unary;

use super::rounding::{self, Bounds, around};
use super::{Enclosure, Image, special};

const ONE: Enclosure = Enclosure::point(1.0);
const FROM_ONE: Enclosure = Enclosure::new(1.0, f64::INFINITY);
const HALF_TURN: Enclosure = Enclosure::new(-FRAC_PI_2.next_up(), FRAC_PI_2.next_up());

#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn apply(op: Unary, x: Enclosure) -> Image {
    let everywhere = |value| Image::total(value, true);
    let steps = |at: fn(f64) -> f64| Image::total(Enclosure::new(at(x.lo), at(x.hi)), at(x.lo) == at(x.hi));
    let within = |domain: Enclosure, at: &dyn Fn(f64) -> Bounds, range: Enclosure| {
        Image::partial(x.intersection(domain).monotone(at).intersection(range), x.intersection(domain) == x)
    };
    let inside_unit = |value| {
        let touches = x.lo < 1.0 && x.hi > -1.0;
        Image::partial(if touches { value } else { Enclosure::EMPTY }, -1.0 < x.lo && x.hi < 1.0)
    };
    let (entire, unit, non_negative) = (Enclosure::ENTIRE, Enclosure::UNIT, Enclosure::NON_NEGATIVE);
    match op {
        Unary::Sqr => everywhere(x.abs().monotone(|x| rounding::product(x, x))),
        Unary::Sqrt => within(non_negative, &rounding::root, entire),
        Unary::Exp => within(entire, &rounded(pxfm::f_exp, 0.0), non_negative),
        Unary::Ln if x.hi <= 0.0 => Image::partial(Enclosure::EMPTY, false),
        Unary::Ln => Image::partial(x.intersection(non_negative).monotone(rounded(pxfm::f_log, 1.0)), x.lo > 0.0),
        Unary::Abs => everywhere(x.abs()),
        Unary::Sign => steps(|x| if x == 0.0 { 0.0 } else { x.signum() }),
        Unary::Floor => steps(f64::floor),
        Unary::Ceil => steps(f64::ceil),
        Unary::Saw => saw(x),
        Unary::Sin => everywhere(wave(x, pxfm::f_sin, 1)),
        Unary::Cos => everywhere(wave(x, pxfm::f_cos, 0)),
        Unary::Tan => match quarter_turns(x) {
            [_, false, _, false] => Image::total(x.monotone(rounded(pxfm::f_tan, 0.0)), true),
            _ => Image::partial(entire, false),
        },
        Unary::Asin => within(unit, &rounded(pxfm::f_asin, 0.0), HALF_TURN),
        Unary::Acos => within(unit, &rounded(pxfm::f_acos, 1.0), Enclosure::new(0.0, Enclosure::PI.hi)),
        Unary::Atan => within(entire, &rounded(pxfm::f_atan, 0.0), HALF_TURN),
        Unary::Sinh => within(entire, &rounded(pxfm::f_sinh, 0.0), entire),
        Unary::Cosh => everywhere(x.abs().monotone(rounded(pxfm::f_cosh, 0.0)).intersection(FROM_ONE)),
        Unary::Tanh => within(entire, &rounded(pxfm::f_tanh, 0.0), unit),
        Unary::Asinh => within(entire, &rounded(pxfm::f_asinh, 0.0), entire),
        Unary::Acosh => within(FROM_ONE, &rounded(pxfm::f_acosh, 1.0), entire),
        Unary::Atanh => inside_unit(atanh(x)),
        Unary::Sinc => everywhere(sinc(x.abs())),
        Unary::Atanhc => inside_unit(ONE + x.abs().intersection(unit).unary(Unary::Sqr).value * atanhccc(x)),
        Unary::Atanhccc => inside_unit(atanhccc(x)),
        Unary::Cbrt => everywhere(special::odd_root(x, 3)),
        Unary::Erf => everywhere(special::erf(x)),
        Unary::Erfc => everywhere(special::erfc(x)),
        Unary::Gamma => special::gamma(x),
        Unary::Lgamma => special::lgamma(x),
        Unary::LambertW | Unary::LambertWm1 => special::lambert(x, op == Unary::LambertWm1),
        _ => unreachable!("a rule is missing"),
    }
}

/// Bounds from a correctly rounded function, whose value at `exact` is a double.
fn rounded(function: fn(f64) -> f64, exact: f64) -> impl Fn(f64) -> Bounds {
    move |x| if x == exact { [function(x); 2] } else { around(function(x)) }
}

fn atanh(x: Enclosure) -> Enclosure {
    x.intersection(Enclosure::UNIT).monotone(rounded(pxfm::f_atanh, 0.0))
}

fn saw(x: Enclosure) -> Image {
    // Unlike x + ½, the distance to the nearest integer is exact.
    let tooth = |x: f64| if x - x.round() == 0.5 { x.round() + 1.0 } else { x.round() };
    let centre = tooth(x.lo);
    let one_tooth = centre == tooth(x.hi);
    let value = if one_tooth { Enclosure::new(x.lo - centre, x.hi - centre) } else { Enclosure::new(-0.5, 0.5) };
    Image::total(value, one_tooth)
}

/// For k from 0 to 3, whether the interval holds some kπ/2 + 2nπ above its lower bound.
fn quarter_turns(x: Enclosure) -> [bool; 4] {
    // Any width above 2π holds a whole turn.
    if x.hi - x.lo > 7.0 {
        return [true; 4];
    }
    // No double but zero is a multiple of π/2, so the signs of the rounded values are the true ones.
    let quadrant = |x| match (pxfm::f_sin(x) >= 0.0, pxfm::f_cos(x) > 0.0) {
        (true, true) => 0,
        (true, false) => 1,
        (false, false) => 2,
        (false, true) => 3,
    };
    let first = quadrant(x.lo);
    let crossed = (4 + quadrant(x.hi) - first) % 4;
    // Crossing that many takes less than `crossed + 1` quarter turns, and four more takes over `crossed + 3`.
    let wraps = x.hi - x.lo > f64::from(crossed + 2) * FRAC_PI_2;
    [0, 1, 2, 3].map(|k| wraps || (k + 3 - first) % 4 < crossed)
}

/// The sine or the cosine, whose maximum is at quarter turn `peak`.
fn wave(x: Enclosure, function: fn(f64) -> f64, peak: usize) -> Enclosure {
    let turns = quarter_turns(x);
    if turns[peak] && turns[peak + 2] {
        return Enclosure::UNIT;
    }
    let ends = x.monotone(rounded(function, 0.0)).intersection(Enclosure::UNIT);
    Enclosure::new(if turns[peak + 2] { -1.0 } else { ends.lo }, if turns[peak] { 1.0 } else { ends.hi })
}

/// sin(x)/x for x ≥ 0. It falls as far as its least value, −0.21723…, at 4.4934….
fn sinc(x: Enclosure) -> Enclosure {
    let quotient = |x: Enclosure| x.unary(Unary::Sin).value / x;
    let at = |x: f64| match x {
        0.0 => [1.0; 2],
        // Rigour needs x²/6 to be below one ulp of 1 here.
        ..1e-8 => [1f64.next_down(), 1.0],
        _ => bounds(quotient(Enclosure::point(x))),
    };
    // Rigour needs the cut to be below the place of that least value, and the floor to be below the value.
    let falling = x.intersection(Enclosure::new(0.0, 4.49)).monotone(at);
    let rest = quotient(x.intersection(Enclosure::new(4.49, f64::INFINITY)));
    falling.hull(rest).intersection(Enclosure::new(-0.2173, 1.0))
}

/// (atanh(x) − x)/x³ = Σ x²ᵏ/(2k + 3), which rises with |x|.
fn atanhccc(x: Enclosure) -> Enclosure {
    let at = |x: f64| {
        let point = Enclosure::point(x);
        let square = point * point;
        match x {
            1.0 => [f64::INFINITY; 2],
            0.75.. => bounds((atanh(point) - point) / (square * point)),
            _ => {
                // What follows the last term is x¹⁴⁰ times a number between 0 and 1.
                let horner = |tail, k| ONE / Enclosure::point(f64::from(2 * k + 3)) + square * tail;
                bounds((0..70).rev().fold(Enclosure::new(0.0, 1.0), horner))
            }
        }
    };
    x.abs().intersection(Enclosure::UNIT).monotone(at)
}

fn bounds(x: Enclosure) -> Bounds {
    [x.lo, x.hi]
}
