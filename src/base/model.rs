//! What the engine asks of a model, and of the thread that compiles it.

use boxwood_frontend::{Domain, Model};

use super::{Error, Interval};

/// Refuses a thread whose host program has changed the rounding mode, or has subnormals flushed to zero.
pub(crate) fn check_float_environment() -> Result<(), Error> {
    boxwood_frontend::check_arithmetic().map_err(Error::invalid)
}

/// Refuses a model that was edited into nonsense, and a thread that would compile it wrongly.
pub(crate) fn check_model(model: &Model) -> Result<(), Error> {
    check_float_environment()?;
    model.check().map_err(Error::invalid)
}

/// The smallest interval of doubles that holds a domain.
pub(crate) fn outer(domain: Domain) -> Interval {
    let [lo, hi] = domain.outer();
    Interval::new(lo, hi)
}
