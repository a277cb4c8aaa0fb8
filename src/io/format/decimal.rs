//! Decimal bounds that are rounded outward, exactly.

use std::fmt;

use crate::Interval;
use crate::base::decimal::place_point;

/// The significant digits in the longest decimal expansion of a double.
const EXACT_DIGITS: usize = 767;
const FEWEST_DIGITS: i32 = 3;
/// Enough for a decimal to lie between any two doubles, which inward rounding relies on.
const MOST_DIGITS: i32 = 17;
/// Rounding inward gives up solutions, so it keeps this many digits past the first of the width.
const INWARD_PLACES: i32 = 4;
/// Further from zero than the power of ten of any double. It stands for that of zero or infinity.
const EXTREME_PLACE: f64 = 400.0;

/// Displays an interval with the digits that its width justifies. The printed interval holds the real one.
///
/// ```
/// use boxwood::{Interval, format::Outward};
///
/// assert_eq!(Outward(Interval::new(1.41421356, 1.4142805)).to_string(), "[1.414213, 1.414281]");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Outward(pub Interval);

impl Outward {
    /// The text of each bound. The two are equal only if the interval is exactly that number.
    pub fn bounds(self) -> [String; 2] {
        let last_place = first_place(self.0.width()) - 1;
        [rounded(self.0.lo(), last_place, false), rounded(self.0.hi(), last_place, true)]
    }

    /// As it displays, but with at least this many significant digits.
    pub(crate) fn with_digits(self, digits: i32) -> String {
        if self.0.is_empty() {
            return self.to_string();
        }
        let text = |bound: f64, upward| {
            rounded(bound, (first_place(bound.abs()) + 1 - digits).min(first_place(self.0.width()) - 1), upward)
        };
        format!("[{}, {}]", text(self.0.lo(), false), text(self.0.hi(), true))
    }
}

impl fmt::Display for Outward {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.pad("empty");
        }
        let [lo, hi] = self.bounds();
        f.pad(&format!("[{lo}, {hi}]"))
    }
}

/// The text of each bound, rounded inward, for an interval of whose every point something is claimed.
pub(super) fn inward(interval: Interval) -> [String; 2] {
    inward_to(interval, first_place(interval.width()).min(0) - INWARD_PLACES)
}

/// An interval with all the digits that doubles have, rounded inward.
#[cfg(feature = "cli")]
pub(crate) fn inward_in_full(interval: Interval) -> String {
    if interval.is_empty() {
        return interval.to_string();
    }
    format!("[{}]", inward_to(interval, first_place(0.0)).join(", "))
}

fn inward_to(interval: Interval, last_place: i32) -> [String; 2] {
    if interval.lo() == interval.hi() {
        return [interval.lo(); 2].map(exact);
    }
    [rounded(interval.lo(), last_place, true), rounded(interval.hi(), last_place, false)]
}

/// The power of ten that the first digit of a size stands for.
fn first_place(size: f64) -> i32 {
    size.log10().floor().clamp(-EXTREME_PLACE, EXTREME_PLACE) as i32
}

/// Rounds up or down to about a multiple of ten to the power `last_place`.
fn rounded(value: f64, last_place: i32, upward: bool) -> String {
    let sign = if value < 0.0 { "-" } else { "" };
    if value == 0.0 {
        return "0".into();
    } else if value.is_infinite() {
        return format!("{sign}inf");
    }
    let (digits, exponent) = expand(value);
    let count = (exponent - last_place + 1).clamp(FEWEST_DIGITS, MOST_DIGITS);
    let (kept, dropped) = digits.split_at(count as usize);
    let away_from_zero = upward == (value > 0.0) && dropped.bytes().any(|digit| digit != b'0');
    let kept = (kept.parse::<u64>().expect("17 digits fit") + u64::from(away_from_zero)).to_string();
    let carry = kept.len() as i32 - count;
    format!("{sign}{}", place_point(kept.trim_end_matches('0'), exponent + carry))
}

/// A finite double's whole decimal expansion, such as `0.1000000000000000055511151231257827021181583404541015625`.
fn exact(value: f64) -> String {
    let (digits, exponent) = expand(value);
    format!("{}{}", if value < 0.0 { "-" } else { "" }, place_point(digits.trim_end_matches('0'), exponent))
}

/// All the digits of a finite double's magnitude, and the power of ten that the first stands for.
fn expand(value: f64) -> (String, i32) {
    let text = format!("{:.EXACT_DIGITS$e}", value.abs());
    let (digits, exponent) = text.split_once('e').expect("scientific notation has an exponent");
    (digits.replace('.', ""), exponent.parse().expect("an exponent is an integer"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use boxwood_frontend::read_bound;

    fn shown(lo: f64, hi: f64) -> String {
        Outward(Interval::new(lo, hi)).to_string()
    }

    #[test]
    fn bounds_round_outward_even_where_the_shortest_text_would_not() {
        assert_eq!(shown(0.1, 0.1), "[0.1, 0.10000000000000001]");
        assert_eq!(shown(-0.3, -0.3), "[-0.29999999999999999, -0.29999999999999998]");
        assert_eq!(shown(0.5, 0.99999), "[0.5, 1]");
        assert_eq!(shown(-2.0, -2.0), "[-2, -2]");
        assert_eq!(shown(-0.0, 1200.0), "[0, 1200]");
        assert_eq!(shown(5e-324, f64::MAX), "[4.94e-324, 1.8e308]");
        assert_eq!(shown(f64::NEG_INFINITY, -0.000_123_45), "[-inf, -0.000123]");
        assert_eq!(shown(1.0, 0.0), "empty");
    }

    #[test]
    fn one_double_is_printed_in_full_since_no_shorter_decimal_is_inside() {
        let only = |value| inward(Interval::point(value))[0].clone();
        assert_eq!(only(0.1), "0.1000000000000000055511151231257827021181583404541015625");
        assert_eq!([0.0, -2.5, 1200.0, 1e22].map(only), ["0", "-2.5", "1200", "1e22"]);
    }

    proptest! {
        #[test]
        fn an_interval_rounded_inward_lies_in_the_real_one(lo in prop::num::f64::NORMAL, steps in 0..62u32) {
            let other = f64::from_bits(lo.to_bits().saturating_sub((1 << steps) - 1));
            prop_assume!(other.is_finite() && lo.abs() < 1e300 && other.abs() < 1e300);
            let real = Interval::point(lo).hull(Interval::point(other));
            for text in inward(real) {
                let [below, above] = read_bound(&text).unwrap();
                prop_assert!(real.contains(below) && real.contains(above), "{text} in {real}");
            }
        }

        #[test]
        fn the_printed_interval_holds_the_real_one_and_little_more(lo in prop::num::f64::NORMAL, steps in 0..62u32) {
            let other = f64::from_bits(lo.to_bits().saturating_sub(1 << steps));
            prop_assume!(other.is_finite() && lo.abs() < 1e300 && other.abs() < 1e300);
            let real = Interval::point(lo).hull(Interval::point(other));
            let [lo, hi] = Outward(real).bounds().map(|text| read_bound(&text).unwrap());
            prop_assert!(lo[1] <= real.lo() && real.hi() <= hi[0]);
            prop_assert!(hi[0] - lo[1] <= 2.0 * real.width());
        }
    }
}
