//! Exact rational numbers.

use crate::enclosure::Enclosure;

/// An exact rational number. A decimal literal means one of these, not the double nearest to it.
pub type Number = dashu_ratio::RBig;

/// Folding stops at this many bits of numerator and denominator, so that `9^9^9` costs no more than `9^9`.
pub(crate) const MAX_BITS: usize = 8192;

/// The storage that a number needs.
pub(crate) fn bits(number: &Number) -> usize {
    use dashu_base::BitTest;
    number.numerator().bit_len() + number.denominator().bit_len()
}

/// The doubles on both sides of a number, or the one that equals it.
pub(crate) fn enclose(number: &Number) -> Enclosure {
    let nearest = number.to_f64().value().clamp(f64::MIN, f64::MAX);
    let exact = |double: f64| Number::try_from(double).expect("a finite double is rational");
    // Each bound is checked exactly, so nothing rests on how the conversion rounds.
    let (mut lo, mut hi) = (nearest, nearest);
    let start = exact(nearest).cmp(number);
    if start.is_gt() {
        lo = lo.next_down();
        while lo.is_finite() && exact(lo) > *number {
            lo = lo.next_down();
        }
    } else if start.is_lt() {
        hi = hi.next_up();
        while hi.is_finite() && exact(hi) < *number {
            hi = hi.next_up();
        }
    }
    Enclosure::new(lo, hi)
}
