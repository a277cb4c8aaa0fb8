//! One end of a domain, as Python holds and pickles it.

use boxwood_frontend::{Domain, ExactNumber};
use pyo3::prelude::*;

use crate::error::Result;

/// Either form starts with the doubles below and above the end.
#[derive(FromPyObject, IntoPyObject)]
pub enum End {
    Doubles([f64; 2]),
    /// The doubles, and then the numerator, the denominator, and whether that fraction is multiplied by π.
    Exact(f64, f64, i128, u128, bool),
}

impl End {
    /// The lower end (side 0) or the upper end (side 1) of a domain.
    pub fn of(domain: Domain, side: usize) -> Self {
        let [below, above] = [domain.lower, domain.upper][side];
        match domain.exact_ends[side] {
            Some(exact) => Self::Exact(below, above, exact.numerator, exact.denominator, exact.times_pi),
            None => Self::Doubles([below, above]),
        }
    }

    /// The domain from this end to another.
    pub fn up_to(&self, upper: &Self) -> Domain {
        self.point().up_to(upper.point())
    }

    fn point(&self) -> Domain {
        let (doubles, exact) = match *self {
            Self::Doubles(doubles) => (doubles, None),
            Self::Exact(below, above, numerator, denominator, times_pi) => {
                ([below, above], (denominator > 0).then_some(ExactNumber { numerator, denominator, times_pi }))
            }
        };
        Domain { lower: doubles, upper: doubles, exact_ends: [exact; 2] }
    }
}

/// Reads one end of a domain.
#[pyfunction]
pub fn read_bound(text: &str) -> Result<End> {
    let doubles = boxwood_frontend::read_bound(text)?;
    // An infinite end is no domain by itself.
    Ok(Domain::parse(text, text).map_or(End::Doubles(doubles), |point| End::of(point, 0)))
}
