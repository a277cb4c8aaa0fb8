//! The circular functions and their inverses.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use boxwood_isa::Unary;

use super::approximate::{angle, sin_cos};
use super::exponential::{odd_image, one_minus_square, rising};
use super::{BinaryRule, Flags, Image, Intervals, UnaryRule, apply};
use crate::vm::lanes::{Lanes, Mask, Reals};

/// Outward steps in units of ε, each above the error of `sin_cos` (6u) or `angle` (9u) with what is done to it here.
const WAVE_MARGIN: f64 = 4.0;
const TAN_MARGIN: f64 = 8.0;
const ANGLE_MARGIN: f64 = 8.0;

/// A width that rounds to less than this is less than π. The constants `PI` and `FRAC_PI_2` lie below the true values.
const BELOW_PI: f64 = PI.next_down();
const ABOVE_PI: f64 = PI.next_up();
const ABOVE_HALF_PI: f64 = FRAC_PI_2.next_up();

/// The sine and the cosine at each end. Where a whole period fits in they do not matter, and huge ones are slow.
#[inline(always)]
fn at_ends<L: Lanes>(x: Intervals<L>) -> [(Reals<L>, Reals<L>); 2] {
    let matters = x.width().lt(2.0 * BELOW_PI) & !x.is_empty();
    [sin_cos(matters.keep(x.lo())), sin_cos(matters.keep(x.hi))]
}

/// The image under a sine wave, from its value and whether it falls at each end of an interval of this width.
#[inline(always)]
fn wave<L: Lanes>(at: [Reals<L>; 2], falls: [Mask<L>; 2], width: Reals<L>) -> Intervals<L> {
    // Extremes are π apart: there is one between ends of opposite slope, and none or two between ends of the same.
    let (peak, trough) = (!falls[0] & falls[1], falls[0] & !falls[1]);
    let both = width.ge((peak | trough).select(2.0 * BELOW_PI, BELOW_PI));
    let (neg_least, greatest) = (-at[0].min(at[1]), at[0].max(at[1]));
    Intervals {
        neg_lo: (trough | both).select(1.0, neg_least.up_by(WAVE_MARGIN).capped_by_sign_of(neg_least).min(1.0)),
        hi: (peak | both).select(1.0, greatest.up_by(WAVE_MARGIN).capped_by_sign_of(greatest).min(1.0)),
    }
}

/// Moves a lower bound to the end of the gap that it certainly lies in.
///
/// The gaps are open intervals, given as offsets from the nearest of the points `shift + k·period`.
#[inline(always)]
fn past_gaps<L: Lanes, const N: usize>(lo: Reals<L>, shift: f64, period: f64, gaps: [[Reals<L>; 2]; N]) -> Reals<L> {
    let centre = ((lo - shift) * (1.0 / period)).round().mul_add(period, shift);
    // Covers the rounding of π in the centre and the offsets, and of each operation here, several times over.
    let doubt = (centre.abs() + 8.0) * (4.0 * f64::EPSILON);
    let mut moved = lo;
    for [start, end] in gaps {
        let end = centre + end - doubt;
        moved = (lo.gt(centre + start + doubt) & lo.lt(end)).select(end, moved);
    }
    moved
}

/// The hull of the points of `x` where cos(x − shift) is in `z`.
#[inline(always)]
fn unwave<L: Lanes>(z: Intervals<L>, x: Intervals<L>, shift: f64) -> Intervals<L> {
    let reach = apply(Unary::Acos, z);
    let (near, far) = (reach.lo(), reach.hi);
    let gaps = [[far - TAU, -far], [-near, near], [far, -far + TAU]];
    Intervals::new(past_gaps(x.lo(), shift, TAU, gaps), -past_gaps(-x.hi, -shift, TAU, gaps))
}

pub(super) struct Sin;

impl UnaryRule for Sin {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let [(sin_lo, cos_lo), (sin_hi, cos_hi)] = at_ends(x);
        Image::total(wave([sin_lo, sin_hi], [cos_lo.lt(0.0), cos_hi.lt(0.0)], x.width()))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        unwave(z, x, FRAC_PI_2)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        apply(Unary::Cos, x)
    }
}

pub(super) struct Cos;

impl UnaryRule for Cos {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let [(sin_lo, cos_lo), (sin_hi, cos_hi)] = at_ends(x);
        Image::total(wave([cos_lo, cos_hi], [sin_lo.ge(0.0), sin_hi.ge(0.0)], x.width()))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        unwave(z, x, 0.0)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        -apply(Unary::Sin, x)
    }
}

/// An upper bound on the tangent of a point, and whether its cosine is negative.
#[inline(always)]
fn tan_up<L: Lanes>(x: Reals<L>) -> (Reals<L>, Mask<L>) {
    let (sin, cos) = sin_cos(x);
    let tan = sin / cos;
    (tan.up_by(TAN_MARGIN).capped_by_sign_of(tan), cos.lt(0.0))
}

pub(super) struct Tan;

impl UnaryRule for Tan {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let ((neg_lo, left), (hi, right)) = (tan_up(x.neg_lo), tan_up(x.hi));
        let pole = (left & !right) | (right & !left) | x.width().ge(PI);
        Image { value: Intervals { neg_lo, hi }.entire_where(pole), flags: Flags::new(0, pole.to_set(), 0) }
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        let branch = apply(Unary::Atan, z);
        let (first, last) = (branch.lo(), branch.hi);
        Intervals::new(
            past_gaps(x.lo(), 0.0, PI, [[last - PI, first], [last, first + PI]]),
            -past_gaps(-x.hi, 0.0, PI, [[-first - PI, -last], [-first, -last + PI]]),
        )
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        z.sqr() + Intervals::point(1.0)
    }
}

