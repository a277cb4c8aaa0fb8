//! Exact rational numbers.

use crate::enclosure::Enclosure;

/// An exact rational number. A decimal literal means one of these, not the double nearest to it.
pub type Number = dashu_ratio::RBig;

/// Folding stops at this many bits of numerator and denominator, so that `9^9^9` costs no more than `9^9`. It is
/// tuning: a larger number stays an expression, which is enclosed.
pub(crate) const MAX_BITS: usize = 8192;

/// The storage that a number needs.
pub(crate) fn bits(number: &Number) -> usize {
    use dashu_base::BitTest;
    number.numerator().bit_len() + number.denominator().bit_len()
}

/// The doubles on both sides of a number, or the one that equals it.
pub(crate) fn enclose(number: &Number) -> Enclosure {
    enclose_short(number).unwrap_or_else(|| enclose_long(number))
}

/// The common case: a fraction of two integers that are doubles themselves.
fn enclose_short(number: &Number) -> Option<Enclosure> {
    let exact = |integer: i64| (integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(integer as f64);
    let (top, bottom) = (exact(number.numerator().try_into().ok()?)?, exact(number.denominator().try_into().ok()?)?);
    let quotient = top / bottom;
    // The remainder of a division is a double, so its sign is exact.
    let excess = quotient.mul_add(bottom, -top);
    let lo = if excess > 0.0 { quotient.next_down() } else { quotient };
    Some(Enclosure::new(lo, if excess < 0.0 { quotient.next_up() } else { quotient }))
}

fn enclose_long(number: &Number) -> Enclosure {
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn short_fractions_are_enclosed_as_long_ones(top: i64, bottom: u64, shifts in [11..64u32, 11..64u32]) {
            let number = Number::from(top >> shifts[0]) / Number::from((bottom >> shifts[1]).max(1));
            prop_assert_eq!(enclose_short(&number), Some(enclose_long(&number)));
        }
    }
}
