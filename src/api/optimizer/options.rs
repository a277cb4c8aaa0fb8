//! What a caller can ask of an optimisation.

#[cfg(doc)]
use crate::Options;
use crate::vm::scalar::sum_up;
use crate::{Error, Interval};

/// What an optimisation is to find. Start from `OptimizeOptions::default()` and set what you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptimizeOptions {
    /// The search ends when the bounds on the optimum are this close. The default is 10⁻⁶.
    pub abs_gap: f64,
    /// It also ends when their distance is this share of the larger magnitude. The default is 10⁻⁶.
    pub rel_gap: f64,
    /// Lets each equation h = 0 hold as |h| ≤ this. By default equations hold exactly.
    pub eq_tol: Option<f64>,
    /// Encloses every global optimiser, in boxes as narrow as [`Options::eps`].
    pub all: bool,
}

impl Default for OptimizeOptions {
    fn default() -> Self {
        Self { abs_gap: 1e-6, rel_gap: 1e-6, eq_tol: None, all: false }
    }
}

impl OptimizeOptions {
    pub(super) fn check(&self) -> Result<(), Error> {
        let sizes = [("abs-gap", self.abs_gap), ("rel-gap", self.rel_gap), ("eq-tol", self.eq_tol.unwrap_or(0.0))];
        if let Some((name, value)) = sizes.into_iter().find(|size| !(size.1.is_finite() && size.1 >= 0.0)) {
            return Err(Error::invalid(format!("{name} must be a finite number that is not negative, not {value}")));
        }
        if self.rel_gap >= 1.0 {
            return Err(Error::invalid(format!("rel-gap must be below 1, not {}", self.rel_gap)));
        }
        Ok(())
    }

    pub(super) fn is_met_by(&self, bounds: Interval) -> bool {
        bounds.is_bounded() && sum_up(bounds.hi(), -bounds.lo()) <= self.abs_gap.max(self.rel_gap * bounds.magnitude())
    }
}
