//! Exact values of a coordinate, and guessing one from an enclosure. A guess needs no rigour, since it is then tested.

use boxwood_frontend::enclosure::Precise;
use boxwood_frontend::{Domain, ExactNumber, Number};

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

    /// The lower and the upper end of a domain, each if it is finite and known exactly.
    pub fn ends_of(domain: Domain) -> [Option<Self>; 2] {
        let end = |[below, above]: [f64; 2], written: Option<ExactNumber>| {
            if below == above {
                return Self::of_double(below);
            }
            let ExactNumber { numerator, denominator, times_pi } = written.filter(|end| end.denominator > 0)?;
            let exact = Self { ratio: Number::from(numerator) / Number::from(denominator), times_pi };
            // The doubles may have been edited since the end was read.
            exact.enclosure().meets(Enclosure::new(below, above)).then_some(exact)
        };
        [end(domain.lower, domain.exact_ends[0]), end(domain.upper, domain.exact_ends[1])]
    }

    /// Whether it is proved to be no greater than another.
    pub fn is_at_most(&self, other: &Self) -> bool {
        match self.times_pi == other.times_pi {
            true => self.ratio <= other.ratio,
            false => self.rational_bounds()[1] <= other.rational_bounds()[0],
        }
    }

    /// Whether it is proved to lie in a domain, perhaps at its very end.
    pub fn is_in(&self, domain: Domain) -> bool {
        let ([lower, upper], [lo, hi], value) = (Self::ends_of(domain), domain.inner(), self.enclosure());
        (lo <= value.lo() || lower.is_some_and(|end| end.is_at_most(self)))
            && (value.hi() <= hi || upper.is_some_and(|end| self.is_at_most(&end)))
    }

    pub fn enclosure(&self) -> Enclosure {
        let [lo, hi] = self.rational_bounds();
        enclose(&lo).join(enclose(&hi))
    }

    fn rational_bounds(&self) -> [Number; 2] {
        let factor = |digits: u128| Number::from(digits) / Number::from(10u128.pow(PI_PLACES));
        let mut bounds = [PI_DIGITS, PI_DIGITS + 1]
            .map(|digits| if self.times_pi { &self.ratio * factor(digits) } else { self.ratio.clone() });
        bounds.sort();
        bounds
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
        // People write a very large or very small number as a fraction times a power of ten.
        let scaled = decade(x).and_then(|exponent| {
            let unit = power_of_ten(exponent);
            let (Exact { ratio, .. }, spacing) = fraction(x / enclose(&unit), false, 10f64.powi(-exponent))?;
            Some((Exact { ratio: ratio * unit, times_pi: false }, spacing))
        });
        let guesses = [fraction(x / Enclosure::PI, true, PI_HANDICAP), scaled, decimal, fraction(x, false, 1.0)];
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
    let leading = decade(x)?;
    (leading - MAX_DIGITS..=leading).rev().find_map(|exponent| {
        let unit = power_of_ten(exponent);
        let decimal = Number::from((&lo / &unit).ceil()) * unit;
        (decimal <= hi).then(|| (decimal, 10f64.powi(exponent)))
    })
}

/// The exponent of the leading digit of a bounded interval that does not hold zero.
fn decade(x: Enclosure) -> Option<i32> {
    (x.bounds().is_bounded() && !x.holds(0.0)).then(|| x.bounds().magnitude().log10().floor() as i32)
}

fn power_of_ten(exponent: i32) -> Number {
    let power = Number::from(10).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 { Number::ONE / power } else { power }
}
