//! Intervals far narrower than an ulp, for the residual of an equation at a point.

use std::ops::{Add, Neg, Sub};

use boxwood_isa::{Binary, Unary};

use super::Enclosure;
use crate::number::{self, MAX_BITS, Number};

const ZERO: Enclosure = Enclosure::point(0.0);

/// A higher power is only enclosed, to save time. It is tuning.
const MAX_EXACT_EXPONENT: u32 = 64;

/// An exact rational centre plus an interval. Rational operations round only that offset, so they keep a point a point.
///
/// Like [`Enclosure`], a result holds the true one wherever that is defined.
#[derive(Clone, Debug)]
pub struct Precise {
    centre: Number,
    offset: Enclosure,
}

impl From<Number> for Precise {
    fn from(centre: Number) -> Self {
        Self { centre, offset: ZERO }
    }
}

impl From<Enclosure> for Precise {
    fn from(value: Enclosure) -> Self {
        let middle = if value.lo == value.hi { value.lo } else { 0.5 * value.lo + 0.5 * value.hi };
        match Number::try_from(middle) {
            Ok(centre) if middle.is_finite() => Self { centre, offset: value - Enclosure::point(middle) },
            _ => Self { centre: Number::ZERO, offset: value },
        }
    }
}

impl Precise {
    /// An interval of doubles that holds it.
    pub fn enclosure(&self) -> Enclosure {
        number::enclose(&self.centre) + self.offset
    }

    /// Applies a function of one argument.
    pub fn unary(&self, op: Unary) -> Self {
        let value = self.enclosure();
        match op {
            Unary::Sqr => self.power(2),
            Unary::Abs if value.lo >= 0.0 => self.clone(),
            Unary::Abs if value.hi <= 0.0 => -self,
            _ => value.unary(op).value.into(),
        }
    }

    /// Applies a function of two arguments.
    pub fn binary(&self, op: Binary, other: &Self) -> Self {
        let difference = || (self - other).enclosure();
        match op {
            Binary::Mul => {
                let offset = self.enclosure() * other.offset + self.offset * number::enclose(&other.centre);
                Self::of_limited_size(&self.centre * &other.centre, offset)
            }
            Binary::Div if !other.centre.is_zero() => {
                let centre = &self.centre / &other.centre;
                let offset = (self.offset - number::enclose(&centre) * other.offset) / other.enclosure();
                Self::of_limited_size(centre, offset)
            }
            Binary::Min | Binary::Max if difference().hi <= 0.0 => if op == Binary::Min { self } else { other }.clone(),
            Binary::Min | Binary::Max if difference().lo >= 0.0 => if op == Binary::Min { other } else { self }.clone(),
            _ => self.enclosure().binary(op, other.enclosure()).value.into(),
        }
    }

    /// Raises to an integer power.
    pub fn power(&self, exponent: i32) -> Self {
        if exponent.unsigned_abs() > MAX_EXACT_EXPONENT {
            return self.enclosure().power(exponent).value.into();
        }
        let op = if exponent < 0 { Binary::Div } else { Binary::Mul };
        (0..exponent.unsigned_abs()).fold(Number::ONE.into(), |result: Self, _| result.binary(op, self))
    }

    fn of_limited_size(centre: Number, offset: Enclosure) -> Self {
        let result = Self { centre, offset };
        if number::bits(&result.centre) > MAX_BITS { result.enclosure().into() } else { result }
    }
}

impl Neg for &Precise {
    type Output = Precise;
    fn neg(self) -> Precise {
        Precise { centre: -&self.centre, offset: -self.offset }
    }
}

impl Add for &Precise {
    type Output = Precise;
    fn add(self, other: Self) -> Precise {
        Precise::of_limited_size(&self.centre + &other.centre, self.offset + other.offset)
    }
}

impl Sub for &Precise {
    type Output = Precise;
    fn sub(self, other: Self) -> Precise {
        self + &-other
    }
}