/// √(1 − x²) for |x| ≤ 1, within 2.5u.
#[inline(always)]
fn other_leg<L: Lanes>(x: Reals<L>) -> Reals<L> {
    ((-x + 1.0) * (x + 1.0)).sqrt()
}

#[inline(always)]
fn asin<L: Lanes>(x: Reals<L>) -> Reals<L> {
    angle(x, other_leg(x))
}

#[inline(always)]
fn atan<L: Lanes>(x: Reals<L>) -> Reals<L> {
    angle(x, Reals::splat(1.0))
}

/// The image under a function that is defined for |x| ≤ 1.
#[inline(always)]
fn within_unit<L: Lanes>(value: Intervals<L>, x: Intervals<L>) -> Image<L> {
    let size = x.abs();
    Image::partial(value, size.lo().gt(1.0), size.hi.gt(1.0))
}

pub(super) struct Asin;

impl UnaryRule for Asin {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        within_unit(odd_image!(x.clipped(-1.0, 1.0), ANGLE_MARGIN, asin).clipped(-ABOVE_HALF_PI, ABOVE_HALF_PI), x)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Sin, z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        Intervals::point(1.0) / one_minus_square(x).sqrt()
    }
}

pub(super) struct Acos;

impl UnaryRule for Acos {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let inside = x.clipped(-1.0, 1.0);
        let (least, greatest) = (angle(other_leg(inside.hi), inside.hi), angle(other_leg(inside.lo()), inside.lo()));
        within_unit(rising(least, greatest, ANGLE_MARGIN).clipped(0.0, ABOVE_PI), x)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Cos, z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        -Asin::derivative(z, x)
    }
}

pub(super) struct Atan;

impl UnaryRule for Atan {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(odd_image!(x, ANGLE_MARGIN, atan).clipped(-ABOVE_HALF_PI, ABOVE_HALF_PI))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        let value = Intervals {
            neg_lo: z.neg_lo.gt(FRAC_PI_2).select(f64::INFINITY, tan_up(z.neg_lo).0),
            hi: z.hi.gt(FRAC_PI_2).select(f64::INFINITY, tan_up(z.hi).0),
        };
        value.empty_where(z.abs().lo().gt(FRAC_PI_2))
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        Intervals::point(1.0) / (x.sqr() + Intervals::point(1.0))
    }
}

pub(super) struct Atan2;

impl BinaryRule for Atan2 {
    #[inline(always)]
    fn forward<L: Lanes>(y: Intervals<L>, x: Intervals<L>) -> Image<L> {
        // Away from the cut, the extreme angles are those of corners other than the origin.
        let mut value = Intervals::empty();
        for (y, x) in [(y.lo(), x.lo()), (y.lo(), x.hi), (y.hi, x.lo()), (y.hi, x.hi)] {
            let size = angle(y.abs(), x);
            let above =
                Intervals::select(y.eq(0.0) & x.gt(0.0), Intervals::point(0.0), rising(size, size, ANGLE_MARGIN));
            value = value.hull(Intervals::select(y.lt(0.0), -above, above).empty_where(y.eq(0.0) & x.eq(0.0)));
        }
        let on_cut = x.neg_lo.gt(0.0) & y.neg_lo.gt(0.0) & y.hi.ge(0.0);
        let value = value.entire_where(on_cut).clipped(-ABOVE_PI, ABOVE_PI);
        let mut image = Image::partial(value, y.is_zero() & x.is_zero(), y.holds_zero() & x.holds_zero());
        image.flags |= Flags::new(0, 0, on_cut.to_set());
        image
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, y: Intervals<L>, x: Intervals<L>) -> [Intervals<L>; 2] {
        let (mut ys, mut xs) = (Intervals::empty(), Intervals::empty());
        for (below, left) in [(false, false), (false, true), (true, false), (true, true)] {
            // Each quadrant is mirrored onto the first, where height·cos θ = breadth·sin θ.
            let (height, breadth) = (mirror(y, below).non_negative(), mirror(x, left).non_negative());
            let turned = if left { Intervals::new(PI, ABOVE_PI) - mirror(z, below) } else { mirror(z, below) };
            let theta = turned.clipped(0.0, ABOVE_HALF_PI);
            let (sin, cos) = (apply(Unary::Sin, theta).non_negative(), apply(Unary::Cos, theta).non_negative());
            let (new_height, new_breadth) =
                (height.as_factor(breadth * sin, cos), breadth.as_factor(height * cos, sin));
            let mut none = theta.is_empty() | cos.is_empty() | height.is_empty() | breadth.is_empty();
            none = none | new_height.is_empty() | new_breadth.is_empty() | (height.is_zero() & breadth.is_zero());
            if below {
                // The axis belongs to the upper half.
                none = none | height.is_zero();
            }
            ys = ys.hull(mirror(new_height, below).empty_where(none));
            xs = xs.hull(mirror(new_breadth, left).empty_where(none));
        }
        [ys, xs]
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, y: Intervals<L>, x: Intervals<L>) -> [Intervals<L>; 2] {
        let squared_radius = x.sqr() + y.sqr();
        [x / squared_radius, -y / squared_radius]
    }
}

#[inline(always)]
fn mirror<L: Lanes>(x: Intervals<L>, negate: bool) -> Intervals<L> {
    if negate { -x } else { x }
}
