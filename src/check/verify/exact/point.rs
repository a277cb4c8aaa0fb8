//! Exact values of a coordinate, and guessing one from an enclosure. A guess needs no rigour, since it is then tested.

use boxwood_frontend::enclosure::Precise;
use boxwood_frontend::{Domain, Number};

use crate::check::verify::cell;
use crate::reference::{Enclosure, Set};

/// A guess is likely if numbers as simple are this many widths of the enclosure apart. Tuning chose it.
const LIKELY: f64 = 1e4;

/// A multiple of π counts as this much less simple than the fraction alone. Tuning chose it.
const PI_HANDICAP: f64 = 8.0;

/// The digits of π, rounded down at this many places. Rigour needs them right, and a root on a face needs them all.
const PI_DIGITS: u128 = 3_141_592_653_589_793_238_462_643_383_279_502_884;
const PI_PLACES: u32 = 36;

/// The significant digits that tell doubles apart.
const MAX_DIGITS: i32 = 17;

/// A rational number, or a rational multiple of π.
#[derive(Clone, Debug, PartialEq)]
pub struct Exact {
    pub(super) ratio: Number,
    pub(super) times_pi: bool,
}

impl Exact {
    pub fn of_double(value: f64) -> Option<Self> {
        Some(Self { ratio: Number::try_from(value).ok()?, times_pi: false })
    }

    /// The ends of a domain that are known exactly, and are no doubles.
    pub fn ends_of(domain: Domain) -> impl Iterator<Item = Self> {
        let ends = domain.exact_ends.into_iter().zip([domain.lower, domain.upper]);
        ends.filter_map(|(end, [below, above])| {
            let end = end?;
            let exact =
                Self { ratio: Number::from(end.numerator) / Number::from(end.denominator), times_pi: end.times_pi };
            exact.enclosure().meets(Enclosure::new(below, above)).then_some(exact)
        })
    }

    pub fn enclosure(&self) -> Enclosure {
        if !self.times_pi {
            return enclose(&self.ratio);
        }
        let times = |digits: u128| enclose(&(&self.ratio * Number::from(digits) / Number::from(10u128.pow(PI_PLACES))));
        times(PI_DIGITS).join(times(PI_DIGITS + 1))
    }
}

pub(super) fn enclose(number: &Number) -> Enclosure {
    Precise::from(number.clone()).enclosure()
}

/// The simplest exact value in an interval.
pub struct Guess {
    pub value: Exact,
    /// Whether it is too simple to lie in so narrow an interval by chance.
    pub is_likely: bool,
}

impl Guess {
    pub fn within(x: Enclosure) -> Option<Self> {
        let fraction = |x: Enclosure, times_pi, handicap: f64| {
            let ratio = simplest_fraction(x)?;
            let spacing = ratio.denominator().to_f64().value().powi(-2) / handicap;
            Some((Exact { ratio, times_pi }, spacing))
        };
        let decimal = shortest_decimal(x).map(|(ratio, spacing)| (Exact { ratio, times_pi: false }, spacing));
        let guesses = [fraction(x / Enclosure::PI, true, PI_HANDICAP), decimal, fraction(x, false, 1.0)];
        let (value, spacing) = guesses.into_iter().flatten().max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Self { value, is_likely: spacing >= LIKELY * cell::width(x) })
    }
}

pub(super) fn simplest_fraction(x: Enclosure) -> Option<Number> {
    if x.holds(0.0) {
        return Some(Number::ZERO);
    }
    // `simplest_in` leaves out the ends.
    Some(Number::simplest_in(Number::try_from(x.lo().next_down()).ok()?, Number::try_from(x.hi().next_up()).ok()?))
}

/// The decimal with the fewest digits, and the unit of its last one.
fn shortest_decimal(x: Enclosure) -> Option<(Number, f64)> {
    let (lo, hi) = (Number::try_from(x.lo()).ok()?, Number::try_from(x.hi()).ok()?);
    let leading = Some(x.bounds().magnitude()).filter(|_| !x.holds(0.0))?.log10().floor() as i32;
    (leading - MAX_DIGITS..=leading).rev().find_map(|exponent| {
        let power = Number::from(10).pow(exponent.unsigned_abs() as usize);
        let unit = if exponent < 0 { Number::ONE / power } else { power };
        let decimal = Number::from((&lo / &unit).ceil()) * unit;
        (decimal <= hi).then(|| (decimal, 10f64.powi(exponent)))
    })
}
