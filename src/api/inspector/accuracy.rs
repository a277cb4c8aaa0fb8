//! What a number of digits asks of an interval, and its bounds as decimals.

use boxwood_frontend::Number;
use boxwood_frontend::multiprecision::BigInterval;

use crate::base::decimal;

/// The decimal bounds have this many digits more than were asked for, so that rounding them costs none of those.
const SPARE_DIGITS: usize = 2;
/// The greatest order of a number that is written out, which is well beyond that of a double.
const MAX_ORDER: i64 = 16_000;

/// How narrow an interval has to be, and how it is then written.
pub(super) struct Accuracy {
    digits: i32,
    pub bits: i64,
}

impl Accuracy {
    pub fn new(digits: usize) -> Self {
        let digits = (digits + SPARE_DIGITS) as i32;
        Self { digits, bits: (f64::from(digits) * std::f64::consts::LOG2_10) as i64 + 4 }
    }

    /// A number that may be zero has no significant digits. It gets twice as many places, so that a small one shows.
    pub fn is_met_by(&self, x: &BigInterval) -> bool {
        let enough = x.order().map(|order| if x.holds_zero() { -2 * self.bits } else { order - self.bits });
        x.order_of_width() <= enough
    }

    pub fn text(&self, x: &BigInterval) -> Option<[String; 2]> {
        let [lo, hi] = x.order().is_none_or(|order| order.abs() < MAX_ORDER).then(|| x.ends())?;
        let first = decimal::first_place(if hi > Number::ZERO { &hi } else { &lo }).filter(|_| !x.holds_zero());
        let place = first.map_or(-2 * self.digits, |first| first + 1 - self.digits);
        Some([(lo, false), (hi, true)].map(|(end, upward)| decimal::write(&decimal::round(&end, place, upward), place)))
    }
}
