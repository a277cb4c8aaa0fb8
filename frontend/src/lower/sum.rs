//! A linear instruction in the making.

use boxwood_isa::{Constant, Reg};

use crate::enclosure::Enclosure;

pub(super) const ZERO: Enclosure = Enclosure::new(0.0, 0.0);
pub(super) const ONE: Enclosure = Enclosure::new(1.0, 1.0);

pub(super) fn to_constant(value: Enclosure) -> Constant {
    Constant { lo: value.lo(), hi: value.hi() }
}

/// A constant plus multiples of registers.
#[derive(Clone, Debug)]
pub(super) struct Sum {
    pub offset: Enclosure,
    pub terms: Vec<(Enclosure, Reg)>,
}

impl Sum {
    /// Longer sums are written out before they are scaled or appended, which keeps lowering linear in time. The
    /// length is tuning.
    pub(super) const SHORT: usize = 64;

    pub(super) fn constant(value: Enclosure) -> Self {
        Self { offset: value, terms: Vec::new() }
    }

    pub(super) fn term(coefficient: Enclosure, register: Reg) -> Self {
        Self { offset: ZERO, terms: vec![(coefficient, register)] }
    }

    pub(super) fn as_constant(&self) -> Option<Enclosure> {
        self.terms.is_empty().then_some(self.offset)
    }

    pub(super) fn as_term(&self) -> Option<(Enclosure, Reg)> {
        (self.offset == ZERO && self.terms.len() == 1).then(|| self.terms[0])
    }

    /// Whether multiplying each part by `factor` leaves valid coefficients, and loses no exact cancellation.
    pub(super) fn distributes(&self, factor: Enclosure) -> bool {
        let harmless = self.as_term().is_some() || (factor.lo() == factor.hi() && self.terms.len() <= Self::SHORT);
        harmless && self.terms.iter().all(|&(coefficient, _)| to_constant(coefficient * factor).is_coefficient())
    }

    pub(super) fn scaled(mut self, factor: Enclosure) -> Self {
        self.offset = self.offset * factor;
        for (coefficient, _) in &mut self.terms {
            *coefficient = *coefficient * factor;
        }
        self
    }

    pub(super) fn plus(mut self, other: Self) -> Self {
        self.offset = self.offset + other.offset;
        self.terms.extend(other.terms);
        self
    }
}
